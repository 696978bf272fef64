package prolog

import "slices"

// This file finds the version that serves a call.

// maxShapeSize bounds the shape of a call, whose terms could otherwise grow with each level of a recursion.
const maxShapeSize = 400

func (w *walker) shapeOfCall(goal *node, pred *predicate, b *branch) shape {
	isClosure := func(argument int) bool { return w.closures.takes(pred, argument) }
	s := w.shapeOf(goal, isClosure, &b.bindings)
	if !s.isFlat() && (s.size() > maxShapeSize || w.keepsGrowing(pred, s)) {
		return w.blurredShapeOf(goal, &b.bindings)
	}
	return s
}

// keepsGrowing reports whether a call is the third of ever larger ones that lead to each other.
func (w *walker) keepsGrowing(pred *predicate, s shape) bool {
	const mostAncestors, mostGrowths = 200, 2
	size := s.size()
	growths := 0
	for v, i := w.version, 0; v != nil && i < mostAncestors; v, i = v.parent, i+1 {
		if v.pred == pred && v.size() < size {
			size = v.size()
			growths++
		}
	}
	return growths > mostGrowths
}

// request returns the version for a shape, and has the walk repeated if its summary changes.
func (w *walker) request(pred *predicate, s shape, want want) *version {
	draft := &version{pred: pred, shape: s, want: want, table: w.version.table, parent: w.version, origin: s.goal}
	if pred == nil {
		draft.label = w.version.subject()
	}
	if w.isInLibrary(s.goal.span) {
		draft.origin = w.version.origin
	}
	if want == best {
		draft.table = pred
	}
	isOwn := pred != nil && pred.isSensitive && want == distinct && draft.table == nil && s.isFlat() && !s.hasOutputs()
	if isOwn && !pred.inLibrary {
		return w.read(w.own(pred))
	}
	return w.read(w.intern(draft))
}

func (w *walker) read(v *version) *version {
	// Most walks read a version several times in a row, and a few repetitions do no harm.
	if last := len(v.readers) - 1; last < 0 || v.readers[last] != w.version {
		v.readers = append(v.readers, w.version)
	}
	return v
}

// narrowest returns a shape without the outputs that nobody uses or that stay free, and its version.
func (w *walker) narrowest(pred *predicate, s shape, want want, b *branch, next *sequel) (shape, *version) {
	s = s.withoutUnused(b, next)
	if pred == nil && len(s.holes) > holeSetWidth {
		// A summary speaks of the first holes only, and those of a helper may stand in any order.
		isOther := func(h hole) bool { return !h.isOutput() }
		outputs := slices.DeleteFunc(slices.Clone(s.holes), isOther)
		s.holes = append(outputs, slices.DeleteFunc(s.holes, hole.isOutput)...)
	}
	v := w.request(pred, s, want)
	if staysFree := v.untouched &^ v.grounded(); staysFree != 0 {
		s = s.voiding(func(place int, _ *node) bool { return staysFree.has(place) })
		v = w.request(pred, s, want)
	}
	return s, v
}
