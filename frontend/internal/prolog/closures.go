package prolog

import "slices"

// A closure is never a value at run time. It is part of the shape of a call, so that
// each predicate that takes one gets a version in which the goal is known from the source.

// closurePlaces holds the arguments that are called as goals. It goes by
// names alone, as a closure has fewer arguments than its predicate.
type closurePlaces struct {
	places map[closurePlace]bool
	// userNames holds the names of the program's predicates.
	userNames map[string]bool
}

type closurePlace struct {
	name      string
	inLibrary bool
	argument  int
}

// calledArguments holds the closures of the built-ins.
var calledArguments = map[string][]int{
	",": {0, 1}, ";": {0, 1}, "|": {0, 1}, "->": {0, 1}, "*->": {0, 1}, `\+`: {0}, "not": {0}, "{}": {0},
	"call": {0}, "phrase": {0}, ">>": {1}, ":": {1}, "findall": {1}, "setof": {1}, "bagof": {1},
	"$count": {0}, "$sum": {1}, "$max": {1}, "$min": {1}, "$set": {1}, "$position": {0}, "$lengthAndAll": {1},
}

func findClosurePlaces(predicates []*predicate) *closurePlaces {
	c := &closurePlaces{map[closurePlace]bool{}, map[string]bool{}}
	for name, arguments := range calledArguments {
		for _, argument := range arguments {
			c.places[closurePlace{name, true, argument}] = true
		}
	}
	for _, pred := range predicates {
		c.userNames[pred.name] = c.userNames[pred.name] || !pred.inLibrary
	}
	for count := -1; count != len(c.places); {
		count = len(c.places)
		for _, pred := range predicates {
			for i := 0; pred.hasRules() && i < len(pred.clauses); i++ {
				c.addPlacesOf(pred, pred.clauses[i])
			}
		}
	}
	return c
}

func (c *closurePlaces) addPlacesOf(pred *predicate, clause *node) {
	head, body := clause.headAndBody()
	c.eachCalledVariable(body, func(called *node) {
		for i, arg := range head.args {
			arg.eachVariable(func(v *node) {
				if v.name == called.name {
					c.places[closurePlace{pred.name, pred.inLibrary, i}] = true
				}
			})
		}
	})
}

func (c *closurePlaces) eachCalledVariable(goal *node, visit func(*node)) {
	if goal.isVariable() {
		visit(goal)
	}
	for i := 0; i < len(goal.args) && !goal.closed; i++ {
		isOwn := c.userNames[goal.name] && !goal.inLibrary && c.places[closurePlace{goal.name, false, i}]
		// The program may define a name with another arity than the library's.
		if isOwn || c.places[closurePlace{goal.name, true, i}] && !c.hidesLibrary(goal) {
			c.eachCalledVariable(goal.args[i], visit)
		}
	}
}

func (c *closurePlaces) hidesLibrary(goal *node) bool {
	return c.userNames[goal.name] && !goal.inLibrary && calledArguments[goal.name] == nil
}

func (c *closurePlaces) takes(pred *predicate, argument int) bool {
	return c.places[closurePlace{pred.name, pred.inLibrary, argument}]
}

// callClosure expands call/N.
func (w *walker) callClosure(goal *node, b *branch) *node {
	closure := b.resolved(goal.args[0])
	more := goal.args[1:]
	switch {
	case closure.kind != callNode:
		refuse(goal, "calling a variable is not supported: the goal must be known from the source",
			"write the predicate's name here, or pass it down as an argument")
	case closure.is(":", 2):
		return goal.builtIn("call", append([]*node{w.qualified(closure, b)}, more...)...)
	case closure.is(">>", 2):
		return w.lambdaApplied(closure, more, b)
	}
	return scoped(withCalls(closure.withArgs(slices.Concat(closure.args, more))))
}

