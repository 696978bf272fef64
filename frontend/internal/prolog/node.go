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
	// unsupportedNode is a float, a rational, an integer past 32 bits, or quotedNil. Its name is its
	// text, with its sign. It is refused only where a query needs it as a term.
	unsupportedNode
	textNode
	listNode // the last argument is the tail
)

// A node is a Prolog term as read: a clause is one too.
type node struct {
	kind nodeKind
	// bracketed says that it is written name(arguments), not with an operator.
	bracketed bool
	// closed says that it is known to have no variables, so that no walk need enter it.
	closed bool
	// inLibrary says that, as a goal, it means the built-in predicate even if the program defines its own.
	inLibrary bool
	value     int32
	height    int32
	name      string
	args      []*node
	span      diag.Span
}

type signature struct {
	name  string
	arity int
}

func (s signature) String() string { return fmt.Sprintf("%s/%d", s.name, s.arity) }

func (n *node) signature() signature { return signature{n.name, len(n.args)} }

func (n *node) is(name string, arity int) bool {
	return n.kind == callNode && n.name == name && len(n.args) == arity
}

func (n *node) isVariable() bool { return n.kind == variableNode }

// with returns a compound term in the place of n.
func (n *node) with(name string, args ...*node) *node {
	return &node{name: name, args: args, span: n.span}
}

// builtIn is with for a goal that the program's own definitions must not capture.
func (n *node) builtIn(name string, args ...*node) *node {
	goal := n.with(name, args...)
	goal.inLibrary = true
	return goal
}

// withArgs returns a copy of n with other arguments.
func (n *node) withArgs(args []*node) *node {
	result := *n
	result.args = args
	result.closed = false
	return &result
}

// integer returns a number in the place of n.
func (n *node) integer(value int) *node {
	return &node{kind: numberNode, value: int32(value), closed: true, span: n.span}
}

// list returns the list of some items that ends in tail, in the place of n.
func (n *node) list(items []*node, tail *node) *node {
	if len(items) == 0 {
		return tail
	}
	return &node{kind: listNode, args: append(slices.Clip(items), tail), span: n.span}
}

// items returns the elements of a list, and whether all are written out.
func (n *node) items() (items []*node, proper bool) {
	for ; n.kind == listNode; n = n.args[len(n.args)-1] {
		items = append(items, n.args[:len(n.args)-1]...)
	}
	return items, n.is("[]", 0)
}

// consName is the functor of a list's cells.
const consName = "[|]"

// asCompound returns a list as its first cell, and any other term as it is.
func (n *node) asCompound() *node {
	if n.kind != listNode {
		return n
	}
	tail := n.args[1]
	if len(n.args) > 2 {
		tail = &node{kind: listNode, args: n.args[1:], closed: n.closed, span: n.span}
	}
	return n.with(consName, n.args[0], tail)
}

// and returns the conjunction of some goals, in the place of n.
func (n *node) and(goals ...*node) *node {
	if len(goals) == 0 {
		return n.builtIn("true")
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
	return n, n.builtIn("true")
}

// each calls visit for n and all its parts.
func (n *node) each(visit func(*node)) {
	visit(n)
	for _, arg := range n.args {
		arg.each(visit)
	}
}

func (n *node) eachVariable(visit func(*node)) {
	if n.isVariable() {
		visit(n)
	}
	for i := 0; i < len(n.args) && !n.closed; i++ {
		n.args[i].eachVariable(visit)
	}
}

// markClosed finds the parts of a term that have no variables, and reports whether n is one.
func (n *node) markClosed() bool {
	closed := !n.isVariable()
	for _, arg := range n.args {
		closed = arg.markClosed() && closed
	}
	n.closed = closed
	return closed
}

// substituted returns n with a term in the place of each variable.
func (n *node) substituted(value func(variable *node) *node) *node {
	switch {
	case n.isVariable():
		return value(n)
	case n.closed || len(n.args) == 0:
		return n
	}
	args := make([]*node, len(n.args))
	for i, arg := range n.args {
		args[i] = arg.substituted(value)
	}
	return n.withArgs(args)
}

// movedTo returns a copy of n that messages place at a span.
func (n *node) movedTo(span diag.Span) *node {
	result := *n
	result.span = span
	result.args = make([]*node, len(n.args))
	for i, arg := range n.args {
		result.args[i] = arg.movedTo(span)
	}
	return &result
}

func refuse(n *node, message, hint string) {
	diag.Abort(diag.Errorf(n.span, "%s", message).Hintf("%s", hint))
}
