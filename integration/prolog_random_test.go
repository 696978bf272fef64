package integration

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
)

// Random clauses with cuts, conditions, negation and gathering, called with
// arguments known, unknown and shared. findall shows the order and the repetitions.
func TestRandomPrologAgreesWithSWI(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	accepted := 0
	tried := 0
	rapid.Check(t, func(t *rapid.T) {
		program := "b(2,3). b(1,2). b(1,1). b(2,3).\n" + randomProlog(t)
		goal := rapid.SampledFrom([]string{"q(A,B)", "q(1,B)", "q(A,2)", "q(1,2)", "q(A,A)", "q(A,_)"}).Draw(t, "goal")
		program += "all(L) :- findall(A-B,(" + goal + ", (var(A) -> A = 0 ; true), (var(B) -> B = 0 ; true)),L).\n"
		tried++
		if _, err := groundProlog(program + "?- all(L)."); errors.Is(err, fp2ground.ErrRefused) {
			return
		}
		accepted++
		requireSameAsSWI(t, folder, program, "all(L)")
	})
	requireShare(t, accepted, tried, 70)
}

// The same over atoms that the solver chooses: each answer set has what the chosen ones give as facts.
func TestRandomPrologOverChoices(t *testing.T) {
	t.Parallel()
	candidates := []string{"b(1,1)", "b(1,2)", "b(2,3)"} // in clingo's order, which is that of their solutions
	accepted := 0
	tried := 0
	rapid.Check(t, func(t *rapid.T) {
		program := randomProlog(t) + "?- q(A,B). ?- once(q(A,B)). ?- aggregate_all(sum(B),q(_,B),N).\n" +
			"?- call_nth(b(A,B),2).\n"
		tried++
		sources := []fp2ground.Source{
			fp2ground.Text("in.pl", program),
			fp2ground.Text("in.lp", "{ "+strings.Join(candidates, "; ")+" }. #show b/2."),
		}
		var out strings.Builder
		shrink := rapid.SampledFrom([]config.Shrink{config.ShrinkAuto, config.ShrinkAlways}).Draw(t, "shrink")
		options := fp2ground.Options{Shrink: shrink}
		if err := fp2ground.Write(t.Context(), sources, options, "text", &out); isTooMuch(err) {
			return
		} else if err != nil {
			t.Fatalf("%v\nin:\n%s", err, program)
		}
		accepted++
		// One subset is enough for each program, and the seeds vary it.
		chosen := rapid.SliceOfN(rapid.Bool(), len(candidates), len(candidates)).Draw(t, "chosen")
		facts := ":- dynamic b/2. :- show b/2.\n"
		var pins string
		for i, atom := range candidates {
			if chosen[i] {
				facts += atom + ".\n"
				pins += ":- not " + atom + ".\n"
			} else {
				pins += ":- " + atom + ".\n"
			}
		}
		want, err := groundProlog(facts + program)
		if err != nil {
			t.Fatalf("%v\nin:\n%s", err, facts+program)
		}
		requireSame(t, facts+program, solve(t, out.String()+pins), solve(t, want))
	})
	requireShare(t, accepted, tried, 70)
}

// isTooMuch accepts a refusal, and the limit on the values of a list over chosen atoms.
func isTooMuch(err error) bool {
	return errors.Is(err, fp2ground.ErrRefused) || errors.Is(err, fp2ground.ErrLimit)
}

// randomLibrary is what the random clauses call beside b/2. Far is a table over a cycle, size recurses
// through an aggregate, twice takes a closure, and ruler builds a difference list under a cut.
const randomLibrary = `:- use_module(library(clpfd)).
:- table far(_,min).
down(N,N) :- integer(N).
down(N,M) :- integer(N), N > 1, K is N-1, down(K,M).
road(1,2,3). road(1,3,1). road(3,2,1). road(2,1,1).
far(1,0).
far(Y,D) :- far(X,C), road(X,Y,W), D is C+W.
distance(X,D) :- member(X,[3,2,1]), far(X,Least), D = Least.
size(X,N) :- member(X,[1,2]), size(X,t([t([]),t([])]),N).
size(X,t(Kids),N) :- aggregate_all(sum(M),(member(Kid,Kids), b(X,2), size(X,Kid,M)),S), N is S+1.
twice(G,X,Z) :- call(G,X,Y), call(G,Y,Z).
ruler(0,T,T) :- !.
ruler(N,A,T) :- N > 0, M is N-1, ruler(M,A,[N|B]), ruler(M,B,T).
mark(N,X) :- member(N,[2,1]), ruler(N,L,[]), member(X,L).
`

