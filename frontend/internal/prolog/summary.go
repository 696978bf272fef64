package prolog

import (
	"math/bits"
	"slices"
)

// A holeSet holds some holes of a shape, by their places. Those past its width are in no set.
type holeSet uint64

const holeSetWidth = 64

func (s holeSet) has(place int) bool { return place < holeSetWidth && s>>place&1 != 0 }

func (s holeSet) with(place int) holeSet {
	if place >= holeSetWidth {
		return s
	}
	return s | 1<<place
}

// fillings returns the caller's terms for the holes in the set.
func (s holeSet) fillings(holes []hole) (terms []*node) {
	for i, h := range holes {
		if s.has(i) {
			terms = append(terms, h.filling)
		}
	}
	return terms
}

// A summary is what the callers of a version may rely on. It starts as that of a goal with
// no solution, of which all is true, and is weakened until every branch keeps it.
type summary struct {
	// grounds says which outputs a solution leaves ground, given that some others become so.
	// The first is given none. The others serve difference lists, whose front is ground once their back is.
	grounds []dependency
	// untouched holds the outputs that stay free.
	untouched holeSet
	// tails holds those that stay unbound and apart from each other, though other outputs may hold them.
	tails holeSet
	// several says that a call may have more than one solution, counting repetitions.
	several bool
	// delicate says that a call which Prolog would not make could end the run, or miss an answer.
	delicate bool
	// returns says that a call may have a solution.
	returns bool
}

type dependency struct{ given, then holeSet }

func newSummary(holes []hole) summary {
	// With more outputs than this, their subsets are too many, and only single ones are given.
	const mostForSubsets = 4
	var outputs holeSet
	for i, h := range holes {
		if h.isOutput() {
			outputs = outputs.with(i)
		}
	}
	s := summary{grounds: []dependency{{0, outputs}}, untouched: outputs, tails: outputs}
	if bits.OnesCount64(uint64(outputs)) <= mostForSubsets {
		for given := (outputs - 1) & outputs; given != 0; given = (given - 1) & outputs {
			s.grounds = append(s.grounds, dependency{given, outputs})
		}
		return s
	}
	for i := range holes {
		if outputs.has(i) {
			s.grounds = append(s.grounds, dependency{holeSet(0).with(i), outputs})
		}
	}
	return s
}

// grounded returns the outputs that every solution leaves ground.
func (s summary) grounded() holeSet { return s.grounds[0].then }

func (s summary) equals(other summary) bool {
	return slices.Equal(s.grounds, other.grounds) && s.untouched == other.untouched && s.tails == other.tails &&
		s.several == other.several && s.delicate == other.delicate && s.returns == other.returns
}

// admitting returns the summary weakened so that it holds of one more branch.
func (s summary) admitting(b *branch, holes []hole) summary {
	s.several = s.several || b.several
	s.delicate = s.delicate || slices.ContainsFunc(b.literals, (*literal).isDelicate)
	if b.isDeadEnd {
		return s
	}
	s.returns = true
	s.untouched &= untouchedIn(b, holes)
	s.tails &= tailsIn(b, holes)
	outright := groundIn(&b.bindings, holes)
	s.grounds = slices.Clone(s.grounds)
	for i := range s.grounds {
		d := &s.grounds[i]
		if d.then&^outright == 0 {
			continue
		}
		supposed := b.bindings.clone()
		for place, h := range holes {
			if d.given.has(place) {
				supposed.makeGround(h.variable)
			}
		}
		d.then &= groundIn(&supposed, holes)
	}
	return s
}

func groundIn(b *bindings, holes []hole) (set holeSet) {
	for i, h := range holes {
		if b.isGround(h.variable) {
			set = set.with(i)
		}
	}
	return set
}

func untouchedIn(b *branch, holes []hole) (set holeSet) {
	for i, h := range holes {
		if !b.isFree(h.variable) {
			continue
		}
		isShared := func(other hole) bool {
			return other.variable != h.variable && b.mentions(b.follow(h.variable), other.variable)
		}
		if !slices.ContainsFunc(holes, isShared) {
			set = set.with(i)
		}
	}
	return set
}

// tailsIn keeps the last of several holes that have become one variable, as the end of a difference list comes last.
func tailsIn(b *branch, holes []hole) (set holeSet) {
	seen := map[string]bool{}
	for i, h := range slices.Backward(holes) {
		v := b.follow(h.variable)
		if h.mode == free && v.isVariable() && (b.modeOf(v) == free || b.isTail(v)) && !seen[v.name] {
			seen[v.name] = true
			set = set.with(i)
		}
	}
	return set
}

// applyTo tells the caller's bindings what a call has done to the fillings of its holes.
func (s summary) applyTo(b *branch, holes []hole) {
	// Early in a recursion, this keeps the goals that follow from being walked on what is too good to be true.
	b.isDeadEnd = !s.returns
	for _, h := range holes {
		if h.isOutput() {
			b.loosen(nil, h.filling)
		}
	}
	for _, d := range s.grounds[1:] {
		if news := d.then &^ d.given &^ s.grounded(); news != 0 {
			b.promises = append(b.promises, promise{d.given.fillings(holes), news.fillings(holes)})
		}
	}
	b.makeGround(s.grounded().fillings(holes)...)
	for _, tail := range s.tails.fillings(holes) {
		if b.modeOf(tail) == loose {
			b.tails = append(b.tails, tail)
		}
	}
}

// isDelicate reports whether a literal must get just the values that Prolog would give it.
func (l *literal) isDelicate() bool {
	if l.kind == calling {
		return l.callee.delicate
	}
	return l.mayMissFormula || l.kind == applying && l.function != "compare"
}
