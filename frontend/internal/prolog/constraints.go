package prolog

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file has the arithmetic of library(clpfd). A constraint is a comparison that
// waits for its values, or an equation that the matcher solves. Nothing searches.

const constraintNames = `#=/2 #\=/2 #</2 #=</2 #>/2 #>=/2`

var constraints = map[string]term.Comparison{
	"#=": term.Equal, `#\=`: term.NotEqual,
	"#<": term.Less, "#=<": term.LessEqual, "#>": term.Greater, "#>=": term.GreaterEqual,
}

func isConstraint(goal *node) bool {
	_, found := constraints[goal.name]
	return found && goal.kind == callNode && len(goal.args) == 2
}

// mayLackValue reports whether an expression divides.
func mayLackValue(e *node) (found bool) {
	e.each(func(n *node) { found = found || n.is("//", 2) || n.is("mod", 2) || n.is("rem", 2) })
	return found
}

func (w *walker) constraint(goal *node, b *branch, _ *sequel) []*branch {
	if w.isLogical {
		refuse(goal, goal.signature().String()+" is not supported: the constraint domains of s(CASP) are not",
			"use is and comparisons on integers")
	}
	goal = b.resolved(goal)
	comparison := constraints[goal.name]
	b.await(comparison, goal)
	for i, side := range goal.args {
		if other := goal.args[1-i]; comparison == term.Equal && side.isVariable() && !isPlain(other) {
			return w.assign(side, other, goal, b)
		}
	}
	return w.compare(comparison, goal, b)
}

// await notes that a resolved comparison waits for its variables, and which of them it determines once it has others.
func (b *bindings) await(comparison term.Comparison, goal *node) {
	unknowns := b.open(goal)
	b.loosen(goal, goal)
	if comparison != term.Equal {
		return
	}
	for _, v := range unknowns {
		if isPlain(goal.args[0]) && isPlain(goal.args[1]) && isSolvable(goal.with("+", goal.args...), v) {
			others := slices.DeleteFunc(slices.Clone(unknowns), func(other *node) bool { return other == v })
			b.promises = append(b.promises, promise{others, []*node{v}})
		}
	}
	// A lone variable gets the value of any expression.
	for i, side := range goal.args {
		if side.isVariable() {
			b.promises = append(b.promises, promise{goal.args[1-i : 2-i], []*node{side}})
		}
	}
	b.keepPromises()
}

// isSolvable reports whether the value of an expression, and its other variables, determine one variable.
func isSolvable(e, v *node) bool {
	if e.isVariable() {
		return true
	}
	var holders []int
	for i, arg := range e.args {
		found := false
		arg.eachVariable(func(other *node) { found = found || other.name == v.name })
		if found {
			holders = append(holders, i)
		}
	}
	if len(holders) != 1 {
		return false
	}
	other := e.args[len(e.args)-1-holders[0]]
	// A factor that may be zero would leave the other one open.
	isScaled := e.is("*", 2) && other.kind == numberNode && other.value != 0
	return (e.name == "+" || e.name == "-" || isScaled) && isSolvable(e.args[holders[0]], v)
}

const searchHint = "to search, write a choice rule in clingo's language: { value(X,1..9) } = 1 :- item(X)."

func (p *program) importsConstraints() bool { return p.imports("clpfd") || p.imports("clp/clpfd") }

// isOfConstraintLibrary reports whether library(clpfd) has a predicate, which is not built in here.
// Without the import, such a name is as likely the user's.
func isOfConstraintLibrary(s signature) bool {
	const names = "label labeling indomain ins in_set automaton chain circuit cumulative disjoint2 element " +
		"empty_interval global_cardinality lex_chain serialized tuples_in zcompare"
	return slices.Contains(strings.Fields(names), s.name) ||
		strings.HasPrefix(s.name, "fd_") || strings.Contains(s.name, "fdset")
}

// domain expands "X in Domain" to the comparisons that test it.
func (w *walker) domain(goal *node, b *branch) *node {
	value := goal.args[0]
	d := b.follow(goal.args[1])
	switch {
	case d.is(`\/`, 2):
		if !b.isGround(value) {
			refuse(goal, "a union of domains is supported only on a known value", searchHint)
		}
		// The parts may overlap, and yet there is one solution.
		either := goal.with(";", goal.builtIn("in", value, d.args[0]), goal.builtIn("in", value, d.args[1]))
		return goal.with("->", either, goal.and())
	case d.kind == numberNode:
		return goal.builtIn("#=", value, d)
	case !d.is("..", 2):
		refuse(goal, "this domain is not supported", "write Low..High")
	}
	var bounds []*node
	if !d.args[0].is("inf", 0) {
		bounds = append(bounds, goal.builtIn("#>=", value, d.args[0]))
	}
	if !d.args[1].is("sup", 0) {
		bounds = append(bounds, goal.builtIn("#=<", value, d.args[1]))
	}
	return goal.and(bounds...)
}
