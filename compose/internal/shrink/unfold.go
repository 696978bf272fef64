package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// NoteSums reports whether a component only passes on assigned sums, as
// "total(S) :- S = #sum { ... }." does. Its readers may then use the sums themselves.
func (s *Shrinker) NoteSums(whole *plan.Whole) bool {
	if len(whole.Preds) != 1 {
		return false
	}
	pred := whole.Preds[0]
	var clauses []*plan.Clause
	for _, stratum := range whole.Strata {
		clauses = append(clauses, stratum.Clauses...)
	}
	passesSum := func(c *plan.Clause) bool {
		return c.Rule.Kind == core.Derive && len(c.Rule.Head) == 1 && isPlain(c) && !slices.ContainsFunc(c.Goals, func(g plan.Goal) bool { return g.Pred == pred }) &&
			(slices.ContainsFunc(c.Goals, isAssignable) || s.readsSum(c))
	}
	if pred.Role != core.User || pred.FactCount > 0 || len(clauses) == 0 || len(clauses) > mostAlternatives {
		return false
	}
	if slices.ContainsFunc(clauses, func(c *plan.Clause) bool { return !passesSum(c) }) {
		return false
	}
	s.sums[pred] = clauses
	return true
}

// isPlain reports whether a clause has no recursion, and calls nothing on demand. Its goals can then go in any safe order.
func isPlain(clause *plan.Clause) bool {
	if appliesFunction(clause) {
		return false
	}
	return !slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		if g.Kind == core.Aggregates {
			return g.Open || slices.ContainsFunc(g.Callee.Clauses, func(element *plan.Clause) bool { return !isPlain(element) })
		}
		return g.Open || isCall(g)
	})
}

// isAssignable reports whether a goal is a sum or a count that can give a variable its value.
func isAssignable(g plan.Goal) bool {
	if g.Kind != core.Aggregates || g.Sign != core.Positive || g.DomainOnly || len(g.Aggregate.Guards) != 1 {
		return false
	}
	guard := g.Aggregate.Guards[0]
	isSum := g.Aggregate.Function == core.Count || g.Aggregate.Function == core.Sum || g.Aggregate.Function == core.SumPlus
	return isSum && guard.Comparison == term.Equal && guard.Bound.Kind == core.Variable
}

func (s *Shrinker) passesSum(g plan.Goal) bool {
	return g.Generates() && !g.DomainOnly && s.sums[g.Pred] != nil
}

func (s *Shrinker) readsSum(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, s.passesSum)
}

// unfold replaces each atom that passes on a sum by the bodies of its rules. It returns nil if that gives too many clauses.
func (s *Shrinker) unfold(clause *plan.Clause) (unfolded []*plan.Clause) {
	const mostUnfoldings = 64
	open := []*plan.Clause{clause}
	for step := 0; len(open) > 0; step++ {
		c := open[0]
		open = open[1:]
		i := slices.IndexFunc(c.Goals, s.passesSum)
		if i < 0 {
			unfolded = append(unfolded, c)
			continue
		}
		for _, definition := range s.sums[c.Goals[i].Pred] {
			if core.MayUnify(s.terms.Store, c.Goals[i].Args, definition.Rule.Head[0].Args) {
				open = append(open, resolve(c, i, definition))
			}
		}
		if step > mostUnfoldings {
			return nil
		}
	}
	return unfolded
}

// resolve puts the body of a definition in the place of a goal, with an equation for each argument.
func resolve(c *plan.Clause, position int, definition *plan.Clause) *plan.Clause {
	shift := func(v core.Var) core.Var { return v + core.Var(len(c.Rule.Vars)) }
	var goals []plan.Goal
	for _, g := range definition.Goals {
		goals = append(goals, g.Renamed(shift))
	}
	for i, arg := range core.Rename(definition.Rule.Head[0].Args, shift) {
		goals = append(goals, compareGoal(c.Goals[position].Args[i], term.Equal, arg))
	}
	like := &core.Rule{Vars: slices.Concat(c.Rule.Vars, definition.Rule.Vars), Span: c.Rule.Span}
	return plan.NewClause(like, c.Rule.Kind, c.Rule.Head, slices.Concat(c.Goals[:position], goals, c.Goals[position+1:]))
}
