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

// holdsFormula reports whether a clause has one, or could build one.
func holdsFormula(n *node) bool {
	if isArithmetic(n) || n.is(":-", 1) {
		return false
	}
	return isFormula(n) || n.is("=..", 2) || slices.ContainsFunc(n.args, holdsFormula)
}

// mayGetFormula reports whether some operands of the user's arithmetic have a variable that could hold one.
func (p *program) mayGetFormula(goal *node, b *branch, operands ...*node) bool {
	return p.hasFormulas && !goal.inLibrary && len(b.unbound(operands...)) > 0
}

type argument struct {
	pred  *predicate
	place int
}

// evaluateFormulas writes eval(X) for each operand X that the source shows may hold a formula.
func (p *program) evaluateFormulas() {
	var open []argument
	gets := map[argument]bool{}
	passOn := func(goal *node, isPassed func(*node) bool) {
		pred := p.predicates[goal.signature()]
		for i := 0; goal.kind == callNode && pred != nil && i < len(goal.args); i++ {
			if a := (argument{pred, i}); isPassed(goal.args[i]) && !gets[a] {
				gets[a] = true
				open = append(open, a)
			}
		}
	}
	// A call that no query reaches must not cost the others their proofs.
	p.eachTermReached(p.queries, func(goal *node) { passOn(goal, isFormula) })
	for ; len(open) > 0; open = open[1:] {
		for i, clause := range open[0].pred.clauses {
			head, body := clause.headAndBody()
			parameter := head.args[open[0].place]
			if !parameter.isVariable() || parameter.isAnonymous() || clause == head {
				continue
			}
			isParameter := func(n *node) bool { return n.isVariable() && n.name == parameter.name }
			body.each(func(goal *node) { passOn(goal, isParameter) })
			evaluated := func(goal *node) *node { return withEval(goal, isParameter) }
			open[0].pred.clauses[i] = withArithmetic(clause, evaluated)
		}
	}
	for _, pred := range p.inOrder {
		for i, clause := range pred.clauses {
			pred.clauses[i] = evaluatingWholes(clause)
		}
	}
	for i, query := range p.queries {
		p.queries[i] = evaluatingWholes(query)
	}
}

// evaluatingWholes handles "parse(E), V is E": a variable that is all
// that is/2 evaluates, and that no other arithmetic reads, is meant as a formula.
func evaluatingWholes(clause *node) *node {
	if !clause.is(":-", 2) && !clause.is("?-", 1) {
		return clause
	}
	uses := map[string]int{}
	withArithmetic(clause, func(goal *node) *node {
		goal.eachVariable(func(v *node) { uses[v.name]++ })
		return goal
	})
	return withArithmetic(clause, func(goal *node) *node {
		isWhole := func(v *node) bool { return goal.name == "is" && v == goal.args[1] && uses[v.name] == 1 }
		return withEval(goal, isWhole)
	})
}

// goalArguments holds the arguments that are goals, of the built-ins that take any. Elsewhere X < Y is data.
var goalArguments = map[signature][]int{
	{":-", 2}: {1}, {"?-", 1}: {0}, {",", 2}: {0, 1}, {";", 2}: {0, 1}, {"->", 2}: {0, 1}, {"*->", 2}: {0, 1},
	{`\+`, 1}: {0}, {"not", 1}: {0}, {"once", 1}: {0}, {"ignore", 1}: {0}, {"forall", 2}: {0, 1},
	{"findall", 3}: {1}, {"aggregate_all", 3}: {1},
}

// withArithmetic returns a clause with each of its arithmetic goals changed.
func withArithmetic(goal *node, change func(*node) *node) *node {
	if isArithmetic(goal) {
		return change(goal)
	}
	places := goalArguments[goal.signature()]
	if places == nil || goal.kind != callNode {
		return goal
	}
	args := slices.Clone(goal.args)
	for _, i := range places {
		args[i] = withArithmetic(args[i], change)
	}
	return goal.withArgs(args)
}

// withEval returns an arithmetic goal with eval(X) for some of its operands.
func withEval(goal *node, mayBeFormula func(*node) bool) *node {
	args := slices.Clone(goal.args)
	for i, arg := range args {
		if goal.name == "is" && i == 0 {
			continue
		}
		args[i] = arg.substituted(func(v *node) *node {
			if mayBeFormula(v) {
				return v.with("eval", v)
			}
			return v
		})
	}
	return goal.withArgs(args)
}
