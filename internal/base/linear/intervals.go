package linear

import "math"

// An Interval is the integers from Low to High, with both.
type Interval struct{ Low, High int64 }

// Intervals holds what is known of some unknowns.
type Intervals map[Unknown]Interval

// Of returns the interval of an unknown. An end that is not known is that of 64 bits.
func (is Intervals) Of(u Unknown) Interval {
	if i, ok := is[u]; ok {
		return i
	}
	return Interval{math.MinInt64, math.MaxInt64}
}

// Narrow moves the ends of the intervals inwards, given some forms that are at least zero.
func (is Intervals) Narrow(facts []Form) {
	// Each round carries a bound across one more fact. More rounds would only tighten.
	for round, changed := 0, true; changed && round <= len(facts); round++ {
		changed = false
		for _, fact := range facts {
			for _, p := range fact.Products {
				changed = !fact.Spoilt && is.tighten(fact, p) || changed
			}
		}
	}
}

// tighten narrows the interval of one unknown of a fact, given those of the others.
func (is Intervals) tighten(fact Form, p Product) bool {
	rest := Number(fact.Constant) // the most that the other terms can add up to
	for _, other := range fact.Products {
		most := is.Of(other.Unknown).High
		if other.Coefficient < 0 {
			most = is.Of(other.Unknown).Low
		}
		if other.Unknown == p.Unknown {
			continue
		}
		rest = rest.PlusTimes(other.Coefficient, Number(most))
		if most < math.MinInt32 || most > math.MaxInt32 || rest.Spoilt {
			return false
		}
	}
	before := is.Of(p.Unknown)
	after := before
	if p.Coefficient > 0 {
		after.Low = max(after.Low, -floorDivide(rest.Constant, p.Coefficient))
	} else {
		after.High = min(after.High, floorDivide(rest.Constant, -p.Coefficient))
	}
	is[p.Unknown] = after
	return after != before
}

func floorDivide(n, positive int64) int64 {
	return (n - (n%positive+positive)%positive) / positive
}
