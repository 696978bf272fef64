package rounds

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// The instances that a round adds seldom raise the least costs. Left alone, the solver would work its way down to them
// from scratch in each round. So it is first asked for a candidate that costs no more than the last round's best.

// A ceiling is a bound on the costs that can be assumed.
type ceiling struct {
	costs []int64
	// assumed keeps the costs within it. It is nil if there is no ceiling.
	assumed []emit.Literal
}

// A level is the costs of one priority, as a sum with positive weights.
type level struct {
	terms []emit.Weighted
	// offset is what the cost is when none of the terms holds, and total the sum of their weights.
	offset, total int64
}

func newLevel(terms []emit.Weighted) level {
	l := level{terms: lines.AppendPositive(nil, terms)}
	for _, t := range terms {
		l.offset += min(0, int64(t.Weight))
	}
	for _, t := range l.terms {
		l.total += int64(t.Weight)
	}
	return l
}

// setCeiling defines an atom that holds where some costs are exceeded. It leaves
// the search without a ceiling if the weights add up to more than a rule takes.
func (s *search) setCeiling(costs []int64) error {
	// Cores can prove at once a bound that the solver would never get from a weight rule.
	if costs == nil || slices.Equal(costs, s.ceiling.costs) || s.Solver.MayUseCores() {
		return nil
	}
	s.ceiling = ceiling{costs: costs}
	var levels []level
	for _, terms := range s.Solver.Costs() {
		levels = append(levels, newLevel(terms))
	}
	isTooHeavy := func(l level) bool { return l.total >= math.MaxInt32 }
	if len(levels) != len(costs) || slices.ContainsFunc(levels, isTooHeavy) {
		return nil
	}
	exceeded := s.lazy.NewAtom()
	s.ceiling.assumed = []emit.Literal{-emit.Literal(exceeded)}
	return s.Solver.OffRecord(func(sink emit.Sink) error {
		return diag.Guard(func() { s.defineExceeded(sink, exceeded, levels, costs) })
	})
}

// defineExceeded says that some level costs more, while each above it costs at least as much.
func (s *search) defineExceeded(sink emit.Sink, exceeded emit.Atom, levels []level, costs []int64) {
	reaches := func(l level, cost int64) emit.Literal {
		atom := s.lazy.NewAtom()
		diag.Check(sink.WeightRule([]emit.Atom{atom}, int32(cost-l.offset), l.terms))
		return emit.Literal(atom)
	}
	var above []emit.Literal
	for i, l := range levels {
		if i > 0 {
			above = append(above, reaches(levels[i-1], costs[i-1]))
		}
		diag.Check(sink.Rule([]emit.Atom{exceeded}, append(slices.Clip(above), reaches(l, costs[i]+1))))
	}
}
