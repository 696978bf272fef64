package rewrite_test

import (
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
)

func TestCoreRules(t *testing.T) {
	for text, want := range map[string]string{
		"p(X+1) :- q(2*X).":           "p(_0) :- _1 = (2*X), q(_1), _0 = (X+1).",
		"p(X) :- q(X;a).":             "p(X) :- q(X). | p(X) :- q(a).",
		"#const n=2. p(1..n).":        "p(_0) :- _0 = 1..2.",
		"p(X) :- 0 < X < 3.":          "p(X) :- 0 < X, X < 3, X = 1..2.",
		"p(X) :- X = 1..1000, X < 3.": "p(X) :- X = 1..2, X < 3.",
		"p :- q(X), not 1 < X < 3.":   "p :- q(X), 1 >= X. | p :- q(X), X >= 3.",
		"p :- q(X), f(X,Y) = f(1,X).": "p :- q(X), X = 1, Y = X.",
		"p :- not q(_).":              "#helper1 :- q(_0). | p :- not #helper1.",
		"a; not b.":                   "a :- not not b.",
		"{ a } 1 :- b.":               "{ a } :- b. | :- b, not #count { #tuples1 } <= 1. | #tuples1(3) :- a.",
		"a :- b(X) : c(X).": "a :- #all { #tuples1 }. | " +
			"#tuples1(0,X) :- c(X). | #tuples1(1,X) :- ?c(X), b(X).",
		"p(L,R) :- L = #sum { 1 : a } = R.": "p(L,R) :- L = R, #sum { #tuples1 } = L. | #tuples1(1) :- a.",
		"a :- b. -a :- c.":                  "a :- b. | -a :- c. | :- a, -a.",
		":~ a. [1@2,x]":                     "#minimize1(1,2,x) :- a.",
		"p(a,X)? p(b,X)?":                   "#show2(p(_0,X)) :- #helper1(_0), p(_0,X). | % facts of #helper1: 2",
	} {
		_, program := stages.Read(t, text, config.Options{})
		if got := strings.ReplaceAll(strings.TrimSpace(program.String()), "\n", " | "); got != want {
			t.Errorf("%s\ngives %s\nwant  %s", text, got, want)
		}
	}
}
