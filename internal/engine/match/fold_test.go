package match_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

const orderedRows = 1000

// orderedFacts has e for the even numbers below 2000, out of order. Their halves have scores s
// in tens, and groups g of 250. Of mixed, one value is no integer. Each even half has two values in twice.
func orderedFacts() string {
	var facts strings.Builder
	for i := range orderedRows {
		n := i * 7 % orderedRows
		fmt.Fprintf(&facts, "e(%d). mixed(%[1]d). s(%d,%d). g(%d,%[1]d). twice(%[5]d,%[2]d). ", 2*n, n, n/10, n%4, n/2)
	}
	return facts.String() + "mixed(a). few(1). few(2). "
}

// clauseOf takes the goals of a rule in their written order.
func clauseOf(rule *core.Rule, pattern plan.CallPattern) *plan.Clause {
	clause := &plan.Clause{Rule: rule, Pattern: pattern}
	for _, l := range rule.Literals() {
		goal := plan.Goal{Literal: l}
		if l.Kind == core.Aggregates {
			given := plan.Uniform(plan.Known, len(l.Args)) + plan.Uniform(plan.Free, l.Pred.Arity-len(l.Args))
			goal.Callee = &plan.Procedure{Pred: l.Pred, Pattern: given}
			for _, element := range l.Pred.Rules {
				goal.Callee.Clauses = append(goal.Callee.Clauses, clauseOf(element, given))
			}
		}
		clause.Goals = append(clause.Goals, goal)
	}
	return clause
}

// A folded is the outcome of a rule in which every call fails.
type folded struct {
	heads        map[string]bool
	tried, calls int64
}

func foldRule(t *testing.T, rule string) folded {
	t.Helper()
	setup, program := stages.Read(t, orderedFacts()+rule, config.Options{})
	result := folded{heads: map[string]bool{}}
	stages.Run(t, setup, func(j *job.Job) {
		noCallee := func(plan.Goal) match.CalleeID { return 0 }
		env := &match.Environment{Job: j, Terms: program.Terms, Stored: stages.Facts(), Callee: noCallee}
		join := env.Compile(clauseOf(program.Rules[0], ""), match.NoDelta)
		join.Look(match.Everything)
		machine := match.NewMachine(j, program.Terms.Store, support.NewNodes(), j.Poll)
		var frame match.Frame
		machine.Start(&frame, join, make([]term.Term, join.Registers()), nil)
		for event := machine.Next(&frame); event != match.Done; event = machine.Next(&frame) {
			if event == match.Called {
				result.calls++
				machine.Assume(&frame, relation.Impossible, nil)
				continue
			}
			head := frame.AppendMatch(nil)[:join.Values]
			result.heads[program.Terms.BriefAtom(join.Clause.Rule.Head[0].Pred.Functor, head)] = true
		}
		result.tried = machine.Ticks
	})
	return result
}

