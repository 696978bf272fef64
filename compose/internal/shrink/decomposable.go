package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A layout divides the goals of a recursive clause into those that may move into helpers, and the others.
type layout struct {
	// atoms give variables their values, and tests need no others. Each has a variable.
	atoms, tests []plan.Goal
	// fixed holds the rest, with the first call and all after it in their order.
	fixed []plan.Goal
	// bound marks the variables of the atoms, and kept those that the head or a fixed goal needs.
	bound, kept core.Bindings
}

// newLayout lays out the goals of a rule. An operation that may be reported stays, as that depends on the whole body.
func newLayout(rule *core.Rule, goals []plan.Goal) *layout {
	l := &layout{bound: make(core.Bindings, len(rule.Vars))}
	early := beforeCalls(goals)
	for _, g := range early {
		if g.Generates() {
			l.bound.Bind(g.Args)
		}
	}
	for _, g := range early {
		hasVariable := l.bound.Touches(g.Args)
		switch {
		case hasVariable && g.Generates():
			l.atoms = append(l.atoms, g)
		case hasVariable && l.bound.KnowsAll(g.Args) && !g.Enumerates() && !mayBeReported(g):
			l.tests = append(l.tests, g)
		default:
			l.fixed = append(l.fixed, g)
		}
	}
	l.fixed = append(l.fixed, goals[len(early):]...)
	l.kept = neededBy(rule, l.fixed)
	return l
}

// neededBy marks the variables of a rule's head and of some goals.
func neededBy(rule *core.Rule, goals []plan.Goal) core.Bindings {
	needed := make(core.Bindings, len(rule.Vars))
	for _, head := range rule.Head {
		needed.Bind(head.Args)
	}
	for _, g := range goals {
		needed.BindLiteral(g.Literal)
	}
	return needed
}

func mayBeReported(g plan.Goal) bool {
	return slices.ContainsFunc(g.Args, func(e core.Expr) bool { return e.Kind == core.Operation && !e.Quiet })
}

// hasBucket reports whether the atoms of some variable that could go leave out a variable of the others.
func (l *layout) hasBucket() bool {
	for v, isBound := range l.bound {
		if !isBound || l.kept[v] {
			continue
		}
		inside := make(core.Bindings, len(l.bound))
		for _, g := range l.atoms {
			if mentions(g, core.Var(v)) {
				inside.Bind(g.Args)
			}
		}
		if !slices.Equal(inside, l.bound) {
			return true
		}
	}
	return false
}

// keepsReports reports whether the same operations are reported whatever becomes of the atoms. That fails if
// an atom could be looked up by the result of one: it is then tried on other values in another join order.
func (l *layout) keepsReports() bool {
	early := beforeCalls(l.fixed)
	if !slices.ContainsFunc(early, mayBeReported) {
		return true
	}
	defined := slices.Clone(l.bound)
	for _, g := range early {
		if !g.IsEquation() && !g.Enumerates() {
			continue
		}
		sides := g.Args[:1]
		if g.IsEquation() {
			sides = g.Args
		}
		result := slices.IndexFunc(sides, func(e core.Expr) bool { return e.Kind == core.Variable && !defined[e.Var] })
		if result < 0 {
			return false
		}
		defined[sides[result].Var] = true
	}
	return true
}

// closedGoals returns those before the first call that can be evaluated without the open ones.
func closedGoals(clause *plan.Clause) []plan.Goal {
	closed := slices.DeleteFunc(beforeCalls(clause.Goals), func(g plan.Goal) bool { return g.Open })
	closed, _ = plan.Evaluable(closed, bindingsFor(clause))
	return closed
}

// withQuietOperations returns the goals of a clause, in which the operations that have a value in every instance
// are quiet. A helper may try them on more. It returns nil if an interval may be reported,
// as that goes by the join order.
func (s *Shrinker) withQuietOperations(clause *plan.Clause) []plan.Goal {
	goals := slices.Clone(clause.Goals)
	early := goals[:len(beforeCalls(goals))]
	if !slices.ContainsFunc(early, plan.Goal.MayFail) {
		return goals
	}
	known := s.measure(closedGoals(clause))
	isInteger := func(e core.Expr) bool {
		_, isKnown := known.of(&e, s.terms.Store)
		return isKnown
	}
	for i, g := range early {
		if g.Kind == core.Range && (!isInteger(g.Args[1]) || !isInteger(g.Args[2])) {
			return nil
		}
		l := *g.Literal
		l.Args = slices.Clone(l.Args)
		for side, e := range l.Args {
			if e.Kind == core.Operation && isInteger(e) {
				l.Args[side] = quietTerms(l.Args[side : side+1])[0]
			}
		}
		early[i].Literal = &l
	}
	return goals
}

// A yield says what the recursive clauses of a stratum derive. An atom that becomes a fact after it has been read
// leaves its consequences only possible. So with both kinds, the domain depends on the order of the instances.
type yield uint8

const (
	onlyFacts yield = iota + 1
	noFacts
	someFacts
)

// yieldOf looks at the rows that a recursion starts from. What holds of them holds in each round, by induction.
func (s *Shrinker) yieldOf(stratum *plan.Stratum) yield {
	all := true
	none := true
	for _, clause := range stratum.Clauses {
		if clause.RecursiveAggregate != nil {
			return someFacts
		}
		if isRecursive(clause) {
			derives := clause.Rule.Kind == core.Derive && len(clause.Rule.Head) == 1
			all = all && derives && !slices.ContainsFunc(clause.Goals, s.mayBeCondition)
			none = none && (!derives || slices.ContainsFunc(clause.Goals, s.isAlwaysCondition))
		}
	}
	switch {
	case all:
		return onlyFacts
	case none:
		return noFacts
	}
	return someFacts
}

// mayBeCondition reports whether a goal may stay in a ground body, going by the rows so far.
func (s *Shrinker) mayBeCondition(g plan.Goal) bool {
	if g.Kind == core.Aggregates {
		return slices.ContainsFunc(g.Callee.Clauses, func(element *plan.Clause) bool {
			return slices.ContainsFunc(element.Goals, s.mayBeCondition)
		})
	}
	if isCall(g) || g.Kind != core.Holds || g.DomainOnly {
		return isCall(g)
	}
	return g.Open && !g.Generates() || !s.compiler.Stored(g).AllCertain()
}

// isAlwaysCondition reports whether a goal stays in each ground body, going by the rows so far.
func (s *Shrinker) isAlwaysCondition(g plan.Goal) bool {
	if g.Kind != core.Holds || g.DomainOnly || isCall(g) {
		return false
	}
	return g.Open && g.Sign == core.Not || g.Generates() && !s.compiler.MayHaveFacts(g.Pred)
}
