package integration

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fp2ground/fp2ground"
)

func groundProlog(program string) (string, error) {
	var out strings.Builder
	sources := []fp2ground.Source{fp2ground.Text("in.pl", program)}
	err := fp2ground.Write(context.Background(), sources, fp2ground.Options{Strict: true}, "text", &out)
	return out.String(), err
}

func TestProlog(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ program, want string }{
		{
			`p(1+2*3). p(a- -1). p(- a). p([a|b]). p((a,b)). ?- p(X).`,
			`p((a,b)) p(cons(a,b)) p(op("+",1,op("*",2,3))) p(op("-",a)) p(op("-",a,-1))`,
		},
		{`p('New York'). p('it''s so'). p(abc). p('abc'). p(0'a).`, `p("New York") p("it's so") p(97) p(abc)`},
		{`p('A'). p("A").`, `p("A") p(op("A"))`},
		{`?- A is -7 // 2, B is -7 mod 2, C is -7 rem 2, D is max(1,2)+abs(-3), E is 2^3.`, "query(1,-3,1,-1,5,8)"},
		{`n(1). n(2). n(a). ?- n(X), integer(X), X =\= 1, X >= 1+1, X =< 2, X =:= 4-2.`, "query(1,2)"},
		{`n(1). n(a). n(f(a)). ?- n(X), atomic(X), \+ atom(X). ?- n(X), compound(X).`, "query(1,1) query(2,f(a))"},
		{`n(a). n(f(b)). ?- n(X), X \= f(_). ?- n(X), X \== a, X @> a.`, "query(1,a) query(2,f(b))"},
		{`e(1,2). e(2,3). sink(Y) :- e(_,Y), \+ e(Y,Z). ?- sink(Y).`, "sink(3)"},
		{`e(1,2). e(2,3). p(X) :- e(X,_), not (e(X,Y), e(Y,_)). ?- p(X).`, "p(2)"},
		{`p(X) :- (X = a ; X = b), true. q :- fail. ?- p(X). ?- (q ; p(b)).`, "p(a) p(b) query(2)"},
		{`s(X,S) :- (X > 0 -> S = pos ; X < 0 -> S = neg ; S = zero). ?- s(0,S). ?- s(-2,S).`, "s(-2,neg) s(0,zero)"},
		{
			`:- table p/2. /* a cycle */ e(a,b). e(b,a). p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y). ?- p(a,Y).`,
			"p(a,a) p(a,b)",
		},
		{`:- use_module(library(lists)). ?- between(1,2,N), nth1(N,[a,b],X).`, "query(1,1,a) query(1,2,b)"},
		{`u(A,B,[]) :- A > B. u(A,B,[A|L]) :- A =< B, C is A+1, u(C,B,L). ?- u(1,2,L).`, "u(1,2,list(1,2))"},
		{`a :- not b. b :- not a. -c :- a. :- b. #show a/0, -c/0.`, "-c a"},
		{`between(a,b,c). on((table) - 1). ?- between(X,_,_), on(Y - _).`, "query(1,a,table)"},
		{
			`?- memberchk(a,[a]), is_list([]), succ(X,3), \+ numlist(2,1,_), \+ atom([]), Y is -1 ** -3.`,
			"query(1,2,-1)",
		},
		{`:- dynamic last/2. p :- \+ last([a],a). ?- p.`, "p"},
		{`f(L,R) :- (L = [H|_] -> true ; H = none), R = H. ?- f([1],R). ?- f([],R).`, "f(list(1),1) f(list,none)"},
		// A call that leads back to itself has a set of solutions, and so has a tabled one.
		{
			`e(a,b). e(b,a). e(b,c). p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y). ` +
				`?- findall(Y,p(a,Y),L), aggregate_all(count,p(_,_),N).`,
			"query(1,list(a,b,c),6)",
		},
		{`:- table t/1. t(2). t(1). t(2). ?- findall(X,t(X),L), once(t(Y)).`, "query(1,list(1,2),1)"},
		{`e(1+1). ok :- e(X), 2 is X. ?- ok.`, "ok"},
		{`user:(p(X) :- X = 1). user:p(2). ?- p(X).`, "p(1) p(2)"},
		{`write(X) :- X = 1. ?- write(X).`, "write(1)"},
	} {
		out, err := groundProlog(c.program)
		if err != nil {
			t.Fatalf("%s: %v", c.program, err)
		}
		requireSame(t, c.program, solve(t, out), []string{c.want})
	}
}

