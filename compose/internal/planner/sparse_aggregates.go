package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// isSparse reports whether it may pay to find the instances of an aggregate from
// its tuples. In "p(X,Y) :- n(X), n(Y), #count { Z : e(X,Z), e(Z,Y) } > 1.", the
// goals before it give all pairs, but it cannot hold for one that has no tuple.
func (r *round) isSparse(literal plan.Goal, before []plan.Goal) bool {
	if literal.Kind != core.Aggregates || literal.Sign != core.Positive || literal.Aggregate.Function == core.List {
		return false
	}
	makesCall := func(c *plan.Clause) bool { return slices.ContainsFunc(c.Goals, isCall) }
	if slices.ContainsFunc(before, isCall) || slices.ContainsFunc(literal.Callee.Clauses, makesCall) {
		return false
	}
	loops, onlyGlobals := 0, true
	for _, goal := range before {
		if goal.Generates() || goal.Enumerates() {
			loops++
			goal.EachVar(func(e *core.Expr) {
				isSame := func(global core.Expr) bool { return global.Same(e) }
				onlyGlobals = onlyGlobals && slices.ContainsFunc(literal.Args, isSame)
			})
		}
	}
	var guards []aggregate.Guard
	for _, guard := range literal.Aggregate.Guards {
		if guard.Bound.Kind == core.Ground {
			guards = append(guards, aggregate.Guard{Comparison: guard.Comparison, Bound: guard.Bound.Term})
		}
	}
	var empty aggregate.Tally
	empty.Reset(r.program.Terms, literal.Aggregate.Function)
	empty.Finish()
	runs := empty.Runs(guards, false)
	// Only a product of loops is worth avoiding, and only if the tuples can give all its variables.
	return loops > 1 && onlyGlobals && runs.Never()
}

func isCall(goal plan.Goal) bool { return goal.Callee != nil }

// possible returns goals that only have to be possible.
func possible(goals []plan.Goal) []plan.Goal {
	result := make([]plan.Goal, len(goals))
	for i, goal := range goals {
		result[i] = domainOnly(*goal.Literal)
		result[i].Callee = goal.Callee
	}
	return result
}

// offerSemiJoin lets the engine start a clause from the tuples of its first aggregate, if it finds them to be few.
func (b *lowering) offerSemiJoin(clause *plan.Clause) {
	i := slices.IndexFunc(clause.Goals, isCall)
	isOpen := func(g plan.Goal) bool { return g.Open }
	if i < 0 || slices.ContainsFunc(clause.Goals, isOpen) || !b.isSparse(clause.Goals[i], clause.Goals[:i]) {
		return
	}
	rule, literal := clause.Rule, clause.Goals[i]
	inhabited := core.Atom{
		Pred: b.program.NewPredicate(literal.Pred.Name, len(literal.Args), core.Helper, literal.Span),
		Args: literal.Args,
	}
	semiJoin := &plan.SemiJoin{}
	for _, element := range literal.Callee.Clauses {
		both, _, goals := plan.Merge(rule, literal, element)
		filterGoals := possible(slices.Concat(clause.Goals[:i], goals))
		filter := plan.NewClause(both, core.Derive, []core.Atom{inhabited}, filterGoals)
		semiJoin.Filters = append(semiJoin.Filters, filter)
	}
	goals := slices.Insert(slices.Clone(clause.Goals), 0, domainOnly(core.Literal{Atom: inhabited}))
	semiJoin.Clause = plan.NewClause(rule, rule.Kind, rule.Head, goals)
	clause.SemiJoin = semiJoin
}
