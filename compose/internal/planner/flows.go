package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// nodes holds the relation of each predicate that a stratum derives.
type nodes map[*core.Predicate]*ranking.Node

// flows describes how the atoms of a stratum lead to more of them.
// It leaves out the clauses that isIdle accepts, if that is set.
func flows(stratum *plan.Stratum, isIdle func(*plan.Clause) bool) (flows []*ranking.Flow) {
	derived := nodes{}
	for _, clause := range stratum.Clauses {
		for _, head := range clause.Rule.Head {
			if derived[head.Pred] == nil {
				arguments := plan.Uniform(plan.Known, head.Pred.Arity).Positions(true)
				derived[head.Pred] = ranking.NewNode(head.Pred, arguments)
			}
		}
	}
	for _, clause := range stratum.Clauses {
		if isIdle != nil && isIdle(clause) {
			continue
		}
		for _, head := range clause.Rule.Head {
			flows = append(flows, derived.flow(clause, head))
		}
	}
	return flows
}

func (n nodes) flow(clause *plan.Clause, head core.Atom) *ranking.Flow {
	flow := &ranking.Flow{Clause: clause, Given: len(clause.Goals), Head: n[head.Pred].Use(head.Args, nil)}
	bound := make(core.Bindings, len(clause.Rule.Vars))
	for _, goal := range clause.Goals {
		switch {
		case goal.Open && goal.Generates():
			flow.Uses = append(flow.Uses, n[goal.Pred].Use(goal.Args, goal.Literal))
		case goal.Open && goal.Kind == core.Aggregates:
			// An aggregate that only tests carries no value to the head.
			if assigned, _ := bound.Assigned(goal.Literal); assigned != core.NoGuard {
				flow.Elements = append(flow.Elements, n.elements(clause, head, goal)...)
			}
		}
		bound.BindLiteral(goal.Literal)
	}
	return flow
}

func (n nodes) elements(clause *plan.Clause, head core.Atom, aggregate plan.Goal) (elements []*ranking.Element) {
	for _, element := range aggregate.Callee.Clauses {
		both, tuple, goals := plan.Merge(clause.Rule, aggregate, element)
		merged := &plan.Clause{Rule: both, Goals: slices.Concat(clause.Goals, goals)}
		flow := ranking.Flow{Clause: merged, Given: len(merged.Goals), Head: n[head.Pred].Use(head.Args, nil)}
		for _, goal := range goals {
			if goal.Generates() && n[goal.Pred] != nil {
				flow.Uses = append(flow.Uses, n[goal.Pred].Use(goal.Args, goal.Literal))
			}
		}
		elements = append(elements, &ranking.Element{
			Flow: flow, Aggregate: aggregate.Literal, First: len(clause.Goals), Tuple: tuple,
		})
	}
	return elements
}
