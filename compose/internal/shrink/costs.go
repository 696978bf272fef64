package shrink

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// costsStayApart reports whether the sums of a weak constraint may be replaced by
// their tuples. Equal tuples of weak constraints count once, so no other
// instance may have the same priority and terms: its weight could happen to be the same too.
func (s *Shrinker) costsStayApart(clause *plan.Clause, summings []*summing) bool {
	if !slices.ContainsFunc(summings, (*summing).isCost) {
		return true
	}
	for i, m := range summings {
		if !m.isCost() || !m.termsDetermineWeight() {
			return false
		}
		for _, other := range summings[:i] {
			if core.MayUnify(s.terms.Store, m.knownTerms(), other.knownTerms()) {
				return false
			}
		}
	}
	if !isElementOfSum(clause) && !s.staysInItsStep(clause, clause.Rule.Head[0].Args[1:]) {
		return false // it is its own rival in the next step
	}
	return s.countRivals(clause.Rule.Head[0]) == 1 // the clause's own rule
}

// costsFit reports whether no atom would get costs beyond the 32 bits that solvers give it.
// Spelled out, each value has an atom of its own. Merged, an atom is charged by each request that has its tuple.
func costsFit(summings []*summing) bool {
	charged := map[relation.Condition]float64{}
	for _, m := range summings {
		if !m.isCost() {
			continue
		}
		coefficients, offset := m.split(m.targets()[0])
		constant := offset.expr()
		constants, _ := m.ranges.of(&constant, m.terms.Store) // canMerge has seen to that
		charged[relation.Certain] += m.requestCount * float64(max(constants.High, -constants.Low))
		for i, a := range m.sums {
			for row := range a.weights.Len() {
				// Borrowed weights also have the groups that this clause does not ask for.
				if group, isAsked := a.groups.Find(a.weights.At(row)[:a.groups.Arity]); isAsked {
					weight, _ := m.terms.Int(a.weights.At(row)[a.groups.Arity])
					each := math.Abs(float64(coefficients[i]) * float64(weight))
					charged[a.weights.Condition(row).Unsigned()] += float64(a.requests[group]) * each
				}
			}
		}
	}
	for _, total := range charged {
		if total >= mostWeight {
			return false
		}
	}
	return true
}

// knownTerms returns the priority and the terms, with the constants that unfolding has equated them with.
func (m *summing) knownTerms() []core.Expr {
	terms := slices.Clone(m.source.Rule.Head[0].Args[1:])
	for i := range terms {
		for _, g := range m.goals {
			if g.IsEquation() && g.Args[0].Same(&terms[i]) && g.Args[1].Kind == core.Ground {
				terms[i] = g.Args[1]
			}
		}
	}
	return terms
}

// termsDetermineWeight reports whether instances with the same priority and terms have the same sums.
func (m *summing) termsDetermineWeight() bool {
	args := m.source.Rule.Head[0].Args
	determined := m.variablesIn(args[1:])
	plan.Evaluable(equationsAmong(m.goals), determined)
	_, offset := m.split(m.values[args[0].Var])
	return determined.KnowsAll([]core.Expr{offset.expr()}) &&
		!slices.ContainsFunc(m.sums, func(a *assignedSum) bool { return !determined.KnowsAll(a.goal.Args) })
}

// costs returns a weak constraint for the tuples of each sum, and one for the rest of the weight.
func (m *summing) costs() (clauses []*plan.Clause) {
	args := m.source.Rule.Head[0].Args
	coefficients, offset := m.split(m.values[args[0].Var])
	var pred *core.Predicate // mergedCosts gives one to the elements of a sum
	if !isElementOfSum(m.source) {
		pred = m.host.NewPredicate(len(args)+tupleWidth-1, core.Minimize, m.source.Rule)
	}
	add := func(tuple []core.Expr, goals []plan.Goal) {
		head := core.Atom{Pred: pred, Args: slices.Concat(tuple[:1], args[1:], tuple[1:])}
		goalsOfCost := slices.Concat(m.goals, goals, m.tail)
		clauses = append(clauses, plan.NewClause(m.like(), core.Derive, []core.Atom{head}, goalsOfCost))
	}
	for i, coefficient := range coefficients {
		add(m.weighted(i, coefficient))
	}
	// This also keeps the priority among the costs if no sum has a tuple.
	var goals []plan.Goal
	weight := m.named(offset.expr(), &goals)
	add(append([]core.Expr{weight}, slices.Repeat([]core.Expr{core.Const(m.terms.Filler)}, tupleWidth-1)...), goals)
	return clauses
}
