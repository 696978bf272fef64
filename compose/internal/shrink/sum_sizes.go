package shrink

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A merged sum writes all its tuples for each bound, and a spelled one for each value. There are
// mostly far fewer bounds than values, but not if the comparisons let only a few values pass. So the
// bounds are counted, and so are the values that pass, until they are known to cost more.

// isWorthMerging is the usual judge.
func (s *Shrinker) isWorthMerging(guess, merged float64, summings []*summing, sources []*passedSums) bool {
	bias := s.job.Thresholds.ShrinkBias
	if bias*guess < max(leastSpelled, clearGain*merged) {
		return false
	}
	return isOutweighed(merged/bias, summings, sources)
}

// isOutweighed reports whether spelling out the sums of some summings and sources would take more than some size.
func isOutweighed(size float64, summings []*summing, sources []*passedSums) bool {
	for values := firstValues; ; values = min(valuesGrowth*values, aggregate.MaxValues) {
		own, isAll := countSpelled(summings, values, size)
		isCovered, isAllOfSources := claim(sources, values, size-own)
		switch {
		case isCovered:
			return true
		case isAll && isAllOfSources:
			return false
		case values == aggregate.MaxValues:
			return true // the sums cannot be spelled out at all
		}
	}
}

// claim reports whether some size is made up for by not grounding the sources. If one reader grounds them
// after all, the others have claimed in vain, so all readers together get only a share.
func claim(sources []*passedSums, values int, size float64) (isCovered, isAll bool) {
	isAll = true
	claims := make([]float64, len(sources))
	for i, source := range sources {
		if size <= 0 {
			break
		}
		spared, isAllOfSource := countSpelled(source.measured, values, plainShare*(source.claimed+size))
		isAll = isAll && isAllOfSource
		claims[i] = min(size, max(0, spared/plainShare-source.claimed))
		size -= claims[i]
	}
	if size > 0 {
		return false, isAll
	}
	for i, source := range sources {
		source.claimed += claims[i]
	}
	return true, isAll
}

// A spelledSize is the least that a summing writes with its sums spelled out.
type spelledSize struct {
	size float64
	// values is how many of each sum it has been counted over, to the end. With isAll, those are all that there are.
	values int
	isAll  bool
}

// countSpelled returns the least size of some summings, from so many values of each sum. It stops when it has enough.
func countSpelled(summings []*summing, values int, enough float64) (size float64, isAll bool) {
	isAll = true
	for _, m := range summings {
		if known := m.spelled; size+known.size < enough && known.values < values && !known.isAll {
			m.countSpelled(values, enough-size)
		}
		size += m.spelled.size
		isAll = isAll && m.spelled.isAll
	}
	return size, isAll
}

func (m *summing) countSpelled(values int, enough float64) {
	before := *m.body
	defer func() {
		m.forgetSince(&before)
		m.helpers = before.helpers
	}()
	goals, isAll := m.overValues(values)
	var args []core.Expr
	seen := make([]relation.Table, len(m.sums))
	for i, a := range m.sums {
		args = append(append(args, a.goal.Args...), a.value.Expr())
		seen[i].Arity = a.groups.Arity + 1
	}
	each := m.requestSize()
	size := 0.0
	join, run := m.compiler.Rehearse(deriving(m.like(), nil, append(args, m.requests.Args...), goals))
	for progress := range run {
		for record := range slices.Chunk(progress.Records, join.Width) {
			size += each + m.newValuesSize(record, seen)
		}
		m.spelled.size = max(m.spelled.size, size)
		if size >= enough {
			return
		}
	}
	m.spelled.values = values
	m.spelled.isAll = isAll
}

// newValuesSize returns the size of the weight rules for those values in a record that have not been seen.
// A sum that has come by unfolding adds nothing: its rules are written for its own predicate.
func (m *summing) newValuesSize(record []term.Term, seen []relation.Table) (size float64) {
	for i, a := range m.sums {
		value := record[:seen[i].Arity]
		record = record[len(value):]
		if !a.isOwn {
			continue
		}
		if _, isNew := seen[i].Insert(value); isNew {
			size += float64(a.tallyOf(value).Length())
		}
	}
	return size
}

