package core

import "github.com/fp2ground/fp2ground/internal/term"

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

// Solves reports whether the value of e gives values to all its variables: it is
// a pattern, or linear in one occurrence of its only unknown.
func (b Bindings) Solves(e *Expr) bool {
	if e.Kind != Operation {
		return true
	}
	for e.Kind == Operation {
		unknown := b.Unknown(e)
		if unknown < 0 {
			return false
		}
		e = &e.Args[unknown]
	}
	return e.Kind == Variable && !b[e.Var]
}

// Unknown returns which operand of an operation can be computed from its result
// and its other operand, or -1.
func (b Bindings) Unknown(e *Expr) int {
	switch e.Op {
	case term.Negate, term.Complement:
		return 0
	case term.Add, term.Subtract, term.Multiply:
		for _, known := range [...]int{1, 0} {
			other := &e.Args[known]
			if e.Op == term.Multiply && (other.Kind != Ground || other.Term == term.SmallInt(0)) {
				continue
			}
			if b.Knows(other) {
				return 1 - known
			}
		}
	}
	return -1
}

// Ready reports whether a literal other than a positive atom can be evaluated.
func (b Bindings) Ready(l *Literal) bool {
	switch {
	case l.IsEquation():
		left, right := b.Knows(&l.Args[0]), b.Knows(&l.Args[1])
		return left && right || left && b.Solves(&l.Args[1]) || right && b.Solves(&l.Args[0])
	case l.Kind == Range:
		return b.KnowsAll(l.Args[1:])
	case l.Kind == Fold:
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
		if g := &guards[i]; !b.Knows(&g.Bound) && g.Relation == term.Equal && l.Sign == Positive {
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

// OnlyFeedsHead reports whether l is an equation that would give a value to a
// variable that the rest of the body does not mention. Such an equation is best
// left for last. Occurrences is the result of the rule's method of that name.
func (b Bindings) OnlyFeedsHead(l *Literal, occurrences []int) bool {
	if !l.IsEquation() {
		return false
	}
	for i := range l.Args {
		if e := &l.Args[i]; e.Kind == Variable && !b[e.Var] && occurrences[e.Var] == 1 {
			return true
		}
	}
	return false
}
