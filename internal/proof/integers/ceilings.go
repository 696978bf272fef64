package integers

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A stop says that a value differs from an integer: "T != 9", or "not last(T)"
// with the fact last(9). A counter that starts below it and rises by one cannot pass it.
type stop struct {
	value   *core.Expr
	ceiling int64
}

type ceilingKey struct {
	pred    *core.Predicate
	ceiling int64
}

func (s *Sorts) stopsIn(given []*core.Literal) (stops []stop) {
	const mostFacts = 4
	add := func(value *core.Expr, t term.Term) {
		if t.IsSmall() {
			stops = append(stops, stop{value, int64(t.Small())})
		}
	}
	for _, l := range given {
		switch {
		case l.Kind == core.Compare && l.Comparison == term.NotEqual:
			add(&l.Args[0], l.Args[1].Term)
			add(&l.Args[1], l.Args[0].Term)
		case l.Kind == core.Holds && l.Sign == core.Not && len(l.Args) == 1 && len(l.Pred.Rules) == 0 && l.Pred.FactCount <= mostFacts:
			l.Pred.EachFact(func(row []term.Term) { add(&l.Args[0], row[0]) })
		}
	}
	return stops
}

// AssumeCeilings adds that values stay below the stops among given, where the whole program shows that.
func (a *Arithmetic) AssumeCeilings(given []*core.Literal) {
	for _, stop := range a.stopsIn(given) {
		a.assumeCeiling(given, stop.ceiling)
	}
}

func (a *Arithmetic) assumeCeiling(given []*core.Literal, ceiling int64) {
	room := func(e *core.Expr) linear.Form { return linear.Number(ceiling).Minus(a.Value(e)) }
	for _, l := range given {
		if l.Generates() {
			for _, i := range a.argumentsUnder(l.Pred, ceiling, a.Work) {
				a.Assume(room(&l.Args[i]))
			}
		}
	}
	for _, stop := range a.stopsIn(given) {
		if stop.ceiling == ceiling && a.Of(stop.value) <= Integer && a.Entails(room(stop.value)) {
			a.Assume(room(stop.value).Shift(-1))
		}
	}
}

// argumentsUnder returns the integer arguments of pred that never exceed a
// ceiling. It starts from those that the facts allow, and drops those that some rule does not keep.
func (s *Sorts) argumentsUnder(pred *core.Predicate, ceiling int64, work *linear.Work) []int {
	if known, ok := s.ceilings[ceilingKey{pred, ceiling}]; ok || s.depth > maxDepth || work.Left < 0 {
		return known
	}
	s.depth++
	defer func() { s.depth-- }()
	for _, member := range pred.Component.Preds {
		under := slices.DeleteFunc(plan.Uniform(plan.Known, member.Arity).Positions(true), func(i int) bool { return s.ofArgument(member, i) > Integer })
		member.EachFact(func(row []term.Term) {
			under = slices.DeleteFunc(under, func(i int) bool { return s.program.Terms.Compare(row[i], term.SmallInt(int32(ceiling))) > 0 })
		})
		s.ceilings[ceilingKey{member, ceiling}] = under
	}
	untilStable(pred.Component, func(rule *core.Rule, head core.Atom) bool {
		key := ceilingKey{head.Pred, ceiling}
		before := len(s.ceilings[key])
		if before > 0 {
			body := s.Arithmetic(rule, rule.Literals(), "", work)
			body.assumeCeiling(rule.Literals(), ceiling)
			s.ceilings[key] = slices.DeleteFunc(slices.Clone(s.ceilings[key]), func(i int) bool {
				return !work.Spend(1000) || !body.Entails(linear.Number(ceiling).Minus(body.Value(&head.Args[i])))
			})
		}
		return len(s.ceilings[key]) < before
	})
	return s.ceilings[ceilingKey{pred, ceiling}]
}
