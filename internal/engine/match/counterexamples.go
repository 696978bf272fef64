package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// counterexamples turns the clauses of a conditional literal over facts into ones that match where it fails.
// Those of "X <= Y : e(Y)" become "e(Y), X > Y". It reports false if there are pools, or
// if the conclusion has variables of its own: then that is no single test to negate.
func counterexamples(clauses []*plan.Clause) (found []*plan.Clause, ok bool) {
	if len(clauses) != 2 {
		return nil, false
	}
	premise, conclusion := clauses[0], clauses[1]
	if tupleOf(premise)[0].Term != core.Premise || tupleOf(conclusion)[0].Term != core.Conclusion {
		return nil, false
	}
	both, own, ok := joinConclusion(premise, conclusion)
	if !ok {
		return nil, false
	}
	goals := slices.Clone(premise.Goals)
	bound := make(core.Bindings, len(both.Rule.Vars))
	bound.Bind(premise.Rule.Head[0].Args)
	for _, g := range own {
		if v, _, isDefinition := definition(g.Literal, bound); isDefinition {
			bound[v] = true
			goals = append(goals, g)
			continue
		}
		opposite, exists := oppositeOf(g)
		if !exists || !bound.KnowsAll(g.Args) {
			return nil, false
		}
		// A chain of comparisons fails if any link does, so each gives a clause.
		found = append(found, newElement(both, premise.Inputs(), nil, append(slices.Clip(goals), opposite)))
	}
	return found, true
}

// joinConclusion returns the premise with room for the variables of the conclusion,
// and the goals that the conclusion adds to it, with those variables.
func joinConclusion(premise, conclusion *plan.Clause) (both *plan.Clause, own []plan.Goal, ok bool) {
	shared := conclusion.Rule.Head[0].Args
	for i, e := range shared {
		isMark := i == len(conclusion.Inputs())
		if !isMark && (e.Kind != core.Variable || premise.Rule.Head[0].Args[i].Kind != core.Variable) {
			return nil, nil, false
		}
	}
	rename := func(v core.Var) core.Var {
		variable := v.Expr()
		if i := slices.IndexFunc(shared, isSameAs(&variable)); i >= 0 {
			return premise.Rule.Head[0].Args[i].Var
		}
		return core.Var(len(premise.Rule.Vars)) + v
	}
	for _, g := range conclusion.Goals {
		isCopied := func(p plan.Goal) bool { return p.Span == g.Span && p.Kind == g.Kind && p.Pred == g.Pred }
		switch {
		case !g.DomainOnly:
			own = append(own, g.Renamed(rename))
		case !slices.ContainsFunc(premise.Goals, isCopied):
			// The goals that only have to be possible are left out, so they must be those of the premise.
			return nil, nil, false
		}
	}
	rule := *premise.Rule
	rule.Vars = slices.Concat(premise.Rule.Vars, conclusion.Rule.Vars)
	return &plan.Clause{Rule: &rule}, own, true
}

// definition returns the unknown variable to which an equation gives a known value, if it is of that form.
func definition(l *core.Literal, bound core.Bindings) (v core.Var, value *core.Expr, ok bool) {
	for side := 0; side < 2 && l.IsEquation(); side++ {
		if e := &l.Args[side]; e.Kind == core.Variable && !bound[e.Var] && bound.Knows(&l.Args[1-side]) {
			return e.Var, &l.Args[1-side], true
		}
	}
	return 0, nil, false
}

// oppositeOf returns the test that holds, over facts, where another does not.
func oppositeOf(g plan.Goal) (opposite plan.Goal, exists bool) {
	l := *g.Literal
	switch {
	case l.Kind == core.Compare:
		l.Comparison = l.Comparison.Negate()
	case l.Kind != core.Holds:
		return plan.Goal{}, false
	case l.Sign == core.Not:
		l.Sign = core.Positive
	default:
		l.Sign = core.Not
	}
	return plan.Goal{Literal: &l}, true
}
