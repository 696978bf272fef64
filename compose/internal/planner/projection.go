package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// project replaces atoms that have variables which nothing else needs by helpers
// without them. In "a(X) :- b(X,_), c(X,_).", that turns a product of instances into a sum.
func (b *lowering) project(clause *plan.Clause) *plan.Clause {
	rule := clause.Rule
	loops := 0
	for _, goal := range clause.Goals {
		if goal.Generates() || goal.Enumerates() || goal.Kind == core.Aggregates {
			loops++
		}
	}
	// With one loop, a plain rule is its own projection.
	if loops == 0 || loops == 1 && rule.Kind == core.Derive && len(rule.Head) <= 1 {
		return clause
	}
	occurrences := rule.Occurrences()
	for _, head := range rule.Head {
		core.EachVar(head.Args, func(e *core.Expr) { occurrences[e.Var]++ })
	}
	var goals []plan.Goal
	for i, goal := range clause.Goals {
		if !goal.Generates() || goal.Callee != nil || goal.DomainOnly {
			continue
		}
		// A helper in the same component costs atoms in the output, so it is made only where gringo makes one.
		lower := goal.Pred.Component != b.whole.Component
		drop := func(v core.Var) bool { return occurrences[v] == 1 && (lower || rule.Vars[v] == "_") }
		dropped, kept := false, false
		goal.EachVar(func(e *core.Expr) {
			dropped = dropped || drop(e.Var)
			kept = kept || !drop(e.Var)
		})
		// Among facts, the first witness ends the loop anyway.
		if !dropped || !kept && len(goal.Pred.Rules) == 0 {
			continue
		}
		projected := *goal.Literal
		var isNew bool
		projected.Atom, isNew = b.projector.Project(goal.Literal, drop)
		if isNew {
			b.defineProjection(projected.Pred, lower)
		}
		if goals == nil {
			goals = slices.Clone(clause.Goals)
		}
		goals[i].Literal = &projected
	}
	if goals == nil {
		return clause
	}
	return plan.NewClause(rule, rule.Kind, rule.Head, goals)
}

func (b *lowering) defineProjection(helper *core.Predicate, lower bool) {
	rule := helper.Rules[0]
	clause := &plan.Clause{Rule: rule, Goals: []plan.Goal{{Literal: &rule.Body[0]}}}
	if lower {
		strata := []*plan.Stratum{{Clauses: []*plan.Clause{clause}}}
		b.below = append(b.below, &plan.Whole{Preds: []*core.Predicate{helper}, Strata: strata})
		return
	}
	b.whole.Preds = append(b.whole.Preds, helper)
	b.add(clause)
}
