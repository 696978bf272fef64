package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// overValues returns goals that match each request with the values of the sums that pass the comparisons.
// If a sum has more than enough values, it takes only some of them, and reports false.
func (m *summing) overValues(enough int) (goals []plan.Goal, isAll bool) {
	goals = []plan.Goal{m.requests}
	isAll = true
	for i, a := range m.sums {
		mayPass := m.filterFor(i)
		values := m.newHelper(a.groups.Arity + 1)
		m.host.Fill(values, func(rows *relation.Relation, _ *support.Writer) {
			for group := range a.groups.Len() {
				m.job.Poll()
				sums, isAllOfGroup := a.tallies[group].SomeSums(enough)
				isAll = isAll && isAllOfGroup
				row := append(slices.Clone(a.groups.At(group)), term.None)
				for _, sum := range slices.DeleteFunc(sums, func(sum int64) bool { return !mayPass(sum) }) {
					row[a.groups.Arity] = m.terms.MakeInt(int32(sum))
					rows.Insert(row)
				}
			}
		})
		goals = append(goals, atomGoal(values, append(slices.Clip(a.goal.Args), a.value.Expr())))
	}
	return slices.Concat(goals, m.equations, m.comparisons), isAll
}

// filterFor returns a test that drops the values of one sum which a comparison of that sum alone
// rules out in every request. Under a cap that is nearly all of them, and they need not be stored.
func (m *summing) filterFor(index int) (mayPass func(int64) bool) {
	type limit struct {
		coefficient int64
		comparison  term.Comparison
		offsets     term.Interval
	}
	var limits []limit
	for _, g := range m.comparisons {
		coefficients, offset := m.split(difference(g))
		coefficient := coefficients[index]
		coefficients[index] = 0
		constant := offset.expr()
		offsets, isInteger := m.ranges.of(&constant, m.terms.Store)
		if isInteger && !slices.ContainsFunc(coefficients, func(other int64) bool { return other != 0 }) {
			limits = append(limits, limit{coefficient, g.Comparison, offsets})
		}
	}
	return func(value int64) bool {
		return !slices.ContainsFunc(limits, func(l limit) bool {
			return comparisonsWith(l.offsets, -l.coefficient*value)&l.comparison == 0
		})
	}
}
