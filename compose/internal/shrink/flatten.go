package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// "#sum { W,S : width(S,W) }" has a tuple for each value that the assigned sum width/2 can take. One of them holds for
// each S, so the tuples of the inner sums can be added up directly. The elements of a sum are to it what weak
// constraints are to the costs, so this is the rewriting of costs.go, under the same conditions.

// flattenSums returns a clause whose sums have the tuples of those that they add up.
func (s *Shrinker) flattenSums(clause *plan.Clause) []*plan.Clause {
	// The outer sum takes any set of values to be possible, and loses those that cannot hold together.
	if !slices.ContainsFunc(clause.Goals, s.addsUpSums) || s.valuesAreObserved(clause) || mayLackValue(clause) {
		return []*plan.Clause{clause}
	}
	return []*plan.Clause{s.flattened(clause)}
}

// mayLackValue reports whether a goal after the first call could be undefined for some integers and not for others.
func mayLackValue(clause *plan.Clause) bool {
	var isPartial func(e core.Expr) bool
	isPartial = func(e core.Expr) bool {
		anything := term.Interval{Low: -1, High: 1}
		_, isDefined := e.Op.Range(anything, anything)
		return e.Kind == core.Operation && (!isDefined || slices.ContainsFunc(e.Args, isPartial))
	}
	return slices.ContainsFunc(clause.Goals[len(beforeCalls(clause.Goals)):], func(g plan.Goal) bool {
		return g.Kind == core.Applies || slices.ContainsFunc(g.Args, isPartial)
	})
}

func (s *Shrinker) addsUpSums(g plan.Goal) bool {
	return g.Kind == core.Aggregates && g.Aggregate.Function == core.Sum &&
		slices.ContainsFunc(g.Callee.Clauses, s.readsSum)
}

// flattened returns the clause itself if there is nothing to flatten.
func (s *Shrinker) flattened(clause *plan.Clause) *plan.Clause {
	if known := s.flat[clause]; known != nil {
		return known
	}
	result := clause
	for i, g := range clause.Goals {
		if !s.addsUpSums(g) {
			continue
		}
		if flat, found := s.flatSum(clause, i); found {
			goals := slices.Clone(result.Goals)
			goals[i] = flat
			result = plan.NewClause(clause.Rule, clause.Rule.Kind, clause.Rule.Head, goals)
		}
	}
	s.flat[clause] = result
	return result
}

func (s *Shrinker) flatSum(clause *plan.Clause, position int) (flat plan.Goal, found bool) {
	literal := clause.Goals[position]
	outer, found := s.groupGoals(clause, position)
	if !found || !isPlain(clause) {
		return flat, false
	}
	globals := len(literal.Args)
	costs := asCosts(clause, position, outer)
	tuples := s.host.NewPredicate(literal.Pred.Arity+tupleWidth-1, core.Tuples, clause.Rule)
	general := &core.Rule{Vars: make([]string, tuples.Arity), Span: clause.Rule.Span}
	variables := core.Variables(tuples.Arity)
	var elements []*plan.Clause
	found = false
	for i, element := range literal.Callee.Clauses {
		if weights := s.mergedCosts(costs[i]); weights != nil {
			found = true
			asCost := weightFirst(variables, globals)
			elements = append(elements, deriving(general, tuples, variables, []plan.Goal{atomGoal(weights, asCost)}))
			continue
		}
		padding := slices.Repeat([]core.Expr{core.Const(s.terms.Filler)}, tupleWidth-1)
		args := slices.Concat(element.Rule.Head[0].Args, padding)
		elements = append(elements, deriving(element.Rule, tuples, args, element.Goals))
	}
	if !found {
		return flat, false
	}
	l := *literal.Literal
	l.Pred = tuples
	return plan.Goal{Literal: &l, Callee: procedureFor(tuples, globals, elements)}, true
}

// asCosts returns the elements of the sum at a position as weak constraints, whose terms start with its globals.
func asCosts(clause *plan.Clause, position int, outer []plan.Goal) (costs []*plan.Clause) {
	literal := clause.Goals[position]
	tuples := literal.Pred
	standIn := &core.Predicate{Name: tuples.Name, Arity: tuples.Arity, Role: core.Minimize, Target: tuples}
	for _, element := range literal.Callee.Clauses {
		both, args, goals := plan.Merge(clause.Rule, literal, element)
		cost := deriving(both, standIn, weightFirst(args, len(literal.Args)), slices.Concat(outer, goals))
		standIn.Rules = append(standIn.Rules, cost.Rule)
		costs = append(costs, cost)
	}
	return costs
}

// isElementOfSum reports whether a weak constraint is one that asCosts has made.
func isElementOfSum(cost *plan.Clause) bool { return cost.Rule.Head[0].Pred.Target != nil }

// weightFirst moves the weight of a tuple in front of its global variables.
func weightFirst(args []core.Expr, globals int) []core.Expr {
	return slices.Concat(args[globals:globals+1], args[:globals], args[globals+1:])
}

// mergedCosts returns a helper with the tuples that a weak constraint charges once its sums are merged, or nil.
func (s *Shrinker) mergedCosts(cost *plan.Clause) *core.Predicate {
	if !s.readsSum(cost) || !isPlain(cost) || !s.readsValueAsWeight(cost) {
		return nil
	}
	// A sum has more values than tuples, so this cannot make the outer one longer.
	isGain := func(spelled, _ float64, _ []*summing, _ []*passedSums) bool {
		return s.job.Thresholds.ShrinkBias*spelled >= leastSpelled
	}
	merged, _ := s.tryMerging(cost, nil, isGain)
	if merged == nil {
		return nil
	}
	clauses := s.take(merged)
	weights := s.host.NewPredicate(len(clauses[0].Rule.Head[0].Args), core.Helper, cost.Rule)
	for _, clause := range clauses {
		clause.Rule.Head[0].Pred = weights
	}
	s.groundHelper(weights, clauses)
	return weights
}

func (s *Shrinker) readsValueAsWeight(cost *plan.Clause) bool {
	known := s.knownWithoutSums(cost)
	args := cost.Rule.Head[0].Args
	return !known.Knows(&args[0]) && known.KnowsAll(args[1:])
}
