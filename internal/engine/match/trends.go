package match

import (
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A trend is the set of ways in which something may move as a term, the pivot, rises.
type trend uint8

const (
	steady trend = 0
	rising trend = 1
	// falling, like rising, includes staying the same.
	falling trend = 2
	erratic       = rising | falling
)

func (t trend) reversed() trend { return [...]trend{steady, falling, rising, erratic}[t] }

func (t trend) isMonotone() bool { return t == rising || t == falling }

// order returns how a later value of a monotone trend compares with an earlier one.
func (t trend) order() int {
	if t == falling {
		return -1
	}
	return 1
}

// trends follows a pivot through the expressions of a clause. Their operations must be total.
type trends struct {
	pivot      *core.Expr
	byVariable []trend
}

func (ts trends) of(e *core.Expr) trend {
	switch {
	case e.Same(ts.pivot):
		return rising
	case e.Kind == core.Variable:
		return ts.byVariable[e.Var]
	case e.Kind == core.Operation && e.Op == term.Add:
		return ts.of(&e.Args[0]) | ts.of(&e.Args[1])
	case e.Kind == core.Operation && e.Op == term.Subtract:
		return ts.of(&e.Args[0]) | ts.of(&e.Args[1]).reversed()
	case e.Kind == core.Operation && e.Op == term.Negate:
		return ts.of(&e.Args[0]).reversed()
	}
	return ts.ofAny(e.Args)
}

// ofAny returns the trend of something that depends on some expressions in an unknown way.
func (ts trends) ofAny(exprs []core.Expr) trend {
	for i := range exprs {
		if ts.of(&exprs[i]) != steady {
			return erratic
		}
	}
	return steady
}

// ofTuples returns the trend of the set of an element's tuples: rising if it only gains some.
func (ts trends) ofTuples(clause *plan.Clause) (all trend) {
	bound := make(core.Bindings, len(clause.Rule.Vars))
	bound.Bind(clause.Inputs())
	for _, g := range clause.Goals {
		if v, value, isDefinition := definition(g.Literal, bound); isDefinition {
			ts.byVariable[v] = ts.of(value)
		} else {
			all |= ts.ofTest(g.Literal)
		}
		bound.BindLiteral(g.Literal)
	}
	return all | ts.ofAny(tupleOf(clause))
}

// ofTest returns rising for a literal that, once it holds, goes on to hold.
func (ts trends) ofTest(l *core.Literal) trend {
	switch {
	case l.Kind == core.Range:
		return ts.ofAny(l.Args[:1]) | ts.of(&l.Args[1]).reversed() | ts.of(&l.Args[2])
	case !isOrdering(l):
		return ts.ofAny(l.Args)
	case l.Comparison.Accepts(-1):
		return ts.of(&l.Args[0]).reversed() | ts.of(&l.Args[1])
	}
	return ts.of(&l.Args[0]) | ts.of(&l.Args[1]).reversed()
}
