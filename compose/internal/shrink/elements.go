package shrink

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// The element of an aggregate is a clause too. It is called for the values that its rule gives the global variables,
// so with a goal for those values it can be weighed and rewritten as any other.

// shrinkElements returns a clause in which the elements of the aggregates have been rewritten.
func (s *Shrinker) shrinkElements(clause *plan.Clause) []*plan.Clause {
	var goals []plan.Goal
	for i, g := range clause.Goals {
		if g.Kind != core.Aggregates {
			continue
		}
		elements := s.shrunkElements(clause, i)
		if elements == nil {
			continue
		}
		if goals == nil {
			goals = slices.Clone(clause.Goals)
		}
		callee := *g.Callee
		callee.Clauses = elements
		goals[i].Callee = &callee
	}
	if goals == nil {
		return []*plan.Clause{clause}
	}
	return []*plan.Clause{plan.NewClause(clause.Rule, clause.Rule.Kind, clause.Rule.Head, goals)}
}

// asksForAny reports whether an aggregate is a count whose guards say the same of one tuple as of more.
func asksForAny(literal plan.Goal) bool {
	return literal.Aggregate.Function == core.Count && all(literal.Aggregate.Guards, func(guard core.Guard) bool {
		bound := guard.Bound.Term
		isOne := bound == term.SmallInt(1) && (guard.Comparison == term.GreaterEqual || guard.Comparison == term.Less)
		return guard.Bound.Kind == core.Ground && (bound == term.SmallInt(0) || isOne)
	})
}

// withOneTuple returns an element of such a count that need not keep the variables of its tuple.
func (s *Shrinker) withOneTuple(element *plan.Clause, globals int) *plan.Clause {
	// Over facts, a loop whose variable nothing needs ends at its first row. A later one could fail.
	if element.MayFail() && !s.isTotal(element) {
		return element
	}
	head := element.Rule.Head[0]
	args := slices.Concat(head.Args[:globals], slices.Repeat([]core.Expr{number(0)}, len(head.Args)-globals))
	return deriving(element.Rule, head.Pred, args, withoutUnusedEquations(element, args))
}

// mayShrinkElement is a quick test of the form of an aggregate's element.
func (s *Shrinker) mayShrinkElement(literal plan.Goal, element *plan.Clause) bool {
	isOrdered := element.Rule.Head[0].Pred.Search.Keep != core.KeepAll
	if isOrdered || slices.ContainsFunc(element.Goals, isCall) {
		return false
	}
	if s.readsSum(element) {
		return !s.needsValues(element)
	}
	inTuple := bindingsFor(element)
	if !asksForAny(literal) {
		inTuple.Bind(element.Rule.Head[0].Args)
	}
	hasOwnVariable := func(g plan.Goal) bool { return isLoop(g) && !inTuple.KnowsAll(g.Args) }
	return countFunc(element.Goals, isLoop) > 1 && slices.ContainsFunc(element.Goals, hasOwnVariable)
}

// shrunkElements returns the elements of the aggregate at a position, or nil if they stay as they are.
func (s *Shrinker) shrunkElements(clause *plan.Clause, position int) (elements []*plan.Clause) {
	literal := clause.Goals[position]
	candidates := slices.DeleteFunc(slices.Clone(literal.Callee.Clauses), func(element *plan.Clause) bool {
		return !s.mayShrinkElement(literal, element)
	})
	if len(candidates) == 0 {
		return nil
	}
	// Over facts, a test may be decided by its first few tuples, and a helper would find them all.
	if _, assigns := assignedAt(clause, position); !assigns && !s.always && !s.readsManyConditions(literal) {
		return nil
	}
	outer, found := s.groupGoals(clause, position)
	isSmall := func(element *plan.Clause) bool {
		both, args, goals := plan.Merge(clause.Rule, literal, element)
		return !s.readsSum(element) && !s.isLarge(deriving(both, nil, args, slices.Concat(outer, goals)))
	}
	if !found || all(candidates, isSmall) {
		return nil
	}
	groups := s.deriveGroups(clause, outer, literal.Args)
	if groups == nil {
		return nil
	}
	// The values of an aggregate depend on which of its tuples are possible, and so does what reads them.
	isObserved := s.isObserved(clause) || slices.ContainsFunc(clause.Goals[position+1:], mayFailOrCall)
	elements = slices.Clone(literal.Callee.Clauses)
	for i, element := range elements {
		if slices.Contains(candidates, element) {
			elements[i] = cmp.Or(s.shrunkElement(literal, element, groups, isObserved), element)
		}
	}
	if slices.Equal(elements, literal.Callee.Clauses) {
		s.host.Forget(groups)
		return nil
	}
	return elements
}

// deriveGroups returns the values that some goals give some variables, or nil if that costs too much or there are none.
func (s *Shrinker) deriveGroups(clause *plan.Clause, goals []plan.Goal, globals []core.Expr) *core.Predicate {
	groups := s.host.NewPredicate(len(globals), core.Helper, clause.Rule)
	a := &account{Shrinker: s}
	defer a.close()
	listing := deriving(clause.Rule, groups, globals, goals)
	s.host.Await(listing)
	rows, _ := s.derive(func(work int64, _ float64) bool { return a.spend(work) }, listing)
	if rows == nil || rows.Len() == 0 {
		s.host.Forget(groups)
		return nil
	}
	return groups
}

// shrunkElement returns an element that reads a helper with the same tuples, or nil if it stays as it is.
func (s *Shrinker) shrunkElement(
	literal plan.Goal, element *plan.Clause, groups *core.Predicate, isObserved bool,
) *plan.Clause {
	pattern := element.Pattern
	if asksForAny(literal) {
		element = s.withOneTuple(element, groups.Arity)
	}
	head := element.Rule.Head[0]
	helper := s.host.NewPredicate(head.Pred.Arity, core.Helper, element.Rule)
	s.observedAs[helper] = isObserved
	inGroup := domainOnly(atomGoal(groups, head.Args[:groups.Arity]))
	plain := deriving(element.Rule, helper, head.Args, slices.Concat(inGroup, element.Goals))
	before := s.reports
	clauses := s.applyAll(plain, (*Shrinker).rewriteSums, (*Shrinker).shrinkJoin)
	if s.reports == before {
		s.host.Forget(helper)
		return nil
	}
	s.groundHelper(helper, clauses)
	general := &core.Rule{Vars: make([]string, helper.Arity), Span: element.Rule.Span}
	args := core.Variables(helper.Arity)
	shrunk := deriving(general, head.Pred, args, []plan.Goal{atomGoal(helper, args)})
	shrunk.Pattern = pattern
	return shrunk
}
