package aggregate

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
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

// maxValues bounds the values that an assignment may take. Each becomes ground rules.
const maxValues = 1 << 22

// Values returns the values that the aggregate at span can take.
func (t *Tally) Values(span diag.Span) []term.Term {
	if t.isExtreme() {
		return t.values
	}
	if !term.Fits(t.low) || !term.Fits(t.high) {
		diag.Abort(diag.Errorf(span, "integer overflow: this sum can pass 32 bits").Hintf("scale the weights down"))
	}
	sums := t.subsetSums()
	values := make([]term.Term, len(sums))
	for i, sum := range sums {
		values[i] = t.terms.MakeInt(int32(sum))
	}
	return values
}

func (t *Tally) subsetSums() []int64 {
	sums := []int64{t.low}
	var merged []int64
	for _, it := range t.items {
		weight := max(it.weight, -it.weight)
		last := sums[len(sums)-1]
		// As long as the sums have no gaps, as in a count, each item adds one at the end.
		if weight == 1 && last-t.low == int64(len(sums)-1) {
			sums = append(sums, last+1)
			continue
		}
		merged = merged[:0]
		plain := sums
		for _, sum := range sums {
			for ; len(plain) > 0 && plain[0] <= sum+weight; plain = plain[1:] {
				if plain[0] < sum+weight {
					merged = append(merged, plain[0])
				}
			}
			merged = append(merged, sum+weight)
		}
		sums, merged = merged, sums
		if len(sums) > maxValues {
			diag.Abort(&diag.Exceeded{
				What: fmt.Sprintf("an aggregate can take more than %d values", maxValues),
				Hint: "compare the aggregate with a bound, rather than assigning its value to a variable",
			})
		}
	}
	return sums
}