// Calls would try half a million candidates for most of these, and over a hundred million for a successor.
func TestFoldsAvoidQuadraticWork(t *testing.T) {
	const pairs = "h(X,Y) :- e(X), e(Y), X < Y, "
	for _, c := range []struct {
		rule  string
		count int
		one   string
	}{
		// A stop once the guards are decided.
		{"h(X) :- e(X), #count { Y : e(Y), |X-Y| > 2 } >= 3.", 1000, "h(0)"},
		{"h(X) :- e(X), not #sum+ { 2,Y : e(Y), X+Y > 0 } > 5.", 0, ""},
		{"h(X) :- e(X), #max { Y : e(Y), Y != X } > 10.", 1000, "h(1998)"},
		// Sorted tuples.
		{"h(X) :- e(X), #count { Y : e(Y), Y < X } < 5.", 5, "h(8)"},
		{"h(X,R) :- e(X), R = #count { Y : e(Y), Y < X }.", 1000, "h(100,50)"},
		{"h(X,R) :- g(G,X), R = #count { Y : g(G,Y), Y <= X, Y > X-100 }.", 1000, "h(400,13)"},
		{"h(X,R) :- e(X), R = #sum { Y : e(Y), Y < X }.", 1000, "h(10,20)"},
		{"h(X,R) :- e(X), R = #count { K : twice(K,Y), Y < X }.", 1000, "h(10,5)"},
		{"h(I,R) :- s(I,X), R = #count { J : s(J,Y), (Y,J) < (X,I) }.", 1000, "h(17,17)"},
		{"h(I,R) :- s(I,X), R = #count { J : s(J,Y), Y <= X, J != I }.", 1000, "h(17,19)"},
		{"h(I,R) :- s(I,_), R = #count { J : s(I,X), s(J,Y), Y < X }.", 1000, "h(17,10)"},
		{"h(I,R) :- s(I,X), R = #count { J : s(J,Y), Y < X; J : s(J,X), J < I }.", 1000, "h(17,17)"},
		{"h(X,M) :- e(X), M = #min { Y : e(Y), Y > X }.", 1000, "h(1998,#sup)"},
		{"h(X,M) :- e(X), M = #max { J : s(J,Y), Y < X }.", 1000, "h(4,39)"},
		// The best match first.
		{"h(X,M) :- e(X), M = #min { Y-X : e(Y), Y > X }.", 1000, "h(4,2)"},
		{`h(X,M) :- e(X), M = #max { Y : e(Y), Y < X, (X+Y)\3 = 0 }.`, 1000, "h(10,8)"},
		// Counterexamples.
		{"h(X) :- e(X), X <= Y : e(Y).", 1, "h(0)"},
		{"h(X) :- g(G,X), #false : g(G,Y), Y > X.", 4, "h(1992)"},
		{"h(X) :- e(X), X-3 < Y < X+3 : e(Y), Y < 4.", 2, "h(2)"},
		// Cutoffs.
		{pairs + "#false : e(Z), X < Z, Z < Y.", 999, "h(4,6)"},
		{pairs + "Y <= Z : e(Z), X < Z.", 999, "h(4,6)"},
		{pairs + "not e(Z) : Z = X+1..Y-1.", 999, "h(4,6)"},
		{pairs + "#count { Z : e(Z), X < Z, Z < Y } = 1.", 998, "h(4,8)"},
		{pairs + "Y <= #min { Z : e(Z), X < Z }.", 999, "h(4,6)"},
		{"h(X,Y) :- e(Y), e(X), X < Y, #false : e(Z), X < Z, Z < Y.", 999, "h(4,6)"},
		{"h(I,J) :- s(I,X), s(J,Y), (X,I) < (Y,J), #false : s(K,Z), (X,I) < (Z,K), (Z,K) < (Y,J).", 999, "h(9,10)"},
	} {
		const mostTried = 25 * orderedRows
		got := foldRule(t, c.rule)
		if len(got.heads) != c.count || c.count > 0 && !got.heads[c.one] || got.calls > 0 || got.tried > mostTried {
			t.Errorf("%s\ngives %d heads (%s: %v) from %d candidates and %d calls, want %d",
				c.rule, len(got.heads), c.one, got.heads[c.one], got.tried, got.calls, c.count)
		}
	}
}

func TestFoldsLeaveCalls(t *testing.T) {
	for _, c := range []struct {
		why, rule string
		calls     int64
	}{
		{"few rows", "h(X) :- e(X), #count { Y : few(Y), Y < X } < 1.", 1000},
		{"nothing to stop or to share", "h(X,R) :- e(X), R = #count { Y : e(Y), X+Y > 9 }.", 1000},
		{"a skipped row may have no value", "h(X) :- e(X), #count { Y : mixed(Y), Y+1 > X } > 0.", 1000},
		{"one input has no value", "h(X) :- mixed(X), #count { Y : e(Y), Y > X+1 } > 0.", 1},
		{"a skipped row may overflow", "h(X) :- e(X), #count { Y : e(Y), Y*2000000 > X } > 0.", 1000},
		{"a weight may be ignored", "h(X) :- e(X), #sum+ { Y-9 : e(Y), Y > X } > 0.", 1000},
		{"a sum passes 32 bits", "h(X,R) :- e(X), R = #sum { 2000000000,Y : e(Y), Y > X }.", 998},
		{"a tuple may lie on both sides", "h(X,R) :- e(X), R = #count { K : twice(K,Y), Y > X, Y < X+900 }.", 1000},
		{"two elements share tuples", "h(X,R) :- e(X), R = #count { Y : e(Y), Y < X; Y : g(1,Y), Y < X }.", 1000},
		{"the conclusion has a variable of its own", "h(X) :- e(X), s(Y,W) : e(Y), Y < X.", 1000},
	} {
		if got := foldRule(t, c.rule); got.calls != c.calls {
			t.Errorf("%s: %s makes %d calls, want %d", c.why, c.rule, got.calls, c.calls)
		}
	}
}

// Here a failure says nothing of later candidates, so all must be tried.
func TestCutoffsHoldBack(t *testing.T) {
	const pairs = "h(Y) :- g(0,X), X < 200, e(Y), X < Y, "
	for rule, want := range map[string]string{
		pairs + "#count { Z : e(Z), X < Z, Z < Y } > 3.":                       "h(1998)",
		pairs + "#count { Z : g(1,Z), Y-4 < Z, Z < Y, X < Z } = 0.":            "h(1992)",
		pairs + "#sum { 500-Z,Z : e(Z), X < Z, Z < Y } < 100.":                 "h(1998)",
		pairs + "#false : e(Z), X < Z, Z < Y, g(1,Y).":                         "h(1998)",
		"h(Y) :- g(0,X), X < 200, e(Y), Y != #min { Z : e(Z), X < Z }, X < Y.": "h(1998)",
	} {
		if got := foldRule(t, rule); !got.heads[want] {
			t.Errorf("%s lacks %s", rule, want)
		}
	}
}
