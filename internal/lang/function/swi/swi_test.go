package swi

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

type function func(*term.Builder, []term.Term) (term.Term, error)

// A row gives the arguments of a call, and its outcome: a term, "fails", "throws", or "refused: " and some words.
type row struct{ args, want string }

func check(t *testing.T, f function, rows ...row) {
	t.Helper()
	b := term.NewStore()
	for _, r := range rows {
		got := outcome(b, f, r.args)
		words, refusal := strings.CutPrefix(r.want, "refused: ")
		switch {
		case refusal && strings.HasPrefix(got, "refused: ") && strings.Contains(got, words):
		case !refusal && got == canonical(b, read(b, r.want)):
		default:
			t.Errorf("%s gives %s, want %s", r.args, got, r.want)
		}
	}
}

func outcome(b *term.Builder, f function, args string) string {
	items, _ := b.Items(read(b, "["+args+"]"))
	value, err := f(b, items)
	switch {
	case isThrown(err):
		return "'throws'"
	case err != nil:
		return "refused: " + err.Error()
	case value == term.None:
		return "'fails'"
	}
	return canonical(b, value)
}

// canonical writes a term with no operators, and with every name in quotes.
func canonical(b *term.Builder, t term.Term) string {
	if b.Kind(t) == term.String {
		return quote(b.Unquote(t), '"')
	}
	f, args, named := b.Split(t)
	if !named || t == b.Nil {
		return b.Brief(t)
	}
	name := quote(nameOf(b, f), '\'')
	if len(args) == 0 {
		return name
	}
	var parts []string
	for _, arg := range args {
		parts = append(parts, canonical(b, arg))
	}
	return name + "(" + strings.Join(parts, ",") + ")"
}

var (
	tokenSyntax = regexp.MustCompile(`'(\\.|[^'])*'|"(\\.|[^"])*"|[()\[\],]|[^()\[\], ]+`)
	unescapes   = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\t`, "\t", `\'`, `'`, `\"`, `"`)
)

// read reads a term that is written with no operators.
func read(b *term.Builder, text string) term.Term {
	r := reader{b, append(tokenSyntax.FindAllString(text, -1), "")}
	return r.term()
}

type reader struct {
	*term.Builder
	tokens []string
}

func (r *reader) accept(token string) bool {
	found := r.tokens[0] == token
	if found {
		r.tokens = r.tokens[1:]
	}
	return found
}

func (r *reader) termsUntil(end string) (terms []term.Term) {
	for !r.accept(end) {
		terms = append(terms, r.term())
		r.accept(",")
	}
	return terms
}

func (r *reader) term() term.Term {
	token := r.tokens[0]
	r.accept(token)
	if n, err := strconv.ParseInt(token, 10, 32); err == nil {
		return r.MakeInt(int32(n))
	}
	switch first := strings.TrimPrefix(token, "-") + " "; {
	case isDigit(rune(first[0])):
		return r.Make(r.Functor(r.Name("$number"), 1), []term.Term{r.Quote(token)})
	case token == "[":
		return r.List(r.termsUntil("]"), r.Nil)
	case token[0] == '"':
		return r.Quote(unescapes.Replace(token[1 : len(token)-1]))
	case token[0] == '\'':
		token = unescapes.Replace(token[1 : len(token)-1])
	}
	var args []term.Term
	if r.accept("(") {
		args = r.termsUntil(")")
	}
	if token == "," && len(args) == 2 {
		token = ""
	}
	return r.Make(r.Functor(r.Name(token), len(args)), args)
}

func TestRaise(t *testing.T) {
	check(t, Raise, row{`error(-('A',1))`, `refused: throws error('A'-1), and exceptions`})
}
