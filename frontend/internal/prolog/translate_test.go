package prolog_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/dev/snapshot"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// translate returns the core rules of a program, or else its refusal, and its other messages.
func translate(t *testing.T, text string, dialect config.Dialect) (rules *core.Program, messages string, err error) {
	t.Helper()
	options := config.Options{Dialect: dialect, Warn: func(d config.Diagnostic) { messages += d.Text + "\n" }}
	sources := []config.Source{{Name: "in.pl", Reader: strings.NewReader(text)}}
	program, err := frontend.Load(t.Context(), sources, options)
	if err != nil {
		return nil, messages + err.Error(), err
	}
	_, rules = job.Unwrap(program)
	return rules, messages, nil
}

var keepNames = map[core.Keep]string{
	core.KeepRanked: "ranked", core.KeepRankedStrictly: "ranked strictly", core.KeepElements: "elements",
	core.KeepFirst: "first", core.KeepLeast: "least", core.KeepGreatest: "greatest",
}

// TestSnapshots shows what each program pays for. Update with: go test ./frontend/internal/prolog -update
func TestSnapshots(t *testing.T) {
	snapshot.Each(t, "testdata/*.txtar", func(t *testing.T, input txtar.File) []txtar.File {
		rules, messages, err := translate(t, string(input.Data), "")
		if err != nil || messages != "" {
			t.Fatal(err, messages)
		}
		var kept strings.Builder
		for _, pred := range rules.Predicates {
			if pred.Search.Keep != core.KeepAll {
				fmt.Fprintf(&kept, "%s, with %d arguments: %s\n", pred.Name, pred.Arity, keepNames[pred.Search.Keep])
			}
		}
		return []txtar.File{{Name: "rules", Data: []byte(rules.String())}, {Name: "kept", Data: []byte(kept.String())}}
	})
}

func requireWords(t *testing.T, program, messages, words string) {
	t.Helper()
	for word := range strings.SplitSeq(words, " | ") {
		if !strings.Contains(messages, word) {
			t.Errorf("%s: no %q in:\n%s", program, word, messages)
		}
	}
}

// Each of these would differ from SWI-Prolog in silence if it were translated.
func TestRefusals(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ program, words string }{
		{`s(S) :- dif(S,w), (S = w -> true ; S = a). ?- s(S).`, "1:20 | dif/2 still waits for S"},
		{`p(f(_)). q :- p(X), X == f(1). ?- q.`, "== | X, which may be unbound or only partly bound"},
		{`p(f(_)). p(g(_)). ?- once(p(X)), X = f(1).`, "the first solution may leave X unbound"},
		{`?- findall(X-Y,member(X,[1]),L).`, "one may leave Y unbound"},
		{`?- X @< a, X = b.`, "@< | unbound"},
		{`?- call_nth(member(X,[1,2]),X).`, "call_nth/2 | binds its count"},
		{`?- X = f(X).`, "holds itself"},
		{`twice(G) :- call(G), call(G).`, "calling a variable"},
		{`?- functor(T,F,2).`, "1:4 | functor/3 | unbound"},
		{`?- maplist(atom_length,[_],L).`, "in.pl:1: | atom_length/2 | unbound"},
		{`p :- assertz(q).`, "assertz/1"},
		{`log :- write(a). p :- log, fail. p. ?- p.`, "write/1 | I/O"},
		{`p :- clause(p,_).`, "clause/2 | does not have it"},
		{`p(1.5). ?- p(X).`, "1.5 | floats"},
		{`:- table t/1. t(_). t(1). ?- findall(X,(t(X), X = 1),L).`, "the order of a table"},
		{`e([a|T],T). s(1) :- !. s(2). ?- e(L,T), dif(L,[a|1]), s(T).`, "this cut"},
		{`?- X = '[]'.`, "the quoted atom '[]'"},
		{`?- between(1,inf,X).`, "inf | before a cut"},
		{`?- bagof(X,(member(X,[1,2]), (X = 1 -> Y = Z ; true)),L).`, "may leave | unbound"},
		{`:- use_module([library(yall),library(apply)]). t(N) :- maplist([N]>>true,[1]). ?- t(1).`, "N/[...]>>"},
		{`term_expansion(a,b). a. ?- a.`, "term_expansion/2"},
		{`member(a,_). ?- lists:member(X,[b]).`, "lists | defines member/2"},
		{`?- other:p.`, "the module other"},
		{`m:p(1). n:p(2). ?- p(X).`, "two modules"},
		{`p(X), X > 0 => true. ?- p(1).`, "=>"},
		{`:- table p(_,lattice(or/3)). p(a,1). ?- p(a,X).`, "the mode lattice"},
		{`:- table p(min,max). p(1,1). ?- p(X,Y).`, "more than one"},
		{`load :- assertz(f(1)). :- load. ?- f(X).`, "f/1 | a directive changes it by assertz/1"},
		{`load(C) :- assertz(C). :- load(f(1)). ?- true.`, "may change any predicate"},
		{`s :- set_prolog_flag(double_quotes,codes). :- s.`, "calls set_prolog_flag"},
		{`:- maplist(assertz,[p(2)]). p(1). ?- p(X).`, "calls assertz"},
		{`:- use_module(library(dcg/basics)). ?- blanks([],[]).`, "blanks/2 | library <dcg/basics>"},
		{`:- use_module(library(clpfd)). ?- X in 1..3, label([X]).`, "label/1 | choice rule"},
		{`:- use_module(library(clpfd)). ?- circuit([1]).`, "circuit/1"},
	} {
		_, messages, err := translate(t, c.program, "")
		if !errors.Is(err, diag.ErrRefused) {
			t.Errorf("%s: %v", c.program, err)
		}
		requireWords(t, c.program, messages, c.words)
	}
}

