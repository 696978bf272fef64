package prolog

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

func anyDepth(int, diag.Span) error { return nil }

func readerOf(text string) *reader { return newReader(new(diag.Files).Add("test.pl", text), anyDepth) }

// spelled writes a term without operators, and its names without quotes.
func spelled(n *node) string {
	args := make([]string, len(n.args))
	for i, arg := range n.args {
		args[i] = spelled(arg)
	}
	switch {
	case n.kind == numberNode:
		return strconv.Itoa(int(n.value))
	case n.kind == unsupportedNode:
		return "<" + n.name + ">"
	case n.kind == textNode:
		return `"` + n.name + `"`
	case n.kind == listNode:
		last := len(args) - 1
		if n.args[last].kind == listNode {
			return "[" + strings.Join(args[:last], " ") + " " + args[last][1:]
		}
		return "[" + strings.Join(args[:last], " ") + strings.TrimSuffix("|"+args[last], "|[]") + "]"
	case len(args) > 0:
		return n.name + "(" + strings.Join(args, " ") + ")"
	}
	return n.name
}

// firstTerm spells the first term of a text, or returns the error in it.
func firstTerm(text string) string {
	c, problem := readerOf(text + " .").clause()
	if problem != nil {
		return "error: " + problem.Text
	}
	return spelled(c)
}

