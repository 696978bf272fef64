package shrink

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// targets returns the linear terms that the sums are merged into: the cost, or each comparison's difference.
func (m *summing) targets() (targets []linearSum) {
	if m.isCost() {
		return []linearSum{m.values[m.source.Rule.Head[0].Args[0].Var]}
	}
	for _, g := range m.comparisons {
		targets = append(targets, difference(g))
	}
	return targets
}

// canMerge reports false if a bound is no integer, or if it or a weight could overflow.
func (m *summing) canMerge() bool {
	return !slices.ContainsFunc(m.targets(), func(target linearSum) bool {
		coefficients, offset := m.split(target)
		constant, bound := offset.expr(), offset.negated().expr()
		return !m.isInteger(&constant) || !m.isInteger(&bound) || !m.fits(coefficients)
	})
}

// rewrite returns the clauses with the sums merged.
func (m *summing) rewrite() []*plan.Clause {
	if m.isCost() {
		what := "the sum minimised tuple by tuple"
		if isElementOfSum(m.source) {
			what = "the inner sums added up tuple by tuple"
		}
		m.done = append(m.done, what)
		return m.costs()
	}
	m.done = append(m.done, "the sums compared without their values")
	for _, g := range m.comparisons {
		coefficients, offset := m.split(difference(g))
		guard := core.Guard{Comparison: g.Comparison, Bound: m.named(offset.negated().expr(), &m.goals)}
		m.tail = append(m.tail, m.merged(coefficients, guard))
	}
	return []*plan.Clause{m.clause()}
}

// keepDomain adds goals with which the head has the domain that it has with the sums spelled out.
func (m *summing) keepDomain() {
	// One inequality can hold if it holds for the least or the greatest sums, and a merged sum knows those.
	// It does not know the gaps between the sums, nor whether two comparisons can hold together.
	if len(m.comparisons) > 1 || slices.ContainsFunc(m.comparisons, plan.Goal.IsEquation) {
		m.requireReachable()
	}
	// A merged sum may be certain, but no one value is as long as there are others.
	if m.derivesFacts() && !m.source.Rule.Head[0].Pred.Role.IsDirective() {
		for _, a := range m.sums {
			m.goals = append(m.goals, m.noFactUnlessDecided(a))
		}
	}
}

// requireReachable adds a goal for the requests whose comparisons hold for some values that the sums can take.
func (m *summing) requireReachable() {
	hasTooManyValues := func(a *assignedSum) bool {
		return slices.ContainsFunc(a.tallies, (*aggregate.Tally).HasTooManyValues)
	}
	if slices.ContainsFunc(m.sums, hasTooManyValues) {
		return // the sums cannot be spelled out, so there is no domain to keep
	}
	goals, _ := m.overValues(aggregate.MaxValues)
	reachable := m.newHelper(len(m.requests.Args))
	m.derive(nil, deriving(m.like(), reachable, m.requests.Args, goals))
	m.goals = append(m.goals, atomGoal(reachable, m.requests.Args))
}

// noFactUnlessDecided returns a goal that always holds, but is certain only where a sum has one value.
func (m *summing) noFactUnlessDecided(a *assignedSum) plan.Goal {
	undecided := m.newHelper(a.groups.Arity)
	m.host.Fill(undecided, func(rows *relation.Relation, nodes *support.Writer) {
		underivable := nodes.NewDisjunction(undecided, nil)
		for group := range a.groups.Len() {
			if !a.tallies[group].IsDecided() {
				rows.Insert(a.groups.At(group))
				rows.SetNewCondition(underivable)
			}
		}
	})
	goal := atomGoal(undecided, a.goal.Args)
	goal.Sign = core.Not
	return goal
}

func (m *summing) fits(coefficients []int64) bool {
	total := 0.0
	for i, a := range m.sums {
		total += math.Abs(float64(coefficients[i])) * float64(max(a.heaviest, 1))
	}
	return total < mostWeight
}

// weighted returns goals that give the tuples of a sum, and a tuple that starts with a multiple of their weight.
func (m *summing) weighted(index int, coefficient int64) (tuple []core.Expr, goals []plan.Goal) {
	a := m.sums[index]
	weight, apart := m.fresh(), m.fresh()
	goals = []plan.Goal{atomGoal(a.tuples, append(slices.Clip(a.goal.Args), weight, apart))}
	return []core.Expr{m.named(linearSum{{coefficient, weight}}.expr(), &goals), number(index), apart}, goals
}

// tupleWidth is that of the tuples of weighted.
const tupleWidth = 3

// merged returns one sum over the tuples of all.
func (m *summing) merged(coefficients []int64, guard core.Guard) plan.Goal {
	var globals []core.Expr
	for _, a := range m.sums {
		globals = appendNew(globals, a.goal.Args...)
	}
	tuples := m.host.NewPredicate(len(globals)+tupleWidth, core.Tuples, m.source.Rule)
	var elements []*plan.Clause
	for i, coefficient := range coefficients {
		tuple, goals := m.weighted(i, coefficient)
		elements = append(elements, deriving(m.like(), tuples, slices.Concat(globals, tuple), goals))
	}
	return m.aggregateOver(core.Sum, globals, guard, elements)
}
