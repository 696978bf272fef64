package prolog

import "slices"

func (w *walker) negation(goal *node, b *branch, next *sequel) []*branch {
	inner := scoped(withCalls(goal.args[0]))
	w.assumeKnown(goal, b, next)
	branches, _ := w.try(inner, b, nil)
	b = w.unless(inner, branches, goal, b)
	return b.onlyIf(b != nil)
}

// negatedTest expands \= and \==.
func (w *walker) negatedTest(goal *node, _ *branch) *node {
	return goal.withNegated(goal.builtIn(goal.name[1:], goal.args...))
}

func (n *node) withNegated(goal *node) *node {
	negated := n.builtIn(`\+`, goal)
	negated.inLibrary = n.inLibrary // s(CASP) reads only the user's negations in its own way
	return negated
}

// assumeKnown gives a goal of s(CASP) its meaning: the order of goals does not
// matter there, so the variables that it shares with later ones count as bound.
func (w *walker) assumeKnown(goal *node, b *branch, next *sequel) {
	if !w.isLogical || goal.inLibrary {
		return
	}
	for _, v := range b.open(goal) {
		if b.modeOf(v) == loose || next.needs(v, &b.bindings) {
			b.makeGround(v)
		}
	}
}

// unless adds that a goal has no solution, given the branches in which it has one.
// It returns nil if the goal always holds.
func (w *walker) unless(goal *node, solutions []*branch, at *node, b *branch) *branch {
	if len(solutions) == 0 {
		return b
	}
	var inputs []*node
	for _, v := range b.unbound(goal) {
		isRead := func(solution *branch) bool { return solution.reads(v, b, goal) }
		switch {
		case b.modeOf(v) == free || !slices.ContainsFunc(solutions, isRead):
		case b.modeOf(v) == loose:
			b.refuseLoose(v, at, describe(at))
		default:
			inputs = append(inputs, v)
		}
	}
	for _, solution := range solutions {
		if len(solution.since(b)) == 0 && len(solution.narrowed(inputs)) == 0 {
			return nil
		}
	}
	// Proofs can use a test that stands in the rule itself, and it needs no table.
	if opposite := oppositeOf(solutions, inputs, at, b); opposite != nil {
		b.add(opposite)
		return b
	}
	var rules []rule
	for _, solution := range solutions {
		rules = append(rules, solution.rule(inputs, solution.since(b)))
	}
	helper := w.newHelper(rules...)
	b.add(&literal{kind: calling, negated: true, callee: helper, args: inputs, at: at})
	return b
}

func describe(goal *node) string {
	switch {
	case goal.is("!", 0):
		return "this cut"
	case goal.is("->", 2):
		return "this condition"
	}
	return "this negation"
}

// reads reports whether the way from an earlier state to this branch, through a goal, depends on a variable.
func (b *branch) reads(v *node, earlier *branch, goal *node) bool {
	if b.follow(v) != v || b.modeOf(v) != earlier.modeOf(v) {
		return true
	}
	for _, l := range b.since(earlier) {
		if b.mentions(v, l.args...) {
			return true
		}
	}
	// It may be what another variable has been tested against.
	return slices.ContainsFunc(b.narrowed(earlier.unbound(goal)), func(other *node) bool {
		return earlier.modeOf(other) != free && b.mentions(v, other)
	})
}

// narrowed returns those of some variables that have been unified with something.
func (b *branch) narrowed(variables []*node) []*node {
	return slices.DeleteFunc(slices.Clone(variables), func(v *node) bool { return b.follow(v) == v })
}

// oppositeOf returns the one literal that holds if a goal has no solution, or nil if it takes more.
func oppositeOf(solutions []*branch, inputs []*node, at *node, b *branch) *literal {
	if len(solutions) != 1 {
		return nil
	}
	solution := solutions[0]
	literals := solution.since(b)
	narrowed := solution.narrowed(inputs)
	if len(literals)+len(narrowed) != 1 {
		return nil
	}
	var opposite *literal
	if len(narrowed) == 1 {
		opposite = differs(narrowed[0], solution.resolved(narrowed[0]), at)
	} else if opposite = literals[0].opposite(); opposite != nil {
		opposite.args = solution.resolved(at.with("", opposite.args...)).args
	}
	// A variable of the goal's own would have to be tried with all its values.
	if opposite == nil || !b.isGround(opposite.args...) {
		return nil
	}
	return opposite
}
