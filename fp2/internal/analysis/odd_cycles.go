package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// OddCycle returns a cycle through an odd number of negations that a ground
// instance of the component might have, or nil. Only without one is it right
// to leave out the atoms that no call reaches.
//
// With measured, it discounts cycles through a call that shrinks where no call
// grows: no ground cycle can pass through that.
func (a *Analysis) OddCycle(c *core.Component, measured bool) *plan.FailedProof {
	for _, cycle := range graph.Cycles[*plan.Procedure](dependencies(c)) {
		level := [][]*edge{cycle}
		if measured {
			a.Allow(len(cycle))
			level = a.recursionPattern(cycle, func(edges []*edge) bool { return oddCycleIn(edges) != nil }).Level
		}
		for _, edges := range level {
			if failure := oddCycleIn(edges); failure != nil {
				return failure
			}
		}
	}
	return nil
}

// dependencies returns an edge for each recursive literal, as between ground atoms:
// all arguments are known, and the whole body is given.
func dependencies(c *core.Component) (edges []*edge) {
	var nodes map[*core.Predicate]*plan.Procedure
	node := func(pred *core.Predicate) *plan.Procedure {
		if nodes == nil {
			nodes = map[*core.Predicate]*plan.Procedure{}
		}
		if nodes[pred] == nil {
			nodes[pred] = &plan.Procedure{Pred: pred, Pattern: plan.Uniform(plan.Known, pred.Arity)}
		}
		return nodes[pred]
	}
	var rules []*core.Rule
	for _, pred := range c.Preds {
		rules = append(rules, pred.CalledRules()...)
	}
	for _, rule := range rules {
		clause := &plan.Clause{Rule: rule}
		for _, l := range rule.Literals() {
			clause.Goals = append(clause.Goals, plan.Goal{Literal: l})
		}
		for _, goal := range clause.Goals {
			if goal.Kind == core.Holds && goal.Pred.Role == core.OtherHead {
				// The heads of one rule count as depending on each other positively.
				goal.Literal = &core.Literal{Atom: core.Atom{Pred: goal.Pred.Rules[0].Body[0].Pred, Args: goal.Args}, Span: goal.Span}
			}
			if goal.Kind == core.Holds && goal.Pred.Component == c {
				edges = append(edges, &edge{from: node(rule.Head[0].Pred), to: node(goal.Pred), clause: clause, goal: goal, given: len(clause.Goals)})
			}
		}
	}
	return edges
}

// oddCycleIn doubles each node, once for each parity of the negations passed,
// and looks for an even way back across a negation. The edges are strongly
// connected, so if they have an odd cycle, every negation lies on one.
func oddCycleIn(edges []*edge) *plan.FailedProof {
	first := slices.IndexFunc(edges, func(s *edge) bool { return s.goal.Sign == core.Not })
	if first < 0 {
		return nil
	}
	plain, numbers := graph.Number[*plan.Procedure](edges)
	doubled := make(graph.Graph, 2*len(plain))
	preds := make([]*core.Predicate, len(plain))
	for _, s := range edges {
		from, to := 2*numbers[s.from], 2*numbers[s.to]
		if s.goal.Sign == core.Not {
			to++
		}
		doubled.Add(from, to)
		doubled.Add(from^1, to^1)
		preds[from/2] = s.from.Pred
	}
	s := edges[first]
	path := doubled.Path(2*numbers[s.to], 2*numbers[s.from])
	if path == nil {
		return nil
	}
	failure := &plan.FailedProof{Pred: s.from.Pred, Rule: s.clause.Rule, Span: s.goal.Span, Cycle: []*core.Predicate{s.from.Pred}}
	for _, node := range path {
		failure.Cycle = append(failure.Cycle, preds[node/2])
	}
	return failure
}
