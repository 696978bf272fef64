package shrink

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A body is a clause on its way to being smaller. Its goals are those that may
// be moved into helpers: they read complete relations, and precede all calls.
type body struct {
	*Shrinker
	source *plan.Clause
	// account is nil for a summing, which sum_sizes.go keeps within bounds.
	account *account
	// names holds the clause's variables, and then those that the steps have made.
	names []string
	goals []plan.Goal
	// tail holds the goals that stay as they are, and fallible those of them that keepFallible has put there.
	tail, fallible []plan.Goal
	// asides holds more clauses that go with a rewriting, and asideSize estimates what they write.
	asides    []*plan.Clause
	asideSize float64
	// race is set while reduceEitherWay bounds the steps.
	race *race
	// lacksBounds says that a linear test could have been a weight rule, had its values been exclusive.
	lacksBounds bool
	// fanout is the result of openFanout.
	fanout float64
	ranges ranges

	// size estimates what the clause would write, and spent what its helpers do.
	size, spent float64
	helpers     []*core.Predicate
	// done says what the steps did, in the user's terms.
	done []string
}

func (s *Shrinker) newBody(clause *plan.Clause, a *account) *body {
	b := &body{Shrinker: s, source: clause, account: a, names: slices.Clip(clause.Rule.Vars)}
	closed := slices.DeleteFunc(beforeCalls(clause.Goals), func(g plan.Goal) bool { return g.Open })
	b.goals, _ = plan.Evaluable(closed, b.newBindings())
	b.tail = without(clause.Goals, b.goals)
	b.fanout = b.openFanout()
	return b
}

func (b *body) loops() (count int) {
	for _, g := range b.goals {
		if isLoop(g) {
			count++
		}
	}
	return count
}

func (b *body) total() float64 { return b.size + b.spent }

// limit returns the size at which the helpers of a step are given up.
func (b *body) limit() float64 {
	if b.always {
		return math.Inf(1)
	}
	return b.total()
}

// next returns a copy for a step to change.
func (b *body) next() *body {
	next := *b
	next.names = slices.Clip(b.names)
	next.helpers = slices.Clip(b.helpers)
	next.done = slices.Clip(b.done)
	next.tail = slices.Clip(b.tail)
	next.asides = slices.Clip(b.asides)
	next.ranges = maps.Clone(b.ranges)
	return &next
}

// forgetSince frees the helpers of steps that are not taken after all.
func (b *body) forgetSince(earlier *body) {
	for _, pred := range b.helpers[len(earlier.helpers):] {
		b.host.Forget(pred)
	}
}

func (b *body) newBindings() core.Bindings { return make(core.Bindings, len(b.names)) }

// variablesOf marks the variables of some goals.
func (b *body) variablesOf(goals []plan.Goal) core.Bindings {
	found := b.newBindings()
	for _, g := range goals {
		found.BindLiteral(g.Literal)
	}
	return found
}

// isKept reports whether the head or the tail needs a variable.
func (b *body) isKept(v core.Var) bool {
	return b.isInHead(v) || slices.ContainsFunc(b.tail, func(g plan.Goal) bool { return mentions(g, v) })
}

func (b *body) isInHead(v core.Var) bool {
	return slices.ContainsFunc(b.source.Rule.Head, func(head core.Atom) bool { return holdsVariable(head.Args, v) })
}

// connectedParts divides some goals into those that hang together by the variables that joins accepts.
func (b *body) connectedParts(goals []plan.Goal, joins func(core.Var) bool) (parts [][]plan.Goal) {
	for len(goals) > 0 {
		part := goals[:1:1]
		for count := 0; count != len(part); {
			count = len(part)
			inside := b.variablesOf(part)
			for v := range inside {
				inside[v] = inside[v] && joins(core.Var(v))
			}
			isApart := func(g plan.Goal) bool { return !inside.Touches(g.Args) }
			part = append(part, slices.DeleteFunc(without(goals, part), isApart)...)
		}
		parts = append(parts, part)
		goals = without(goals, part)
	}
	return parts
}

func (b *body) fresh() core.Expr {
	b.names = append(b.names, "")
	return core.Var(len(b.names) - 1).Expr()
}

// named returns a variable or a constant with the value of e. It adds the equation that this takes to some goals.
func (b *body) named(e core.Expr, goals *[]plan.Goal) core.Expr {
	if len(e.Args) == 0 {
		return e
	}
	v := b.fresh()
	if span, isInteger := b.ranges.of(&e, b.terms.Store); isInteger {
		b.ranges[v.Var] = span
	}
	*goals = append(slices.Clip(*goals), compareGoal(v, term.Equal, e))
	return v
}

// like returns a rule with the body's variables and position.
func (b *body) like() *core.Rule {
	return &core.Rule{Vars: b.names, Span: b.source.Rule.Span, Origin: b.source.Rule.Origin}
}

func (b *body) clause() *plan.Clause {
	return plan.NewClause(b.like(), b.source.Rule.Kind, b.source.Rule.Head, slices.Concat(b.goals, b.tail))
}

// userNames lists the marked variables that the user wrote.
func (b *body) userNames(marked core.Bindings) string {
	var names []string
	for v, isMarked := range marked {
		if isMarked && b.names[v] != "" && !slices.Contains(names, b.names[v]) {
			names = append(names, b.names[v])
		}
	}
	return cmp.Or(strings.Join(names, ", "), "a computed value")
}