// Package prolog tests what translating refuses. These are refused by later stages.
func TestPrologRefusals(t *testing.T) {
	t.Parallel()
	for program, words := range map[string]string{
		"?- length(H,N), N = 200, member(h(red,_),H).": "in.pl:1 | cannot be called",
		"?- X is 2 ** -1.":                     "2 ** -1 | fraction",
		"?- X is 1/2.":                         "1/2 | floats",
		"top(inf). ?- top(H), between(1,H,2).": "the term inf",
		// The second operation has no value either, which must not hide the first.
		"e(1+1). p(Y) :- e(X), X > 0, Y is X*2. ?- p(Y).": "would evaluate",
		// Solving the equation for E first would find only 6.
		"hit(E) :- E =:= 6. t(E) :- member(E,[2*3,6]), hit(E). ?- t(E).": "would evaluate",
		"hit(E) :- E =:= 6. e(2*3). e(6). ?- e(E), hit(E).":              "would evaluate",
		"p(X) :- X < 0, throw(negative(X)). p(1). ?- p(-1).":             "throws negative(-1)",
		":- op(700,xfx,likes). ?- format(atom(A),'~w',[a likes b]).":     "likes",
		"e(1,2). e(2,1). e(2,3). r(X,Y) :- e(X,Y). r(X,Z) :- e(X,Y), r(Y,Z). " +
			"?- r(1,Y), Y > 2, !.": "endlessly many solutions before a cut",
		"e(1,1). n(X,L) :- findall(M,(e(X,Y), n(Y,M)),L). ?- n(1,L).": "leads back to itself through | findall",
		"p(a\nq(b).": "in.pl:2:1 | syntax error",
		"p('a).":     "not closed",
		"/* p.":      "never closed",
	} {
		_, err := groundProlog(program)
		if !errors.Is(err, fp2ground.ErrRefused) {
			t.Fatalf("%q: %v", program, err)
		}
		requireWords(t, err.Error(), strings.Split(words, " | ")...)
	}
}

func TestEverydayPrologAgreesWithSWI(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("testdata/prolog/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			t.Run(filepath.Base(path)+"/"+file.Name, func(t *testing.T) {
				t.Parallel()
				goal, _, _ := strings.Cut(strings.TrimPrefix(string(file.Data), "% "), "\n")
				requireSameAsSWI(t, t.TempDir(), string(file.Data), goal)
			})
		}
	}
}

// requireSameAsSWI lets SWI-Prolog print its answers as facts, and reads those with fp2ground, so
// that both are spelled alike.
func requireSameAsSWI(t tester, folder, program, goal string) {
	t.Helper()
	path := filepath.Join(folder, "in.pl")
	if err := os.WriteFile(path, []byte(program), 0o600); err != nil {
		t.Fatalf("%v", err)
	}
	printAll := fmt.Sprintf("forall((%s),(write_canonical(answer((%[1]s))),write('.'),nl))", goal)
	swi := run(t, "", "swipl", "-q", "-g", printAll, "-t", "halt", path)
	if swi.status != 0 {
		t.Fatalf("swipl fails: %s\non:\n%s", swi.err, program)
	}
	answersOf := func(text string) []string {
		out, err := groundProlog(text + "\n?- answer(A).")
		if err != nil {
			t.Fatalf("%v\nin:\n%s", err, text)
		}
		return solve(t, out)
	}
	got := answersOf(fmt.Sprintf("%sanswer((%s)) :- %[2]s.", program, goal))
	requireSame(t, program, got, answersOf(swi.out))
}
