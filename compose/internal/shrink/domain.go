package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// The domain of a predicate says which of its atoms are possible, and which are facts. It has
// no bearing on plain rules. But it decides which externals, theory atoms and levels of costs
// there are, and which operations are tried. Where one of those depends on it, it is observed.

// observes reports whether what a rule does depends on the domain of its body, even where that body is false.
func observes(rule *core.Rule) bool {
	return rule.MayFail() || slices.ContainsFunc(rule.Head, func(head core.Atom) bool { return isObserver(head.Pred) })
}

func isObserver(pred *core.Predicate) bool {
	switch pred.Role {
	case core.External, core.Minimize, core.Project:
		return true
	case core.TheoryHead, core.TheoryTest, core.TheoryDirective, core.TheoryElement:
		return true
	}
	return false
}

// isObserving is observes, with the reasons that lie outside of the rule.
func (s *Shrinker) isObserving(rule *core.Rule) bool {
	// One more possible atom could start a recursion that never ends.
	mayNotEnd := func(head core.Atom) bool {
		return head.Pred.Component != nil && !s.plan.Treatments[head.Pred.Component].Finite
	}
	return observes(rule) || s.definesExternal(rule) || slices.ContainsFunc(rule.Head, mayNotEnd)
}

// findObserved marks the predicates whose domain is observed.
func (s *Shrinker) findObserved() map[*core.Predicate]bool {
	var open []*core.Rule
	for _, rule := range s.plan.Program.Rules {
		if s.isObserving(rule) {
			open = append(open, rule)
		}
	}
	observed := map[*core.Predicate]bool{}
	for ; len(open) > 0; open = open[1:] {
		for _, pred := range depend.Called(open[0]) {
			if !observed[pred] {
				observed[pred] = true
				open = append(open, pred.Rules...)
			}
		}
	}
	return observed
}

// isObserved reports whether the domain of a clause's head must stay exactly as it is.
func (s *Shrinker) isObserved(clause *plan.Clause) bool {
	if s.observed == nil {
		s.observed = s.findObserved()
	}
	return slices.ContainsFunc(clause.Rule.Head, func(head core.Atom) bool {
		if isObserved, isKnown := s.observedAs[head.Pred]; isKnown {
			return isObserved
		}
		// The planner's helpers belong to no component, and no rule of the program shows who reads them.
		return s.observed[head.Pred] || isObserver(head.Pred) || head.Pred.Component == nil
	})
}

// valuesAreObserved is isObserved for a rewriting that leaves each group of an assigned aggregate some of its values.
func (s *Shrinker) valuesAreObserved(clause *plan.Clause) bool {
	if !s.isObserved(clause) {
		return false
	}
	last := len(clause.Goals) - 1
	_, assigns := assignedAt(clause, last)
	head := clause.Rule.Head
	if !assigns || len(beforeCalls(clause.Goals)) != last || len(head) != 1 || head[0].Pred.Role != core.User {
		return true
	}
	return !all(s.readingsOf(head[0].Pred), func(r reading) bool {
		return s.isPlainCost(r) || !s.isObserving(r.top().Rule) && !s.isObserved(r.top())
	})
}

// isPlainCost reports whether a reading is like ":~ total(S). [S]". Its level of costs is there for any value.
func (s *Shrinker) isPlainCost(r reading) bool {
	head := r.clause.Rule.Head
	if r.outer != nil || len(head) != 1 || head[0].Pred.Role != core.Minimize || len(r.clause.Goals) != 1 {
		return false
	}
	counts := occurrences(r.clause, nil)
	isFree := func(e core.Expr) bool { return use{e, counts}.isBlind() }
	return head[0].Args[1].Kind == core.Ground && all(r.atom().Args, isFree)
}

// giveNotes reports whether a component can go ungrounded without a note or an error being lost.
// If it can fail only on a few operands that are no integers, it tries those now.
func (s *Shrinker) giveNotes(whole *plan.Whole) bool {
	a := &account{Shrinker: s}
	defer a.close()
	var asides []*plan.Clause
	for _, clause := range clausesOf(whole) {
		if !clause.MayFail() {
			continue
		}
		if !s.readsOnlyComplete(clause) {
			return false
		}
		s.host.Await(clause)
		b := s.newBody(clause, a)
		b.keepFallible()
		if len(b.fallible) > 0 {
			return false
		}
		asides = append(asides, b.asides...)
	}
	for _, aside := range asides {
		for progress := range s.compiler.Matches(s.compiler.Compile(aside, match.NoDelta)) {
			if !a.spend(workOf(progress, 0)) {
				return false
			}
		}
	}
	return true
}

// readsOnlyComplete reports whether a clause has no call, and could run without anything more being grounded.
func (s *Shrinker) readsOnlyComplete(clause *plan.Clause) bool {
	return all(clause.Goals, func(g plan.Goal) bool {
		return !isCall(g) && (g.Kind != core.Holds || s.isComplete(g.Pred))
	})
}

// isTotal reports whether the rows that a clause reads show each of its operations to have a value.
func (s *Shrinker) isTotal(clause *plan.Clause) bool {
	if !s.readsOnlyComplete(clause) {
		return false
	}
	s.host.Await(clause)
	// The inputs of an element have no ranges.
	ordered, needsInputs := plan.Evaluable(clause.Goals, bindingsFor(clause))
	n := newNarrowing(s.terms.Store, s.rangesOf(ordered), ordered)
	return !slices.ContainsFunc(needsInputs, plan.Goal.MayFail) && !slices.ContainsFunc(ordered, n.mayFail)
}

func clausesOf(whole *plan.Whole) (clauses []*plan.Clause) {
	for _, stratum := range whole.Strata {
		clauses = append(clauses, stratum.Clauses...)
	}
	return clauses
}
