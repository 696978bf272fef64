package prolog

import (
	"fmt"
	"slices"
	"strings"
)

// A shape is a goal with holes for all that differs between the calls which one version serves.
type shape struct {
	goal  *node
	holes []hole
}

// A hole is a variable of a shape.
type hole struct {
	variable *node
	mode     mode
	// void says that it is free, and that the caller has no use for its value.
	void bool
	// filling is the caller's term.
	filling *node
}

func (h hole) isOutput() bool { return h.mode != ground && !h.void }

// A cutter cuts the holes into a goal.
type cutter struct {
	*mint
	*bindings
	holes      []hole
	byVariable map[string]*node
	// freesTails says that the call has no term that could hold a tail, which to the callee is then free.
	freesTails bool
}

// shapeOf returns the shape of a call. It keeps the structure of a term that is only
// partly ground, so that its free variables stay known as such, and that of a closure.
func (m *mint) shapeOf(call *node, isClosure func(argument int) bool, b *bindings) shape {
	c := &cutter{mint: m, bindings: b, byVariable: map[string]*node{}}
	c.freesTails = !b.holdsLooseTerm(call)
	args := make([]*node, len(call.args))
	for i, arg := range call.args {
		if isClosure(i) {
			args[i] = c.variablesOnly(m.withOwnLambdas(arg, slices.Concat(call.args[:i], call.args[i+1:]), b))
		} else {
			args[i] = c.data(arg)
		}
	}
	return shape{call.withArgs(args), c.holes}
}

// shapeOfGoal returns the shape of a goal that gets a helper. Only its variables are holes.
func (m *mint) shapeOfGoal(goal *node, b *bindings) shape {
	c := &cutter{mint: m, bindings: b, byVariable: map[string]*node{}}
	cut := c.variablesOnly(goal)
	return shape{cut, c.holes}
}

// blurredShapeOf returns the shape of a call with one hole for each argument.
func (m *mint) blurredShapeOf(call *node, b *bindings) shape {
	isPartial := func(arg *node) bool { return !b.follow(arg).isVariable() && !b.isGround(arg) }
	for _, arg := range call.args {
		if isPartial(arg) {
			b.loosen(nil, arg)
		}
	}
	c := &cutter{mint: m, bindings: b, byVariable: map[string]*node{}}
	args := make([]*node, len(call.args))
	for i, arg := range call.args {
		if isPartial(arg) {
			args[i] = c.hole(arg, arg.with(""), loose)
		} else {
			args[i] = c.data(arg)
		}
	}
	return shape{call.withArgs(args), c.holes}
}

func (c *cutter) hole(filling, namedLike *node, m mode) *node {
	v := c.fresh(namedLike)
	c.holes = append(c.holes, hole{variable: v, mode: m, filling: filling})
	return v
}

func (c *cutter) holeFor(v, namedLike *node) *node {
	if c.byVariable[v.name] == nil {
		m := c.modeOf(v)
		if c.freesTails && c.isTail(v) {
			m = free
		}
		c.byVariable[v.name] = c.hole(v, namedLike, m)
	}
	return c.byVariable[v.name]
}

// data leaves its holes without names, so that they take those of the callee's clauses.
func (c *cutter) data(n *node) *node {
	switch n = c.follow(n); {
	case c.isGround(n):
		return c.hole(n, n.with(""), ground)
	case n.isVariable():
		return c.holeFor(n, n.with(""))
	}
	args := make([]*node, len(n.args))
	for i, arg := range n.args {
		args[i] = c.data(arg)
	}
	return n.withArgs(args)
}

func (c *cutter) variablesOnly(n *node) *node {
	return c.resolved(n).substituted(func(v *node) *node {
		occurrence := *c.holeFor(v, c.named(v))
		occurrence.span = v.span
		return &occurrence
	})
}

// voiding returns the shape with those of its free holes void whose fillings isUnused accepts.
func (s shape) voiding(isUnused func(place int, filling *node) bool) shape {
	s.holes = slices.Clone(s.holes)
	for i := range s.holes {
		h := &s.holes[i]
		h.void = h.mode == free && (h.void || isUnused(i, h.filling))
	}
	return s
}

// withoutUnused makes the holes void whose values nothing needs. A tail is needed by the terms that hold it.
func (s shape) withoutUnused(b *branch, next *sequel) shape {
	return s.voiding(func(_ int, filling *node) bool { return b.isFree(filling) && !next.needs(filling, &b.bindings) })
}

// isFlat reports whether the holes are just the goal's arguments, and none is void.
func (s shape) isFlat() bool {
	return slices.EqualFunc(s.goal.args, s.holes, func(arg *node, h hole) bool {
		return arg.isVariable() && arg.name == h.variable.name && !h.void
	})
}

func (s shape) has(m mode) bool {
	return slices.ContainsFunc(s.holes, func(h hole) bool { return h.mode == m })
}

func (s shape) hasOutputs() bool { return slices.ContainsFunc(s.holes, hole.isOutput) }

// size counts the parts of the goal.
func (s shape) size() (count int) {
	s.goal.each(func(*node) { count++ })
	return count
}

// text returns a string that two shapes share if they differ only in their variables' names and their places.
func (s shape) text() string {
	places := make(map[string]int, len(s.holes))
	var out strings.Builder
	for i, h := range s.holes {
		places[h.variable.name] = i
		fmt.Fprint(&out, h.mode, h.void, " ")
	}
	s.goal.each(func(n *node) {
		if n.isVariable() {
			fmt.Fprint(&out, "_", places[n.name], " ")
		} else {
			fmt.Fprintf(&out, "%d %t %d %d %q", n.kind, n.inLibrary, n.value, len(n.args), n.name)
		}
	})
	return out.String()
}
