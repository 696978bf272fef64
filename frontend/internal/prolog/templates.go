package prolog

import (
	"cmp"
	_ "embed"
	"slices"
	"sync"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

//go:embed templates.pl
var templateText string

// templates holds the clauses of templates.pl.
var templates = sync.OnceValue(func() map[signature][]*node {
	file := new(diag.Files).Add("<templates>", templateText)
	bySignature := map[signature][]*node{}
	for _, c := range readLibrary(file) {
		head, _ := c.headAndBody()
		bySignature[head.signature()] = append(bySignature[head.signature()], c)
	}
	return bySignature
})

// instance returns a template in the place of a goal, with some of its variables replaced and the others fresh.
func (t *translator) instance(template, at *node, values map[string]*node) *node {
	own := t.renamed(template, func(v *node) bool { return values[v.name] == nil })
	return own.mapped(func(part *node) *node {
		part.span = at.span
		if part.kind == variableNode && values[part.name] != nil {
			return values[part.name]
		}
		return part
	})
}

// byTemplate replaces a goal by the body of its first template whose needs are met.
func (w *walker) byTemplate(n *node) *node {
	n = w.renamed(n, func(*node) bool { return false })
	for _, template := range templates()[n.signature()] {
		values := map[string]*node{}
		for i, parameter := range template.args[0].args {
			values[parameter.name] = n.args[i]
		}
		goals := w.instance(template.args[1], n, values).conjuncts()
		if goals[0].name != "needs" {
			return w.goal(n.and(goals...))
		}
		if w.isGround(goals[0]) {
			return w.goal(n.and(goals[1:]...))
		}
	}
	refuse(n, n.signature().String()+" is not supported with these arguments unbound",
		"it takes apart what is known, or builds from parts that are")
	return nil
}

// applied returns the goal that a closure becomes with more arguments.
func (w *walker) applied(closure *node, more []*node) *node {
	switch {
	case closure.kind != callNode:
		refuse(closure, "calling a variable is not supported: the goal must be known from the source",
			"write the predicate's name here")
	case !closure.is(">>", 2):
		return closure.with(closure.name, slices.Concat(closure.args, more)...)
	}
	// A lambda is copied for each call.
	lambda := w.renamed(closure, func(v *node) bool { return !w.isGround(v) })
	parameters, proper := lambda.args[0].items()
	if !proper || len(parameters) != len(more) {
		refuse(closure, "this form of >> is not supported", "write [X,...]>>Goal, with one parameter for each argument")
	}
	values := map[string]*node{}
	var goals []*node
	for i, parameter := range parameters {
		if w.isFree(parameter) && lambda.args[0].mentions()[parameter.name] == 1 {
			values[parameter.name] = more[i]
		} else {
			goals = append(goals, closure.with("=", parameter, more[i]))
		}
	}
	return closure.and(append(goals, lambda.args[1])...).mapped(func(part *node) *node {
		if part.kind == variableNode {
			return cmp.Or(values[part.name], part)
		}
		return part
	})
}

func (w *walker) callClosure(n *node) *node {
	n = w.renamed(n, func(*node) bool { return false })
	return w.goal(w.applied(n.args[0], n.args[1:]))
}

// overLists defines a copy of maplist or its kin for one closure.
// The closure's variables take the place of the closure.
func (w *walker) overLists(n *node) *node {
	closure := w.renamed(n.args[0], func(*node) bool { return false })
	passed := closure.variables()
	switch {
	case closure.kind != callNode:
		w.applied(closure, nil)
	case closure.is(">>", 2):
		passed = w.groundVariables(closure)
	}
	name := w.hiddenName(n.signature().String())
	specialised := func(goal *node) *node { return goal.with(name, slices.Concat(passed, goal.args[1:])...) }
	call := specialised(n)
	for _, template := range templates()[n.signature()] {
		own := template.mapped(func(part *node) *node {
			if part.kind == callNode && part.signature() == n.signature() {
				part.name = name
			}
			return part
		})
		c := w.instance(own, n, map[string]*node{"Goal": closure}).mapped(func(part *node) *node {
			if part.name == name {
				return specialised(part)
			}
			return part
		})
		w.clauses[call.signature()] = append(w.clauses[call.signature()], c)
	}
	w.sensitive[call.signature()] = true
	return w.call(call)
}

// memberCheck leaves a test to the library. With unbound variables, only the first match counts.
func (w *walker) memberCheck(n *node) *node {
	if w.isLogical || w.isGround(n.args[0]) {
		return w.call(n)
	}
	return w.overLists(n.with(n.name, n.with("=", n.args[0]), n.args[1]))
}
