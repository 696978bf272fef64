package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A cutoff ends a sorted loop when a fold fails for having too many tuples, as later candidates give it yet more. In
//
//	succ(X,Y) :- e(X), e(Y), X < Y, #false : e(Z), X < Z, Z < Y.
//
// the loop over Y ascends from X, and ends at its second candidate.
type cutoff struct {
	loop int
	// input is the place of the sorted variable among the fold's inputs. It is set if the fold has checks.
	input int
	// ofGuard says that the sorted variable is the guard instead, which later candidates make yet harder to meet.
	ofGuard bool
}

// sortToEndEarly returns a sorting of the next loop, over an atom, that lets it end early. Otherwise it returns
// the sorting that the loop's limits need. It never changes the term of that: limits may well save more.
func (c *compiler) sortToEndEarly(atom []leaf, later []orderedGoal, limited sorting) sorting {
	fits := func(s sorting) bool { return limited.term == nil || limited.term.Same(s.term) }
	if c.extreme != nil {
		if s, ok := c.sortBestFirst(atom); ok && fits(s) {
			c.join.bestFirst = len(c.join.loops)
			return s
		}
		return limited
	}
	// The candidates that are cut off must have nothing to report on their way to the fold.
	i := slices.IndexFunc(later, func(g orderedGoal) bool { return g.Callee != nil || g.MayFail() })
	if i < 0 || c.folds[later[i].position] == nil {
		return limited
	}
	f, literal := c.folds[later[i].position], later[i].Literal
	if s, ok := c.sortEasiestFirst(literal, atom); ok && fits(s) {
		f.cutoff = &cutoff{loop: len(c.join.loops), ofGuard: true}
		return s
	}
	s, ok := c.sortFewestFirst(f, literal, atom)
	if !ok || !fits(s) {
		return limited
	}
	f.cutoff = &cutoff{loop: len(c.join.loops), input: slices.IndexFunc(literal.Args, isSameAs(s.term))}
	return s
}

// sortBestFirst returns a sorting of an atom under which the value of #min or #max only gets worse.
func (c *compiler) sortBestFirst(atom []leaf) (sorting, bool) {
	pivots := []*core.Expr{c.extreme.value}
	for _, l := range atom {
		pivots = append(pivots, l.Expr)
	}
	for _, pivot := range pivots {
		s, ok := sortingBy(pivot, atom)
		if !ok || c.bound.Knows(pivot) {
			continue
		}
		if t := c.trendOfValue(pivot); t.isMonotone() {
			s.Descending = t == c.extreme.better
			return s, true
		}
	}
	return sorting{}, false
}

// trendOfValue follows a pivot of the next loop to the value of #min or #max.
func (c *compiler) trendOfValue(pivot *core.Expr) trend {
	ts := trends{pivot, make([]trend, len(c.bound))}
	for v, isBound := range c.bound {
		if !isBound {
			ts.byVariable[v] = erratic
		}
	}
	known := slices.Clone(c.bound)
	known.Bind([]core.Expr{*pivot})
	for _, g := range c.join.Clause.Goals {
		if v, value, isDefinition := definition(g.Literal, known); isDefinition {
			known[v] = true
			ts.byVariable[v] = ts.of(value)
		}
	}
	return ts.of(c.extreme.value)
}

// sortEasiestFirst returns a sorting of an atom by the only guard of an aggregate, if all else about that is known.
func (c *compiler) sortEasiestFirst(literal *core.Literal, atom []leaf) (sorting, bool) {
	guards := literal.Aggregate.Guards
	if len(guards) != 1 || c.bound.Knows(&guards[0].Bound) || !c.bound.KnowsAll(literal.Args) {
		return sorting{}, false
	}
	comparison := guards[0].Comparison
	s, ok := sortingBy(&guards[0].Bound, atom)
	s.Descending = comparison.Accepts(-1) != (literal.Sign == core.Not)
	return s, ok && comparison.Accepts(-1) != comparison.Accepts(1)
}

