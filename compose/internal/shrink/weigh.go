package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// In ":- pays(a,A), pays(b,B), pays(c,C), A+B+C != 9.", each combination of values has an instance. If the bounds
// allow each atom only one value, the test is one weight rule over all their rows, and each atom just needs a value.
//
// The weights stand on a chain, "at least 2", "at least 3", and not on the rows. So the solver learns a bound on
// the sum from the values that it has ruled out, before it has chosen one.

// weighChosen returns the body with weight rules in the place of some linear tests, or nil.
func (b *body) weighChosen() *body {
	// A bound must not rest on itself.
	isBound := b.boundStatements[b.source.Rule.Span]
	if isBound || isRecursive(b.source) || !slices.ContainsFunc(b.goals, plan.Goal.Computes) {
		return nil
	}
	goals := b.withoutEquations(b.goals, b.isKept)
	candidates := b.chosenTerms(goals)
	if len(candidates) < leastChosen {
		return nil
	}
	next := b.next()
	var terms []*chosenTerm
	for _, t := range candidates {
		if next.isBounded(t) && !next.boundStatements[b.source.Rule.Span] && next.link(t) {
			terms = append(terms, t)
		}
	}
	if len(terms) < leastChosen {
		b.lacksBounds = true
	} else if next.weigh(goals, terms) && b.isBetter(next) {
		return next
	}
	next.forgetSince(b)
	return nil
}

// weigh puts a sum in the place of each test of some terms. It reports false if that is invalid, or costs too much.
func (b *body) weigh(goals []plan.Goal, terms []*chosenTerm) bool {
	for _, t := range terms {
		goals = without(goals, t.goals)
	}
	rest := slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return len(termsIn(g, terms)) > 0 })
	tests := without(goals, rest)
	// One inequality can hold if it does for the least or the greatest values. The sum does not know the gaps between.
	isExact := len(tests) == 1 && tests[0].Comparison != term.Equal && tests[0].Comparison != term.NotEqual
	if !isExact && (b.isObserved(b.source) || slices.ContainsFunc(b.tail, mayFailOrCall)) {
		return false
	}
	for _, t := range terms {
		rest = append(rest, atomGoal(t.some, t.keys))
	}
	var sums []plan.Goal
	for _, test := range tests {
		sum, isValid := b.sumFor(test, termsIn(test, terms), &rest)
		if !isValid {
			return false
		}
		sums = append(sums, sum)
	}
	if _, unsafe := plan.Evaluable(rest, b.newBindings()); len(unsafe) > 0 {
		return false
	}
	for i, sum := range sums {
		asked := append(slices.Clip(sum.Args), sum.Aggregate.Guards[0].Bound)
		requested, requests := b.define(asked, domainOnly(rest...), b.limit())
		if requested == nil {
			return false
		}
		for _, t := range termsIn(tests[i], terms) {
			b.spent += float64(requests.Len()) * t.length
		}
	}
	b.tail = slices.Insert(b.tail, b.placeInTail(), sums...)
	own := b.newBindings()
	for _, t := range terms {
		own.Bind([]core.Expr{t.term.expr()})
		// The solver would find this only by search, and until then the sum would tell it nothing.
		lacking := atomGoal(t.some, t.keys)
		lacking.Sign = core.Not
		implied := []plan.Goal{atomGoal(t.needed, t.keys), lacking}
		b.asides = append(b.asides, plan.NewClause(b.like(), core.Derive, nil, implied))
	}
	b.done = append(b.done, "the test of "+b.userNames(own)+" made a weight rule")
	b.setGoals(rest)
	return true
}

func termsIn(test plan.Goal, terms []*chosenTerm) []*chosenTerm {
	return slices.DeleteFunc(slices.Clone(terms), func(t *chosenTerm) bool { return !t.own.Touches(test.Args) })
}

// sumFor returns the sum for a test of some terms, and adds the equation for its bound to the rest.
// It reports false if the bound or a weight could overflow.
func (b *body) sumFor(test plan.Goal, terms []*chosenTerm, rest *[]plan.Goal) (sum plan.Goal, isValid bool) {
	var globals []core.Expr
	heaviest := int64(0)
	offset := difference(test)
	for _, t := range terms {
		globals = appendNew(globals, t.keys...)
		offset = slices.DeleteFunc(offset, func(s summand) bool { return t.own.Touches([]core.Expr{s.term}) })
		value := t.term.expr()
		values, _ := b.ranges.of(&value, b.terms.Store) // findTerm has seen to that
		heaviest += max(values.Low, -values.Low) + 2*(values.High-values.Low)
	}
	bound := offset.negated().expr()
	if heaviest >= mostWeight || !b.isInteger(&bound) {
		return sum, false
	}
	tuples := b.host.NewPredicate(len(globals)+tupleWidth, core.Tuples, b.source.Rule)
	var elements []*plan.Clause
	for i, t := range terms {
		weight, apart := b.fresh(), b.fresh()
		goals := []plan.Goal{atomGoal(t.links, append(slices.Clip(t.keys), weight, apart))}
		tuple := []core.Expr{b.named(linearSum{{t.signIn(test), weight}}.expr(), &goals), number(i), apart}
		elements = append(elements, deriving(b.like(), tuples, slices.Concat(globals, tuple), goals))
	}
	guard := core.Guard{Comparison: test.Comparison, Bound: b.named(bound, rest)}
	return b.aggregateOver(core.Sum, globals, guard, elements), true
}
