package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file has the small steps on goals and clauses that all rewritings share.

// beforeCalls returns a copy of the goals that precede the first call.
func beforeCalls(goals []plan.Goal) []plan.Goal {
	if first := slices.IndexFunc(goals, isCall); first >= 0 {
		goals = goals[:first]
	}
	return slices.Clone(goals)
}

func isCall(g plan.Goal) bool { return g.Callee != nil }

func isLoop(g plan.Goal) bool { return g.Generates() || g.Kind == core.Range }

func bindingsFor(clause *plan.Clause) core.Bindings {
	return make(core.Bindings, len(clause.Rule.Vars))
}

func holdsVariable(exprs []core.Expr, v core.Var) (found bool) {
	core.EachVar(exprs, func(e *core.Expr) { found = found || e.Var == v })
	return found
}

func mentions(g plan.Goal, v core.Var) (found bool) {
	g.EachVar(func(e *core.Expr) { found = found || e.Var == v })
	return found
}

func without(goals, dropped []plan.Goal) []plan.Goal {
	return slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return slices.Contains(dropped, g) })
}

func domainOnly(goals ...plan.Goal) []plan.Goal {
	result := make([]plan.Goal, len(goals))
	for i, g := range goals {
		l := *g.Literal
		l.DomainOnly = true
		result[i] = plan.Goal{Literal: &l}
	}
	return result
}

// withGoals returns a clause with more goals, which its goals before the first call can evaluate.
func withGoals(clause *plan.Clause, more ...plan.Goal) *plan.Clause {
	goals := slices.Insert(slices.Clone(clause.Goals), len(beforeCalls(clause.Goals)), more...)
	return plan.NewClause(clause.Rule, clause.Rule.Kind, clause.Rule.Head, goals)
}

func withGoalAt(clause *plan.Clause, position int, g plan.Goal) *plan.Clause {
	goals := slices.Clone(clause.Goals)
	goals[position] = g
	return plan.NewClause(clause.Rule, clause.Rule.Kind, clause.Rule.Head, goals)
}

// appendNew appends the terms that a list does not have yet.
func appendNew(exprs []core.Expr, more ...core.Expr) []core.Expr {
	for _, e := range more {
		if indexOf(exprs, e) < 0 {
			exprs = append(exprs, e)
		}
	}
	return exprs
}

func atomGoal(pred *core.Predicate, args []core.Expr) plan.Goal {
	return plan.Goal{Literal: &core.Literal{Atom: core.Atom{Pred: pred, Args: args}}}
}

func compareGoal(left core.Expr, comparison term.Comparison, right core.Expr) plan.Goal {
	sides := core.Atom{Args: []core.Expr{left, right}}
	return plan.Goal{Literal: &core.Literal{Kind: core.Compare, Comparison: comparison, Atom: sides}}
}

func number(n int) core.Expr { return core.Const(term.SmallInt(int32(n))) }

// all reports whether accept accepts every item.
func all[T any](items []T, accept func(T) bool) bool { return countFunc(items, accept) == len(items) }

func countFunc[T any](items []T, accept func(T) bool) (count int) {
	for _, item := range items {
		if accept(item) {
			count++
		}
	}
	return count
}
