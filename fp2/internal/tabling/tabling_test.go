package tabling_test

import (
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/fp2/internal/analysis"
	"github.com/fp2ground/fp2ground/fp2/internal/tabling"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// ask solves the query of a program whose rules are all on demand. It returns
// the answers, with a question mark after those that are not certain, and the number of calls.
func ask(t *testing.T, text string) (answers string, calls int64) {
	t.Helper()
	setup, program := stages.Read(t, text, config.Options{})
	treatments := plan.Treatments{}
	for _, c := range program.Components {
		treatments[c] = plan.Treatment{OnDemand: len(c.Rules) > 0}
	}
	nodes := support.NewNodes()
	for _, pred := range program.Predicates {
		nodes.Register(pred, false)
	}
	var found []string
	stages.Run(t, setup, func(j *job.Job) {
		last := program.Rules[len(program.Rules)-1]
		query, _ := analysis.New(j, ranking.NewProver(program)).Under(treatments).Order(last)
		env := &match.Environment{Job: j, Terms: program.Terms, Stored: stages.Facts()}
		table := tabling.NewTable(demand.Setting{Plan: &plan.Plan{Program: program}, Compiler: env, Nodes: nodes})
		env.Callee = table.Callee
		join := env.Compile(query, match.NoDelta)
		table.Prepare()
		join.Look(match.Everything)

		machine := match.NewMachine(j, program.Terms.Store, nodes, j.Poll)
		evaluator := table.NewEvaluator(0, machine)
		var frame match.Frame
		machine.Start(&frame, join, make([]term.Term, join.Registers()), nil)
		for event := machine.Next(&frame); event != match.Done; event = machine.Next(&frame) {
			if event == match.Called {
				evaluator.SupportSubProgram(&frame)
				continue
			}
			record := frame.AppendMatch(nil)
			answer := program.Terms.Brief(record[0])
			if relation.ConditionIn(record[1]) != relation.Certain {
				answer += "?"
			}
			found = append(found, answer)
		}
		calls = evaluator.TakeSolved()
	})
	return strings.Join(found, " "), calls
}

func TestCalls(t *testing.T) {
	for _, c := range []struct {
		what, program, answers string
		calls                  int64
	}{
		{
			"answers come in the order of the rules",
			"m(X,[X|_]). m(X,[_|L]) :- m(X,L). m(X,[b,a])?",
			"m(b,[b,a]) m(a,[b,a])",
			3,
		},
		{
			"a call is solved once",
			"f(0,0). f(1,1). f(N,A+B) :- N > 1, f(N-1,A), f(N-2,B). f(30,F)?",
			"f(30,832040)",
			31,
		},
		{
			"left recursion ends, with sorted answers",
			"e(1,3). e(3,2). e(2,1). r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). r(1,Y)?",
			"r(1,1) r(1,2) r(1,3)",
			1,
		},
		{"a positive loop supports nothing", "p(X) :- q(X). q(X) :- p(X). p(a)?", "", 2},
		{"an even loop stays open", "p(X) :- not q(X). q(X) :- not p(X). p(a)?", "p(a)?", 2},
		{"completion decides what it can", "p(X) :- not q(X). q(X) :- not p(X), r(X). r(X) :- q(X). p(a)?", "p(a)", 3},
		{"a certain answer ends the search", "p(X). p(X) :- p(f(X)). p(a)?", "p(a)", 1},
	} {
		if answers, calls := ask(t, c.program); answers != c.answers || calls != c.calls {
			t.Errorf("%s: %q in %d calls, want %q in %d", c.what, answers, calls, c.answers, c.calls)
		}
	}
}
