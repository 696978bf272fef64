package prolog

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

type nodeKind uint8

const (
	callNode nodeKind = iota // a name, with or without arguments
	variableNode
	numberNode
	// otherNumberNode is a float, a rational or an integer past 32 bits. Its name is its text, with its sign.
	otherNumberNode
	textNode
	listNode // the last argument is the tail
)

// A node is a Prolog term as read: a clause is one too.
type node struct {
	kind   nodeKind
	name   string
	value  int32
	height int32
	// bracketed says that it is written name(arguments), not with an operator.
	bracketed bool
	args      []*node
	span      diag.Span
}

func (n *node) is(name string, arity int) bool {
	return n.kind == callNode && n.name == name && len(n.args) == arity
}

func (n *node) signature() signature { return signature{n.name, len(n.args)} }

func (s signature) String() string { return fmt.Sprintf("%s/%d", s.name, s.arity) }

// with returns a compound term in the place of n.
func (n *node) with(name string, args ...*node) *node {
	return &node{name: name, args: args, span: n.span}
}

// list returns the list of some items that ends in tail, in the place of n.
func (n *node) list(items []*node, tail *node) *node {
	if len(items) == 0 {
		return tail
	}
	return &node{kind: listNode, args: append(slices.Clip(items), tail), span: n.span}
}

// items returns the elements of a list, and whether all are written out.
func (n *node) items() ([]*node, bool) {
	if n.kind != listNode {
		return nil, n.is("[]", 0)
	}
	last := len(n.args) - 1
	return n.args[:last], n.args[last].is("[]", 0)
}

// and returns the conjunction of some goals, in the place of n.
func (n *node) and(goals ...*node) *node {
	if len(goals) == 0 {
		return n.with("true")
	}
	all := goals[len(goals)-1]
	for _, goal := range slices.Backward(goals[:len(goals)-1]) {
		all = n.with(",", goal, all)
	}
	return all
}

func (n *node) conjuncts() (goals []*node) {
	for ; n.is(",", 2); n = n.args[1] {
		goals = append(goals, n.args[0].conjuncts()...)
	}
	return append(goals, n)
}

func (n *node) headAndBody() (head, body *node) {
	if n.is(":-", 2) {
		return n.args[0], n.args[1]
	}
	return n, n.with("true")
}

// each calls visit for n and all its parts.
func (n *node) each(visit func(*node)) {
	visit(n)
	for _, arg := range n.args {
		arg.each(visit)
	}
}

// variables returns the first occurrence of each named variable.
func (n *node) variables() []*node {
	named, _ := variablesOf(n, func(string, int) bool { return true })
	return named
}

func (n *node) mentions() map[string]int {
	counts := map[string]int{}
	n.eachVariable(func(v *node) { counts[v.name]++ })
	return counts
}

// mapped returns a copy of n in which change has been applied to each part, from below.
func (n *node) mapped(change func(*node) *node) *node {
	result := *n
	result.args = make([]*node, len(n.args))
	for i, arg := range n.args {
		result.args[i] = arg.mapped(change)
	}
	return change(&result)
}