// sortFewestFirst returns a sorting of an atom under which a fold only gains tuples, if enough of them make it fail.
func (c *compiler) sortFewestFirst(f *fold, literal *core.Literal, atom []leaf) (sorting, bool) {
	holdsInTheEnd := !f.isConditional
	for _, g := range literal.Aggregate.Guards {
		if !c.bound.Knows(&g.Bound) {
			return sorting{}, false
		}
		holdsInTheEnd = holdsInTheEnd && g.Comparison.Accepts(f.growth().order())
	}
	pivot := c.pivotOf(f, literal)
	if pivot == nil || holdsInTheEnd != (literal.Sign == core.Not) {
		return sorting{}, false
	}
	s, ok := sortingBy(pivot, atom)
	if !ok {
		return sorting{}, false
	}
	tuples := steady
	for _, e := range f.elements {
		inputs := e.clause.Inputs()
		inner := renamed(pivot, literal.Args, inputs)
		ts := trends{inner, make([]trend, len(e.clause.Rule.Vars))}
		for i := range inputs {
			if !c.bound.Knows(&literal.Args[i]) {
				ts.byVariable[inputs[i].Var] = erratic
			}
		}
		tuples |= ts.ofTuples(e.clause)
	}
	s.Descending = tuples == falling
	return s, tuples.isMonotone()
}

// pivotOf returns a term that covers the inputs of a fold which are still unknown:
// the only one, or a tuple that an element compares. It returns nil if there is none.
func (c *compiler) pivotOf(f *fold, literal *core.Literal) *core.Expr {
	unknown := slices.DeleteFunc(slices.Clone(literal.Args), func(e core.Expr) bool { return c.bound.Knows(&e) })
	switch {
	case len(unknown) == 1 && unknown[0].Kind == core.Variable:
		return &unknown[0]
	case len(unknown) < 2 || len(f.elements) == 0 || len(f.checks) > 0:
		// The tuples between two others lie in no interval, so there is nothing to check.
		return nil
	}
	clause := f.elements[0].clause
	isInput := make(core.Bindings, len(clause.Rule.Vars))
	isInput.Bind(clause.Inputs())
	for _, g := range clause.Goals {
		for i := 0; i < 2 && isOrdering(g.Literal); i++ {
			if side := &g.Args[i]; side.Kind == core.Compound && isInput.Knows(side) {
				if pivot := renamed(side, clause.Inputs(), literal.Args); !c.bound.Knows(pivot) {
					return pivot
				}
			}
		}
	}
	return nil
}

// renamed returns e with each of some variables replaced by the expression in its place among others.
func renamed(e *core.Expr, from, to []core.Expr) *core.Expr {
	if i := slices.IndexFunc(from, isSameAs(e)); i >= 0 {
		return &to[i]
	}
	result := *e
	result.Args = slices.Clone(e.Args)
	for i := range result.Args {
		result.Args[i] = *renamed(&e.Args[i], from, to)
	}
	return &result
}

// cutOff ends the loop of a fold that has failed, unless a later candidate could make the call report something.
func (m *Machine) cutOff(f *Frame) {
	w := &m.folding
	s := &f.Join.loops[w.cutoff.loop]
	if next, end := s.cursorIn(f.registers).get(); next != end && len(w.checks) > 0 && !w.cutoff.ofGuard {
		w.record = append(w.record[:0], w.inputs...)
		w.record[w.cutoff.input] = s.view.index.Values[end-1]
		isTotal, isMonotone := w.intervals.check(m.Terms.Store, w.checks, w.inputs, w.record)
		if !isTotal || !isMonotone {
			return
		}
	}
	f.endLoop(w.cutoff.loop)
}

// endLoop leaves a loop with no more candidates.
func (f *Frame) endLoop(number int) { f.Join.loops[number].cursorIn(f.registers).set(0, 0) }
