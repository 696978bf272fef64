package aggregate

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
)

// A place of #min or #max is reached by any item at or beyond it. Listing those for each
// place is quadratic, so a place lists only the items up to the next place that has an atom.

// linkSize is what one more rule adds to the output, in literals.
const linkSize = 3

// reachesByChain is reaches for #min and #max.
func (t *Translation) reachesByChain(place int64) emit.Literal {
	// Places that are asked for from the bottom up find none above them. The whole chain
	// is written once they have cost twice as much, so it never adds more than half.
	wholeChain := len(t.items) + linkSize*len(t.values)
	if t.Spelled[t.Tuples] > 2*wholeChain {
		for above := t.high; above > place; above-- {
			t.link(above)
		}
	}
	return t.link(place)
}

// link returns the literal of a place, and defines it if it is new.
func (t *Translation) link(place int64) emit.Literal {
	level := Level{t.Tuples, place}
	if atom, known := t.Reaches[level]; known {
		return emit.Literal(atom)
	}
	first, _ := slices.BinarySearchFunc(t.items, place, func(it item, place int64) int {
		return cmp.Compare(it.weight, place)
	})
	// With a bound of one, a weight rule is a disjunction, in fewer bytes than a rule for each.
	q := inequality{bound: 1}
	for _, it := range t.items[first:] {
		if atom, known := t.Reaches[Level{t.Tuples, it.weight}]; known {
			q.add(emit.Literal(atom), 1)
			break
		}
		q.add(t.Literal(it.ref), 1)
	}
	if len(q.terms) == 1 {
		return q.terms[0].Literal
	}
	t.Spelled[t.Tuples] += len(q.terms)
	t.Reaches[level] = t.NewAtom()
	q.write(t, []emit.Atom{t.Reaches[level]}, t.Span)
	return emit.Literal(t.Reaches[level])
}
