package analysis

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/graph"
	"github.com/fp2ground/fp2ground/internal/linear"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

// A step is a recursive call: from the head of a clause to one of its goals.
type step struct {
	from, to *core.Procedure
	clause   *core.Clause
	goal     core.Goal
	// given is how many goals of the clause hold when the call is made.
	given int

	// These are computed on first use.
	arithmetic *integers.Arithmetic
	sizes      [len(norms)]*linear.System
}

func (s *step) Ends() (from, to *core.Procedure) { return s.from, s.to }

func (s *step) head() []core.Expr { return s.clause.Rule.Head[0].Args }

// An argument is one way to show that calls shrink. A new one is a new file and a row in arguments.
type argument = descent.Argument[*core.Procedure, *step]

// arguments lists them, the cheapest first.
func (a *Analysis) arguments() []argument {
	return []argument{
		newSizeDescent(a, TermSize, false),
		newSizeDescent(a, ListLength, false),
		newIntegerDescent(a),
		newSizeDescent(a, TermSize, true),
		newSizeDescent(a, ListLength, true),
	}
}

// A RecursionPattern shows which steps of a recursion can be taken only finitely
// often. The paper's selects arguments whose size decreases. This one is a
// sequence of such measures, in lexicographic order.
type RecursionPattern struct {
	Reasons []string
	// Level holds the cycles that remain, on which no measure shrinks.
	Level [][]*step
}

// recursionPattern removes shrinking steps from a cycle for as long as keepOn accepts what is left.
func (a *Analysis) recursionPattern(cycle []*step, keepOn func([]*step) bool) RecursionPattern {
	var pattern RecursionPattern
	arguments := a.arguments()
	for open := [][]*step{cycle}; len(open) > 0; open = open[1:] {
		if !keepOn(open[0]) {
			continue
		}
		a.job.Poll()
		found := slices.ContainsFunc(arguments, func(argument argument) bool {
			d, ok := descent.Find(argument, open[0], a.Work)
			if !ok {
				return false
			}
			extent := "every recursive call"
			if len(d.Rest) > 0 {
				extent = "some recursive calls, and grows in none"
			}
			if len(open[0]) < len(cycle) {
				d.Text = "where that stays the same, " + d.Text
			}
			pattern.Reasons = append(pattern.Reasons, fmt.Sprintf("%s shrinks in %s", d.Text, extent))
			open = append(open, graph.Cycles[*core.Procedure](d.Rest)...)
			return true
		})
		if !found {
			pattern.Level = append(pattern.Level, open[0])
		}
	}
	return pattern
}

// proveRecursion gives the procedures of one exploration their proofs and
// verdicts, and reports whether all their own recursions end.
func (a *Analysis) proveRecursion(procedures []*core.Procedure) bool {
	var steps []*step
	for _, p := range procedures {
		for _, clause := range p.Clauses {
			for i, goal := range clause.Goals {
				if goal.Kind == core.Holds && goal.Callee != nil && goal.Pred.Component == p.Pred.Component {
					steps = append(steps, &step{from: p, to: goal.Callee, clause: clause, goal: goal, given: i})
				}
			}
		}
	}
	proved := true
	for _, cycle := range graph.Cycles[*core.Procedure](steps) {
		proof := a.proveCycle(cycle)
		for _, s := range cycle {
			s.from.Proof = proof
		}
		proved = proved && proof.Doubt == nil
	}
	passOnVerdicts(procedures, steps)
	return proved
}

func (a *Analysis) proveCycle(cycle []*step) core.Proof {
	a.Allow(len(cycle))
	pattern := a.recursionPattern(cycle, func([]*step) bool { return true })
	proof := core.Proof{Reasons: pattern.Reasons}
	for _, loop := range pattern.Level {
		a.Allow(len(loop))
		level := a.proveLoop(loop)
		if level.Doubt != nil && len(loop) < len(cycle) {
			// Removing steps hides their answers from the ranking, so it may do better on the whole.
			if whole := a.proveLoop(cycle); whole.Doubt == nil {
				proof, level = whole, core.Proof{}
			}
		}
		proof.Reasons = append(proof.Reasons, level.Reasons...)
		if proof.Doubt = level.Doubt; proof.Doubt != nil {
			break
		}
	}
	for _, loop := range pattern.Level {
		for _, s := range loop {
			s.from.MayLoop = true
		}
	}
	return proof
}

// passOnVerdicts makes a procedure unproved if its recursion is, or any that it calls.
func passOnVerdicts(procedures []*core.Procedure, steps []*step) {
	callers := map[*core.Procedure][]*core.Procedure{}
	for _, s := range steps {
		callers[s.to] = append(callers[s.to], s.from)
	}
	var unproved []*core.Procedure
	for _, p := range procedures {
		if p.Proof.Doubt != nil || slices.ContainsFunc(p.Clauses, func(c *core.Clause) bool { return c.Verdict() != core.Proved }) {
			unproved = append(unproved, p)
		}
	}
	for ; len(unproved) > 0; unproved = unproved[1:] {
		if p := unproved[0]; p.Verdict == core.Proved {
			p.Verdict, unproved = core.Unproved, append(unproved, callers[p]...)
		}
	}
}
