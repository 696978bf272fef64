package prolog

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
)

// A mode says how far Prolog has bound a variable or an argument when it comes to a goal.
type mode byte

const (
	free   mode = 0
	ground mode = 'g'
	// partial is all that is not surely one of the others.
	partial mode = 'p'
)

// bindings follows Prolog through a clause, from left to right. A call is taken
// to bind all its variables, as fp2ground has no other answers.
type bindings struct {
	modes map[string]mode
	// equations holds those whose sides were not ground when they were met.
	equations []*node
}

func (b *bindings) clone() *bindings {
	return &bindings{maps.Clone(b.modes), slices.Clone(b.equations)}
}

// entering returns the bindings after a head has been called with some modes.
func entering(head *node, modes string) *bindings {
	b := &bindings{modes: map[string]mode{}}
	for _, m := range []mode{partial, ground} {
		for i, arg := range head.args {
			if mode(modes[i]) == m {
				b.set(arg, m)
			}
		}
	}
	return b
}

func (b *bindings) set(n *node, m mode) {
	n.eachVariable(func(v *node) {
		if v.name != syntax.Anonymous && b.modes[v.name] != ground {
			b.modes[v.name] = m
		}
	})
}

func (b *bindings) isGround(n *node) bool {
	all := true
	n.eachVariable(func(v *node) { all = all && b.modes[v.name] == ground })
	return all
}

func (b *bindings) isFree(n *node) bool { return n.kind == variableNode && b.modes[n.name] == free }

func (b *bindings) groundVariables(n *node) []*node {
	return slices.DeleteFunc(n.variables(), func(v *node) bool { return !b.isGround(v) })
}

// bind makes a term ground, and with it what it has been unified with.
func (b *bindings) bind(n *node) {
	b.set(n, ground)
	for i, equation := range b.equations {
		if slices.ContainsFunc(equation.args, b.isGround) {
			b.equations = slices.Delete(b.equations, i, i+1)
			b.bind(equation)
			return
		}
	}
}

func (b *bindings) unify(equation *node) {
	left := equation.args[0]
	right := equation.args[1]
	b.equations = append(b.equations, equation)
	switch {
	case b.isGround(left) || b.isGround(right):
		b.bind(equation)
	case b.isFree(left):
		b.set(left, partial)
	case b.isFree(right):
		b.set(right, partial)
	default:
		for _, e := range b.equations {
			b.set(e, partial)
		}
	}
}

// join leaves what holds after either of two branches.
func (b *bindings) join(other *bindings) {
	for _, side := range []*bindings{b.clone(), other} {
		for name := range side.modes {
			if b.modes[name] != other.modes[name] {
				b.modes[name] = partial
			}
		}
	}
	isShared := func(e *node) bool { return slices.Contains(other.equations, e) }
	kept := slices.DeleteFunc(slices.Clone(b.equations), func(e *node) bool { return !isShared(e) })
	// An equation of one branch binds nothing for certain, but it may yet bind its variables.
	for _, e := range slices.Concat(b.equations, other.equations) {
		if !slices.Contains(kept, e) {
			b.set(e, partial)
		}
	}
	b.equations = kept
}

// ofCall returns the mode of each argument. One is free only if binding the others cannot bind it.
func (b *bindings) ofCall(call *node) string {
	mentions := call.mentions()
	mayShare := false
	call.eachVariable(func(v *node) { mayShare = mayShare || b.modes[v.name] == partial })
	modes := make([]byte, len(call.args))
	for i, arg := range call.args {
		mentionsArg := func(e *node) bool { return e.mentions()[arg.name] > 0 }
		isLinked := mayShare && slices.ContainsFunc(b.equations, mentionsArg)
		switch {
		case b.isGround(arg):
			modes[i] = byte(ground)
		case !b.isFree(arg) || isLinked || mentions[arg.name] > 1 && arg.name != syntax.Anonymous:
			modes[i] = byte(partial)
		}
	}
	return string(modes)
}

// requireSettled refuses a goal whose outcome depends on a variable that is only partly bound.
func (b *bindings) requireSettled(goal *node, construct string) {
	goal.eachVariable(func(v *node) {
		if b.modes[v.name] == partial {
			refuse(v, construct+" is not supported here: it looks at a term that may be only partly bound",
				"move it after the goals that bind the term")
		}
	})
}
