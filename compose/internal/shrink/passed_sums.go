package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// passedSums is a predicate that only passes on assigned sums.
type passedSums struct {
	pred    *core.Predicate
	clauses []*plan.Clause
	// isFlattened says that some of them add up the tuples of other sums, in the place of their values.
	isFlattened bool
	// isValue marks the arguments that depend on the sums.
	isValue []bool
	// isDeferred says that it has not been grounded, and isDoubted that it must be, as something in it may fail.
	isDeferred, isDoubted bool
	// measured holds its bodies once they are known not to fail, for as long as it is deferred. Readers
	// that merge its sums spare their size, and claimed is how much of that they have counted as their gain.
	measured []*summing
	claimed  float64
	// spared is what is left of the work that its readers may do in the place of evaluating its groups.
	spared int64
}

// noteSums sees whether a component only passes on assigned sums, as "total(S) :- S = #sum { ... }." does.
// Its readers may then use the sums themselves. It returns the component, whose elements it may have shrunk.
func (s *Shrinker) noteSums(whole *plan.Whole) *plan.Whole {
	if len(whole.Preds) != 1 {
		return whole
	}
	pred := whole.Preds[0]
	clauses := clausesOf(whole)
	if pred.Role != core.User || pred.FactCount > 0 || len(clauses) == 0 || len(clauses) > mostAlternatives {
		return whole
	}
	passesOn := func(c *plan.Clause) bool { return c.Rule.Kind == core.Derive && len(c.Rule.Head) == 1 && s.hasSums(c) }
	if !all(clauses, passesOn) || readsItself(whole) || !s.isLocal(pred) {
		return whole
	}
	// The readers take these clauses before Rewrite has had them.
	whole = whole.WithClauses(s.shrinkElements)
	source := &passedSums{pred: pred, isValue: make([]bool, pred.Arity)}
	for _, c := range clausesOf(whole) {
		flat := s.flattened(c)
		source.clauses = append(source.clauses, flat)
		source.isFlattened = source.isFlattened || flat != c
		known := s.knownWithoutSums(c)
		for i := range source.isValue {
			source.isValue[i] = source.isValue[i] || !known.Knows(&c.Rule.Head[0].Args[i])
		}
	}
	s.sums[pred] = source
	return whole
}

// sumsOf returns what noteSums has found, or nil.
func (s *Shrinker) sumsOf(whole *plan.Whole) *passedSums {
	if len(whole.Preds) != 1 {
		return nil
	}
	return s.sums[whole.Preds[0]]
}

// knownWithoutSums marks the variables of a clause that have values before any sum has.
func (s *Shrinker) knownWithoutSums(clause *plan.Clause) core.Bindings {
	known := bindingsFor(clause)
	var others []plan.Goal
	for _, g := range clause.Goals {
		switch {
		case s.passesSum(g):
			for i, isValue := range s.sums[g.Pred].isValue {
				if !isValue {
					known.Bind(g.Args[i : i+1])
				}
			}
		case !isCall(g):
			others = append(others, g)
		}
	}
	plan.Evaluable(others, known)
	return known
}

// needsValues reports whether the head of a clause holds the value of a sum, other than as the weight of a cost.
// It is a quick test that spares the unfolding.
func (s *Shrinker) needsValues(clause *plan.Clause) bool {
	known := s.knownWithoutSums(clause)
	return slices.ContainsFunc(clause.Rule.Head, func(head core.Atom) bool {
		return head.Pred.Role != core.Minimize && !known.KnowsAll(head.Args)
	})
}

// deferSums reports whether a definition that passes on sums can wait until some reader needs its atoms.
func (s *Shrinker) deferSums(source *passedSums, whole *plan.Whole) bool {
	source.isDeferred = true
	// Otherwise its first reader sees to this.
	if (whole.Unread || len(s.readingsOf(source.pred)) == 0) && !s.vouchFor(source) {
		source.isDeferred = false
	}
	return source.isDeferred
}

// vouchFor reports whether a predicate has been grounded, or could never be without a note or an error being lost.
func (s *Shrinker) vouchFor(source *passedSums) bool {
	if source.isDeferred && source.measured == nil && !source.isDoubted {
		source.measured = s.measureSource(source)
		source.isDoubted = source.measured == nil
	}
	return !source.isDeferred || !source.isDoubted
}

func (s *Shrinker) vouchForAll(sources []*passedSums) bool {
	return !slices.ContainsFunc(sources, func(source *passedSums) bool { return !s.vouchFor(source) })
}

// measureSource returns the bodies of a deferred predicate, or nil if it should be grounded.
func (s *Shrinker) measureSource(source *passedSums) (all []*summing) {
	var below []*passedSums
	for _, clause := range source.clauses {
		// Without a head, it is a clause whose sums are only compared.
		summings, sources := s.summingsOf(plan.NewClause(clause.Rule, core.Derive, nil, clause.Goals))
		if summings == nil {
			return nil
		}
		all = append(all, summings...)
		below = append(below, sources...)
	}
	testMayFail := func(m *summing) bool { return slices.ContainsFunc(m.tail, plan.Goal.MayFail) }
	if slices.ContainsFunc(all, testMayFail) || !s.vouchForAll(below) {
		return nil
	}
	funds := s.newFunds(below)
	defer funds.close()
	if !s.measureAll(all, funds) {
		forget(all)
		return nil
	}
	for _, m := range all {
		source.spared += workPerGroup * int64(m.requestCount)
		for _, a := range m.sums {
			s.deferredSums[a.goal.Callee] = a
		}
	}
	return all
}
