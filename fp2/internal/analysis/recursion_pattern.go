package analysis

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

// An edge is a recursive call: from the head of a clause to one of its goals.
type edge struct {
	from, to *plan.Procedure
	clause   *plan.Clause
	goal     plan.Goal
	// given is how many goals of the clause hold when the call is made.
	given int
	// joinsHeads says that the goal stands for another head of a disjunction.
	joinsHeads bool

	// These are computed on first use.
	arithmetic *integers.Arithmetic
	sizes      [len(norms)]*linear.System
}

func (s *edge) Ends() (from, to *plan.Procedure) { return s.from, s.to }

func (s *edge) head() []core.Expr { return s.clause.Rule.Head[0].Args }

// A method is one way to show that calls shrink. A new one is a new file and a row in methods.
type method = descent.Method[*plan.Procedure, *edge]

// methods lists them, the cheapest first.
func (a *Analysis) methods(cycle []*edge) []method {
	all := []method{
		newSizeDescent(a, TermSize, false),
		newSizeDescent(a, ListLength, false),
		newIntegerDescent(a, 1),
		newSizeDescent(a, TermSize, true),
		newSizeDescent(a, ListLength, true),
		visitedDescent{a},
		newSizeDescent(a, SpineLength, false),
	}
	// Offsets multiply the search, and help only among several procedures.
	const offsets, mostEdges = 4, 24
	if len(cycle) <= mostEdges && slices.ContainsFunc(cycle, func(s *edge) bool { return s.from != s.to }) {
		all = append(all,
			newSizeDescent(a, TermSize, false).withOffsets(offsets),
			newSizeDescent(a, ListLength, false).withOffsets(offsets),
			newIntegerDescent(a, offsets))
	}
	return all
}

// A RecursionPattern shows which edges of a recursion can be taken only finitely
// often. The paper's selects arguments whose size decreases. This one is a
// sequence of such measures, in lexicographic order.
type RecursionPattern struct {
	Reasons []string
	// Level holds the cycles that remain, on which no measure shrinks.
	Level [][]*edge
}

// recursionPattern removes shrinking edges from a cycle for as long as keepOn accepts what is left.
func (a *Analysis) recursionPattern(cycle []*edge, keepOn func([]*edge) bool) RecursionPattern {
	var pattern RecursionPattern
	methods := a.methods(cycle)
	for open := [][]*edge{cycle}; len(open) > 0; open = open[1:] {
		if !keepOn(open[0]) {
			continue
		}
		a.job.Poll()
		found := slices.ContainsFunc(methods, func(method method) bool {
			d, ok := descent.Find(method, open[0], a.Work)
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
			// The shrinking edges are done with. What is left may fall apart into smaller cycles.
			open = append(open, graph.Cycles[*plan.Procedure](d.Rest)...)
			return true
		})
		if found {
			continue
		}
		if feasible := a.feasibleCycles(open[0]); len(feasible) == 1 && len(feasible[0]) == len(open[0]) {
			pattern.Level = append(pattern.Level, open[0])
		} else {
			pattern.Reasons = append(pattern.Reasons, "some recursive calls match no head that could repeat them")
			open = append(open, feasible...)
		}
	}
	return pattern
}

// A succession says that the call of one edge may match the head of another.
type succession [2]*edge

func (s succession) Ends() (from, to *edge) { return s[0], s[1] }

// feasibleCycles returns the sets of edges that can follow each other for ever, as far as their terms show.
func (a *Analysis) feasibleCycles(cycle []*edge) (feasible [][]*edge) {
	const mostEdges = 64 // all pairs are compared
	if len(cycle) > mostEdges {
		return [][]*edge{cycle}
	}
	var successions []succession
	for _, first := range cycle {
		for _, next := range cycle {
			// A call tries every clause that fits its known arguments, whatever it does with the answers.
			pattern := first.to.Pattern
			if first.to == next.from &&
				core.MayUnify(a.Program.Terms.Store, pattern.Inputs(first.goal.Args), pattern.Inputs(next.head())) {
				successions = append(successions, succession{first, next})
			}
		}
	}
	for _, round := range graph.Cycles[*edge](successions) {
		isOutside := func(s *edge) bool {
			return !slices.ContainsFunc(round, func(pair succession) bool { return pair[0] == s })
		}
		feasible = append(feasible, slices.DeleteFunc(slices.Clone(cycle), isOutside))
	}
	return feasible
}

// proveRecursion gives the procedures of one exploration their proofs and verdicts.
func (a *Analysis) proveRecursion(component *core.Component, procedures []*plan.Procedure) {
	var edges []*edge
	for _, p := range procedures {
		for _, clause := range p.Clauses {
			for i, goal := range clause.Goals {
				if goal.Callee != nil && leadsInto(goal.Literal, component) {
					edges = append(edges, &edge{from: p, to: goal.Callee, clause: clause, goal: goal, given: i})
				}
			}
		}
	}

	for _, cycle := range graph.Cycles[*plan.Procedure](edges) {
		proof := a.proveCycle(cycle)
		for _, s := range cycle {
			s.from.Proof = proof
		}

	}
	passOnVerdicts(procedures, edges)

}

func (a *Analysis) proveCycle(cycle []*edge) plan.Proof {
	a.Allow(len(cycle))
	pattern := a.recursionPattern(cycle, func([]*edge) bool { return true })
	proof := plan.Proof{Reasons: pattern.Reasons}
	for _, loop := range pattern.Level {
		a.Allow(len(loop))
		level := a.proveLoop(loop)
		if level.Failure != nil && len(loop) < len(cycle) {
			// Removing edges hides their answers from the ranking, so it may do better on the whole.
			if whole := a.proveLoop(cycle); whole.Failure == nil {
				proof = whole
				level = plan.Proof{}
			}
		}
		proof.Reasons = append(proof.Reasons, level.Reasons...)
		proof.Failure = level.Failure
		if proof.Failure != nil {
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
func passOnVerdicts(procedures []*plan.Procedure, edges []*edge) {
	callers := map[*plan.Procedure][]*plan.Procedure{}
	for _, s := range edges {
		callers[s.to] = append(callers[s.to], s.from)
	}
	var unproved []*plan.Procedure
	for _, p := range procedures {
		isUnproved := func(c *plan.Clause) bool { return c.Verdict() != plan.Proved }
		if p.Proof.Failure != nil || slices.ContainsFunc(p.Clauses, isUnproved) {
			unproved = append(unproved, p)
		}
	}
	for ; len(unproved) > 0; unproved = unproved[1:] {
		if p := unproved[0]; p.Verdict == plan.Proved {
			p.Verdict = plan.Unproved
			unproved = append(unproved, callers[p]...)
		}
	}
}
