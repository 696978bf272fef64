package integration

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground"
)

// likeClingo holds programs whose answer sets and costs must be clingo's.
var likeClingo = map[string]string{
	"arithmetic": `p(-7/2, -7\2, -2**2, 2**3**2, 2** -1, |-3|, ~5, 6&3, 6?3, 6^3, 1+2*3-4, 0x10, 0o17, 0b101).`,
	"undefined":  `n(0..2;a). p(4/X) :- n(X). q(X) :- n(X), not p(X+1). r(X..1) :- n(X). s(-"a").`,
	"order of terms": `t(#inf;-1;2;();a;-a;"s";f(1);-f(1);(1,2);g(0);f(0,0);#sup).
		less(X,Y) :- t(X), t(Y), X < Y.`,
	"minus on symbols": `t(a;-b;f(1);(1,2);3). u(-X) :- t(X). v(X) :- t(-X). w(X) :- t(-f(X)).`,
	"strings":          `s("a\"b\\c\nd"). s("% no comment"). s("Zürich").`,
	"tuples":           `t((1,)). t(()). t((1)). t((1,2;3)). f(). g(;a).`,
	"pools":            `p(1;2,3). q((a;b),(1;2)). r :- p(1;4). s(|1;-2|). { t(1;2) } = 1.`,
	"intervals":        `p(1..3,2..1). q(1..2,X) :- X = 2..3. r :- not q(1..3,2). s(X) :- q(X,_), X = 2..5.`,
	"linear terms":     `p(1..7). q(X) :- p(2*X+1). r(X) :- p(3-X). s(X) :- Y = 6, -2*X = Y.`,
	"tuple equations":  `p(1,2). q(A,B) :- p(X,Y), (A,B+1) = (X+1,Y). r(X) :- f(X,Y) = f(1,2).`,
	"computed keys": `p(1..25,1..25). q(I,J) :- p(I,J), p(K,L), I*J = K+L*20, (I,J) < (K,L). p(a,1).
		r(I,K) :- p(I,1), p(K,L), (I-1)/3 = (K-1)/3, L = 2.`,
	"computed keys on integers": `p(1..25,1..25).
		q(I,J,K) :- p(I,J), p(K,L), I*J = K+L*20, (I,f(J)) >= (K,f(L)), I < 9.`,
	"large integers": `p(2147483647). p(-2147483647-1). p(1073741823+1). q(X) :- p(X), X > 1073741823.`,
	"constants": `#const n=m+1. #const m=2. #const k=f(n). p(n,k,-n). n. q(X) :- X = 1..n.
		#const j=1. #const j=2. [override] r(j).`,
	"comments": "a. %* b. %* c. *% d. *% e. % f.\n%* g. % *%\n*% h.",
	"primes":   `a'. p(X') :- X' = 1. _q(_a).`,
	"classical negation": `{ p(1..2) }. -p(X) :- X = 1..2, not p(X). { -q; q }. #show -p/1. #show q/0.
		#show -q/0.`,
	"anonymous": `{ p(1..2,1..2) }. q(X) :- X = 1..2, not p(X,_). r(X) :- p(X,_), p(_,X).
		s :- not not p(_,_). t :- not p(f(_),1).`,
	"double negation": `a :- not not a. b :- not not a. :- not not b, not a. not c :- a. { c }.
		not not d :- b. { d }.`,
	"bounds": `1 { a; b; c } 2. { d; e } = 1 :- a. 2 <= #sum { 1,x : f; 2,y : g : b } :- c.
		{ h; i } != 1.`,
	"bound is a symbol":   `{ a; b } n. n { c } :- a. d :- #count { 1 : b } > #inf.`,
	"head tuple ignored":  `#sum { a : b; 1 : c }. #sum { a : d; 1 : e } 2.`,
	"disjunction":         `a | b. c ; d :- a. c :- d. d :- c. e, f :- b. g(1..2) | h.`,
	"conditional heads":   `{ c(1..2) }. a(X) : c(X); b. x(1..2) : c(1); y :- b. not a(X) : c(X) :- y.`,
	"condition in a loop": `{ c }. a : c :- b. b :- a. b :- not d. d :- not b.`,
	"aggregates": `{ p(1..3) }. a :- #count { X : p(X) } >= 2. b :- 2 < #sum { X : p(X) } < 5.
		c :- #min { X : p(X) } = 2.
		d :- not #max { X : p(X) } != 2. e :- #sum { -X : p(X); 2,x : p(1) } < -1. f :- 1 { p(1); not p(2) } 1.`,
	"assignments": `{ p(1..3) }. c(N) :- N = #count { X : p(X) }. s(N) :- N = #sum { 2*X : p(X); 1 }.
		m(N) :- #min { X : p(X) } = N. l(N) :- N+1 = { p(_) } < 3.`,
	"empty aggregates": `a :- #count { } = 0. m(X) :- X = #min { }. b :- #sum { a; 1 } = 1. { }.
		c :- #count { : a; 1 : } = 2.`,
	"tuples are sets": `{ a; b }. s(N) :- N = #sum { 1 : a; 1 : b; 1,1 : b }.`,
	"local variables": `p(1..2). { q(X) : p(X) } :- #count { X : p(X) } = 2.`,
	"conditional": `{ p(1..2); q(1..2) }. a :- p(X) : q(X). b :- not p(X) : q(X); a. c :- p(1..2) : q(1).
		d :- X < 2 : p(X). e :- #false : q(_).`,
	"undefined goal": `q(a). p(1). r :- p(X+1) : q(X).`,
	"company control": `o(a,b,60;a,c,20;b,c,35;c,d,51). k(a;b;c;d).
		c(X,Y) :- #sum+ { S : o(X,Y,S); S,Z : c(X,Z), o(Z,Y,S) } > 50, k(X), k(Y), X != Y.`,
	"sparse aggregate": `n(1..60). { e(1,2;2,3;1,4;4,3) }.
		p(X,Y) :- n(X), n(Y), #count { Z : e(X,Z), e(Z,Y); 0 : X = 60, Y = 1 } >= 1, X != 4.`,
	"loop through count": `{ s }. a :- 1 { b; s }. b :- 1 { a }.`,
	"non-monotone": `p(1) :- #sum { 1 : p(1); -1 : p(2) } >= 0. p(2) :- p(1). p(1) :- p(2).
		q :- #count { 1 : q; 2 : r } != 1. r :- q. q :- r.`,
	"recursive premise":  `{ c }. a :- b : a. b :- a, c. d :- d : d.`,
	"not not in a loop":  `a :- #count { 1 : not a } <= 0.`,
	"strata by argument": `v(a,1..3). v(sum,S) :- S = #sum { X : v(a,X) }. v(b,X) :- v(a,X), not v(sum,X+3).`,
	"late facts":         `{ c }. a :- c. a :- b. b :- not d. d :- not b, not e. e. x :- not a. y : c :- not 0 { y }.`,
	"optimisation": `{ a; b; c }. :- not a, not b.
		:~ a. [2@1] :~ b. [2@1] :~ c. [-1@2,x] #minimize { 3,X : p(X) }. #maximize { 1@1,y : a }. p(1..2).`,
	"show terms":       `{ p(1..2) }. q. #show. #show X+1 : p(X). #show t. #show "s" : not p(1). #show (1,2) : q.`,
	"show keeps atoms": `{ a }. #show b : a.`,
	"reserved name":    `{ fp2_aux(1..3) }. a :- 2 { fp2_aux(X) }. #show a/0.`,
	"own list":         `p(list(a),list,not_,cons(a,b)).`,
	"program base":     `#program base. a. #defined b/0. c :- not b.`,
	"externals": `#external a. #external b. [true] #external c(1..2) : b. [free] d :- a. e :- b.
		#external f. f :- c(1).`,
	"edges": `{ e(1,2); e(2,1); e(2,2) }. #edge (X,Y) : e(X,Y). #edge (3,4;4,5).`,
	"heuristics": `{ a; b(1..2) }.
		#heuristic a. [1,true] #heuristic b(X) : a. [X@2,level] #heuristic c. [1,sign]`,
}