// tallyOf returns the tally of the global variables that some terms start with.
func (a *assignedSum) tallyOf(terms []term.Term) *aggregate.Tally {
	group, _ := a.groups.Find(terms[:a.groups.Arity])
	return a.tallies[group]
}

// requestSize is the size of the instances that one request stands for, with one value of each sum.
func (m *summing) requestSize() float64 {
	conditions := m.conditions(m.goals) + m.conditions(m.tail) + 1
	return m.instances / max(m.requestCount, 1) * instanceSize(conditions)
}

// guessSpelled guesses the size with the sums spelled out, as if all their values passed the comparisons.
func (m *summing) guessSpelled() float64 {
	combinations := 1.0
	weightRules := 0.0
	for _, a := range m.sums {
		most := 1.0
		for _, tally := range a.tallies {
			scale, length := tally.Scale(), float64(tally.Length())
			values := min(float64(scale.High-scale.Low+1), math.Exp2(length))
			most = max(most, values)
			weightRules += values * length
		}
		combinations *= most
	}
	return m.requestCount*m.requestSize()*combinations + weightRules
}

// mergedSize counts what the clause writes with its sums merged.
func (m *summing) mergedSize() (size float64) {
	scratch := m.next()
	goals := []plan.Goal{m.requests}
	var globals, bounds []core.Expr
	for _, a := range m.sums {
		globals = append(globals, a.goal.Args...)
	}
	counts := make([]boundCount, len(m.targets()))
	for i, target := range m.targets() {
		coefficients, offset := m.split(target)
		bounds = append(bounds, scratch.named(offset.negated().expr(), &goals))
		counts[i] = boundCount{coefficients: coefficients, seen: relation.Table{Arity: len(globals) + 1}}
	}
	each := m.requestSize()
	rehearsed := deriving(scratch.like(), nil, slices.Concat(globals, bounds, m.requests.Args), goals)
	join, run := m.compiler.Rehearse(rehearsed)
	for progress := range run {
		for i := range progress.Count {
			record := progress.Records[i*join.Width:][:join.Width]
			size += m.mergedRequestSize(record[:len(globals)], record[len(globals):], counts, each)
		}
	}
	return size
}

// A boundCount finds the different weight rules of one merged sum.
type boundCount struct {
	coefficients []int64
	// seen holds the global variables and the bound of each.
	seen relation.Table
}

// mergedRequestSize returns the size of a request's instances, and of the weight rules that it is the first to need.
func (m *summing) mergedRequestSize(globals, bounds []term.Term, counts []boundCount, instances float64) float64 {
	lengths := make([]int, len(counts))
	for i := range counts {
		var scale term.Interval
		scale, lengths[i] = m.mergedScale(globals, counts[i].coefficients)
		if m.isCost() {
			return instances + float64(lengths[i]+len(m.sums))
		}
		bound, _ := m.terms.Int(bounds[i]) // canMerge has seen to that
		switch outcomes := comparisonsWith(scale, int64(bound)); outcomes & m.comparisons[i].Comparison {
		case 0:
			return 0 // it never holds, so nothing is written
		case outcomes:
			lengths[i] = 0 // it always holds, and needs no rule
		}
	}
	size := instances
	for i := range counts {
		if _, isNew := counts[i].seen.Insert(append(slices.Clip(globals), bounds[i])); isNew {
			size += float64(lengths[i])
		}
	}
	return size
}

// mergedScale returns the values of a merged sum, and how many of its tuples are left to the solver.
func (m *summing) mergedScale(globals []term.Term, coefficients []int64) (scale term.Interval, length int) {
	for i, a := range m.sums {
		tally := a.tallyOf(globals)
		globals = globals[a.groups.Arity:]
		if factor := coefficients[i]; factor != 0 {
			part, _ := term.Multiply.Range(tally.Scale(), term.Interval{Low: factor, High: factor})
			scale, _ = term.Add.Range(scale, part)
			length += tally.Length()
		}
	}
	return scale, length
}

// comparisonsWith returns the ways in which the values of an interval compare with a bound.
func comparisonsWith(values term.Interval, bound int64) (outcomes term.Comparison) {
	if values.Low < bound {
		outcomes |= term.Less
	}
	if values.Low <= bound && bound <= values.High {
		outcomes |= term.Equal
	}
	if values.High > bound {
		outcomes |= term.Greater
	}
	return outcomes
}
