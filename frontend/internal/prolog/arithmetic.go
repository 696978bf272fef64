package prolog

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

var arithmetic = map[signature]term.Op{
	{"+", 2}: term.Add, {"-", 2}: term.Subtract, {"*", 2}: term.Multiply, {"//", 2}: term.Divide,
	{"rem", 2}: term.Remainder, {"mod", 2}: term.Modulo, {"**", 2}: term.ExactPower, {"^", 2}: term.ExactPower,
	{`/\`, 2}: term.And, {`\/`, 2}: term.Or, {"xor", 2}: term.Xor, {"min", 2}: term.Least, {"max", 2}: term.Greatest,
	{`\`, 1}: term.Complement, {"abs", 1}: term.Absolute,
}

// evaluating holds the goals whose arguments are arithmetic.
var evaluating = map[string]bool{"is": true, "=:=": true, `=\=`: true, "<": true, "=<": true, ">": true, ">=": true}

// holdsFormula reports whether a clause has a term such as X+1 outside its
// arithmetic. Such a term could reach arithmetic as the value of a variable.
func holdsFormula(n *node) bool {
	if n.kind == callNode && (evaluating[n.name] || n.is(":-", 1)) {
		return false
	}
	isOperand := func(arg *node) bool { return arg.kind == variableNode || arg.kind == numberNode }
	if n.kind == callNode && len(n.args) > 0 && term.IsEvaluable(n.name, len(n.args)) &&
		isOperand(n.args[0]) && isOperand(n.args[len(n.args)-1]) {
		return true
	}
	return slices.ContainsFunc(n.args, holdsFormula)
}

// operation returns Prolog's arithmetic. Solving "3 is E" for E would pass over
// the formulas that an earlier goal gives E, so then it must wait for that goal.
func (t *translator) operation(op term.Op, n *node, args ...core.Expr) core.Expr {
	e := core.Expr{Kind: core.Operation, Op: op, Args: args, Span: n.span, Prolog: true}
	if t.hasFormulas {
		n.eachVariable(func(v *node) {
			first, inBody := t.firstInBody[v.name]
			e.Forward = e.Forward || inBody && first < n.span.Start
		})
	}
	return e
}

// integer translates arithmetic, whose value must be an integer even if it is a lone variable.
func (t *translator) integer(n *node) core.Expr {
	e := t.expression(n)
	if e.Kind == core.Variable {
		return t.operation(term.Add, n, e, core.Const(term.SmallInt(0)))
	}
	return e
}

func (t *translator) expression(n *node) core.Expr {
	op, known := arithmetic[signature{n.name, len(n.args)}]
	switch {
	case n.kind == variableNode || n.kind == numberNode:
		return t.data(n)
	case n.is("+", 1):
		return t.expression(n.args[0])
	case n.is("-", 1):
		return t.operation(term.Subtract, n, core.Const(term.SmallInt(0)), t.expression(n.args[0]))
	case n.is("/", 2):
		refuse(n, "/ can give floats, which are not supported", "use // for integer division")
	case n.is("inf", 0) || n.is("infinite", 0):
		refuse(n, n.name+" is not supported: numbers are 32-bit integers", "write the highest value that is needed")
	case !known || n.kind != callNode:
		refuse(n, fmt.Sprintf("%s/%d is not integer arithmetic, and floats are not supported", n.name, len(n.args)),
			`the functions are + - * // mod rem ** ^ abs min max /\ \/ xor \`)
	}
	args := make([]core.Expr, len(n.args))
	for i, arg := range n.args {
		args[i] = t.expression(arg)
	}
	return t.operation(op, n, args...)
}