func TestAgreesWithClingo(t *testing.T) {
	t.Parallel()
	for name, program := range likeClingo {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want := solve(t, program)
			for _, format := range []string{"aspif", "text"} {
				requireSame(t, format, answers(t, program, format, fp2ground.Options{}), want)
			}
			if !slices.Contains([]string{"edges", "heuristics"}, name) {
				got := answers(t, program, "lparse", fp2ground.Options{})
				requireSame(t, "lparse", withoutCosts(got), withoutCosts(want))
			}
		})
	}
}

func TestProjection(t *testing.T) {
	t.Parallel()
	for program, want := range map[string]int{
		"{ p(1..2); q }. #project p(X).": 4,
		"{ p(1..2); q }. #project q/0.":  2,
		"{ p }. q. #project q.":          1,
	} {
		for _, format := range []string{"aspif", "text"} {
			if got := answers(t, program, format, fp2ground.Options{}, "--project"); len(got) != want {
				t.Errorf("%s of %s: %d answer sets, want %d", format, program, len(got), want)
			}
		}
	}
}

func TestHeuristicReachesTheSolver(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"aspif", "text"} {
		out := ground(t, "{ a; b }. #heuristic a. [1,true] #heuristic b. [1,false]", format, fp2ground.Options{})
		flags := append([]string{"--heuristic=Domain"}, readerArgs[format]...)
		requireWords(t, run(t, out, "clingo", flags...).out, "\na\n")
	}
}

