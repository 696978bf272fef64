package core

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Bindings says which variables of a rule have a value.
type Bindings []bool

// Knows reports whether every variable of e has a value.
func (b Bindings) Knows(e *Expr) bool {
	if e.Kind == Variable {
		return b[e.Var]
	}
	return b.KnowsAll(e.Args)
}

// KnowsAll reports whether every variable of exprs has a value.
func (b Bindings) KnowsAll(exprs []Expr) bool {
	for i := range exprs {
		if !b.Knows(&exprs[i]) {
			return false
		}
	}
	return true
}

// Touches reports whether some variable of exprs has a value.
func (b Bindings) Touches(exprs []Expr) bool {
	for i := range exprs {
		if e := &exprs[i]; e.Kind == Variable && b[e.Var] || b.Touches(e.Args) {
			return true
		}
	}
	return false
}

// Bind gives every variable of exprs a value.
func (b Bindings) Bind(exprs []Expr) {
	for i := range exprs {
		if e := &exprs[i]; e.Kind == Variable {
			b[e.Var] = true
		} else {
			b.Bind(e.Args)
		}
	}
}

// BindLiteral gives every variable of l a value.
func (b Bindings) BindLiteral(l *Literal) {
	l.EachVar(func(e *Expr) { b[e.Var] = true })
}

// Solves reports whether the value of e gives values to all its variables.
func (b Bindings) Solves(e *Expr) bool {
	return e.Kind != Operation || b.Inversion(e) != nil
}

// Inversion returns the operands that lead from an operation down to its only
// unknown, if each of them can be computed from the result and the other operand.
func (b Bindings) Inversion(e *Expr) []int {
	path, unknowns := b.pathToUnknown(e, nil)
	if unknowns != 1 {
		return nil
	}
	slices.Reverse(path)
	for _, operand := range path {
		if e.Kind != Operation || e.Arithmetic == ForwardArithmetic {
			return nil
		}
		inverse, exists := e.Op.Inverse(operand)
		// A factor that may be zero would leave the other one open.
		other := &e.Args[len(e.Args)-1-operand]
		if !exists || inverse.Op == term.Divide && (other.Kind != Ground || other.Term == term.SmallInt(0)) {
			return nil
		}
		e = &e.Args[operand]
	}
	return path
}

// pathToUnknown counts the unknowns in e. If there is one, it appends the way to it, from below.
func (b Bindings) pathToUnknown(e *Expr, path []int) (_ []int, unknowns int) {
	if e.Kind == Variable && !b[e.Var] {
		return path, 1
	}
	for i := range e.Args {
		var below int
		path, below = b.pathToUnknown(&e.Args[i], path)
		if below > 0 {
			path = append(path, i)
			unknowns += below
		}
	}
	return path, unknowns
}

// Ready reports whether a literal other than a positive atom can be evaluated.
func (b Bindings) Ready(l *Literal) bool {
	switch {
	case l.IsEquation():
		left := b.Knows(&l.Args[0])
		right := b.Knows(&l.Args[1])
		return left && right || left && b.Solves(&l.Args[1]) || right && b.Solves(&l.Args[0])
	case l.Enumerates():
		return b.KnowsAll(l.Args[1:])
	case l.Kind == Aggregates:
		_, ok := b.Assigned(l)
		return ok && b.KnowsAll(l.Args)
	}
	return b.KnowsAll(l.Args)
}

// NoGuard is the result of Assigned for an aggregate that only tests.
const NoGuard = -1

// Assigned returns the guard of an aggregate that receives its value. It reports
// false if some guard is neither known nor that variable.
func (b Bindings) Assigned(l *Literal) (int, bool) {
	guards := l.Aggregate.Guards
	assigned := NoGuard
	for i := range guards {
		if g := &guards[i]; !b.Knows(&g.Bound) && g.Comparison == term.Equal && l.Sign == Positive {
			assigned = i
			break
		}
	}
	for i := range guards {
		if g := &guards[i]; !b.Knows(&g.Bound) && (assigned == NoGuard || !g.Bound.Same(&guards[assigned].Bound)) {
			return NoGuard, false
		}
	}
	return assigned, true
}

// OnlyFeedsHead reports whether l is an equation or a function that would give a value to a
// variable that the rest of the body does not mention. That is best
// left for last. Occurrences is the result of the rule's method of that name.
func (b Bindings) OnlyFeedsHead(l *Literal, occurrences []int) bool {
	isLone := func(e Expr) bool { return e.Kind == Variable && !b[e.Var] && occurrences[e.Var] == 1 }
	return l.IsEquation() && slices.ContainsFunc(l.Args, isLone) || l.Kind == Applies && isLone(l.Args[0])
}
