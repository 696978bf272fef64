package shrink

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A narrowing is what the comparisons of a body add to the ranges of its variables. In "X < Z, 7/(Z-X) != 9"
// the ranges alone allow a division by zero, and the comparison rules that out.
type narrowing struct {
	terms  *term.Store
	ranges ranges
	// guards holds the comparisons that are total without it, and system the inequalities among them.
	guards []plan.Goal
	system linear.System
}

// newNarrowing takes goals in an order in which they can be evaluated.
func newNarrowing(terms *term.Store, wide ranges, goals []plan.Goal) *narrowing {
	n := &narrowing{terms: terms, ranges: maps.Clone(wide)}
	n.system.Work = &linear.Work{Left: lookWork}
	n.learn(goals)
	var facts []linear.Form
	for _, g := range goals {
		isNoInteger := func(e core.Expr) bool { return !n.isInteger(&e) }
		if (g.Kind == core.Compare || g.Kind == core.Range) && !slices.ContainsFunc(g.Args, isNoInteger) {
			n.guards = append(n.guards, g)
			facts = append(facts, g.Inequalities(n.form)...)
		}
	}
	for _, fact := range facts {
		n.system.Assume(fact)
	}
	n.narrowVariables()
	n.learn(goals)
	return n
}

func (n *narrowing) form(e *core.Expr) linear.Form {
	return e.Linear(n.terms, func(*core.Expr) linear.Form { return linear.Form{Spoilt: true} })
}

// learn gives ranges to the variables that have none, and that the goals compute.
func (n *narrowing) learn(goals []plan.Goal) {
	set := func(e *core.Expr, values term.Interval, isInteger bool) {
		if _, isKnown := n.ranges[e.Var]; e.Kind == core.Variable && isInteger && !isKnown {
			n.ranges[e.Var] = values
		}
	}
	for _, g := range goals {
		switch {
		case g.Kind == core.Range:
			low, lowIsInteger := n.of(&g.Args[1])
			high, highIsInteger := n.of(&g.Args[2])
			set(&g.Args[0], low.Hull(high), lowIsInteger && highIsInteger)
		case g.IsEquation():
			for side := range g.Args {
				values, isInteger := n.of(&g.Args[1-side])
				set(&g.Args[side], values, isInteger)
			}
		}
	}
}

func (n *narrowing) narrowVariables() {
	intervals := linear.Intervals{}
	for v, values := range n.ranges {
		intervals[linear.Unknown(v)] = linear.Interval(values)
	}
	intervals.Narrow(n.system.Facts)
	for v := range n.ranges {
		// An empty interval says that the body never holds. Any range is true then, and operators expect some value.
		if values := intervals[linear.Unknown(v)]; values.Low <= values.High {
			n.ranges[v] = term.Interval(values)
		}
	}
}

// of is ranges.of, for the instances that pass the guards.
func (n *narrowing) of(e *core.Expr) (term.Interval, bool) {
	if e.Kind != core.Operation {
		return n.ranges.of(e, n.terms)
	}
	last := &e.Args[len(e.Args)-1]
	x, leftIsInteger := n.of(&e.Args[0])
	y, rightIsInteger := x, leftIsInteger
	if len(e.Args) > 1 {
		y, rightIsInteger = n.of(last)
	}
	if !leftIsInteger || !rightIsInteger {
		return term.Interval{}, false
	}
	result, isDefined := e.Op.Range(x, y)
	if divides := e.Op == term.Divide || e.Op == term.Remainder; divides && !isDefined {
		isDefined = n.differsFromZero(last)
	}
	if e.Op == term.Subtract {
		result = n.withSign(n.form(e), result)
	}
	return result, isDefined && result.Fits()
}

func (n *narrowing) isInteger(e *core.Expr) bool {
	_, isInteger := n.of(e)
	return isInteger
}

// withSign cuts off the part of an interval that has the wrong sign for a form.
func (n *narrowing) withSign(f linear.Form, values term.Interval) term.Interval {
	for _, least := range []int64{1, 0} {
		if values.Low < least && least <= values.High && n.system.Entails(f.Shift(-least)) {
			values.Low = least
		}
		if values.Low <= -least && -least < values.High && n.system.Entails(f.Times(-1).Shift(-least)) {
			values.High = -least
		}
	}
	return values
}

func (n *narrowing) differsFromZero(e *core.Expr) bool {
	f := n.form(e)
	isZero := func(f linear.Form) bool { return f.IsConstant() && f.Constant == 0 }
	return slices.ContainsFunc(n.guards, func(g plan.Goal) bool {
		if g.Kind != core.Compare || g.Comparison != term.NotEqual {
			return false
		}
		apart := n.form(&g.Args[0]).Minus(n.form(&g.Args[1]))
		return isZero(f.Minus(apart)) || isZero(f.Plus(apart))
	})
}

// mayFail reports whether a goal could give a note or an error in an instance that passes the guards.
func (n *narrowing) mayFail(g plan.Goal) bool {
	return !isTotalBy(g, func(e *core.Expr) bool { return e.Quiet || n.isInteger(e) })
}

// alwaysHolds reports whether the guards make a test true that is none of them.
func (n *narrowing) alwaysHolds(g plan.Goal) bool {
	if g.Kind != core.Compare || g.IsEquation() || slices.Contains(n.guards, g) {
		return false
	}
	left, leftIsInteger := n.of(&g.Args[0])
	right, rightIsInteger := n.of(&g.Args[1])
	excess, _ := term.Subtract.Range(left, right)
	return leftIsInteger && rightIsInteger && comparisonsWith(excess, 0)&^g.Comparison == 0
}