// beyondClingo holds programs that clingo 5.4 does not read, with their one answer set.
var beyondClingo = []struct{ program, want string }{
	{`p(X) :- 0 < X < 4.`, "p(1) p(2) p(3)"},
	{`p(X,Y) :- 0 < X < Y, Y <= 3, X+Y != 3.`, "p(1,3) p(2,3)"},
	{`p(X) :- X = 1..4, not 1 < X < 4.`, "p(1) p(4)"},
	{`n(N) :- K = 3, N = #count { X : 0 <= 2*X <= K }.`, "n(2)"},
	{`n(2). p(X) :- n(Y), X+Y = 5.`, "n(2) p(3)"},
	{
		`p([]). p([a,[b]]). p([a|b]). p([a,b|c]). p(not(a)).`,
		"p(cons(a,b)) p(cons(a,cons(b,c))) p(list(a,list(b))) p(list) p(not_(a))",
	},
	{`p([a]). p(list(a)). p(list_). p(not). p(not_).`, "p(list(a)) p(list_) p(list__(a)) p(not_) p(not__)"},
	{`p(0x1F;0x1f;2147483646..2147483647).`, "p(2147483646) p(2147483647) p(31)"},
	{`list([a]).`, "list(list(a))"},
	{`l([2];[1,5];[];[1]). m(L) :- L = #max { X : l(X), X < [2] }. m(L)?`, "m(list(1,5))"},
	{`p(1..3). ?- p(X), not p(X+1). ?- p(4). ?- p(_), #count { X : p(X) } = N.`, "query(1,3) query(3,3)"},
	{`p(1..3). q(7). p(1+1)? p(4)? p(3;5)? -p(1)? #show q/1. q(7)?`, "p(2) p(3) q(7)"},
	{`p(X*X) :- n(X), small(X). n(2;100000). small(2). #show p/1.`, "p(4)"},
	{`p(X) :- n(X), X*X > 1, small(X). n(2;100000). small(2). #show p/1.`, "p(2)"},
	{`p(-2147483648). q(X) :- p(X), X = -2147483648..2147483647.`, "p(-2147483648) q(-2147483648)"},
	{`#include <lists>. member(mine,_). p(X) :- member(X,[a]). p(X)?`, "p(mine)"},
	{`#include <lists>. select(a,b,c). n(N) :- N = { permutation([1,2,3],_) }. n(N)?`, "n(6)"},
	{`#include <lists>. #show X : member(X,[a,b]).`, "a b"},
	{`m(X,[X|_]). m(X,[_|L]) :- m(X,L). p(X) :- m(X,[1,2]).`, "p(1) p(2)"},
	{`p(X) :- q(a,X). q(Y,1). q(Y,X) :- p(X). #show p/1.`, "p(1)"},
	{
		`all(L) :- X > 0 : m(X,L); l(L). l(_). m(X,[X|_]). m(X,[_|L]) :- m(X,L). all([1,2])? all([1,0])?`,
		"all(list(1,2))",
	},
	{`nat(0). nat(s(X)) :- nat(X). ok :- nat(s(0)). #show ok/0.`, "ok"},
	{`nat(0). nat(s(X)) :- nat(X). { in(X) } :- nat(X). :- not in(s(0)). ok :- in(s(0)). #show ok/0.`, "ok"},
	{`bad(X,Y) :- p(X). p(1). p(X)?`, "p(1)"},
}

