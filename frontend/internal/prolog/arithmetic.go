package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// operations holds the functions that the matcher computes itself, and that the proofs know.
// An expression with any other goes to a function of package function, as a term.
var operations = map[signature]term.Op{
	{"+", 2}: term.Add, {"-", 2}: term.Subtract, {"*", 2}: term.Multiply, {"//", 2}: term.Divide,
	{"rem", 2}: term.Remainder, {"mod", 2}: term.Modulo, {"**", 2}: term.ExactPower, {"^", 2}: term.ExactPower,
	{`/\`, 2}: term.And, {`\/`, 2}: term.Or, {"xor", 2}: term.Xor, {"min", 2}: term.Least, {"max", 2}: term.Greatest,
	{`\`, 1}: term.Complement, {"abs", 1}: term.Absolute,
}

var comparisons = map[string]term.Comparison{
	"=:=": term.Equal, `=\=`: term.NotEqual,
	"<": term.Less, "=<": term.LessEqual, ">": term.Greater, ">=": term.GreaterEqual,
}

var comparisonNames = func() map[term.Comparison]string {
	names := map[term.Comparison]string{}
	for name, comparison := range comparisons {
		names[comparison] = name
	}
	return names
}()

// isPlain reports whether the matcher can compute a resolved expression.
func isPlain(e *node) bool {
	_, isOperation := operations[e.signature()]
	if e.kind == callNode && (isOperation || e.is("-", 1) || e.is("+", 1)) {
		return !slices.ContainsFunc(e.args, func(arg *node) bool { return !isPlain(arg) })
	}
	return e.isVariable() || e.kind == numberNode
}

// evaluable returns a resolved expression as the term that the function evaluate takes.
func evaluable(e *node) *node {
	switch {
	case e.kind == unsupportedNode:
		return e.with("$number", &node{kind: textNode, name: e.name, span: e.span})
	case len(e.args) == 0:
		return e
	}
	args := make([]*node, len(e.args))
	for i, arg := range e.args {
		args[i] = evaluable(arg)
	}
	return e.withArgs(args)
}

// waits reports whether arithmetic is taken for a constraint, as it has an operand with no value yet.
// Prolog would throw an error, so any meaning will do, and this one lets the library run backwards.
// Where the user's operand is merely loose, Prolog's success shows that it is ground.
func (b *bindings) waits(goal *node, operands ...*node) bool {
	if goal.inLibrary {
		return !b.isGround(operands...)
	}
	return len(b.inMode(free, operands...)) > 0
}

func (w *walker) assignment(goal *node, b *branch, _ *sequel) []*branch {
	goal = b.resolved(goal)
	value := goal.args[0]
	e := goal.args[1]
	if w.want != asWritten && b.waits(goal, e) {
		b.await(term.Equal, goal)
	} else {
		b.makeGround(goal)
	}
	return w.assign(value, e, goal, b)
}

func (w *walker) assign(value, e, at *node, b *branch) []*branch {
	if !isPlain(e) {
		return b.add(&literal{kind: applying, function: "evaluate", args: []*node{value, evaluable(e)}, at: at})
	}
	l := &literal{kind: assigning, comparison: term.Equal, args: []*node{value, e}, at: at}
	l.mayMissFormula = w.mayGetFormula(at, b, e)
	return b.add(l)
}

func (w *walker) comparison(goal *node, b *branch, _ *sequel) []*branch {
	goal = b.resolved(goal)
	if w.want != asWritten && b.waits(goal, goal.args...) {
		b.await(comparisons[goal.name], goal)
	} else {
		b.makeGround(goal)
	}
	return w.compare(comparisons[goal.name], goal, b)
}

// compare adds the comparison of the two resolved expressions in a goal.
func (w *walker) compare(comparison term.Comparison, goal *node, b *branch) []*branch {
	if !isPlain(goal.args[0]) || !isPlain(goal.args[1]) {
		args := []*node{goal.with(comparisonNames[comparison]), evaluable(goal.args[0]), evaluable(goal.args[1])}
		return apply("holds", goal.with("true"), args, goal, b)
	}
	l := &literal{kind: evaluating, comparison: comparison, args: goal.args, at: goal}
	l.mayMissFormula = comparison == term.Equal && w.mayGetFormula(goal, b, goal.args...)
	return b.add(l)
}

func (w *walker) between(goal *node, b *branch, _ *sequel) []*branch {
	goal = b.resolved(goal)
	if isEndlessCount(goal) {
		refuse(goal.args[1], "between/3 up to "+goal.args[1].name+" is supported only before a cut: it never ends",
			"write the highest value that is needed")
	}
	for _, end := range goal.args[:2] {
		if !isPlain(end) {
			refuse(end, "an end of between/3 must be a 32-bit integer", "compute it with is first")
		}
	}
	value := goal.args[2]
	if !b.isGround(value) {
		w.choose(value, b)
	}
	b.makeGround(goal)
	return b.add(&literal{kind: ranging, args: []*node{value, goal.args[0], goal.args[1]}, at: goal})
}
