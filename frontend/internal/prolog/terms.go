package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file has the built-ins that unify terms or look at them.

func (w *walker) truth(goal *node, b *branch, _ *sequel) []*branch {
	return b.onlyIf(goal.name == "true")
}

func (w *walker) unification(goal *node, b *branch, _ *sequel) []*branch {
	return b.onlyIf(b.unify(goal.args[0], goal.args[1]))
}

// difference walks dif/2. Its literal is a test on the values that the variables get in the end.
func (w *walker) difference(goal *node, b *branch, _ *sequel) []*branch {
	if supposed := b.bindings.clone(); !supposed.unify(goal.args[0], goal.args[1]) {
		return []*branch{b}
	}
	b.loosen(goal, goal)
	return b.add(differs(goal.args[0], goal.args[1], goal))
}

// identity walks ==, which is unification that binds no free variable.
func (w *walker) identity(goal *node, b *branch, next *sequel) []*branch {
	w.assumeKnown(goal, b, next)
	b.requireSettled(goal, "==", goal)
	unbound := b.inMode(free, goal)
	if !b.unify(goal.args[0], goal.args[1]) {
		return nil
	}
	isBound := func(v *node) bool { return b.follow(v) != v || b.modeOf(v) != free }
	return b.onlyIf(!slices.ContainsFunc(unbound, isBound))
}

const orderingNames = "@</2 @=</2 @>/2 @>=/2 compare/3"

var orderings = map[string]term.Comparison{
	"@<": term.Less, "@=<": term.LessEqual, "@>": term.Greater, "@>=": term.GreaterEqual,
}

// ordering compares by Prolog's standard order, which is not clingo's.
func (w *walker) ordering(goal *node, b *branch, next *sequel) []*branch {
	compared := goal.withArgs(goal.args[len(goal.args)-2:])
	w.assumeKnown(compared, b, next)
	if !b.isGround(compared) {
		refuse(goal, goal.name+" is not supported on unbound variables", "move it after the goals that bind them")
	}
	order := w.fresh(goal)
	apply("compare", order, compared.args, goal, b)
	if goal.name == "compare" {
		return b.onlyIf(b.unify(goal.args[0], order))
	}
	// The atoms <, = and > sort in just that order.
	sides := []*node{order, goal.with("=")}
	return b.add(&literal{kind: comparing, comparison: orderings[goal.name], args: sides, at: goal})
}

const typeTestNames = "var/1 nonvar/1 ground/1 atom/1 atomic/1 integer/1 number/1 float/1 rational/1 " +
	"string/1 compound/1 callable/1"

var anyClass = term.ClassOf(term.Integer, term.Constant, term.String, term.Compound)

// classes holds the ground terms that each test accepts. One that is missing accepts none.
var classes = map[string]term.Class{
	"nonvar":   anyClass,
	"ground":   anyClass,
	"atom":     term.ClassOf(term.Constant),
	"atomic":   term.ClassOf(term.Integer, term.Constant, term.String),
	"integer":  term.ClassOf(term.Integer),
	"number":   term.ClassOf(term.Integer),
	"rational": term.ClassOf(term.Integer),
	"string":   term.ClassOf(term.String),
	"compound": term.ClassOf(term.Compound),
	"callable": term.ClassOf(term.Constant, term.Compound),
}

func (w *walker) typeTest(goal *node, b *branch, next *sequel) []*branch {
	if goal.name != "var" {
		w.assumeKnown(goal, b, next)
	}
	arg := b.follow(goal.args[0])
	if arg.isVariable() || goal.name == "ground" {
		b.requireSettled(goal, goal.signature().String(), arg)
	}
	class := classes[goal.name]
	// In SWI-Prolog, [] is a constant but no atom.
	excludesNil := goal.name == "atom" || goal.name == "callable"
	switch {
	case b.isFree(arg):
		return b.onlyIf(goal.name == "var")
	case goal.name == "ground":
		return b.onlyIf(b.isGround(arg))
	case !arg.isVariable():
		return b.onlyIf(class.Has(kindOf(arg)) && (!excludesNil || !arg.is("[]", 0)))
	case class == 0 || class == anyClass:
		return b.onlyIf(class == anyClass)
	case excludesNil:
		b.add(differs(arg, goal.with("[]"), goal))
	}
	return b.add(&literal{kind: classifying, class: class, args: []*node{arg}, at: goal})
}

func kindOf(n *node) term.Kind {
	switch {
	case n.kind == unsupportedNode:
		refuseConstant(n)
	case n.kind == numberNode:
		return term.Integer
	case n.kind == textNode:
		return term.String
	case len(n.args) == 0:
		return term.Constant
	}
	return term.Compound
}
