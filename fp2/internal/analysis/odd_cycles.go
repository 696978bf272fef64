package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/graph"
)

// OddCycle returns a cycle through an odd number of negations that a ground
// instance of the component might have, or nil. Only without one is it right
// to leave out the atoms that no call reaches.
//
// With measured, it discounts cycles through a call that shrinks where no call
// grows: no ground cycle can pass through that.
func (a *Analysis) OddCycle(c *core.Component, measured bool) *core.Doubt {
	for _, cycle := range graph.Cycles[*core.Procedure](dependencies(c)) {
		level := [][]*step{cycle}
		if measured {
			a.Allow(len(cycle))
			level = a.recursionPattern(cycle, func(steps []*step) bool { return oddCycleIn(steps) != nil }).Level
		}
		for _, steps := range level {
			if doubt := oddCycleIn(steps); doubt != nil {
				return doubt
			}
		}
	}
	return nil
}

// dependencies returns a step for each recursive literal, as between ground atoms:
// all arguments are known, and the whole body is given.
func dependencies(c *core.Component) (steps []*step) {
	var nodes map[*core.Predicate]*core.Procedure
	node := func(pred *core.Predicate) *core.Procedure {
		if nodes == nil {
			nodes = map[*core.Predicate]*core.Procedure{}
		}
		if nodes[pred] == nil {
			nodes[pred] = &core.Procedure{Pred: pred, Pattern: core.Uniform(core.Known, pred.Arity)}
		}
		return nodes[pred]
	}
	for _, rule := range c.Rules {
		clause := &core.Clause{Rule: rule}
		for _, l := range rule.Literals() {
			clause.Goals = append(clause.Goals, core.Goal{Literal: l})
		}
		for _, goal := range clause.Goals {
			if goal.Kind == core.Holds && goal.Pred.Component == c {
				steps = append(steps, &step{from: node(rule.Head[0].Pred), to: node(goal.Pred), clause: clause, goal: goal, given: len(clause.Goals)})
			}
		}
	}
	return steps
}

// oddCycleIn doubles each node, once for each parity of the negations passed,
// and looks for an even way back across a negation. The steps are strongly
// connected, so if they have an odd cycle, every negation lies on one.
func oddCycleIn(steps []*step) *core.Doubt {
	first := slices.IndexFunc(steps, func(s *step) bool { return s.goal.Sign == core.Not })
	if first < 0 {
		return nil
	}
	plain, numbers := graph.Number[*core.Procedure](steps)
	doubled, preds := make(graph.Graph, 2*len(plain)), make([]*core.Predicate, len(plain))
	for _, s := range steps {
		from, to := 2*numbers[s.from], 2*numbers[s.to]
		if s.goal.Sign == core.Not {
			to++
		}
		doubled.Add(from, to)
		doubled.Add(from^1, to^1)
		preds[from/2] = s.from.Pred
	}
	s := steps[first]
	path := doubled.Path(2*numbers[s.to], 2*numbers[s.from])
	if path == nil {
		return nil
	}
	doubt := &core.Doubt{Pred: s.from.Pred, Rule: s.clause.Rule, Span: s.goal.Span, Cycle: []*core.Predicate{s.from.Pred}}
	for _, node := range path {
		doubt.Cycle = append(doubt.Cycle, preds[node/2])
	}
	return doubt
}
