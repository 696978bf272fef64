package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// hasSums reports whether a clause is plain, and assigns a sum or reads one that is passed on.
func (s *Shrinker) hasSums(clause *plan.Clause) bool {
	return (slices.ContainsFunc(clause.Goals, isAssignable) || s.readsSum(clause)) && isPlain(clause)
}

// isPlain reports whether a clause has no recursion, and calls nothing on demand.
// Its goals can then go in any safe order.
func isPlain(clause *plan.Clause) bool {
	isOpenOrCalls := func(g plan.Goal) bool { return g.Open || g.CallsOnDemand() }
	return !appliesFunction(clause) && !slices.ContainsFunc(clause.Goals, isOpenOrCalls)
}

// isAssignable reports whether a goal is a sum or a count that can give a variable its value.
func isAssignable(g plan.Goal) bool {
	_, isEquated := equatedWith(g)
	return isEquated && slices.Contains([]core.Function{core.Count, core.Sum, core.SumPlus}, g.Aggregate.Function)
}

func (s *Shrinker) passesSum(g plan.Goal) bool {
	return g.Generates() && !g.DomainOnly && s.sums[g.Pred] != nil
}

func (s *Shrinker) readsSum(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, s.passesSum)
}

// unfold replaces each atom that passes on a sum by the bodies of its rules, and also returns
// the predicates of those atoms. It returns no clauses if there would be too many.
func (s *Shrinker) unfold(clause *plan.Clause) (unfolded []*plan.Clause, sources []*passedSums) {
	open := []*plan.Clause{clause}
	for step := 0; len(open) > 0; step++ {
		c := open[0]
		open = open[1:]
		i := slices.IndexFunc(c.Goals, s.passesSum)
		if i < 0 {
			unfolded = append(unfolded, c)
			continue
		}
		source := s.sums[c.Goals[i].Pred]
		if !slices.Contains(sources, source) {
			sources = append(sources, source)
		}
		for _, definition := range source.clauses {
			if core.MayUnify(s.terms.Store, c.Goals[i].Args, definition.Rule.Head[0].Args) {
				open = append(open, resolve(c, i, definition))
			}
		}
		if step > mostUnfoldings {
			return nil, nil
		}
	}
	return unfolded, sources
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
	unfolded := slices.Concat(c.Goals[:position], goals, c.Goals[position+1:])
	return plan.NewClause(like, c.Rule.Kind, c.Rule.Head, unfolded)
}
