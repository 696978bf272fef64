package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// projection returns a clause for some goals, of which only some variables are wanted. Its head has no predicate.
func (b *body) projection(goals []plan.Goal, isWanted func(core.Var) bool) *plan.Clause {
	var wanted []core.Expr
	for v, occurs := range b.variablesOf(goals) {
		if occurs && isWanted(core.Var(v)) {
			wanted = append(wanted, core.Var(v).Expr())
		}
	}
	return deriving(b.like(), nil, wanted, goals)
}

// estimate returns about how large the projection of some goals is.
func (b *body) estimate(goals []plan.Goal, isWanted func(core.Var) bool) match.Estimate {
	estimate := b.compiler.Estimate(b.projection(goals, isWanted))
	b.account.spent += estimate.Cost
	return estimate
}

// conditions counts the goals that stay in a ground body.
func (s *Shrinker) conditions(goals []plan.Goal) (count float64) {
	for _, g := range goals {
		isAtom := g.Kind == core.Holds && !g.DomainOnly
		if isCall(g) || isAtom && (g.Open || !s.compiler.Stored(g).AllCertain()) {
			count++
		}
	}
	return count
}

// weight returns the size of one instance of the clause, were these its goals.
func (b *body) weight(goals []plan.Goal) float64 {
	count := b.conditions(goals) + b.conditions(b.tail)
	if count == 0 && b.derivesFacts() {
		return factSize
	}
	return (ruleSize + count) * b.fanout
}

// derivesFacts reports whether a certain body makes the head a fact, so that no rule is written.
func (b *body) derivesFacts() bool {
	return b.source.Rule.Kind == core.Derive && len(b.source.Rule.Head) == 1
}

// openFanout guesses how many ground rules the tail makes of one instance of the goals.
func (b *body) openFanout() float64 {
	known := b.variablesOf(b.goals)
	plan.Evaluable(slices.DeleteFunc(slices.Clone(b.tail), plan.Goal.IsRecursive), known)
	if slices.ContainsFunc(b.tail, func(g plan.Goal) bool { return g.IsRecursive() && !known.KnowsAll(g.Args) }) {
		return recursiveFanout
	}
	return 1
}

// setGoals ends a step.
func (b *body) setGoals(goals []plan.Goal) {
	b.goals = goals
	b.size = b.estimate(slices.Concat(goals, b.fallible), b.isKept).Matches * b.weight(goals)
}

// helperSize estimates what a helper with some arguments would write, and the work of deriving it.
func (b *body) helperSize(args []core.Expr, goals []plan.Goal) (size, work float64) {
	estimate := b.estimate(goals, func(v core.Var) bool { return holdsVariable(args, v) })
	each := instanceSize(b.conditions(goals))
	return estimate.Matches * each, expectedWork(estimate, each)
}