func checkTerms(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got := firstTerm(text); got != want {
			t.Errorf("%s reads as %q, want %q", text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	checkTerms(t, map[string]string{
		"[007, 1_000, 1 000, 1_\n 000]":             "[7 1000 1000 1000]",
		"[0x1_f, 0o17, 0b11, 16'ff, 36'Z]":          "[31 15 3 255 35]",
		`[0'a, 0'', 0''', 0' , 0'\n, 0'\x41\, 0'é]`: "[97 39 39 32 10 65 233]",
		"[1.5, -1.0e10, 1e10, 1E+3, 1.0Inf]":        "[<1.5> <-1.0e10> <1e10> <1E+3> <1.0Inf>]",
		"[2r4, -4r2]":                               "[<1r2> -2]",
		"[2147483647, 2147483648, -2147483648]":     "[2147483647 <2147483648> -2147483648]",
		"0xffffffff":                                "<4294967295>",
		"[-1, - 1, -(1), - (1), -0'a, +1]":          "[-1 -(1) -(1) -(1) -97 +(1)]",
		"[a- -1, a-1, a -1, -1^2, - 1^2]":           "[-(a -1) -(a 1) -(a 1) ^(-1 2) -(^(1 2))]",
	})
}

func TestQuotedText(t *testing.T) {
	checkTerms(t, map[string]string{
		`'\a\b\f\v\r\e\s\0\'`:               "\a\b\f\v\r\x1b \x00",
		`'\x41\\x42g\103\\u00e9\U0001F600'`: "ABgCé😀",
		"'a\\c \n b\\\n  c'":                "abc",
		"'two\nlines'":                      "two\nlines",
		`f('', 'it''s', "a""b")`:            `f( it's "a"b")`,
		"[`ab`, ``]":                        "[[97 98] []]",
	})
}

func TestOperators(t *testing.T) {
	checkTerms(t, map[string]string{
		"[{}, {}(X), {a,b}, [](a)]":        "[{} {}(X) {}(,(a b)) [](a)]",
		"f(+, @>=, [<,=,>], [- | -])":      "f(+ @>= [< = >] [-|-])",
		`[- = X, X = \+, - mod 2, \+ mod]`: `[=(- X) =(X \+) mod(- 2) \+(mod)]`,
		"f(a:-b, c|d, [a:-b|c])":           "f(:-(a b) |(c d) [:-(a b)|c])",
		"f([X]>>a,b)":                      "f(>>([X] a) b)",
		`\+ (a,b), \+(a,b)`:                `,(\+(,(a b)) \+(a b))`,
		"a:b:c xor d + e":                  ":(a :(b +(xor(c d) e)))",
		"a, b => $c":                       "=>(,(a b) $(c))",
		"f(é, É, →, 日本 /* c */)":           "f(é É → 日本)",
	})
}

func TestOperatorsOfSCASPYieldToProlog(t *testing.T) {
	checkTerms(t, map[string]string{
		"p :- not q, not -r":             ":-(p ,(not(q) not(-(r))))",
		"#show -p/1, q/2":                "#(show(,(/(-(p) 1) /(q 2))))",
		"#pred -p(X) :: 'no'":            "#(pred(::(-(p(X)) no)))",
		"pred - 1":                       "-(pred 1)",
		"p :- show-(a) = X, not - 1 = Y": ":-(p ,(=(-(show a) X) =(-(not 1) Y)))",
		"[not-p, not -p, # - a, show]":   "[-(not p) -(not p) -(# a) show]",
		"not(X), Y":                      ",(not(X) Y)",
	})
	for text, want := range map[string]bool{"not(p).": true, "not p.": false, "not (p).": false} {
		if c, _ := readerOf(text).clause(); c.bracketed != want {
			t.Errorf("%s: bracketed is %v", text, c.bracketed)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a = b = c": "syntax error", "f()": "syntax error", "[a|b,c]": "syntax error", "X.key": "syntax error",
		"0xg": "syntax error", "1.5e": "syntax error", `'\z'`: "unknown escape", `'\x110000\'`: "unknown escape",
		"/* a": "never closed", "'a": "not closed", "p('a).\np('b')": "not closed",
		"p(‘a’)": "curly quote",
	} {
		if got := firstTerm(text); !strings.HasPrefix(got, "error: ") || !strings.Contains(got, want) {
			t.Errorf("%s gives %q, want an error with %q", text, got, want)
		}
	}
}

// spellInSWI prints each line of its input as spelled does, or "error".
const spellInSWI = `
main :- read_line_to_string(user_input,Line), Line \== end_of_file, !,
	( catch(term_string(T,Line,[variable_names(Names)]),_,fail) -> maplist(call,Names), spell(T) ; write(error) ),
	nl, main.
main.
spell(T) :- string(T), !, format('"~w"',[T]).
spell(T) :- atomic(T), !, write(T).
spell([H|T]) :- !, write('['), spell(H), rest(T), write(']').
spell(T) :- compound_name_arguments(T,Name,[H|Args]), write(Name), write('('), spell(H), rest(Args), write(')').
rest([]) :- !.
rest([H|T]) :- !, write(' '), spell(H), rest(T).
rest(T) :- write('|'), spell(T).
`

// randomText returns text that is often a term, with operators in the place of atoms too.
func randomText(random *rand.Rand, depth int) string {
	pick := func(words string) string {
		all := strings.Fields(words)
		return all[random.IntN(len(all))]
	}
	if depth == 0 {
		return pick(`a b X 1 -1 0'a 0x1f "s" 'q' [] {} ! pred show not # - + * = mod \+ dynamic`)
	}
	part := func() string { return randomText(random, random.IntN(depth)) }
	blank := func() string { return strings.Repeat(" ", random.IntN(2)) }
	switch random.IntN(8) {
	case 0:
		return fmt.Sprintf("f(%s,%s)", part(), part())
	case 1:
		return fmt.Sprintf("[%s%s%s]", part(), pick(", |"), part())
	case 2:
		return "(" + part() + ")"
	case 3:
		return pick(`- + \ \+ :- dynamic $`) + blank() + part()
	}
	return part() + blank() + pick(`, ; | -> :- = is - + * ** ^ : xor =@= >>`) + blank() + part()
}

var scaspText = regexp.MustCompile(`(not|show|pred) +(- *[a-zA-Z']|\w+\()|#=`)

// Some text that SWI-Prolog rejects is read here, such as X = \+ a. What it accepts must give the same term.
func TestRandomTermsReadAsInSWI(t *testing.T) {
	if _, err := exec.LookPath("swipl"); err != nil {
		t.Skip("swipl is not installed")
	}
	random := rand.New(rand.NewPCG(1, 2))
	texts := make([]string, 3000)
	for i := range texts {
		texts[i] = randomText(random, 3)
	}
	script := filepath.Join(t.TempDir(), "spell.pl")
	if err := os.WriteFile(script, []byte(spellInSWI), 0o600); err != nil {
		t.Fatal(err)
	}
	swi := exec.CommandContext(t.Context(), "swipl", "-q", "-g", "prompt(_,''),main", "-t", "halt", script)
	swi.Stdin = strings.NewReader(strings.Join(texts, " .\n") + " .\n")
	out, err := swi.Output()
	terms := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
	if err != nil || len(terms) != len(texts) {
		t.Fatalf("swipl reads %d of %d terms: %v", len(terms), len(texts), err)
	}
	for i, want := range terms {
		// A name before a brace is a dict to SWI-Prolog, and "not -p" and "#=" are s(CASP) here.
		if want == "error" || strings.Contains(want, "dict(") || scaspText.MatchString(texts[i]) {
			continue
		}
		if got := firstTerm(texts[i]); got != want {
			t.Errorf("%s reads as %s, want %s", texts[i], got, want)
		}
	}
}
