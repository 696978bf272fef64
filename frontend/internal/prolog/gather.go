package prolog

import (
	"maps"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// gatherName is the plain goal for an aggregate: its function, its tuple as a list, its goal and its value.
const gatherName = "$gather"

var gatherFunctions = map[string]core.Function{
	"bag": core.List, "set": core.List, "count": core.Count, "sum": core.Sum, "min": core.Min, "max": core.Max,
}

// gather returns the plain goal that gives result the value of a function over the solutions of a goal.
// Solutions are told apart by all their variables, and for "set" by the template alone.
func (w *walker) gather(at *node, function string, template, goal, result *node) *node {
	both := at.with(",", template, goal)
	w.requireSettled(both, at.name)
	shared := w.groundVariables(both)
	own := w.renamed(both, w.isFree)
	inner := w.branch()
	inner.inClause = own.mentions()
	plain := inner.goal(own.args[1])

	tuple := []*node{own.args[0]}
	if function != "set" {
		tuple = append(tuple, slices.DeleteFunc(inner.groundVariables(own.args[1]), w.isGround)...)
	}
	value := w.fresh(at)
	name := w.hiddenName(at.signature().String())
	body := at.with(gatherName, at.with(function), at.with("", tuple...), plain, value)
	w.clause(at.with(":-", at.with(name, append(slices.Clip(shared), value)...), body))
	w.bind(result)
	return at.with(name, append(slices.Clip(shared), result)...)
}

func (w *walker) findAll(n *node) *node { return w.gather(n, "bag", n.args[0], n.args[1], n.args[2]) }

// setOf gives one list for each value of the variables that are neither in the template nor before a ^.
func (w *walker) setOf(n *node) *node {
	n = w.renamed(n, func(*node) bool { return false })
	local := n.args[0].mentions()
	goal := n.args[1]
	for ; goal.is("^", 2); goal = goal.args[1] {
		maps.Copy(local, goal.args[0].mentions())
	}
	var goals []*node
	isGroup := func(v *node) bool { return local[v.name] == 0 && !w.isGround(v) }
	if slices.ContainsFunc(goal.variables(), isGroup) {
		isUnboundLocal := func(v *node) bool { return local[v.name] > 0 && !w.isGround(v) }
		goals = append(goals, w.goal(w.renamed(goal, isUnboundLocal)))
	}
	goals = append(goals, w.gather(n, strings.TrimSuffix(n.name, "of"), n.args[0], goal, n.args[2]))
	return n.and(append(goals, n.with(`\==`, n.args[2], n.with("[]")))...)
}

func (w *walker) aggregateAll(n *node) *node {
	what := n.args[0]
	goal := n.args[1]
	switch {
	case what.is("count", 0):
		return w.gather(n, "count", n.with("[]"), goal, n.args[2])
	case what.is("bag", 1) || what.is("set", 1):
	case !what.is("sum", 1) && !what.is("min", 1) && !what.is("max", 1):
		refuse(what, "aggregate_all/3 is not supported with "+what.signature().String(),
			"use count, sum(E), min(E), max(E), bag(T) or set(T)")
	default:
		value := w.fresh(n)
		return w.gather(n, what.name, value, n.and(goal, n.with("is", value, what.args[0])), n.args[2])
	}
	return w.gather(n, what.name, what.args[0], goal, n.args[2])
}

// aggregate translates the body that gather makes.
func (t *translator) aggregate(n *node) syntax.Body {
	value := t.data(n.args[3])
	a := syntax.Aggregate{
		Function: gatherFunctions[n.args[0].name],
		Guards:   []core.Guard{{Comparison: term.Equal, Bound: value}},
		Span:     n.span,
	}
	var tuple []core.Expr
	for _, part := range n.args[1].args {
		tuple = append(tuple, t.data(part))
	}
	for _, condition := range t.alternatives(n.args[2]) {
		a.Elements = append(a.Elements, syntax.Element{Tuple: tuple, Condition: condition})
	}
	body := syntax.Body{Aggregates: []syntax.Aggregate{a}}
	// With no solution there is no least or greatest, where clingo has #sup and #inf.
	if a.Function == core.Min || a.Function == core.Max {
		body.Literals = []syntax.Literal{{
			Kind: syntax.TypeTest, Class: term.ClassOf(term.Integer), Terms: []core.Expr{value}, Span: n.span,
		}}
	}
	return body
}
