package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A formula is a term such as N-1 that stands outside arithmetic. Prolog evaluates it when
// it gets there as the value of a variable. The matcher refuses that, as its proofs and its
// solving of equations take operands for integers. So where the source shows that an argument
// gets a formula, the arithmetic on it goes to the function evaluate instead.

func isArithmetic(goal *node) bool {
	_, isComparison := comparisons[goal.name]
	return goal.kind == callNode && len(goal.args) == 2 && (isComparison || goal.name == "is") || isConstraint(goal)
}

func isFormula(n *node) bool {
	isOther := func(arg *node) bool { return !arg.isVariable() && arg.kind != numberNode && !isFormula(arg) }
	return n.kind == callNode && len(n.args) > 0 && term.IsEvaluable(n.name, len(n.args)) &&
		!slices.ContainsFunc(n.args, isOther)
}

// holdsFormula reports whether a clause has one.
func holdsFormula(n *node) bool {
	if isArithmetic(n) || n.is(":-", 1) {
		return false
	}
	return isFormula(n) || slices.ContainsFunc(n.args, holdsFormula)
}

type argument struct {
	pred  *predicate
	place int
}

// evaluateFormulas writes eval(X) for each operand X that may be given a formula as an argument.
func (p *program) evaluateFormulas() {
	var open []argument
	gets := map[argument]bool{}
	passOn := func(body *node, isPassed func(*node) bool) {
		body.each(func(goal *node) {
			pred := p.predicates[goal.signature()]
			for i := 0; goal.kind == callNode && pred != nil && i < len(goal.args); i++ {
				if a := (argument{pred, i}); isPassed(goal.args[i]) && !gets[a] {
					gets[a] = true
					open = append(open, a)
				}
			}
		})
	}
	for _, query := range p.queries {
		passOn(query, isFormula)
	}
	for _, pred := range p.inOrder {
		for _, clause := range pred.clauses {
			_, body := clause.headAndBody()
			passOn(body, isFormula)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		for i, clause := range open[0].pred.clauses {
			head, body := clause.headAndBody()
			parameter := head.args[open[0].place]
			if !parameter.isVariable() || clause == head {
				continue
			}
			isParameter := func(n *node) bool { return n.isVariable() && n.name == parameter.name }
			passOn(body, isParameter)
			open[0].pred.clauses[i] = clause.withArgs([]*node{head, withEvaluated(body, isParameter)})
		}
	}
}

// withEvaluated returns a goal with eval(X) for some variables in its arithmetic.
func withEvaluated(goal *node, mayBeFormula func(*node) bool) *node {
	if goal.closed || len(goal.args) == 0 {
		return goal
	}
	args := slices.Clone(goal.args)
	for i, arg := range args {
		switch {
		case !isArithmetic(goal):
			args[i] = withEvaluated(arg, mayBeFormula)
		case goal.name != "is" || i == 1:
			args[i] = arg.substituted(func(v *node) *node {
				if mayBeFormula(v) {
					return v.with("eval", v)
				}
				return v
			})
		}
	}
	return goal.withArgs(args)
}
