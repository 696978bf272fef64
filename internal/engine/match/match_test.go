package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// matchRule runs the only rule of a program over its facts, and returns the heads and the candidates tried.
func matchRule(t *testing.T, text string) (heads string, tried int64) {
	t.Helper()
	setup, program := stages.Read(t, text, config.Options{})
	rule := program.Rules[0]
	clause := &plan.Clause{Rule: rule}
	for _, l := range rule.Literals() {
		clause.Goals = append(clause.Goals, plan.Goal{Literal: l})
	}
	var found []string
	stages.Run(t, setup, func(j *job.Job) {
		env := &match.Environment{Job: j, Terms: program.Terms, Stored: stages.Facts()}
		join := env.Compile(clause, match.NoDelta)
		join.Look(match.Everything)
		machine := match.NewMachine(j, program.Terms.Store, support.NewNodes(), j.Poll)
		var frame match.Frame
		machine.Start(&frame, join, make([]term.Term, join.Registers()), nil)
		for machine.Next(&frame) == match.Matched {
			found = append(found, program.Terms.BriefAtom(rule.Head[0].Pred.Functor, frame.AppendMatch(nil)))
		}
		tried = machine.Ticks
	})
	slices.Sort(found)
	return strings.Join(found, " "), tried
}

func TestMatches(t *testing.T) {
	const facts = "n(1). n(2). n(3). e(1,2). e(2,2). e(a,f(3)). "
	for rule, want := range map[string]string{
		"h(X) :- e(X,X).":                 "h(2)",
		"h(X,Y) :- e(X,f(Y)), n(Y).":      "h(a,3)",
		"h(X) :- n(X), not e(X,2).":       "h(3)",
		"h(X) :- n(2*X+1).":               "h(0) h(1)",
		"h(X) :- n(3-X), X > 0.":          "h(1) h(2)",
		"h(Y) :- e(X,_), Y = X+1.":        "h(2) h(3)",
		"h(Y) :- n(X), X > 2, Y = X..4.":  "h(3) h(4)",
		"h(X) :- e(X,Y), (X,Y) > (1,2).":  "h(2) h(a)",
		"h(g(X)) :- n(X), e(Y,_), Y = a.": "h(g(1)) h(g(2)) h(g(3))",
	} {
		if got, _ := matchRule(t, facts+rule); got != want {
			t.Errorf("%s gives %q, want %q", rule, got, want)
		}
	}
}

// A plain nested loop would try a million candidates for each of these.
func TestJoinsAvoidProducts(t *testing.T) {
	var facts strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&facts, "n(%d). e(%[1]d,%d). t(f(%[1]d,x)). ", i, i+1)
	}
	for what, rule := range map[string]string{
		"the order of the join":    "h(X,Y) :- n(X), n(Y), e(X,Y).",
		"an index inside terms":    "h(X,Y) :- n(X), t(f(X,Y)).",
		"an index on a sum":        "h(Z) :- n(Z), e(X,Y), X+Y = Z.",
		"a sorted index":           "h(X,Y) :- n(X), n(Y), Y > X, Y < X+3.",
		"backjumping from a match": "h(X) :- n(X), n(Y).",
	} {
		if heads, tried := matchRule(t, facts.String()+rule); heads == "" || tried > 10_000 {
			t.Errorf("%s: %d candidates for %d bytes of heads", what, tried, len(heads))
		}
	}
}
