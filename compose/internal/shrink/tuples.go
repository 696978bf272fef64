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
// or if something could fail, which only the clause itself reports as it should, or if the funds run out.
func (s *Shrinker) measureAll(summings []*summing, funds *funds) bool {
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
	fails := func(m *summing) bool { return !m.measure(funds) }
	return (isUndecided || s.always) && !slices.ContainsFunc(summings, fails)
}

func (m *summing) measure(funds *funds) bool {
	m.ranges = m.Shrinker.measure(m.goals)
	if !m.areTotal(m.goals) {
		return false
	}
	requests := m.deriveRequests(funds)
	if requests == nil {
		return false
	}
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

// deriveRequests returns nil if the funds run out.
func (m *summing) deriveRequests(funds *funds) *relation.Relation {
	needed := m.variablesOf(slices.Concat(m.equations, m.comparisons))
	for _, a := range m.sums {
		needed.Bind(a.goal.Args)
	}
	if m.isCost() {
		needed.Bind(m.source.Rule.Head[0].Args) // each tuple of costs lists the sums anew
	}
	args := m.projection(m.goals, func(v core.Var) bool { return needed[v] }).Rule.Head[0].Args
	m.requests = atomGoal(m.newHelper(len(args)), args)
	pay := func(work int64, _ float64) bool { return funds.pay(usesOfRequest * work) }
	rows, _ := m.derive(pay, deriving(m.like(), m.requests.Pred, args, domainOnly(m.goals...)))
	if rows == nil {
		return nil
	}
	m.requestCount = float64(rows.Len())
	m.instances = m.requestCount
	if hasOthers := !needed.KnowsAll(m.projection(m.goals, isAny).Rule.Head[0].Args); hasOthers {
		isWanted := func(v core.Var) bool { return needed[v] || m.isKept(v) }
		m.instances = max(m.instances, m.compiler.Estimate(m.projection(m.goals, isWanted)).Matches)
	}
	return rows
}

func isAny(core.Var) bool { return true }

// findTuples reports false if some weight would be ignored, or if the weights are too large.
func (m *summing) findTuples(a *assignedSum, requests *relation.Relation) bool {
	m.listGroups(a, requests)
	if !a.borrowTuples(m.deferredSums[a.goal.Callee]) && !m.deriveTuples(a) {
		return false
	}
	m.ranges[a.value] = term.Interval{Low: -a.heaviest, High: a.heaviest}
	return true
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
	a.weights = source.weights
	a.heaviest = source.heaviest
	return true
}

func (m *summing) deriveTuples(a *assignedSum) bool {
	if len(a.goal.Callee.Clauses) == 0 {
		return false
	}
	groups := m.newHelper(a.groups.Arity)
	m.host.Fill(groups, func(rows *relation.Relation, _ *support.Writer) { rows.Table = a.groups })
	tuples := m.newHelper(a.goal.Pred.Arity)
	var clauses []*plan.Clause
	for _, element := range a.goal.Callee.Clauses {
		both, args, goals := plan.Merge(m.like(), a.goal, element)
		both.Span = element.Rule.Span
		clauses = append(clauses, deriving(both, tuples, args, append(goals, atomGoal(groups, a.goal.Args))))
	}
	rows, _ := m.derive(nil, clauses...)
	if !m.tallyTuples(a, rows) || a.heaviest >= mostWeight {
		return false
	}
	m.listWeights(a, rows)
	return true
}

// listWeights adds up the tuples that are facts. A merged sum goes through the weights for each request.
func (m *summing) listWeights(a *assignedSum, tuples *relation.Relation) {
	globals := a.groups.Arity
	a.tuples = m.newHelper(globals + 2)
	m.host.Fill(a.tuples, func(weights *relation.Relation, _ *support.Writer) {
		a.weights = weights
		var row []term.Term
		add := func(group []term.Term, weight int64, condition relation.Condition) {
			if weight != 0 {
				number := m.terms.MakeInt(int32(weights.Len()))
				row = append(append(row[:0], group...), m.terms.MakeInt(int32(weight)), number)
				weights.Insert(row)
				weights.SetNewCondition(condition)
			}
		}
		for i := range tuples.Len() {
			if condition := tuples.Condition(i); condition != relation.Certain {
				add(tuples.At(i)[:globals], m.weightOf(a, tuples.At(i)[globals:]), condition)
			}
		}
		for group := range a.groups.Len() {
			add(a.groups.At(group), a.tallies[group].Base(), relation.Certain)
		}
	})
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
		weight := m.weightOf(a, tuple)
		weights[group] += max(weight, -weight)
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
		group, isNew := a.groups.Insert(globals)
		if isNew {
			a.requests = append(a.requests, 0)
		}
		a.requests[group]++
	}
}

func (m *summing) weightOf(a *assignedSum, tuple []term.Term) int64 {
	if a.goal.Aggregate.Function == core.Count {
		return 1
	}
	weight, _ := m.terms.Int(tuple[0]) // the tally notices one that is no integer
	return int64(weight)
}
