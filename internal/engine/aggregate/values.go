package aggregate

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// MaxValues bounds the values that an assignment may take. Each becomes ground rules.
const MaxValues = 1 << 22

// Values returns the values that the aggregate at span can take, from the lowest place up.
func (t *Tally) Values(span diag.Span) []term.Term {
	if t.isExtreme() {
		return t.values
	}
	if !t.Scale().Fits() {
		diag.Abort(diag.Errorf(span, "integer overflow: this sum can pass 32 bits").Hintf("scale the weights down"))
	}
	sums, _ := t.SomeSums(MaxValues)
	if len(sums) > MaxValues {
		diag.Abort(&diag.Exceeded{
			What: fmt.Sprintf("an aggregate can take more than %d values", MaxValues),
			Hint: "compare the aggregate with a bound, rather than assigning its value to a variable",
		})
	}
	values := make([]term.Term, len(sums))
	for i, sum := range sums {
		values[i] = t.terms.MakeInt(int32(sum))
	}
	return values
}

// HasTooManyValues reports whether a sum or a count can take more than MaxValues.
func (t *Tally) HasTooManyValues() bool {
	if t.high-t.low < MaxValues {
		return false
	}
	sums, _ := t.SomeSums(MaxValues)
	return len(sums) > MaxValues
}

// AssignedValues is Values in the order in which their rules are best written.
// A place of #min or #max can be defined from the one above it, so those go from the top.
func (t *Tally) AssignedValues(span diag.Span) []term.Term {
	values := t.Values(span)
	if t.isExtreme() {
		values = slices.Clone(values)
		slices.Reverse(values)
	}
	return values
}

// SomeSums returns values that a sum or a count can take, in ascending order, and whether they are all.
// Once it has more than enough, each further tuple adds just one.
func (t *Tally) SomeSums(enough int) (sums []int64, isAll bool) {
	sums = []int64{t.low}
	isAll = true
	var spare []int64
	for _, it := range t.items {
		weight := max(it.weight, -it.weight)
		last := sums[len(sums)-1]
		// As long as the sums have no gaps, as in a count, the one at the end is the only new one.
		addsOne := weight == 1 && last-t.low == int64(len(sums)-1)
		if addsOne || len(sums) > enough {
			sums = append(sums, last+weight)
			isAll = isAll && addsOne
			continue
		}
		sums, spare = appendWithAndWithout(spare[:0], sums, weight), sums
	}
	return sums, isAll
}

// appendWithAndWithout appends some ascending sums and those that a positive weight makes of them, in order.
func appendWithAndWithout(merged, sums []int64, weight int64) []int64 {
	without := sums
	for _, sum := range sums {
		for ; len(without) > 0 && without[0] <= sum+weight; without = without[1:] {
			if without[0] < sum+weight {
				merged = append(merged, without[0])
			}
		}
		merged = append(merged, sum+weight)
	}
	return merged
}

// Scale returns the places that the aggregate can have. For a sum or a count, they are values.
func (t *Tally) Scale() term.Interval { return term.Interval{Low: t.low, High: t.high} }

// Base returns what the certain tuples of a sum or a count add up to.
func (t *Tally) Base() int64 { return t.base }

// Length returns how many tuples are left to the solver.
func (t *Tally) Length() int { return len(t.items) }