func TestBeyondClingo(t *testing.T) {
	t.Parallel()
	for _, c := range beyondClingo {
		for format := range readerArgs {
			got := answers(t, c.program, format, fp2ground.Options{Strict: true})
			requireSame(t, format+" of "+c.program, got, []string{c.want})
		}
	}
}

// An atom that is reached in two call patterns is still one atom.
func TestPatternsShareAtoms(t *testing.T) {
	t.Parallel()
	const program = `{ in(X,[X|_]) }. a :- in(1,[1]). b :- in(X,[1]). a? b?`
	requireSame(t, program, answers(t, program, "aspif", fp2ground.Options{}), []string{"", "a b"})
}

// Without a query, a component is not left to demand if that would lose choices.
func TestUnprovedChoicesKeepTheirCount(t *testing.T) {
	t.Parallel()
	const program = `p(a). stop(f(f(a))). p(f(X)) :- p(X), not stop(X). { q(X) } :- p(X). r :- q(a). #show r/0.`
	requireSame(t, program, answers(t, program, "aspif", fp2ground.Options{}), solve(t, program))
}

func TestSimplifies(t *testing.T) {
	t.Parallel()
	for program, want := range map[string]string{
		`a. b :- a, not c. d :- not b. #show d/0.`:             "#show.\n",
		`v(a). v(b) :- not v(a). v(c) :- not v(b). #show v/1.`: "v(a).\nv(c).\n#show v/1.\n",
		`{ a; b }. :- not 1 { a; b }. #show.`:                  "{ a; b }.\n:- not a, not b.\n#show.\n",
		`n(1..3). 1 { p(X) : n(X) } 1. #show.`: "{ p(1); p(2); p(3) }.\n" +
			":- not p(1), not p(2), not p(3).\n" +
			":- #sum { 1,0 : p(1); 1,1 : p(2); 1,2 : p(3) } >= 2.\n#show.\n",
		`e(1,2;2,3). r(1). r(Y) :- 1 { r(X) : e(X,Y) }, e(_,Y). r(3)?`: "#show r(3).\n#show.\n",
		`{ a }. n(1..9). b :- a, n(X), n(Y), X < Y. #show.`:            "{ a }.\nb :- a.\n#show.\n",
	} {
		if got := groundText(t, program, fp2ground.Options{}); got != want {
			t.Errorf("%s gives\n%swant\n%s", program, got, want)
		}
	}
}

func TestDLV(t *testing.T) {
	t.Parallel()
	for program, want := range map[string]string{
		`a :- not b. b :- not a. #show a/0.`: "fp2_aux(2) :- not fp2_aux(1).",
		`p((1,2),[a],"s").`:                  `p(tuple(1,2),list(a),"s").`,
		`a. :- a.`:                           ":- 1=1.",
		`a | b. :~ a. [2@1]`:                 "fp2_aux(1) | fp2_aux(2).",
	} {
		requireWords(t, ground(t, program, "dlv", fp2ground.Options{}), want)
	}
	const sums = `{ p(1..6) }. a :- #sum { X*X : p(X); -7,x : p(1) } >= 30. b :- 2 { p(1..2); b }.`
	out := ground(t, sums, "dlv", fp2ground.Options{})
	requireSame(t, out, solve(t, out), solve(t, sums))
	if strings.Contains(out, "#") {
		t.Errorf("an aggregate is left in:\n%s", out)
	}
}

func TestFormatsSayWhatTheyCannot(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ format, program, construct string }{
		{"lparse", "{ a }. #heuristic a. [1,sign]", "#heuristic"},
		{"lparse", "#edge (1,2).", "#edge"},
		{"lparse", "{ a }. #project a.", "#project"},
		{"dlv", "#external a.", "#external"},
		{"dlv", "#edge (1,2).", "#edge"},
		{"dlv", "#show 1.", "shown term"},
		{"dlv", "_a.", "_a"},
		{"dlv", `p("\"").`, "shown term"},
	} {
		out, err := tryGround(c.program, c.format, fp2ground.Options{})
		if !errors.Is(err, fp2ground.ErrRefused) || !strings.HasSuffix(out, "7\n") {
			t.Fatalf("%s of %s: error %v, output %q", c.format, c.program, err, out)
		}
		requireWords(t, err.Error(), c.construct, c.format, "aspif")
	}
}
