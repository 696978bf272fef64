package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An assigned sum has rules for each total that some of its tuples add up to. Where the program's bounds say that
// tuples exclude each other, far fewer totals can occur, and only those need rules.

// limitSums returns a clause whose assigned sums take only the values that the bounds allow.
func (s *Shrinker) limitSums(clause *plan.Clause) []*plan.Clause {
	for i, g := range clause.Goals {
		if !isAssignable(g) || len(clause.Rule.Head) == 1 && s.feedsExternal[clause.Rule.Head[0].Pred] {
			continue
		}
		// The bounds on each predicate count, so this does not stop at the first.
		isBounded := false
		eachRead([]plan.Goal{g}, func(atom plan.Goal) { isBounded = s.isBoundedBelow(atom.Pred) || isBounded })
		if !isBounded {
			continue
		}
		if a := s.assignmentAt(clause, i); a != nil {
			clause = s.limitSum(a)
		}
	}
	return []*plan.Clause{clause}
}

func (s *Shrinker) limitSum(a *assignment) *plan.Clause {
	alone := plan.NewClause(a.clause.Rule, core.Derive, nil, append(slices.Clip(a.groups), a.literal()))
	m := s.newSumming(alone, alone.Goals, func(plan.Goal) bool { return true })
	funds := s.newFunds(nil)
	defer funds.close()
	if m == nil {
		return a.clause
	}
	defer forget([]*summing{m})
	if !s.measureAll([]*summing{m}, funds) {
		return a.clause
	}
	sum := m.sums[0]
	allowed := s.allowedValues(sum)
	before, after := 0.0, 0.0
	for group, values := range allowed {
		// A few times as many are proof enough, and all of them can be millions.
		some, _ := sum.tallies[group].SomeSums(valuesGrowth * len(values))
		before += float64(len(some) * sum.tallies[group].Length())
		after += float64(len(values) * sum.tallies[group].Length())
	}
	isGain := leastGain*after <= before && s.job.Thresholds.ShrinkBias*before >= leastSpelled
	if after == before || !s.always && !isGain {
		return a.clause
	}

	values := s.host.NewPredicate(len(a.args()), core.Helper, a.clause.Rule)
	isAllowed := s.listValues(a, sum, relation.Certain, func(group relation.Row) []int64 { return allowed[group] })
	clauses := []*plan.Clause{deriving(a.clause.Rule, values, a.args(), []plan.Goal{isAllowed, a.literal()})}
	if s.valuesAreObserved(a.clause) || slices.ContainsFunc(a.clause.Goals[a.position+1:], mayFailOrCall) {
		clauses = append(clauses, deriving(a.clause.Rule, values, a.args(), []plan.Goal{s.ruledOut(a, sum, allowed)}))
	}
	s.groundHelper(values, clauses)
	s.reportWithoutSizes(a.clause, "only the values of the sum that the bounds allow")
	return a.readFrom(values)
}

func mayFailOrCall(g plan.Goal) bool { return isCall(g) || g.MayFail() }

// ruledOut returns a goal for the other values. They stay possible, as something can tell, but never hold.
func (s *Shrinker) ruledOut(a *assignment, sum *assignedSum, allowed [][]int64) plan.Goal {
	var underivable relation.Condition
	never := s.host.NewPredicate(0, core.Helper, a.clause.Rule)
	s.host.Fill(never, func(_ *relation.Relation, nodes *support.Writer) {
		underivable = nodes.NewDisjunction(never, nil)
	})
	return s.listValues(a, sum, underivable, func(group relation.Row) []int64 {
		values, isAll := sum.tallies[group].SomeSums(aggregate.MaxValues)
		if !isAll {
			return nil // the sum cannot be spelled out, so there is no domain to keep
		}
		return slices.DeleteFunc(values, func(value int64) bool {
			_, isAllowed := slices.BinarySearch(allowed[group], value)
			return isAllowed
		})
	})
}

// listValues returns a goal that gives the global variables of a sum some values, all under one condition.
func (s *Shrinker) listValues(
	a *assignment, sum *assignedSum, condition relation.Condition, valuesOf func(group relation.Row) []int64,
) plan.Goal {
	pred := s.host.NewPredicate(len(a.args()), core.Helper, a.clause.Rule)
	s.host.Fill(pred, func(rows *relation.Relation, _ *support.Writer) {
		for group := range sum.groups.Len() {
			s.job.Poll()
			row := append(slices.Clone(sum.groups.At(group)), term.None)
			for _, value := range valuesOf(group) {
				row[sum.groups.Arity] = s.terms.MakeInt(int32(value))
				rows.Insert(row)
				rows.SetNewCondition(condition)
			}
		}
	})
	return atomGoal(pred, a.args())
}

// allowedValues returns those of each group in ascending order, or nil if there are too many.
func (s *Shrinker) allowedValues(sum *assignedSum) [][]int64 {
	conditions := make([][]relation.Condition, sum.groups.Len())
	weights := make([][]int64, sum.groups.Len())
	for row := range sum.weights.Len() {
		group, isAsked := sum.groups.Find(sum.weights.At(row)[:sum.groups.Arity])
		if condition := sum.weights.Condition(row); isAsked && condition != relation.Certain {
			weight, _ := s.terms.Int(sum.weights.At(row)[sum.groups.Arity])
			conditions[group] = append(conditions[group], condition)
			weights[group] = append(weights[group], int64(weight))
		}
	}
	allowed := make([][]int64, sum.groups.Len())
	for group := range allowed {
		allowed[group] = []int64{sum.tallies[group].Base()}
		for _, c := range s.exclusive.partition(conditions[group]) {
			s.job.Poll()
			allowed[group] = addOneOf(allowed[group], c, weights[group])
			if len(allowed[group]) > aggregate.MaxValues {
				return nil
			}
		}
	}
	return allowed
}

// addOneOf returns the totals that some ascending ones make with at most one weight of a cell, in order.
func addOneOf(totals []int64, c cell, weights []int64) (result []int64) {
	if !c.isExhaustive {
		result = totals
	}
	for _, i := range c.indexes {
		merged := make([]int64, 0, len(result)+len(totals))
		for _, total := range totals {
			for ; len(result) > 0 && result[0] <= total+weights[i]; result = result[1:] {
				if result[0] < total+weights[i] {
					merged = append(merged, result[0])
				}
			}
			merged = append(merged, total+weights[i])
		}
		result = append(merged, result...)
	}
	return result
}
