package shrink

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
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
	// equations holds the goals that define those variables, in order, and comparisons those that compare such terms.
	equations, comparisons []plan.Goal
	// hasBorrowedTest says that the tail tests a sum which was assigned before it was unfolded.
	hasBorrowedTest bool

	// requests has a row for each way in which the goals bind the variables that the sums and those goals need.
	requests     plan.Goal
	requestCount float64
	// instances estimates the matches of the goals.
	instances float64
	spelled   spelledSize
}

type assignedSum struct {
	goal  plan.Goal
	value core.Var
	// isOwn says that it stands in the clause itself, and has not come by unfolding.
	isOwn bool
	// tuples has the rows of weights: global variables, a weight, and a number that tells
	// the tuples apart. The tuples of a group that are facts are one row, with their total.
	tuples  *core.Predicate
	weights *relation.Relation
	// groups numbers the values of its global variables, and tallies holds the tuples of each.
	groups  relation.Table
	tallies []*aggregate.Tally
	// requests counts those of each group.
	requests []int64
	// heaviest is the most that the weights of a group add up to, without their signs.
	heaviest int64
}

// rewriteSums returns clauses in which no sum is spelled out, or else the clause itself.
func (s *Shrinker) rewriteSums(clause *plan.Clause) []*plan.Clause {
	unchanged := []*plan.Clause{clause}
	if !s.hasSums(clause) || s.needsValues(clause) {
		return unchanged
	}
	if s.sparesValues(clause) {
		merged, fellShort := s.tryMerging(clause, nil, s.isWorthMerging)
		switch {
		case merged != nil:
			return s.take(merged)
		case !fellShort:
			return unchanged
		}
	}
	// The predicates that it reads are grounded, or cost too little to pay for the merging. So the clause itself must.
	s.host.Await(clause)
	if !s.isLarge(clause) {
		return unchanged
	}
	b := s.newBody(clause, &account{Shrinker: s})
	b.openAccount(b.estimate(b.goals, b.isKept))
	if merged, _ := s.tryMerging(clause, b.account, s.isWorthMerging); merged != nil {
		return s.take(merged)
	}
	return unchanged
}

// A merger is the clauses that one becomes once its sums are merged.
type merger struct {
	source  *plan.Clause
	clauses []*plan.Clause
	done    []string
	// spelled guesses the size of the source, and merged is that of the clauses.
	spelled, merged float64
}

// take reports a merger, and returns its clauses.
func (s *Shrinker) take(m *merger) []*plan.Clause {
	s.report(m.source, m.done, m.spelled/usualRule, m.merged/usualRule)
	return m.clauses
}

// sparesValues reports whether some sum of a clause has not been spelled out already.
func (s *Shrinker) sparesValues(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		return isAssignable(g) || s.passesSum(g) && s.sums[g.Pred].isDeferred
	})
}

// A judge says whether merging is a gain. It is given a guess at the size with the sums spelled out,
// and the size with them merged.
type judge func(spelled, merged float64, summings []*summing, sources []*passedSums) bool

// tryMerging returns a merger, or nil and whether more funds might give one. It closes the account, if any.
func (s *Shrinker) tryMerging(clause *plan.Clause, a *account, isGain judge) (merged *merger, fellShort bool) {
	summings, sources := s.summingsOf(clause)
	funds := s.newFunds(sources)
	funds.account = cmp.Or(a, funds.account)
	defer funds.close()
	if summings == nil || !s.costsStayApart(clause, summings) {
		return nil, false
	}
	// Once the doubted ones have been grounded, their readers can still merge.
	if !s.vouchForAll(sources) {
		return nil, true
	}
	merged = s.merge(clause, summings, funds, isGain)
	if merged == nil {
		forget(summings)
	}
	return merged, funds.fellShort
}

