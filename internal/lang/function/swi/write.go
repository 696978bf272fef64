package swi

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

const (
	termPriority     = 1200
	argumentPriority = 999
	// maxDepth bounds the nesting of a term that is written, other than in the tails of lists.
	maxDepth = 10_000
)

// An infix operator has a priority, and the greatest priorities that its operands may have.
type infix struct{ priority, left, right int }

// infixes holds the operators that the writer knows.
var infixes = func() map[string]infix {
	byName := map[string]infix{}
	for names, operator := range map[string]infix{
		`:- --> =>`: {1200, 1199, 1199},
		`;`:         {1100, 1099, 1100},
		`-> *->`:    {1050, 1049, 1050},
		`,`:         {1000, 999, 1000},
		`= \= == \== @< @> @=< @>= =.. =:= =\= < > =< >= =@= \=@=`: {700, 699, 699},
		`:`:            {600, 599, 600},
		`+ - /\ \/`:    {500, 500, 499},
		`* / // << >>`: {400, 400, 399},
		`**`:           {200, 199, 199},
		`^`:            {200, 199, 200},
	} {
		for name := range strings.FieldsSeq(names) {
			byName[name] = operator
		}
	}
	return byName
}()

// otherOperators holds the other names that SWI-Prolog, or its library(clpfd), writes in a special way.
var otherOperators = strings.Fields(`?- \+ \ := >:< :< | . $ {} $VAR $number is as mod rem div rdiv xor dynamic
	discontiguous initialization meta_predicate module_transparent multifile public volatile table tnot thread_local
	thread_initialization #<==> #==> #<== #\/ #\ #/\ #> #< #>= #=< #= #\= in ins in_set .. #`)

// A style says how atoms and strings are written.
type style uint8

const (
	unquoted style = iota
	// quotedOnly refuses a text that needs an escape, as term_to_atom/2 has escapes of its own.
	quotedOnly
	escaped
)

// A writer writes terms as write/1 or writeq/1 does, or refuses. It knows the infix operators that are symbols.
type writer struct {
	terms *term.Builder
	style style
	// declared holds the names that the program makes operators of.
	declared []term.Term
	// limit bounds the length of out. A term with shared parts can be too long to write at all.
	limit int
	out   []byte
	depth int
}

func written(b *term.Builder, t term.Term, style style, declared []term.Term) (string, error) {
	w := writer{terms: b, style: style, declared: declared, limit: maxText}
	err := w.term(t, termPriority)
	return string(w.out), err
}

// Written takes Term, Operators and Form, and gives what term_to_atom/2 writes for the term.
// The operators are the list of the names that the program declares.
func Written(b *term.Builder, args []term.Term) (term.Term, error) {
	declared, _ := b.Items(args[1])
	text, err := written(b, args[0], quotedOnly, declared)
	if err != nil {
		return term.None, err
	}
	return inForm(b, text, args[2])
}

func (w *writer) refuse(t term.Term) error {
	const hint = "write the parts of the term one by one"
	return unsupported(hint, "writing the term %s as text is not supported", w.terms.Brief(t))
}

// token appends a text, after a space if it would otherwise run together with the one before.
func (w *writer) token(text string) {
	last, _ := utf8.DecodeLastRune(w.out)
	first, _ := utf8.DecodeRuneInString(text)
	if isSymbol(last) && isSymbol(first) {
		w.out = append(w.out, ' ')
	}
	w.out = append(w.out, text...)
}

func (w *writer) isSpecial(name string) bool {
	return slices.Contains(otherOperators, name) || slices.Contains(w.declared, w.terms.Symbol(name))
}

func (w *writer) term(t term.Term, most int) error {
	b := w.terms
	w.depth++
	defer func() { w.depth-- }()
	f, args, named := b.Split(t)
	switch n, isInteger := b.Int(t); {
	case len(w.out) > w.limit:
		return errTooLong
	case isInteger:
		w.token(strconv.Itoa(int(n)))
		return nil
	case b.Kind(t) == term.String:
		return w.text(t, b.Unquote(t), '"')
	case !named || f.Negative() || w.depth > maxDepth:
		return w.refuse(t)
	case f == b.Cons:
		return w.list(t)
	case len(args) == 0:
		return w.text(t, nameOf(b, f), '\'')
	}
	name := nameOf(b, f)
	operator, isInfix := infixes[name]
	switch {
	case w.isSpecial(name) || isInfix && len(args) == 1 || name == "":
		return w.refuse(t)
	case isInfix && len(args) == 2:
		return w.operation(t, operator, most)
	}
	if err := w.text(t, name, '\''); err != nil {
		return err
	}
	w.token("(")
	err := w.arguments(args)
	w.token(")")
	return err
}

// text writes a string or a name, which is part of t.
func (w *writer) text(t term.Term, text string, mark rune) error {
	isForeign := func(c rune) bool { return c > unicode.MaxASCII }
	isControl := func(c rune) bool { return unicode.IsControl(c) && c != '\n' && c != '\t' }
	switch {
	case w.style == unquoted || mark == '\'' && isBare(text):
		w.token(text)
	case strings.ContainsFunc(text, isForeign) || strings.ContainsFunc(text, isControl):
		return w.refuse(t)
	case w.style == quotedOnly && strings.ContainsAny(text, "\\\n\t"+string(mark)):
		return w.refuse(t)
	default:
		w.token(quote(text, mark))
	}
	return nil
}

// isBare reports whether an atom is read back without quotes.
func isBare(name string) bool {
	isOther := func(c rune) bool { return c > unicode.MaxASCII || !isNameRune(c) }
	switch {
	case name == "" || name == "." || strings.HasPrefix(name, "/*"):
		return false
	case name[0] >= 'a' && name[0] <= 'z':
		return !strings.ContainsFunc(name, isOther)
	}
	return strings.TrimFunc(name, isSymbol) == "" || slices.Contains([]string{"[]", "{}", "!", ";"}, name)
}

func quote(text string, mark rune) string {
	escapes := strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\t", `\t`, "\x00", `\0\`, string(mark), `\`+string(mark))
	return fmt.Sprintf("%c%s%[1]c", mark, escapes.Replace(text))
}

func (w *writer) arguments(args []term.Term) error {
	for i, arg := range args {
		if i > 0 {
			w.token(",")
		}
		if err := w.term(arg, argumentPriority); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) list(t term.Term) error {
	items, proper := w.terms.Items(t)
	if !proper {
		return w.refuse(t)
	}
	w.token("[")
	err := w.arguments(items)
	w.token("]")
	return err
}

func (w *writer) operation(t term.Term, operator infix, most int) error {
	f, operands, _ := w.terms.Split(t)
	if slices.ContainsFunc(operands, w.changesSpacing) {
		return w.refuse(t)
	}
	if operator.priority > most {
		w.token("(")
		defer w.token(")")
	}
	if err := w.term(operands[0], operator.left); err != nil {
		return err
	}
	w.token(nameOf(w.terms, f))
	return w.term(operands[1], operator.right)
}

// changesSpacing reports whether SWI-Prolog may set an operand off by brackets or spaces, by rules of its own.
func (w *writer) changesSpacing(operand term.Term) bool {
	text, isText := atomName(w.terms, operand)
	if w.terms.Kind(operand) == term.String {
		text, isText = w.terms.Unquote(operand), true
	}
	if !isText {
		return false
	}
	last, _ := utf8.DecodeLastRuneInString(text)
	_, isInfix := infixes[text]
	return text == "" || isSymbol(last) || isInfix || w.isSpecial(text)
}
