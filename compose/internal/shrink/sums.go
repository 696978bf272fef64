package shrink

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An assigned sum has a ground rule for each value that it can take, and two
// that are compared have one for each pair. Where the value itself is not
// needed, a comparison of sums is one aggregate, and a cost is the sum's own tuples.

// A summing is a clause whose assigned sums are only compared, or only minimised.
type summing struct {
	*body
	sums []*assignedSum
	// values holds each variable that depends on the sums, as a linear term of theirs and of others.
	values map[core.Var]linearSum
	// comparisons holds the goals that compare such terms.
	comparisons []plan.Goal
}

type assignedSum struct {
	goal  plan.Goal
	value core.Var
	// tuples holds its global variables and its tuples.
	tuples *core.Predicate
	// heaviest is the most that its weights add up to, without their signs.
	heaviest int64
	// spread estimates how many values it can take, and length how many tuples are not facts, at most.
	spread, length float64
}

// rewriteSums returns clauses in which no sum is spelled out, or else the clause itself.
func (s *Shrinker) rewriteSums(clause *plan.Clause) []*plan.Clause {
	unchanged := []*plan.Clause{clause}
	if !slices.ContainsFunc(clause.Goals, isAssignable) && !s.readsSum(clause) || !isPlain(clause) {
		return unchanged
	}
	var summings []*summing
	for _, unfolded := range s.unfold(clause) {
		for _, goals := range openAbsolutes(unfolded.Goals, func(plan.Goal, [][]plan.Goal) bool { return true }) {
			summings = append(summings, s.newSumming(unfolded, goals))
		}
	}
	if len(summings) == 0 || slices.Contains(summings, nil) || !s.costsStayApart(clause, summings) {
		return unchanged
	}
	var clauses []*plan.Clause
	before, after := 0.0, 0.0
	for _, m := range summings {
		if !m.measure() {
			return unchanged
		}
		spelled, merged := m.sizes()
		before += spelled
		after += merged
	}
	// A few values stay as the user wrote them.
	const leastSpelled = 100
	if !s.always && before < max(leastSpelled, clearGain*after) {
		return unchanged
	}
	for _, m := range summings {
		rewritten := m.rewrite()
		if rewritten == nil {
			return unchanged
		}
		clauses = append(clauses, rewritten...)
	}
	s.report(clause, summings[0].done, before, after)
	return clauses
}

// newSumming returns nil unless the sums of a clause with some goals are only compared or minimised.
func (s *Shrinker) newSumming(clause *plan.Clause, goals []plan.Goal) *summing {
	m := &summing{body: &body{Shrinker: s, source: clause, names: slices.Clip(clause.Rule.Vars)}, values: map[core.Var]linearSum{}}
	bound := m.newBindings()
	// An aggregate whose variable the other goals bind is a test, and stays one.
	var left []plan.Goal
	m.goals, left = evaluable(slices.DeleteFunc(slices.Clone(goals), isCall), bound)
	for _, g := range slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return !isCall(g) }) {
		value := core.Var(-1)
		if isAssignable(g) {
			value = g.Aggregate.Guards[0].Bound.Var
		}
		switch {
		case !bound.KnowsAll(g.Args):
			return nil
		case value >= 0 && !bound[value] && m.values[value] == nil:
			m.sums = append(m.sums, &assignedSum{goal: g, value: value})
			m.values[value] = linearSum{{1, value.Expr()}}
		default:
			if assigned, ready := bound.Assigned(g.Literal); !ready || assigned != core.NoGuard {
				return nil
			}
			m.tail = append(m.tail, g)
		}
	}
	m.comparisons = m.defineValues(left, bound)
	for _, g := range m.comparisons {
		if _, ok := m.linear(difference(g), bound); g.Kind != core.Compare || !ok {
			return nil
		}
	}
	if !m.headIsPlain(bound) || len(m.sums) == 0 {
		return nil
	}
	return m
}