// lambdaApplied returns the goal for "Shared/[Parameters]>>Body" with some arguments.
func (w *walker) lambdaApplied(lambda *node, args []*node, b *branch) *node {
	// Each call works on a copy, which must not be made of a term that is only partly known.
	lambda = w.ownCopy(lambda, &b.bindings)
	shared, list := partsOfLambda(lambda)
	isCopied := func(v *node) bool { return b.modeOf(v) == loose && !b.mentions(v, shared) }
	if v := b.find(isCopied, lambda); v != nil {
		b.refuseLoose(v, lambda, ">>")
	}
	parameters, isList := list.items()
	if !isList || len(parameters) > len(args) {
		refuse(lambda, "this form of >> is not supported", "write [X,...]>>Goal, with one parameter for each argument")
	}
	var goals []*node
	for i, parameter := range parameters {
		goals = append(goals, parameter.builtIn("=", args[i], parameter))
	}
	body := lambda.builtIn("call", append([]*node{lambda.args[1]}, args[len(parameters):]...)...)
	return lambda.and(append(goals, body)...)
}

func partsOfLambda(lambda *node) (shared, parameters *node) {
	if front := lambda.args[0]; front.is("/", 2) {
		return front.args[0], front.args[1]
	}
	return lambda.with("[]"), lambda.args[0]
}

// ownCopy returns a resolved lambda with new variables for its free ones, but for the shared ones and those in others.
func (m *mint) ownCopy(lambda *node, b *bindings, others ...*node) *node {
	shared, _ := partsOfLambda(lambda)
	return m.renamed(lambda, func(v *node) bool {
		return b.modeOf(v) == free && !b.mentions(v, shared) && !b.mentions(v, others...)
	})
}

// compilesLambdasOf reports whether SWI-Prolog compiles a lambda of a clause. It does
// once library(yall) is imported, where it knows that an argument is a closure.
func (p *program) compilesLambdasOf(clause *node) (compiles bool) {
	if !p.imports("yall") {
		return false
	}
	clause.each(func(n *node) { compiles = compiles || n.name == "call" && len(n.args) > 0 && n.args[0].is(">>", 2) })
	return compiles || p.imports("apply") || p.imports("apply_macros") || p.importsConstraints()
}

// refuseGlobalVariables refuses a predicate if a lambda in its clause uses
// a variable from outside. A compiled one loses the value of that.
func refuseGlobalVariables(pred *predicate, clause *node) {
	outside := map[string]bool{}
	var lambdas []*node
	for open := []*node{clause}; len(open) > 0; open = open[1:] {
		switch n := open[0]; {
		case n.is(">>", 2):
			lambdas = append(lambdas, n)
		case n.isVariable():
			outside[n.name] = !n.isAnonymous()
		default:
			open = append(open, n.args...)
		}
	}
	scratch := newBindings()
	for _, lambda := range lambdas {
		shared, parameters := partsOfLambda(lambda)
		_, isLambda := parameters.items() // >> is also a shift
		isGlobal := func(v *node) bool { return outside[v.name] && !scratch.mentions(v, shared) }
		if v := scratch.find(isGlobal, lambda); isLambda && v != nil {
			pred.problem = func(*node) {
				refuse(v, "with library(yall) imported, SWI-Prolog may not pass "+v.name+" into this lambda",
					"write "+v.name+"/[...]>>Goal, or leave out the import")
			}
		}
	}
}

// withOwnLambdas returns a closure whose lambdas have free variables of their own, which are then void.
// They still share those of the call's other arguments, which the callee may bind before it calls them.
func (m *mint) withOwnLambdas(closure *node, others []*node, b *bindings) *node {
	closure = b.follow(closure)
	switch {
	case closure.is(">>", 2):
		return m.ownCopy(b.resolved(closure), b, others...)
	case closure.closed || len(closure.args) == 0:
		return closure
	}
	args := make([]*node, len(closure.args))
	for i, arg := range closure.args {
		args[i] = m.withOwnLambdas(arg, slices.Concat(others, closure.args[:i], closure.args[i+1:]), b)
	}
	return closure.withArgs(args)
}

// withCalls returns a body in which each variable that stands as a goal is called,
// so that a cut in its value stays inside.
func withCalls(body *node) *node {
	switch {
	case body.isVariable():
		return body.builtIn("call", body)
	case body.is(",", 2):
		return withFilling(body.withArgs([]*node{withCalls(body.args[0]), withCalls(body.args[1])}))
	case isDisjunction(body) || body.is("->", 2) || body.is("*->", 2):
		return body.withArgs([]*node{withCalls(body.args[0]), withCalls(body.args[1])})
	}
	return body
}
