package ranking

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

func (a *attempt) arithmetic(flow *Flow) *integers.Arithmetic {
	if flow.arithmetic == nil {
		flow.arithmetic = a.Sorts.Arithmetic(flow.Clause.Rule, plan.Literals(flow.goals()), flow.Clause.Pattern, a.Work)
		flow.arithmetic.AssumeCeilings(plan.Literals(flow.goals()))
	}
	return flow.arithmetic
}

// openIntegers returns the integer variables of a flow that are not known to be finite.
func (a *attempt) openIntegers(flow *Flow, finite core.Bindings) []core.Var {
	mayBound := func(g plan.Goal) bool { return g.Kind == core.Compare || g.Kind == core.Range }
	if !slices.ContainsFunc(flow.goals(), mayBound) {
		return nil
	}
	var open []core.Var
	for v := range core.Var(len(finite)) {
		if e := v.Expr(); !finite[v] && a.arithmetic(flow).Of(&e) <= integers.Integer {
			open = append(open, v)
		}
	}
	return open
}

// boundIntegers marks the integers that the body bounds on both sides, and reports whether there were any.
func (a *attempt) boundIntegers(flow *Flow, finite core.Bindings) (found bool) {
	for _, v := range a.openIntegers(flow, finite) {
		value := linear.Unknown(v).Form()
		if flow.arithmetic.BoundedAbove(value, finite) && flow.arithmetic.BoundedBelow(value, finite) {
			finite[v] = true
			found = true
			a.usedBounds = true
		}
	}
	return found
}

// followIntegers ranks an integer like another if it moves from that one
// towards a bound, as in "n(X+1) :- n(X), X < 3." However often that happens,
// all integers stay between the bounds and those of the input.
func (a *attempt) followIntegers(flow *Flow, o *origins) (changed bool) {
	open := a.openIntegers(flow, o.finite)
	for _, v := range open {
		if len(o.sources[v]) > 0 {
			continue
		}
		value, e := linear.Unknown(v).Form(), v.Expr()
		above := flow.arithmetic.BoundedAbove(value, o.finite)
		below := flow.arithmetic.BoundedBelow(value, o.finite)
		for _, from := range open {
			rise := value.Minus(linear.Unknown(from).Form())
			if len(o.sources[from]) > 0 &&
				(above || flow.arithmetic.Entails(rise.Times(-1))) &&
				(below || flow.arithmetic.Entails(rise)) {
				changed = o.inherit(&e, o.sources[from]) || changed
				a.usedBounds = true
				break
			}
		}
	}
	return changed
}
