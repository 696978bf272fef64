package aggregate

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A Recursion writes an aggregate whose tuples may depend on the aggregate itself.
//
// An answer set must be minimal, so the aggregate is also evaluated in its
// subsets. "not a" does not see that a is missing from a subset. Where that
// matters, the translation follows Alviano, Faber and Gebser (2015): an atom
// stands for "a is missing", and is saturated when the aggregate holds.
type Recursion struct {
	*Tally
	Writer
	Span diag.Span
	Head emit.Atom
	// Bodies returns the bodies that define a tuple's condition, if it is more than one literal.
	Bodies func(relation.Condition) [][]relation.Condition
	// InLoop reports whether an atom may depend positively on Head.
	InLoop func(emit.Atom) bool

	missing map[relation.Condition]emit.Literal
}

// Write defines Head to hold when the aggregate lies in one of the runs.
func (r *Recursion) Write(runs Runs) {
	r.missing = map[relation.Condition]emit.Literal{}
	for _, part := range runs.all() {
		var body []emit.Literal
		switch r.function {
		case core.All:
			for _, it := range r.items {
				body = append(body, r.implication(it))
			}
		default:
			if part.low > r.low {
				body = append(body, r.side(part.low, 1, runs.count > 1))
			}
			if part.high < r.high {
				body = append(body, r.side(part.high, -1, runs.count > 1))
			}
		}
		r.WriteRule([]emit.Atom{r.Head}, body)
	}
}

func (r *Recursion) implication(it item) emit.Literal {
	switch {
	case it.premise == relation.Certain:
		return r.Literal(it.ref)
	case it.ref == relation.Impossible:
		return r.absent(it.premise, false)
	}
	return Define(r, []emit.Literal{r.Literal(it.ref)}, []emit.Literal{r.absent(it.premise, r.loops(it.ref))})
}

// side returns a literal for "at least place" (direction 1) or "at most place" (direction -1).
func (r *Recursion) side(place, direction int64, alternative bool) emit.Literal {
	items := r.items
	q := inequality{bound: direction * (place - r.base)}
	if r.isExtreme() {
		// Some item of that rank or more holds, or none of a higher rank does.
		q.bound = max(direction, 0)
		items = nil
		for _, it := range r.items {
			if it.weight > place-q.bound {
				items = append(items, item{ref: it.ref, weight: 1})
			}
		}
	}
	// If dropping atoms can only help, what holds in the answer set holds in its subsets.
	gainsInLoop := func(it item) bool { return direction*it.weight > 0 && r.loops(it.ref) }
	saturate := alternative || slices.ContainsFunc(items, gainsInLoop)
	for _, it := range items {
		if weight := direction * it.weight; weight > 0 {
			q.add(r.Literal(it.ref), weight)
		} else {
			q.add(r.absent(it.ref, saturate), -weight)
			q.bound -= weight
		}
	}
	atom := r.NewAtom()
	q.write(r, []emit.Atom{atom}, r.Span)
	return emit.Literal(atom)
}

// loops reports whether a condition may depend positively on Head.
func (r *Recursion) loops(ref relation.Condition) bool {
	if ref.Sign() != core.Positive {
		return false
	}
	if !ref.IsNode() {
		return r.InLoop(ref.Atom())
	}
	return slices.ContainsFunc(r.Bodies(ref), func(body []relation.Condition) bool {
		return slices.ContainsFunc(body, r.loops)
	})
}

// absent returns a literal that says that a condition fails: in the answer set,
// or, with saturate, in the subset being tried.
func (r *Recursion) absent(ref relation.Condition, saturate bool) emit.Literal {
	if !saturate || !r.loops(ref) {
		return r.Literal(ref.Under(core.Not))
	}
	if l, known := r.missing[ref]; known {
		return l
	}
	if ref.IsNode() {
		var allFail []emit.Literal
		for _, body := range r.Bodies(ref) {
			var someFails [][]emit.Literal
			for _, part := range body {
				someFails = append(someFails, []emit.Literal{r.absent(part, true)})
			}
			allFail = append(allFail, Define(r, someFails...))
		}
		r.missing[ref] = Define(r, allFail)
		return r.missing[ref]
	}
	missing := r.NewAtom()
	head := relation.OfAtom(r.Head)
	r.WriteRule([]emit.Atom{missing}, []emit.Literal{-emit.Literal(ref.Atom())})
	r.WriteRule([]emit.Atom{missing}, []emit.Literal{emit.Literal(r.Head)})
	r.WriteRule([]emit.Atom{ref.Atom(), missing}, []emit.Literal{r.Literal(head.Under(core.NotNot))})
	r.missing[ref] = emit.Literal(missing)
	return r.missing[ref]
}
