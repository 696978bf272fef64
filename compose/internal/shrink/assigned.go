package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file recognises the aggregates that give a variable its value, and moves one into a predicate of its own.

// equatedWith returns the variable of an aggregate whose only guard is an equation with one.
func equatedWith(g plan.Goal) (core.Var, bool) {
	if g.Kind != core.Aggregates || g.Sign != core.Positive || g.DomainOnly || len(g.Aggregate.Guards) != 1 {
		return 0, false
	}
	guard := g.Aggregate.Guards[0]
	return guard.Bound.Var, guard.Comparison == term.Equal && guard.Bound.Kind == core.Variable
}

// assignedAt returns the variable to which the goal at a position gives a value, if it is such an aggregate.
func assignedAt(clause *plan.Clause, position int) (core.Var, bool) {
	v, isEquated := equatedWith(clause.Goals[position])
	hasIt := func(g plan.Goal) bool { return mentions(g, v) }
	return v, isEquated && !slices.ContainsFunc(clause.Goals[:position], hasIt)
}

// groupGoals returns goals that give the global variables of an aggregate just the values for which it is evaluated.
func (s *Shrinker) groupGoals(clause *plan.Clause, position int) (goals []plan.Goal, found bool) {
	goals = beforeCalls(clause.Goals)
	isSimple := func(g plan.Goal) bool { return !g.Open && g.Kind != core.Applies && !s.passesSum(g) }
	known := bindingsFor(clause)
	plan.Evaluable(goals, known)
	found = all(goals, isSimple) && known.KnowsAll(clause.Goals[position].Args)
	// An aggregate that assigns its value lets every instance pass.
	for i := len(goals); i < position && found; i++ {
		_, found = assignedAt(clause, i)
	}
	return domainOnly(quiet(goals)...), found
}

// An assignment is an aggregate that could stand in a rule of its own, without a note being lost or gained.
type assignment struct {
	clause   *plan.Clause
	position int
	// groups is the result of groupGoals.
	groups []plan.Goal
	value  core.Var
}

// assignmentAt returns nil unless the goal at a position is one.
func (s *Shrinker) assignmentAt(clause *plan.Clause, position int) *assignment {
	value, assigns := assignedAt(clause, position)
	if !assigns || !isPlain(clause) {
		return nil
	}
	groups, found := s.groupGoals(clause, position)
	if !found {
		return nil
	}
	// Once the aggregate is an atom, an operation before it would be reported only if the goals after it could hold.
	before := plan.NewClause(clause.Rule, core.Derive, nil, beforeCalls(clause.Goals))
	if before.MayFail() && !s.isTotal(before) {
		return nil
	}
	return &assignment{clause, position, groups, value}
}

func (a *assignment) literal() plan.Goal { return a.clause.Goals[a.position] }

// args returns the global variables, and the value.
func (a *assignment) args() []core.Expr { return append(slices.Clip(a.literal().Args), a.value.Expr()) }

// readFrom returns the clause with an atom of a predicate for args in the place of the aggregate.
func (a *assignment) readFrom(pred *core.Predicate) *plan.Clause {
	return withGoalAt(a.clause, a.position, atomGoal(pred, a.args()))
}

// assignsManyValues reports whether a component assigns an aggregate over many atoms that the solver chooses.
// The guess at its work does not see that each value will take a rule.
func (s *Shrinker) assignsManyValues(whole *plan.Whole) bool {
	for _, clause := range clausesOf(whole) {
		for i, g := range clause.Goals {
			if _, assigns := assignedAt(clause, i); assigns && s.readsManyConditions(g) {
				return true
			}
		}
	}
	return false
}

func (s *Shrinker) readsManyConditions(literal plan.Goal) bool {
	return readsAny([]plan.Goal{literal}, func(g plan.Goal) bool {
		if !s.isComplete(g.Pred) {
			return s.deferred[g.Pred] != nil
		}
		rows := s.rowsOf(g)
		return !rows.AllCertain() && rows.Len() >= manyTuples
	})
}