// merge returns what some summings become, or nil if that is invalid or no gain.
func (s *Shrinker) merge(clause *plan.Clause, summings []*summing, funds *funds, isGain judge) *merger {
	isObserved := s.isObserved(clause)
	// A test holds anywhere between the least sum and the greatest, also where no tuples add up to its bound.
	if isObserved && slices.ContainsFunc(summings, func(m *summing) bool { return m.hasBorrowedTest }) {
		return nil
	}
	// A flattened sum lacks values that its predicate would have, so a comparison may no longer be possible.
	isFlattened := func(source *passedSums) bool { return source.isFlattened }
	if isObserved && !summings[0].isCost() && slices.ContainsFunc(funds.sources, isFlattened) {
		return nil
	}
	cannotMerge := func(m *summing) bool { return !m.canMerge() }
	if !s.measureAll(summings, funds) || slices.ContainsFunc(summings, cannotMerge) || !costsFit(summings) {
		return nil
	}
	result := &merger{source: clause}
	for _, m := range summings {
		result.spelled += m.guessSpelled()
		result.merged += m.mergedSize()
	}
	if !s.always && !isGain(result.spelled, result.merged, summings, funds.sources) {
		return nil
	}
	for _, m := range summings {
		if isObserved {
			m.keepDomain()
		}
		result.clauses = append(result.clauses, m.rewrite()...)
	}
	result.done = summings[0].done
	return result
}

// summingsOf returns summings that together mean a clause, or nil, and the predicates that they have unfolded.
func (s *Shrinker) summingsOf(clause *plan.Clause) (summings []*summing, sources []*passedSums) {
	isOwn := func(g plan.Goal) bool {
		return slices.ContainsFunc(clause.Goals, func(own plan.Goal) bool { return own.Callee == g.Callee })
	}
	clauses, sources := s.unfold(clause)
	for _, unfolded := range clauses {
		for _, goals := range openAbsolutes(unfolded.Goals, func(plan.Goal, [][]plan.Goal) bool { return true }) {
			m := s.newSumming(unfolded, goals, isOwn)
			if m == nil {
				return nil, nil
			}
			summings = append(summings, m)
		}
	}
	return summings, sources
}

func forget(summings []*summing) {
	for _, m := range summings {
		m.forgetSince(&body{})
	}
}

// newSumming returns nil unless the sums of a clause with some goals are only compared or minimised.
func (s *Shrinker) newSumming(clause *plan.Clause, goals []plan.Goal, isOwn func(plan.Goal) bool) *summing {
	b := &body{Shrinker: s, source: clause, names: slices.Clip(clause.Rule.Vars), fanout: 1}
	m := &summing{body: b, values: map[core.Var]linearSum{}}
	bound := m.newBindings()
	// An aggregate whose variable the other goals bind is a test, and stays one.
	var left []plan.Goal
	m.goals, left = plan.Evaluable(slices.DeleteFunc(slices.Clone(goals), isCall), bound)
	for _, g := range slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return !isCall(g) }) {
		value := core.Var(-1)
		if isAssignable(g) {
			value = g.Aggregate.Guards[0].Bound.Var
		}
		switch {
		case !bound.KnowsAll(g.Args):
			return nil
		case value >= 0 && !bound[value] && m.values[value] == nil:
			m.sums = append(m.sums, &assignedSum{goal: g, value: value, isOwn: isOwn(g)})
			m.values[value] = linearSum{{1, value.Expr()}}
		default:
			if assigned, ready := bound.Assigned(g.Literal); !ready || assigned != core.NoGuard {
				return nil
			}
			m.tail = append(m.tail, g)
			m.hasBorrowedTest = m.hasBorrowedTest || value >= 0 && !isOwn(g)
		}
	}
	m.comparisons = m.defineValues(left, bound)
	for _, g := range m.comparisons {
		// Any other goal, such as "not ok(S)", needs the value itself.
		if g.Kind != core.Compare {
			return nil
		}
		if _, ok := m.linear(difference(g), bound); !ok {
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
					m.equations = append(m.equations, compareGoal(*v, term.Equal, g.Args[1-side]))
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
		i := slices.IndexFunc(m.sums, func(a *assignedSum) bool {
			return s.term.Kind == core.Variable && s.term.Var == a.value
		})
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
	if len(head) != 1 || head[0].Pred.Role != core.Minimize {
		return false
	}
	weight := head[0].Args[0]
	return weight.Kind == core.Variable && m.values[weight.Var] != nil
}

func (m *summing) headIsPlain(bound core.Bindings) bool {
	head := m.source.Rule.Head
	if m.isCost() {
		return len(m.comparisons) == 0 && bound.KnowsAll(head[0].Args[1:])
	}
	return !slices.ContainsFunc(head, func(atom core.Atom) bool { return !bound.KnowsAll(atom.Args) })
}
