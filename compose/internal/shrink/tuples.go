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

// mostWeight bounds what the weights of a merged sum add up to. It leaves room for the bound within 32 bits.
const mostWeight = 1 << 30

// measureAll derives the tuples of some summings. It reports false if each sum has only one value,
// or if something could fail, which only the clause itself reports as it should.
func (s *Shrinker) measureAll(summings []*summing) bool {
	isUndecided := false
	for _, m := range summings {
		s.host.Await(plan.NewClause(m.like(), core.Derive, nil, m.goals))
		for _, a := range m.sums {
			for _, element := range a.goal.Callee.Clauses {
				s.host.Await(element)
				isUndecided = isUndecided || s.conditions(element.Goals) > 0
			}
		}
	}
	return (isUndecided || s.always) && !slices.ContainsFunc(summings, func(m *summing) bool { return !m.measure() })
}

func (m *summing) measure() bool {
	m.ranges = m.Shrinker.measure(m.goals)
	if !m.areTotal(m.goals) {
		return false
	}
	requests := m.deriveRequests()
	for _, a := range m.sums {
		if !m.findTuples(a, requests) {
			return false
		}
	}
	// An operation must have a value even if nothing reads that: otherwise the instance would be dropped.
	for _, g := range m.equations {
		values, isInteger := m.ranges.of(&g.Args[1], m.terms.Store)
		if !isInteger {
			return false
		}
		m.ranges[g.Args[0].Var] = values
	}
	return m.areTotal(m.source.Goals) && m.areTotal(m.comparisons)
}

func (m *summing) deriveRequests() *relation.Relation {
	needed := m.variablesOf(slices.Concat(m.equations, m.comparisons))
	for _, a := range m.sums {
		needed.Bind(a.goal.Args)
	}
	args := m.projection(m.goals, func(v core.Var) bool { return needed[v] }).Rule.Head[0].Args
	m.requests = atomGoal(m.newHelper(len(args)), args)
	rows, _ := m.derive(nil, deriving(m.like(), m.requests.Pred, args, domainOnly(m.goals...)))
	m.requestCount = float64(rows.Len())
	isWanted := func(v core.Var) bool { return needed[v] || m.isKept(v) }
	m.instances = max(m.requestCount, m.compiler.Estimate(m.projection(m.goals, isWanted)).Matches)
	return rows
}

// findTuples reports false if some weight would be ignored, or if the weights are too large.
func (m *summing) findTuples(a *assignedSum, requests *relation.Relation) bool {
	m.listGroups(a, requests)
	if !a.borrowTuples(m.deferredSums[a.goal.Callee]) && !m.deriveTuples(a) {
		return false
	}
	m.ranges[a.value] = term.Interval{Low: -a.heaviest, High: a.heaviest}
	return a.heaviest < mostWeight
}

// borrowTuples takes those of the same sum in the predicate that it was unfolded from, if they cover its groups.
func (a *assignedSum) borrowTuples(source *assignedSum) bool {
	if source == nil {
		return false
	}
	a.tallies = make([]*aggregate.Tally, a.groups.Len())
	for group := range a.groups.Len() {
		same, found := source.groups.Find(a.groups.At(group))
		if !found {
			return false
		}
		a.tallies[group] = source.tallies[same]
	}
	a.tuples = source.tuples
	a.heaviest = source.heaviest
	return true
}

func (m *summing) deriveTuples(a *assignedSum) bool {
	if len(a.goal.Callee.Clauses) == 0 {
		return false
	}
	groups := m.newHelper(a.groups.Arity)
	m.host.Fill(groups, func(rows *relation.Relation, _ *support.Writer) { rows.Table = a.groups })
	a.tuples = m.newHelper(a.goal.Pred.Arity)
	var clauses []*plan.Clause
	for _, element := range a.goal.Callee.Clauses {
		both, args, goals := plan.Merge(m.like(), a.goal, element)
		both.Span = element.Rule.Span
		clauses = append(clauses, deriving(both, a.tuples, args, append(goals, atomGoal(groups, a.goal.Args))))
	}
	rows, _ := m.derive(nil, clauses...)
	return m.tallyTuples(a, rows)
}

// tallyTuples reports false if some weight is ignored.
func (m *summing) tallyTuples(a *assignedSum, rows *relation.Relation) bool {
	tallies := make([]aggregate.Tally, a.groups.Len())
	weights := make([]int64, a.groups.Len())
	for group := range tallies {
		tallies[group].Reset(m.terms, a.goal.Aggregate.Function)
	}
	for row := range rows.Len() {
		globals, tuple := rows.At(row)[:a.groups.Arity], rows.At(row)[a.groups.Arity:]
		group, _ := a.groups.Find(globals)
		tallies[group].Add(rows.Condition(row), tuple)
		weights[group] += m.magnitudeOf(a, tuple)
	}
	a.tallies = make([]*aggregate.Tally, len(tallies))
	for group := range tallies {
		if tallies[group].Ignored != term.None {
			return false
		}
		tallies[group].Finish()
		a.tallies[group] = &tallies[group]
		a.heaviest = max(a.heaviest, weights[group])
	}
	return true
}

// listGroups finds the values that the requests give to the global variables of a sum.
func (m *summing) listGroups(a *assignedSum, requests *relation.Relation) {
	var columns []int
	for _, global := range a.goal.Args {
		columns = append(columns, indexOf(m.requests.Args, global))
	}
	a.groups.Arity = len(columns)
	globals := make([]term.Term, len(columns))
	for row := range requests.Len() {
		for i, column := range columns {
			globals[i] = requests.At(row)[column]
		}
		a.groups.Insert(globals)
	}
}

// magnitudeOf returns the weight of a tuple, without its sign.
func (m *summing) magnitudeOf(a *assignedSum, tuple []term.Term) int64 {
	if a.goal.Aggregate.Function == core.Count {
		return 1
	}
	weight, _ := m.terms.Int(tuple[0]) // the tally notices one that is no integer
	return max(int64(weight), -int64(weight))
}

// overValues returns goals that match each request with the values of the sums that pass the comparisons.
// If a sum has more than enough values, it takes only some of them, and reports false.
func (m *summing) overValues(enough int) (goals []plan.Goal, isAll bool) {
	goals = []plan.Goal{m.requests}
	isAll = true
	for _, a := range m.sums {
		values := m.newHelper(a.groups.Arity + 1)
		m.host.Fill(values, func(rows *relation.Relation, _ *support.Writer) {
			for group := range a.groups.Len() {
				m.job.Poll()
				sums, isAllOfGroup := a.tallies[group].SomeSums(enough)
				isAll = isAll && isAllOfGroup
				row := append(slices.Clone(a.groups.At(group)), term.None)
				for _, sum := range sums {
					row[a.groups.Arity] = m.terms.MakeInt(int32(sum))
					rows.Insert(row)
				}
			}
		})
		goals = append(goals, atomGoal(values, append(slices.Clip(a.goal.Args), a.value.Expr())))
	}
	return slices.Concat(goals, m.equations, m.comparisons), isAll
}
