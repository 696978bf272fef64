package syntax

import (
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func parseText(text string) (*Unit, *Symbols) {
	files := &diag.Files{}
	symbols := NewSymbols(term.NewStore(), func(int, diag.Span) error { return nil })
	p := newParser(files.Add("in.lp", text), symbols)
	p.parse(0, len(text))
	return p.unit, symbols
}

func TestTermsGroupAsInClingo(t *testing.T) {
	for text, want := range map[string]string{
		"X+Y*Z":   "(X+(Y*Z))",
		"X-Y-Z":   "((X-Y)-Z)",
		"X**Y**Z": "(X**(Y**Z))",
		"-X**2":   "(-X**2)",
		"X^Y?Z&W": "(X^(Y?(Z&W)))",
		"|X|+~Y":  "(|X|+~Y)",
		"[a,X|T]": "[a|[X|T]]",
		"(X)":     "X",
		"(,)":     "()",
		"0x1f":    "31",
		"'a'":     "'a'",
		"not(X)":  "not(X)",
		`"\"\\"`:  `"\"\\"`,
	} {
		unit, symbols := parseText("#show " + text + " : a.")
		if len(unit.Errors) > 0 {
			t.Fatalf("%s: %v", text, unit.Errors[0])
		}
		s := unit.Statements[0]
		if got := core.NewPrinter(symbols.Store).Expr(&core.Rule{Vars: s.Vars}, &s.Terms[0]); got != want {
			t.Errorf("%s is read as %s, want %s", text, got, want)
		}
	}
}

func TestKindsOfStatements(t *testing.T) {
	for text, want := range map[string]StatementKind{
		"a :- b.": Rule, "a?": Query, "?- a, b.": Query, ":~ a. [1]": Weak, "#minimize { 1 : a }.": Weak,
		"#show a/1.": ShowSignature, "#shown/1.": ShowSignature, "#show -a/1.": ShowSignature,
		"#show (a/1).": ShowTerm, "#show a/(1).": ShowTerm, "#show a/1+1.": ShowTerm, "#show a/1 : b.": ShowTerm,
		"#project a/1.": ProjectSignature, "#project a(1).": Project, "#const n=1. [override]": Const,
	} {
		unit, _ := parseText(text)
		if len(unit.Errors) > 0 || len(unit.Statements) != 1 || unit.Statements[0].Kind != want {
			t.Errorf("%s gives %+v, want one of kind %d", text, unit, want)
		}
	}
}

// Each ^ marks where an error must be reported.
func TestErrorsAreWhereTheyAreMarked(t *testing.T) {
	for _, marked := range []string{
		"p(^. q(1^.", "a^\nb.", "a :- b, ^.", "p(^\"a).", "{ a ^b }.", "ok. ^X. ok.", "^%* open", "p(^2147483648).",
	} {
		var want, got []int
		for offset, c := range marked {
			if c == '^' {
				want = append(want, offset-len(want))
			}
		}
		unit, _ := parseText(strings.ReplaceAll(marked, "^", ""))
		for _, problem := range unit.Errors {
			got = append(got, int(problem.Span.Start)-1)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: errors at %v, want %v", marked, got, want)
		}
	}
}

// Plain facts skip the parser. In parentheses, the same terms do not.
func TestPlainFactsAreReadAsRulesWouldBe(t *testing.T) {
	for _, text := range []string{"-3", "f(a,g(1))", `"a b"`, "[1,[a],[]]", "(1,2)"} {
		unit, _ := parseText("p(" + text + "). #show (" + text + ").")
		if len(unit.Facts) != 1 || unit.Facts[0].Rows[0] != unit.Statements[0].Terms[0].Term {
			t.Errorf("%s is read in two ways", text)
		}
	}
}
