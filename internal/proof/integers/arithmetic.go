package integers

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Arithmetic is what some literals of a rule say about the values of its terms.
// A term that is no integer has the value zero here.
type Arithmetic struct {
	linear.System
	*Variables
	// parts holds the operations that are not linear. They are the unknowns after the variables.
	parts []*core.Expr
}

// Arithmetic returns what follows from the given literals, in a rule called in the given pattern.
func (s *Sorts) Arithmetic(
	rule *core.Rule, given []*core.Literal, pattern plan.CallPattern, work *linear.Work,
) *Arithmetic {
	a := &Arithmetic{System: linear.System{Work: work}, Variables: s.Variables(rule, given, pattern)}
	for v, sort := range a.sorts {
		a.assumeSort(linear.Unknown(v).Form(), sort)
	}
	for _, l := range given {
		if l.Kind == core.Range || l.IsEquation() ||
			l.Kind == core.Compare && max(a.Of(&l.Args[0]), a.Of(&l.Args[1])) <= Integer {
			for _, fact := range l.Inequalities(a.Value) {
				a.Assume(fact)
			}
		}
	}
	return a
}

func (a *Arithmetic) assumeSort(value linear.Form, sort Sort) {
	switch sort {
	case Positive:
		a.Assume(value.Shift(-1))
	case Natural:
		a.Assume(value)
	}
}

// Value returns the value of e.
func (a *Arithmetic) Value(e *core.Expr) linear.Form {
	return e.Linear(a.program.Terms.Store, a.part)
}

// maxParts bounds the operations that get an unknown, as each is compared with the others.
const maxParts = 64

func (a *Arithmetic) part(e *core.Expr) linear.Form {
	if e.Kind != core.Operation {
		return linear.Number(0)
	}
	i := slices.IndexFunc(a.parts, e.Same)
	switch {
	case i >= 0:
		return linear.Unknown(len(a.sorts) + i).Form()
	case len(a.parts) == maxParts:
		return linear.Form{Spoilt: true}
	}
	result := linear.Unknown(len(a.sorts) + len(a.parts)).Form()
	a.parts = append(a.parts, e)
	a.assumeSort(result, a.Of(e))
	for _, fact := range a.boundsOf(e, result) {
		a.Assume(fact)
	}
	return result
}

// boundsOf returns linear facts about the result r of an operation.
func (a *Arithmetic) boundsOf(e *core.Expr, r linear.Form) (facts []linear.Form) {
	left := &e.Args[0]
	right := &e.Args[len(e.Args)-1]
	x, y := a.Value(left), a.Value(right)
	when := func(condition bool, forms ...linear.Form) {
		if condition {
			facts = append(facts, forms...)
		}
	}
	natural := a.Of(left) <= Natural
	positive := a.Of(right) == Positive
	switch e.Op {
	case term.Remainder, term.Modulo:
		when(positive, y.Minus(r).Shift(-1), y.Plus(r).Shift(-1))
		when(positive && natural, x.Minus(r))
	case term.Divide:
		when(positive && natural, x.Minus(r))
		if k := y.Constant; positive && y.IsConstant() {
			lost := x.PlusTimes(-k, r)
			when(true, lost.Shift(k-1), lost.Times(-1).Shift(k-1))
			when(natural, lost)
		}
	case term.Multiply:
		when(natural && positive, r.Minus(x))
		when(a.Of(left) == Positive && a.Of(right) <= Natural, r.Minus(y))
	case term.Absolute:
		when(true, r.Minus(x), r.Plus(x))
	case term.Least:
		when(true, x.Minus(r), y.Minus(r))
	case term.Greatest:
		when(true, r.Minus(x), r.Minus(y))
	}
	return facts
}

// BoundedAbove reports whether f has an upper bound, given that the variables
// in finite take only finitely many values.
func (a *Arithmetic) BoundedAbove(f linear.Form, finite core.Bindings) bool {
	return a.BoundsAbove(f, func(u linear.Unknown) bool {
		if int(u) < len(a.sorts) {
			return finite[u]
		}
		e := a.parts[int(u)-len(a.sorts)]
		return finite.Knows(e) || (e.Op == term.Remainder || e.Op == term.Modulo) && finite.Knows(&e.Args[1])
	})
}

// BoundedBelow is BoundedAbove for a lower bound.
func (a *Arithmetic) BoundedBelow(f linear.Form, finite core.Bindings) bool {
	return a.BoundedAbove(f.Times(-1), finite)
}
