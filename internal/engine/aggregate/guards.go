package aggregate

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Guard compares an aggregate's value with a term.
type Guard struct {
	Comparison term.Comparison
	Bound      term.Term
}

// A run is a stretch of a tally's scale, with both ends.
type run struct{ low, high int64 }

// Runs are the parts of a tally's scale on which its guards hold. Two guards
// and a negation leave at most three.
type Runs struct {
	parts [3]run
	count int
	// Always says that they cover the scale.
	Always bool
}

// Never reports whether the guards cannot hold.
func (r *Runs) Never() bool { return r.count == 0 }

func (r *Runs) all() []run { return r.parts[:r.count] }

// A threshold is a guard on the scale: it equals the places from start up to end.
type threshold struct {
	comparison term.Comparison
	start, end int64
}

func (t *Tally) threshold(g Guard) threshold {
	if t.isExtreme() {
		rank, found := slices.BinarySearchFunc(t.values, g.Bound, t.beyond)
		th := threshold{g.Comparison, int64(rank), int64(rank)}
		if found {
			th.end++
		}
		if t.function == core.Min {
			th.comparison = th.comparison.Flip()
		}
		return th
	}
	if n, ok := t.terms.Int(g.Bound); ok {
		return threshold{g.Comparison, int64(n), int64(n) + 1}
	}
	// Every integer lies above #inf, and below any other term that is no integer.
	if g.Bound == t.terms.Inf {
		return threshold{g.Comparison, t.low, t.low}
	}
	return threshold{g.Comparison, t.high + 1, t.high + 1}
}

// accepts returns whether the guard holds at a place, and the next place where that may change.
func (th threshold) accepts(place, last int64) (bool, int64) {
	switch {
	case place < th.start:
		return th.comparison.Accepts(-1), th.start
	case place < th.end:
		return th.comparison.Accepts(0), th.end
	}
	return th.comparison.Accepts(1), last + 1
}

// Runs returns where at most two guards hold, or, if negated, where they do not.
func (t *Tally) Runs(guards []Guard, negated bool) (runs Runs) {
	thresholds := make([]threshold, 0, 2)
	for _, g := range guards {
		thresholds = append(thresholds, t.threshold(g))
	}
	if t.function == core.All {
		thresholds = append(thresholds, threshold{term.Equal, t.high, t.high + 1})
	}
	for place := t.low; place <= t.high; {
		holds, next := !t.broken, t.high+1
		for _, th := range thresholds {
			accepted, change := th.accepts(place, t.high)
			holds = holds && accepted
			next = min(next, change)
		}
		switch {
		case holds == negated:
		case runs.count > 0 && runs.parts[runs.count-1].high == place-1:
			runs.parts[runs.count-1].high = next - 1
		default:
			runs.parts[runs.count] = run{place, next - 1}
			runs.count++
		}
		place = next
	}
	runs.Always = runs.count == 1 && runs.parts[0] == run{t.low, t.high}
	return runs
}