func TestOnlyWhatIsReachedIsRefused(t *testing.T) {
	t.Parallel()
	const unreached = `:- use_module(library(dcg/basics)). :- dynamic seen/1.
		demo :- write(1.5), blanks([],[]), assertz(seen(1)), X is 99999999999, label([X]). rate(0.5,'[]'). ok. `
	for _, asking := range []string{"?- ok.", "#show ok/0."} {
		if _, messages, err := translate(t, unreached+asking, ""); err != nil {
			t.Errorf("%s: %v\n%s", asking, err, messages)
		}
	}
	if _, _, err := translate(t, unreached, ""); !errors.Is(err, diag.ErrRefused) {
		t.Errorf("with nothing to say what is asked for, all is: %v", err)
	}
}

func TestNotes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		program string
		dialect config.Dialect
		words   string
	}{
		{"a.\n-b.\n-c.", "", "2:1: note | read as s(CASP), because of the classical minus | --dialect=scasp"},
		{"a :- b, not c. b. :- dynamic c/0.", config.Prolog, "1:9 | the operator not"},
		{"a. #show a/0.", "", "the directive with #"},
		{"a. :- a.", "", "1:7: note: this directive is not run | false :- Goal"},
		{"main :- write(a). :- initialization(main). ?- true.", "", "not run"},
		{"length(a,1). ?- length(a,N).", "", "1:1 | length/2 are used, where SWI-Prolog would reject them"},
		{"a. -b. :- a.", config.SCASP, ""},
	} {
		_, messages, err := translate(t, c.program, c.dialect)
		if wanted := min(len(c.words), 1); err != nil || strings.Count(messages, "note:") != wanted {
			t.Errorf("%s: %v, with the messages:\n%s", c.program, err, messages)
		}
		requireWords(t, c.program, messages, c.words)
	}
}

// Each of these would give endlessly or exponentially many rules if nothing held it back.
func TestTranslationStaysSmall(t *testing.T) {
	t.Parallel()
	for name, program := range map[string]string{
		"conditions": "p(X) :- " + strings.Repeat("(X > 1 -> q(X) ; r(X)), ", 40) + "true. q(2). r(1). ?- p(2).",
		"a cut":      "p(X,Y) :- " + strings.Repeat("(q(X) ; r(X)), ", 40) + "q(Y), !. q(2). q(3). r(1). ?- p(2,Y).",
		"a shape":    "p([],L,L) :- !. p([X|T],A,L) :- p(T,[X-_|A],L). ?- p([1],_,_).",
	} {
		rules, messages, err := translate(t, program, "")
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, messages)
		}
		if len(rules.Rules) > 500 {
			t.Errorf("%s: %d rules", name, len(rules.Rules))
		}
	}
}
