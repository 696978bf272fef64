package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// assignFirst lets a #min or #max over facts give a variable its value, where an atom would list all values. In
//
//	succ(X,Y) :- e(X), e(Y), Y = #min { Z : e(Z), Z > X }.
//
// e(Y) moves behind the aggregate, and becomes a lookup.
func (b *lowering) assignFirst(clause *plan.Clause) *plan.Clause {
	i := slices.IndexFunc(clause.Goals, isCall)
	if i < 0 || !b.mayAssign(clause.Goals[i]) || !b.readsOnlyFacts(clause.Rule) {
		return clause
	}
	before, aggregate := clause.Goals[:i], clause.Goals[i]
	value := variablesOf(clause, []core.Expr{aggregate.Aggregate.Guards[0].Bound})
	// One atom must give all global variables. Then its rows bound how often the aggregate is evaluated.
	givesGlobals := func(g plan.Goal) bool {
		return g.Generates() && variablesOf(clause, g.Args).KnowsAll(aggregate.Args)
	}
	source := slices.IndexFunc(before, givesGlobals)
	listsValues := func(g plan.Goal) bool { return g.Generates() && value.Touches(g.Args) }
	// If an atom pairs the values with the global variables, there is no product to avoid.
	pairsValues := func(g plan.Goal) bool { return listsValues(g) && givesGlobals(g) }
	mustStay := func(g plan.Goal) bool { return g.Open || g.MayFail() || pairsValues(g) }
	if source < 0 || !slices.ContainsFunc(before, listsValues) || slices.ContainsFunc(before, mustStay) {
		return clause
	}

	known := variablesOf(clause, before[source].Args)
	var early, late []plan.Goal
	for _, g := range slices.Delete(slices.Clone(before), source, source+1) {
		if known.KnowsAll(g.Args) {
			early = append(early, g)
		} else {
			late = append(late, g)
		}
	}
	goals := slices.Concat(before[source:source+1], early, []plan.Goal{aggregate}, late, clause.Goals[i+1:])
	return plan.NewClause(clause.Rule, clause.Rule.Kind, clause.Rule.Head, goals)
}

// mayAssign reports whether a goal equates a variable with a #min or #max that has nothing to report.
func (b *lowering) mayAssign(g plan.Goal) bool {
	if g.Kind != core.Aggregates || g.Sign != core.Positive || g.Open || len(g.Aggregate.Guards) != 1 {
		return false
	}
	mayReport := func(element *plan.Clause) bool {
		isEmpty := element.Rule.Head[0].Args[len(g.Args)].Term == b.program.Terms.Filler
		return isEmpty || element.MayFail()
	}
	guard := g.Aggregate.Guards[0]
	isExtreme := g.Aggregate.Function == core.Min || g.Aggregate.Function == core.Max
	return isExtreme && guard.Comparison == term.Equal && guard.Bound.Kind == core.Variable &&
		!slices.ContainsFunc(g.Callee.Clauses, mayReport)
}
