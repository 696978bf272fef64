package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
)

// project replaces atoms that have variables which nothing else needs by helpers
// without them. In "a(X) :- b(X,_), c(X,_).", that turns a product of instances into a sum.
func (b *stageBuilder) project(clause *core.Clause, own *core.Component, projector *core.Projector) *core.Clause {
	rule := clause.Rule
	loops := 0
	for _, goal := range clause.Goals {
		if goal.Generates() || goal.Kind == core.Range || goal.Kind == core.Fold {
			loops++
		}
	}
	if loops == 0 || loops == 1 && rule.Kind == core.Derive && len(rule.Head) <= 1 {
		return clause
	}
	occurrences := rule.Occurrences()
	for _, head := range rule.Head {
		core.EachVar(head.Args, func(e *core.Expr) { occurrences[e.Var]++ })
	}
	var goals []core.Goal
	for i, goal := range clause.Goals {
		if !goal.Generates() || goal.Callee != nil || goal.Silent {
			continue
		}
		// A helper in the same component costs atoms in the output, so it is made only where gringo makes one.
		lower := goal.Pred.Component != own
		drop := func(v core.Var) bool { return occurrences[v] == 1 && (lower || rule.Vars[v] == "_") }
		dropped, kept := false, false
		goal.EachVar(func(e *core.Expr) { dropped, kept = dropped || drop(e.Var), kept || !drop(e.Var) })
		if !dropped || !kept && len(goal.Pred.Rules) == 0 {
			continue
		}
		projected := *goal.Literal
		var isNew bool
		if projected.Atom, isNew = projector.Project(goal.Literal, drop); isNew {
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
	return newClause(rule, rule.Kind, rule.Head, goals)
}

func (b *stageBuilder) defineProjection(helper *core.Predicate, lower bool) {
	rule := helper.Rules[0]
	clause := &core.Clause{Rule: rule, Goals: []core.Goal{{Literal: &rule.Body[0]}}}
	if lower {
		b.Stages = append(b.Stages, &core.Stage{Preds: []*core.Predicate{helper}, Strata: []*core.Stratum{{Clauses: []*core.Clause{clause}}}})
		return
	}
	b.stage.Preds = append(b.stage.Preds, helper)
	b.add(clause)
}
