package integration

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground"
)

// refusals holds programs that are refused, with words of the message.
var refusals = map[string]string{
	"p(1)\nq(2).":                     "in.lp:1:5: error: syntax error: missing full stop",
	"p(“a”).":                         "in.lp:1:3 | curly quote",
	`p("é"). q(X)).`:                  "in.lp:1:13",
	"p(\"a).\nq.":                     "in.lp:1:3 | string is not closed",
	`p("a\qb").`:                      "unknown escape",
	"p.\n%* open":                     "in.lp:2:1 | comment",
	"p('a b').":                       "single quotes | --dialect=prolog",
	"p(1.5).":                         "decimal fractions",
	"P(1).":                           "syntax error",
	"p(2147483648).":                  "out of range",
	"p(. q(. r(.":                     "in.lp:1:3 | in.lp:1:7 | in.lp:1:11",
	"asp 1 0 0\n0\n":                  "this is aspif",
	"p.\x00":                          "binary file",
	"#script (lua) x. #end. a.":       "#script",
	"p(@f(1)).":                       "@f",
	"&diff { a } <= 1.":               "no #theory defines",
	":- &sum { 1 } > 0.":              "no #theory defines",
	"#theory t { &a/0 : none, any }.": "type of terms",
	"#include <incmode>. a.":          "--solve | --part",
	"#include <incmode>.":             "<incmode>",
	"#const a=b. #const b=a.":         "in terms of itself",
	"#const a=1. #const a=2.":         "defined twice",
	"p(X) :- not q(X).":               "X is unsafe",
	":- X < 3.":                       "X is unsafe",
	"a :- #count { X : b } > 0.":      "X is unsafe",
	"n(1). p(X) :- n(X*X).":           "X is unsafe",
	"p(X). #show p/1.":                "X is unsafe | ask a query about p/1",
	"1 { p(X) } 1. p(1)?":             "bounds",
	"p(X) | q(X). p(X) :- not q(X), not p(X). a. a?": "odd cycle | nothing would bind X",
	"p(X). -p(a). a?":                             "p/1 stands beside -p/1",
	"p(X) :- 1 { p(X) }, q(X). q(_). p(a)?":       "recursion through an aggregate",
	"p(X) :- p(s(X)). p(X) :- not p(s(X)). a. a?": "odd cycle",
	"p(X) :- not q(X). q(X) :- p(X). a. a?":       "odd cycle | p/1 -> q/1 -> p/1",
	"p(A,B) :- A < B, not p(A+1,B). p(1,3)?":      "odd cycle",
	"m(X,[X|_]). a(X) :- b(X). b(X) :- m(X,L). a(1)?": "a/1 cannot be called | calls b/1 | " +
		"calls m/2 with only argument 1 known | nothing would bind _",
	"#include <lists>. append([a],Y,Z)?": "hint: give arguments 1 and 2, or argument 3",

	"p(2147483647+1).":                        "in.lp:1:3 | overflow in 2147483647 + 1",
	"p(-2147483648 / -1).":                    "overflow",
	"p(|-2147483648|).":                       "overflow",
	"n(-2147483648). p(-X) :- n(X).":          "overflow",
	"p(2**31).":                               "overflow",
	"p(3**2000000000).":                       "overflow",
	"n(65536). :- n(X), X*X < 0.":             "overflow",
	"s(N) :- N = #sum { 2147483647,a; 1,b }.": "overflow",
	"{ a; b; c }. :- #sum { 2000000000,X : X = 1, a; 2000000000,2 : b; 1 : c } > 2000000000.": "overflow | weights",
	"{ a }. :~ a. [2000000000,x] :~ a. [2000000000,y]":                                        "overflow | costs",
	"p(1..99999,1..99999).":                         "intervals",
	"p(1..2147483647).":                             "in.lp:1:3 | interval",
	"p(" + strings.Repeat("(1;2;3;4),", 30) + "0).": "pools",
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	for program, words := range refusals {
		out, err := tryGround(program, "aspif", fp2ground.Options{})
		if !errors.Is(err, fp2ground.ErrRefused) || !strings.HasSuffix(out, "7\n") {
			t.Errorf("%q: error %v, output %q", program, err, out)
			continue
		}
		for word := range strings.SplitSeq(words, " | ") {
			if !strings.Contains(err.Error(), word) {
				t.Errorf("%q: %q is missing from:\n%v", program, word, err)
			}
		}
	}
}

func TestRefusalTeaches(t *testing.T) {
	t.Parallel()
	const want = `in.lp:3:1: error: append/3 cannot be called with only argument 1 known
    3 | append([a],Y,Z)?
      | ^^^^^^^^^^^^^^^^
in.lp:1:11: note: nothing would bind L here
    1 | append([],L,L).
      |           ^
hint: give arguments 1 and 2, or argument 3`
	const program = "append([],L,L).\nappend([X|Xs],L,[X|Ys]) :- append(Xs,L,Ys).\nappend([a],Y,Z)?\n"
	_, err := tryGround(program, "aspif", fp2ground.Options{})
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestErrorsAreFewAndShort(t *testing.T) {
	t.Parallel()
	_, err := tryGround(strings.Repeat("p("+strings.Repeat("a,", 500)+"\x1b[2J). ", 100), "aspif", fp2ground.Options{})
	problem, _ := errors.AsType[*fp2ground.Error](err)
	if problem == nil || len(problem.Diagnostics) != 21 || len(err.Error()) > 8000 ||
		strings.Contains(err.Error(), "\x1b") {
		t.Errorf("got %d bytes: %q", len(err.Error()), err)
	}
}

func warnings(t *testing.T, program string, switches ...string) (texts []string, err error) {
	t.Helper()
	warn := func(d fp2ground.Diagnostic) { texts = append(texts, d.String()) }
	options := fp2ground.Options{Warnings: switches, Warn: warn}
	var out strings.Builder
	sources := []fp2ground.Source{fp2ground.Text("in.lp", program)}
	err = fp2ground.Write(context.Background(), sources, options, "aspif", &out)
	return texts, err
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	for program, want := range map[string]string{
		"colour(1). a :- color(1).":                    "no rule defines color/1 | did you mean colour/1?",
		"p(1,2). a :- p(1). b :- p(2).":                "did you mean p/2?",
		"n(a;b;0). p(1/X) :- n(X).":                    "in.lp:1:13: note: the operation 1 / a is undefined",
		"p(1..a).":                                     "interval 1..a",
		"a :- #sum { x : b } > 0. b.":                  "tuple is ignored | x",
		"a. :~ a. [x]":                                 "tuple of #minimize is ignored",
		"p(a). s(f(a)). p(f(X)) :- p(X), not s(X).":    "in.lp:1:16: warning: grounding p/1 may not end",
		"p(\"Z\xfcrich\").":                            "in.lp:1:5: warning | Windows-1252",
		"#defined b/0. a :- b.":                        "",
		"n(a;1). ok(1). p(Y) :- n(X), Y = X+1, ok(X).": "",
	} {
		texts, err := warnings(t, program)
		if err != nil || len(texts) != min(len(want), 1) {
			t.Fatalf("%q: error %v, warnings %q", program, err, texts)
		}
		if want == "" {
			continue
		}
		requireWords(t, texts[0], strings.Split(want, " | ")...)
		if texts, _ := warnings(t, program, "none"); len(texts) > 0 {
			t.Errorf("%q: -W none leaves %q", program, texts)
		}
		if _, err := warnings(t, program, "error"); !errors.Is(err, fp2ground.ErrRefused) {
			t.Errorf("%q: -W error gives %v", program, err)
		}
	}
}
