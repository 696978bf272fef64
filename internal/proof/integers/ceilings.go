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

// A limit is a ceiling or a floor.
type limit struct {
	value   int64
	isFloor bool
}

// room returns how far a value stays within the limit.
func (b limit) room(value linear.Form) linear.Form {
	if b.isFloor {
		return value.Shift(-b.value)
	}
	return linear.Number(b.value).Minus(value)
}

type limitKey struct {
	pred *core.Predicate
	limit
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
		case l.Kind == core.Holds && l.Sign == core.Not && len(l.Args) == 1 &&
			len(l.Pred.Rules) == 0 && l.Pred.FactCount <= mostFacts:
			l.Pred.EachFact(func(row []term.Term) { add(&l.Args[0], row[0]) })
		}
	}
	return stops
}

// AssumeCeilings adds that values stay below the stops among given, where the whole program shows that.
func (a *Arithmetic) AssumeCeilings(given []*core.Literal) {
	for _, stop := range a.stopsIn(given) {
		a.assumeLimit(given, limit{value: stop.ceiling})
	}
}

func (a *Arithmetic) assumeLimit(given []*core.Literal, b limit) {
	room := func(e *core.Expr) linear.Form { return b.room(a.Value(e)) }
	for _, l := range given {
		if l.Generates() {
			for _, i := range a.argumentsWithin(l.Pred, b, a.Work) {
				a.Assume(room(&l.Args[i]))
			}
		}
	}
	for _, stop := range a.stopsIn(given) {
		if stop.ceiling == b.value && a.Of(stop.value) <= Integer && a.Entails(room(stop.value)) {
			a.Assume(room(stop.value).Shift(-1))
		}
	}
}

// argumentsWithin returns the integer arguments of pred that never pass a
// limit. It starts from those that the facts allow, and drops those that some rule does not keep.
func (s *Sorts) argumentsWithin(pred *core.Predicate, b limit, work *linear.Work) []int {
	if known, ok := s.limits[limitKey{pred, b}]; ok || s.depth > maxDepth || work.Left < 0 {
		return known
	}
	s.depth++
	defer func() { s.depth-- }()
	for _, member := range pred.Component.Preds {
		mayNotBeInteger := func(i int) bool { return s.ofArgument(member, i) > Integer }
		under := slices.DeleteFunc(plan.Uniform(plan.Known, member.Arity).Positions(true), mayNotBeInteger)
		member.EachFact(func(row []term.Term) {
			under = slices.DeleteFunc(under, func(i int) bool {
				n, _ := s.program.Terms.Int(row[i])
				return b.room(linear.Number(int64(n))).Constant < 0
			})
		})
		s.limits[limitKey{member, b}] = under
	}
	untilStable(pred.Component, func(rule *core.Rule, head core.Atom) bool {
		key := limitKey{head.Pred, b}
		before := len(s.limits[key])
		if before > 0 {
			body := s.Arithmetic(rule, rule.Literals(), "", work)
			body.assumeLimit(rule.Literals(), b)
			s.limits[key] = slices.DeleteFunc(slices.Clone(s.limits[key]), func(i int) bool {
				return !work.Spend(1000) || !body.Entails(b.room(body.Value(&head.Args[i])))
			})
		}
		return len(s.limits[key]) < before
	})
	return s.limits[limitKey{pred, b}]
}