// randomProlog returns clauses for q/2, over p/2, the library above and b/2.
func randomProlog(t *rapid.T) string {
	program := randomLibrary
	for _, names := range [][]string{{"p", "b", "b", "b", "down", "distance", "size", "mark"}, {"q", "b", "p", "p"}} {
		clauses := draws(t, names[0], 1, 3, func(d dice) string { return randomClause(d, names[0], names[1:]) })
		program += strings.Join(clauses, "")
	}
	return program
}

func randomClause(d dice, name string, callees []string) string {
	goals := several(d, 0, 3, func() string { return randomGoal(d, callees, 2) })
	// The last goals leave no variable of the head unbound.
	goals = append(goals, "(var(X) -> X = 1 ; true)", d.of("b(_,Y)", "(var(Y) -> member(Y,[2,1]) ; true)"))
	head := fmt.Sprintf("%s(%s,%s)", name, d.of("X", "X", "1"), d.of("Y", "Y", "2", "X"))
	return fmt.Sprintf("%s :- %s.\n", head, strings.Join(goals, ", "))
}

func randomGoal(d dice, callees []string, depth int) string {
	value := func() string { return d.of("X", "X", "Y", "Y", "Z", "1", "2") }
	call := func() string { return fmt.Sprintf("%s(%s,%s)", pick(d, callees...), value(), value()) }
	if depth == 0 || d.chance(40) {
		return pick(d, call(), call(), "!", "member("+value()+",[2,1,2])", "between(1,2,"+value()+")",
			value()+d.of(" = ", ` \= `, " == ", ` \== `)+value(), d.of("var", "integer")+"("+value()+")",
			"select("+value()+",[3,1],_)")
	}
	inner := func() string { return randomGoal(d, callees, depth-1) }
	pair := func() string { return inner() + ", " + inner() }
	source := fmt.Sprintf("%s(%s,W)", pick(d, callees...), value())
	// A new variable takes each result, as SWI-Prolog accepts any that is given for the max of nothing.
	result := fmt.Sprint("R", d.IntN(1_000_000))
	switch d.IntN(12) {
	case 0:
		return fmt.Sprintf("(%s -> %s ; %s)", pair(), inner(), inner())
	case 1, 2:
		return fmt.Sprintf("(%s ; %s)", pair(), inner())
	case 3:
		return fmt.Sprintf("(%s *-> %s ; %s)", inner(), inner(), inner())
	case 4:
		return fmt.Sprintf("%s((%s))", d.of("once", "ignore", "call", `\+`), pair())
	case 5:
		return fmt.Sprintf("forall(%s,(%s))", call(), inner())
	case 6:
		return fmt.Sprintf("aggregate_all(count,(%s),%s)", pair(), value())
	case 7:
		return fmt.Sprintf("aggregate_all(%s(W),%s,%s), %[3]s = %s", d.of("sum", "max"), source, result, value())
	case 8:
		// The goal that waits gets its value from the call after it.
		waiting := d.of("dif(%s,2)", "%s #> 1", "%s+1 #= 3")
		return fmt.Sprintf(waiting+", %s(%s,%[1]s)", result, pick(d, callees...), value())
	case 9:
		closure := pick(d, pick(d, callees...), "[A,B]>>b(B,A)")
		return fmt.Sprintf("twice(%s,%s,%s)", closure, value(), value())
	case 10:
		return fmt.Sprintf("%s(%d,%s)", d.of("limit", "offset"), 1+d.IntN(2), call())
	}
	return fmt.Sprintf("%s(W,%s,%s), member(%s,%[3]s)", d.of("findall", "setof", "bagof"), source, result, value())
}
