package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// The greatest of some values lies above a bound if one of them does, and below it if none lies above. So where
// #min and #max are only compared, their elements can be compared in their place:
//
//	:- most(A), least(B), A-B > 20.   becomes   :- load(_,A), load(_,B), A-B > 20.
//
// The extremes have been grounded by then, but their rules are written only if something refers to them. Their
// rows tell the ranges of their values, and whether they can be empty. extreme_tests.go makes the new clauses.

func isExtreme(g plan.Goal) bool {
	return g.Kind == core.Aggregates && (g.Aggregate.Function == core.Min || g.Aggregate.Function == core.Max)
}

func hasExtreme(clause *plan.Clause) bool { return slices.ContainsFunc(clause.Goals, isExtreme) }

// isOnlyCompared reports whether a variable stands once in a clause, apart from its comparisons.
func isOnlyCompared(clause *plan.Clause, v core.Var) bool {
	others := slices.DeleteFunc(slices.Clone(clause.Goals), func(g plan.Goal) bool { return g.Kind == core.Compare })
	return occurrences(&plan.Clause{Rule: clause.Rule, Goals: others}, headArguments(clause))[v] == 1
}

// A passedExtreme is an atom that has the value of an extreme for an argument.
type passedExtreme struct {
	// definition is the only clause for the atom. The extreme is its last goal.
	definition *plan.Clause
	value      core.Var
}

func (s *Shrinker) passedExtremeOf(atom plan.Goal) (passedExtreme, bool) {
	definition := s.named[atom.Pred]
	if s.hasExtremes[atom.Pred] {
		definition = s.onlyClauseFor(atom)
	}
	if definition == nil || !atom.Generates() || atom.DomainOnly {
		return passedExtreme{}, false
	}
	last := len(definition.Goals) - 1
	if last < 0 || len(beforeCalls(definition.Goals)) != last || !isExtreme(definition.Goals[last]) {
		return passedExtreme{}, false
	}
	value, assigns := assignedAt(definition, last)
	head := definition.Rule.Head[0].Args
	position := indexOf(head, value.Expr())
	if !assigns || position < 0 || occurrences(definition, head)[value] != 2 || !isPlain(definition) {
		return passedExtreme{}, false
	}
	// Its other arguments must tell the group, or it would have the extremes of several.
	inHead := bindingsFor(definition)
	inHead.Bind(head)
	isPassed := atom.Args[position].Kind == core.Variable && inHead.KnowsAll(definition.Goals[last].Args)
	return passedExtreme{definition, atom.Args[position].Var}, isPassed && s.isLocal(atom.Pred)
}

// emptyValue returns that of an extreme with no tuple.
func (s *Shrinker) emptyValue(p passedExtreme) term.Term {
	if p.definition.Goals[len(p.definition.Goals)-1].Aggregate.Function == core.Min {
		return s.terms.Sup
	}
	return s.terms.Inf
}

// unfoldExtremes returns clauses that compare the elements of extremes, or else the clause itself.
func (s *Shrinker) unfoldExtremes(clause *plan.Clause) []*plan.Clause {
	unchanged := []*plan.Clause{clause}
	isCompared := func(g plan.Goal) bool {
		p, isPassed := s.passedExtremeOf(g)
		return isPassed && isOnlyCompared(clause, p.value)
	}
	if !slices.ContainsFunc(clause.Goals, isCompared) || slices.ContainsFunc(clause.Goals, isCall) {
		return unchanged
	}
	// A head would be a fact once one element is, though the extreme has several values.
	if !isPlain(clause) || s.readsSum(clause) || s.isObserved(clause) {
		return unchanged
	}
	s.host.Await(clause)
	a := &account{Shrinker: s}
	defer a.close()
	u := &unfolding{body: s.newBody(clause, a)}
	if !u.measureExtremes(isCompared) {
		return unchanged
	}
	isWorthALook := u.values >= manyTuples && a.affordsLook(match.Guess{Matching: workPerGroup * u.values})
	if !s.always && !isWorthALook || !u.unfoldAll(isCompared) || !u.isGain() {
		u.forgetSince(&body{})
		return unchanged
	}
	s.reportWithoutSizes(clause, "the elements of #min or #max compared in its place")
	for _, merged := range u.mergers {
		s.take(merged)
	}
	for _, helper := range u.pending {
		s.groundHelper(helper.pred, helper.clauses)
	}
	return append(u.clauses, u.asides...)
}

