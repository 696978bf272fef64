// Package aggregate evaluates ground aggregates as far as their certain tuples
// allow, and translates the rest into weight rules. Both engines use it, and no
// format has to know of aggregates.
package aggregate

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Tally sums up the tuples of a ground aggregate on a scale of integers. For
// #count and #sum, the scale is the value. For #min and #max, it is the rank of
// the value among those possible. For a conditional literal, it is the number
// of implications that hold.
type Tally struct {
	terms    *term.Builder
	function core.Function
	// The aggregate's place on the scale lies between low and high, and is base
	// if no item holds.
	low, base, high int64
	items           []item
	// values holds the values of #min or #max by rank.
	values []term.Term
	// keys numbers the implications of a conditional literal.
	keys relation.Table
	// broken says that one of them certainly fails.
	broken bool

	// Ignored is the weight of some tuple that has none that counts.
	Ignored term.Term
}

// An item is a tuple that is not certain.
type item struct {
	weight int64
	ref    relation.Condition
	// premise makes the item the implication from premise to ref.
	premise relation.Condition
}

// Reset starts a new tally.
func (t *Tally) Reset(terms *term.Builder, function core.Function) {
	*t = Tally{terms: terms, function: function, items: t.items[:0], values: t.values[:0], keys: t.keys}
	switch function {
	case core.Min:
		t.values = append(t.values, terms.Sup)
	case core.Max:
		t.values = append(t.values, terms.Inf)
	}
}

// Summary returns a copy without the items. That is enough for Runs, and for Values if it IsDecided.
func (t *Tally) Summary() *Tally {
	return &Tally{
		terms:    t.terms,
		function: t.function,
		low:      t.low,
		base:     t.base,
		high:     t.high,
		values:   slices.Clone(t.values),
		broken:   t.broken,
	}
}

// IsDecided reports whether the aggregate has only one possible value.
func (t *Tally) IsDecided() bool { return t.low == t.high }

func (t *Tally) isExtreme() bool { return t.function == core.Min || t.function == core.Max }

// beyond orders two values by how extreme they are.
func (t *Tally) beyond(x, y term.Term) int {
	if t.function == core.Min {
		return t.terms.Compare(y, x)
	}
	return t.terms.Compare(x, y)
}

// Add counts a tuple. Each may be added once.
func (t *Tally) Add(ref relation.Condition, tuple []term.Term) {
	if t.function == core.Count {
		t.addWeight(ref, 1)
		return
	}
	switch first := tuple[0]; {
	case t.function == core.All:
		t.addImplication(ref, tuple)
	case first == t.terms.Filler:
		t.Ignored = first
	case t.isExtreme() && ref != relation.Certain:
		t.items = append(t.items, item{ref: ref, weight: int64(first)})
	case t.isExtreme():
		if t.beyond(first, t.values[0]) > 0 {
			t.values[0] = first
		}
	default:
		if weight, ok := t.terms.Int(first); ok && (weight >= 0 || t.function == core.Sum) {
			t.addWeight(ref, int64(weight))
		} else {
			t.Ignored = first
		}
	}
}

func (t *Tally) addWeight(ref relation.Condition, weight int64) {
	if ref == relation.Certain {
		t.base += weight
	} else if weight != 0 {
		t.items = append(t.items, item{ref: ref, weight: weight})
	}
}

func (t *Tally) addImplication(ref relation.Condition, tuple []term.Term) {
	if len(t.items) == 0 {
		t.keys.Reset(len(tuple) - 1)
	}
	number, added := t.keys.Insert(tuple[1:])
	if added {
		t.items = append(t.items, item{ref: relation.Impossible, weight: 1, premise: relation.Impossible})
	}
	if tuple[0] == core.Premise {
		t.items[number].premise = ref
	} else {
		t.items[number].ref = ref
	}
}

// Finish ends the adding.
func (t *Tally) Finish() {
	if t.isExtreme() {
		t.rankValues()
		return
	}
	if t.function == core.All {
		t.items = slices.DeleteFunc(t.items, func(i item) bool {
			t.broken = t.broken || i.premise == relation.Certain && i.ref == relation.Impossible
			return i.ref == relation.Certain || i.premise == relation.Impossible
		})
	}
	t.low = t.base
	t.high = t.base
	for _, i := range t.items {
		t.low += min(i.weight, 0)
		t.high += max(i.weight, 0)
	}
}

// rankValues replaces the value that each item holds for a weight by its rank.
func (t *Tally) rankValues() {
	t.items = slices.DeleteFunc(t.items, func(i item) bool { return t.beyond(term.Term(i.weight), t.values[0]) <= 0 })
	slices.SortStableFunc(t.items, func(a, b item) int { return t.beyond(term.Term(a.weight), term.Term(b.weight)) })
	for i := range t.items {
		if value := term.Term(t.items[i].weight); value != t.values[len(t.values)-1] {
			t.values = append(t.values, value)
		}
		t.items[i].weight = int64(len(t.values) - 1)
	}
	t.high = int64(len(t.values) - 1)
}

// WhyIgnored explains Ignored.
func (t *Tally) WhyIgnored() string {
	if t.Ignored == t.terms.Filler {
		return "an empty tuple is ignored: it has no weight"
	}
	wanted := "an integer"
	if t.function == core.SumPlus {
		wanted = "a natural number"
	}
	return "a tuple is ignored: its weight " + t.terms.Brief(t.Ignored) + " is not " + wanted
}
