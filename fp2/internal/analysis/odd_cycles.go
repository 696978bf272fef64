package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// suspectCycles returns the cycles of a component that isHarmful accepts, and that a ground instance might have.
//
// With measured, it discounts cycles through a call that shrinks where no call
// grows: no ground cycle can pass through that.
func (a *Analysis) suspectCycles(c *core.Component, measured bool, isHarmful func([]*edge) bool) (suspects [][]*edge) {
	for _, cycle := range graph.Cycles[*plan.Procedure](dependencies(c)) {
		if measured {
			a.Allow(len(cycle))
			suspects = append(suspects, a.recursionPattern(cycle, isHarmful).Level...)
		} else {
			suspects = append(suspects, cycle)
		}
	}
	return slices.DeleteFunc(suspects, func(cycle []*edge) bool { return !isHarmful(cycle) })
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
			joinsHeads := goal.Kind == core.Holds && goal.Pred.Role == core.OtherHead
			if joinsHeads {
				// The heads of one rule count as depending on each other positively.
				other := core.Atom{Pred: goal.Pred.Rules[0].Body[0].Pred, Args: goal.Args}
				goal.Literal = &core.Literal{Atom: other, Span: goal.Span}
			}
			if goal.Kind == core.Holds && goal.Pred.Component == c {
				edges = append(edges, &edge{
					from: node(rule.Head[0].Pred), to: node(goal.Pred),
					clause: clause, goal: goal, given: len(clause.Goals), joinsHeads: joinsHeads,
				})
			}
		}
	}
	return edges
}

// parities is a graph of edges with each node doubled, once for each parity of the negations passed.
type parities struct {
	graph.Graph
	numbers map[*plan.Procedure]int
	preds   []*core.Predicate
}

func paritiesOf(edges []*edge) parities {
	plain, numbers := graph.Number[*plan.Procedure](edges)
	p := parities{make(graph.Graph, 2*len(plain)), numbers, make([]*core.Predicate, len(plain))}
	for _, s := range edges {
		from, to := p.even(s.from), p.even(s.to)
		if s.goal.Sign == core.Not {
			to++
		}
		p.Add(from, to)
		p.Add(from^1, to^1)
		p.preds[from/2] = s.from.Pred
	}
	return p
}

func (p parities) even(node *plan.Procedure) int { return 2 * p.numbers[node] }

// oddCycleIn returns a cycle through an odd number of negations, or nil. It looks for an even way
// back across one negation. The edges are strongly connected, so if they have an odd cycle, every negation lies on one.
func oddCycleIn(edges []*edge) *plan.FailedProof {
	first := slices.IndexFunc(edges, func(s *edge) bool { return s.goal.Sign == core.Not })
	if first < 0 {
		return nil
	}
	p := paritiesOf(edges)
	s := edges[first]
	path := p.Path(p.even(s.to), p.even(s.from))
	if path == nil {
		return nil
	}
	failure := &plan.FailedProof{Pred: s.from.Pred, Rule: s.clause.Rule, Span: s.goal.Span}
	failure.Cycle = []*core.Predicate{s.from.Pred}
	for _, node := range path {
		failure.Cycle = append(failure.Cycle, p.preds[node/2])
	}
	return failure
}

// opposedDisjunctions returns two disjunctions with an odd number of negations between them, or nil.
// The edges are strongly connected and have no odd cycle, so their nodes fall on two sides that only
// negations cross. An answer set is certain only if one side has no disjunction: see docs/termination.md.
func opposedDisjunctions(edges []*edge) (one, other *edge) {
	first := slices.IndexFunc(edges, func(s *edge) bool { return s.joinsHeads })
	if first < 0 {
		return nil, nil
	}
	one = edges[first]
	p := paritiesOf(edges)
	_, sides := p.Components()
	for _, s := range edges {
		if s.joinsHeads && sides[p.even(s.from)] != sides[p.even(one.from)] {
			return one, s
		}
	}
	return nil, nil
}