// An unfolding is a clause whose extremes are on their way out.
type unfolding struct {
	*body
	// values counts those that the solver has to choose from.
	values float64
	// clauses replace the clause, and read the pending helpers.
	clauses []*plan.Clause
	pending []*pendingHelper
	mergers []*merger
}

// A pendingHelper has not been grounded yet.
type pendingHelper struct {
	pred    *core.Predicate
	clauses []*plan.Clause
}

// measureExtremes finds the ranges. It sets aside the instances that compute with an empty extreme: they are
// never written, but give a note. It reports false if any others could fail.
func (u *unfolding) measureExtremes(isCompared func(plan.Goal) bool) bool {
	u.ranges = u.measure(u.goals)
	operands := u.operands()
	for _, g := range u.goals {
		if !isCompared(g) {
			continue
		}
		p, _ := u.passedExtremeOf(g)
		column := u.columnOf(g, p.value)
		if column.others > 0 && column.other != u.emptyValue(p) {
			return false
		}
		u.ranges[p.value] = column.integers
		u.values += float64(column.count) * u.conditions([]plan.Goal{g})
		if column.others > 0 && operands[p.value] {
			isEmpty := compareGoal(p.value.Expr(), term.Equal, core.Const(column.other))
			u.asides = append(u.asides, withGoals(u.source, isEmpty))
		}
	}
	(&narrowing{terms: u.terms.Store, ranges: u.ranges}).learn(u.goals)
	return u.areTotal(u.goals)
}

// isGain merges the sums that the helpers compare, and weighs the helpers against the values of the extremes.
func (u *unfolding) isGain() bool {
	var sums spelledSums
	instances := 0.0
	for _, helper := range u.pending {
		var clauses []*plan.Clause
		for _, clause := range helper.clauses {
			if !u.readsSum(clause) {
				u.host.Await(clause)
				b := u.newBody(clause, u.account)
				instances += b.estimate(b.goals, b.isKept).Matches
				clauses = append(clauses, clause)
				continue
			}
			merged, _ := u.tryMerging(clause, nil, sums.add)
			if merged == nil {
				return false
			}
			u.mergers = append(u.mergers, merged)
			clauses = append(clauses, merged.clauses...)
		}
		helper.clauses = clauses
	}
	// Many elements may share a value. Then there are more pairs of elements than of values.
	plain := u.estimate(u.goals, u.isKept).Matches + u.values
	return u.always || instances <= leastGain*u.job.Thresholds.ShrinkBias*plain && u.claimSpelled(sums)
}

// spelledSums adds up some merged sums, whose values are no longer referred to.
type spelledSums struct {
	merged float64
	// tuples and groups add up over the tallies.
	tuples, groups float64
	sources        []*passedSums
}

// add is a judge that accepts all.
func (sums *spelledSums) add(_, merged float64, summings []*summing, sources []*passedSums) bool {
	sums.merged += merged
	for _, m := range summings {
		for _, a := range m.sums {
			for _, tally := range a.tallies {
				sums.tuples += float64(tally.Length())
				sums.groups++
			}
		}
	}
	for _, source := range sources {
		if !slices.Contains(sums.sources, source) {
			sums.sources = append(sums.sources, source)
		}
	}
	return true
}

// claimSpelled reports whether the merged sums are clearly smaller than their values, beside those of other readers.
func (s *Shrinker) claimSpelled(sums spelledSums) bool {
	spelled, claimed := 0.0, 0.0
	for _, source := range sums.sources {
		values := s.rowsOf(atomGoal(source.pred, nil)).Len()
		spelled += float64(values) * sums.tuples / max(sums.groups, 1)
		claimed += source.claimed
	}
	if clearGain*(claimed+sums.merged) > s.job.Thresholds.ShrinkBias*spelled {
		return false
	}
	for _, source := range sums.sources {
		source.claimed += sums.merged / float64(len(sums.sources))
	}
	return true
}