// defineValues takes the equations that define variables from the sums, and returns the other goals.
func (m *summing) defineValues(goals []plan.Goal, bound core.Bindings) []plan.Goal {
	for count := -1; count != len(goals); {
		count = len(goals)
		goals = slices.DeleteFunc(goals, func(g plan.Goal) bool {
			for side := 0; side < 2 && g.IsEquation(); side++ {
				v := &g.Args[side]
				value, ok := m.linear(linearSum{}.plus(1, g.Args[1-side]), bound)
				if ok && v.Kind == core.Variable && !bound[v.Var] && m.values[v.Var] == nil {
					m.values[v.Var] = value
					return true
				}
			}
			return false
		})
	}
	return goals
}

// linear writes a term with the sums themselves for the variables that depend on them, if it is linear in those.
func (m *summing) linear(sum linearSum, bound core.Bindings) (result linearSum, ok bool) {
	for _, s := range sum {
		switch {
		case bound.Knows(&s.term):
			result = append(result, s)
		case s.term.Kind != core.Variable || m.values[s.term.Var] == nil:
			return nil, false
		default:
			for _, part := range m.values[s.term.Var] {
				if !term.FitsSmall(s.coefficient * part.coefficient) {
					return nil, false
				}
				result = append(result, summand{s.coefficient * part.coefficient, part.term})
			}
		}
	}
	return result, true
}

// split returns the coefficient of each sum in a linear term, and the rest of it.
func (m *summing) split(sum linearSum) (coefficients []int64, offset linearSum) {
	sum, _ = m.linear(sum, m.variablesOf(m.goals))
	coefficients = make([]int64, len(m.sums))
	for _, s := range sum {
		i := slices.IndexFunc(m.sums, func(a *assignedSum) bool { return s.term.Kind == core.Variable && s.term.Var == a.value })
		if i >= 0 {
			coefficients[i] += s.coefficient
		} else {
			offset = append(offset, s)
		}
	}
	return coefficients, offset
}

// isCost reports whether the sums make up the weight of a weak constraint.
func (m *summing) isCost() bool {
	head := m.source.Rule.Head
	return len(head) == 1 && head[0].Pred.Role == core.Minimize && head[0].Args[0].Kind == core.Variable && m.values[head[0].Args[0].Var] != nil
}

func (m *summing) headIsPlain(bound core.Bindings) bool {
	head := m.source.Rule.Head
	if m.isCost() {
		return len(m.comparisons) == 0 && bound.KnowsAll(head[0].Args[1:])
	}
	return !slices.ContainsFunc(head, func(atom core.Atom) bool { return !bound.KnowsAll(atom.Args) })
}

// measure derives the tuples of the sums. It reports false if some weight would be ignored, which only the sum itself reports.
func (m *summing) measure() bool {
	m.host.Await(plan.NewClause(m.like(), core.Derive, nil, m.goals))
	undecided := false
	for _, a := range m.sums {
		for _, element := range a.goal.Callee.Clauses {
			m.host.Await(element)
			undecided = undecided || m.conditions(element.Goals) > 0
		}
	}
	if !undecided && !m.always {
		return false // each has one value
	}
	m.ranges = m.Shrinker.measure(m.goals)
	return m.isTotal() && !slices.ContainsFunc(m.sums, func(a *assignedSum) bool { return !m.deriveTuples(a) })
}

func (m *summing) deriveTuples(a *assignedSum) bool {
	a.tuples = m.newHelper(a.goal.Pred.Arity)
	var clauses []*plan.Clause
	for _, element := range a.goal.Callee.Clauses {
		both, args, goals := plan.Merge(m.like(), a.goal, element)
		both.Span = element.Rule.Span
		clauses = append(clauses, plan.NewClause(both, core.Derive, []core.Atom{{Pred: a.tuples, Args: args}}, append(domainOnly(m.goals...), goals...)))
	}
	if len(clauses) == 0 {
		return false
	}
	rows := m.host.Derive(clauses...)
	globals := len(a.goal.Args)
	type group struct{ weight, open, openWeight int64 }
	var groups []group
	numbers := relation.Table{Arity: globals}
	for row := range rows.Len() {
		weight, isInteger := int32(1), true
		if a.goal.Aggregate.Function != core.Count {
			weight, isInteger = m.terms.Int(rows.At(row)[globals])
		}
		if !isInteger || weight < 0 && a.goal.Aggregate.Function == core.SumPlus {
			return false
		}
		number, added := numbers.Insert(rows.At(row)[:globals])
		if added {
			groups = append(groups, group{})
		}
		g := &groups[number]
		size := max(int64(weight), -int64(weight))
		g.weight += size
		if rows.Condition(row) != relation.Certain {
			g.open++
			g.openWeight += size
		}
		a.heaviest = max(a.heaviest, g.weight)
		a.length = max(a.length, float64(g.open))
		a.spread = max(a.spread, min(float64(g.openWeight+1), math.Exp2(float64(g.open))))
	}
	m.ranges[a.value] = term.Interval{Low: -a.heaviest, High: a.heaviest}
	return true
}

