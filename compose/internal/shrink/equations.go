package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// withoutEquations replaces each variable that only names an integer term, as S does in "S = A+B, S > 9", by that
// term. The goals must be total or quiet.
func (b *body) withoutEquations(goals []plan.Goal, isKept func(core.Var) bool) []plan.Goal {
	for i := 0; i < len(goals); i++ {
		for side := 0; side < 2 && goals[i].IsEquation(); side++ {
			v, value := goals[i].Args[side], goals[i].Args[1-side]
			if v.Kind != core.Variable || isKept(v.Var) || holdsVariable([]core.Expr{value}, v.Var) {
				continue
			}
			if b.isInteger(&value) && all(goals, func(g plan.Goal) bool { return canTakeTerm(g, v.Var) }) {
				others := slices.Delete(slices.Clone(goals), i, i+1)
				return b.withoutEquations(substituted(others, v.Var, value), isKept)
			}
		}
	}
	return goals
}

// canTakeTerm reports whether an operation could stand in a goal wherever a variable does.
func canTakeTerm(g plan.Goal, v core.Var) bool {
	isPattern := func(e core.Expr) bool { return e.Kind == core.Compound }
	return !mentions(g, v) || g.Kind == core.Compare && !slices.ContainsFunc(g.Args, isPattern)
}

// substituted returns goals with a term for a variable that only their comparisons have.
func substituted(goals []plan.Goal, v core.Var, value core.Expr) []plan.Goal {
	goals = slices.Clone(goals)
	for i, g := range goals {
		if mentions(g, v) {
			l := *g.Literal
			l.Args = substitutedTerms(l.Args, v, value)
			goals[i].Literal = &l
		}
	}
	return goals
}

func substitutedTerms(exprs []core.Expr, v core.Var, value core.Expr) []core.Expr {
	exprs = slices.Clone(exprs)
	for i := range exprs {
		if e := &exprs[i]; e.Kind == core.Variable && e.Var == v {
			*e = value
		} else {
			e.Args = substitutedTerms(e.Args, v, value)
		}
	}
	return exprs
}

func (b *body) comparesIntegers(g plan.Goal) bool {
	return g.Kind == core.Compare && b.isInteger(&g.Args[0]) && b.isInteger(&g.Args[1])
}

func equationsAmong(goals []plan.Goal) []plan.Goal {
	return slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return !g.IsEquation() })
}
