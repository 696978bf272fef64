package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An extreme that a clause has itself gets a predicate, so that it is unfolded as one that is read. See extremes.go.

// withNamedExtremes is nameExtremes for a definition, whose readers could then take its body.
func (s *Shrinker) withNamedExtremes(whole *plan.Whole) *plan.Whole {
	if !slices.ContainsFunc(clausesOf(whole), hasExtreme) || !s.isDefinition(whole) || readsItself(whole) {
		return whole
	}
	return whole.WithClauses(s.nameExtremes)
}

// assignExtremes turns each test of an extreme over sums into an assignment and comparisons, so that it is unfolded.
func (s *Shrinker) assignExtremes(clause *plan.Clause) []*plan.Clause {
	for i, g := range slices.Backward(clause.Goals) {
		if !isExtreme(g) || !slices.ContainsFunc(g.Callee.Clauses, s.readsSum) || s.isObserved(clause) {
			continue
		}
		known := bindingsFor(clause)
		plan.Evaluable(beforeCalls(clause.Goals), known)
		guards := g.Aggregate.Guards
		isOneWay := func(guard core.Guard) bool {
			return known.Knows(&guard.Bound) && guard.Comparison != term.NotEqual
		}
		isSimple := g.Sign == core.Positive || g.Sign == core.Not && len(guards) == 1
		if g.DomainOnly || !isSimple || !all(guards, isOneWay) || countFunc(clause.Goals, isCall) > 1 {
			continue
		}
		b := s.newBody(clause, nil)
		value := b.fresh()
		assigned := *g.Literal
		assigned.Sign = core.Positive
		assigned.Aggregate = &core.Aggregate{Function: g.Aggregate.Function}
		assigned.Aggregate.Guards = []core.Guard{{Comparison: term.Equal, Bound: value}}
		goals := []plan.Goal{{Literal: &assigned, Callee: g.Callee}}
		for _, guard := range guards {
			if g.Sign == core.Not {
				guard.Comparison = guard.Comparison.Negate()
			}
			goals = append(goals, compareGoal(value, guard.Comparison, guard.Bound))
		}
		goals = slices.Replace(slices.Clone(clause.Goals), i, i+1, goals...)
		other := plan.NewClause(b.like(), clause.Rule.Kind, clause.Rule.Head, goals)
		// An assignment that is not unfolded takes more rules than the test.
		before := s.reports
		if clauses := s.applyAll(other, (*Shrinker).nameExtremes, (*Shrinker).unfoldExtremes); s.reports > before {
			return clauses
		}
	}
	return []*plan.Clause{clause}
}

// nameExtremes gives a predicate to each extreme that a clause assigns and only compares, as if it read that.
func (s *Shrinker) nameExtremes(clause *plan.Clause) []*plan.Clause {
	count := countFunc(clause.Goals, isExtreme)
	// A predicate takes a rule for each value. That pays if it is unfolded, or if a chain spares the pairs of values.
	if count == 0 || count == 1 && s.isObserved(clause) {
		return []*plan.Clause{clause}
	}
	for i, g := range clause.Goals {
		if !isExtreme(g) || !s.always && !s.readsManyConditions(g) {
			continue
		}
		a := s.assignmentAt(clause, i)
		if a == nil || !isOnlyCompared(clause, a.value) {
			continue
		}
		pred := s.host.NewPredicate(len(a.args()), core.Helper, clause.Rule)
		s.named[pred] = deriving(clause.Rule, pred, a.args(), append(a.groups, g))
		s.groundHelper(pred, []*plan.Clause{s.named[pred]})
		clause = a.readFrom(pred)
	}
	return []*plan.Clause{clause}
}