// sizes estimates the ground rules with the sums spelled out, and without.
func (m *summing) sizes() (spelled, merged float64) {
	instances := max(1, m.instances(m.goals, func(core.Var) bool { return true }))
	combinations := 1.0
	definitions := 0.0
	length := 0.0
	for _, a := range m.sums {
		combinations *= max(1, a.spread)
		// A weight rule counts for as many rules as its literals would fill.
		definitions += a.spread * (1 + a.length/(ruleSize+1))
		length += a.length
	}
	// Instances may share their sums, or have one each. Guess between the two.
	return instances*combinations + math.Sqrt(instances)*definitions, instances + math.Sqrt(instances)*length/(ruleSize+1)
}

// rewrite returns nil if a weight or a bound could overflow.
func (m *summing) rewrite() []*plan.Clause {
	if m.isCost() {
		m.done = append(m.done, "the sum minimised tuple by tuple")
		return m.costs()
	}
	m.done = append(m.done, "the sums compared without their values")
	for _, g := range m.comparisons {
		coefficients, offset := m.split(difference(g))
		bound := offset.negated().expr()
		if !m.isInteger(&bound) || !m.fits(coefficients) {
			return nil
		}
		m.tail = append(m.tail, m.merged(coefficients, core.Guard{Comparison: g.Comparison, Bound: m.named(bound, &m.goals)}))
	}
	return []*plan.Clause{m.clause()}
}

func (m *summing) fits(coefficients []int64) bool {
	total := 0.0
	for i, a := range m.sums {
		total += math.Abs(float64(coefficients[i])) * float64(max(a.heaviest, 1))
	}
	return total < 1<<30
}

// weighted returns goals that give the tuples of a sum, and a tuple that starts with a multiple of their weight.
func (m *summing) weighted(index int, coefficient int64) (tuple []core.Expr, goals []plan.Goal) {
	a := m.sums[index]
	var terms []core.Expr
	for range a.tuples.Arity - len(a.goal.Args) {
		terms = append(terms, m.fresh())
	}
	goals = []plan.Goal{atomGoal(a.tuples, slices.Concat(a.goal.Args, terms))}
	weight := number(int(coefficient))
	if a.goal.Aggregate.Function != core.Count {
		weight = m.named(linearSum{{coefficient, terms[0]}}.expr(), &goals)
	}
	tuple = append([]core.Expr{weight, number(index)}, terms...)
	for len(tuple) < m.tupleWidth() {
		tuple = append(tuple, core.Const(m.terms.Filler))
	}
	return tuple, goals
}

func (m *summing) tupleWidth() (width int) {
	for _, a := range m.sums {
		width = max(width, 2+a.tuples.Arity-len(a.goal.Args))
	}
	return width
}

// merged returns one sum over the tuples of all.
func (m *summing) merged(coefficients []int64, guard core.Guard) plan.Goal {
	var globals []core.Expr
	for _, a := range m.sums {
		for _, global := range a.goal.Args {
			if indexOf(globals, global) < 0 {
				globals = append(globals, global)
			}
		}
	}
	tuples := m.host.NewPredicate(len(globals)+m.tupleWidth(), core.Tuples, m.source.Rule)
	var elements []*plan.Clause
	for i, coefficient := range coefficients {
		tuple, goals := m.weighted(i, coefficient)
		elements = append(elements, plan.NewClause(m.like(), core.Derive, []core.Atom{{Pred: tuples, Args: slices.Concat(globals, tuple)}}, goals))
	}
	return m.aggregateOver(core.Sum, globals, guard, elements)
}
