package shrink

import (
	"slices"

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

// findObserved marks the predicates whose domain is observed.
func (s *Shrinker) findObserved() map[*core.Predicate]bool {
	p := s.plan
	// One more possible atom could start a recursion that never ends.
	mayNotEnd := func(head core.Atom) bool {
		return head.Pred.Component != nil && !p.Treatments[head.Pred.Component].Finite
	}
	var open []*core.Rule
	for _, rule := range p.Program.Rules {
		if observes(rule) || s.definesExternal(rule) || slices.ContainsFunc(rule.Head, mayNotEnd) {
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
		// The planner's helpers belong to no component, and no rule of the program shows who reads them.
		return s.observed[head.Pred] || isObserver(head.Pred) || head.Pred.Component == nil
	})
}

// CannotFail reports whether grounding a component would surely give no note and no error.
func (s *Shrinker) CannotFail(whole *plan.Whole) bool {
	return !slices.ContainsFunc(clausesOf(whole), func(clause *plan.Clause) bool {
		return clause.MayFail() && !s.isTotal(clause, whole)
	})
}

// isTotal reports whether the rows that a clause reads show each of its operations to have a value.
func (s *Shrinker) isTotal(clause *plan.Clause, whole *plan.Whole) bool {
	isUnknown := func(g plan.Goal) bool {
		return slices.Contains(whole.Preds, g.Pred) || g.Kind == core.Applies || isCall(g)
	}
	if slices.ContainsFunc(clause.Goals, isUnknown) {
		return false
	}
	s.host.Await(clause)
	ordered, _ := evaluable(clause.Goals, make(core.Bindings, len(clause.Rule.Vars)))
	b := &body{Shrinker: s, ranges: s.rangesOf(ordered)}
	return b.areTotal(clause.Goals)
}

func clausesOf(whole *plan.Whole) (clauses []*plan.Clause) {
	for _, stratum := range whole.Strata {
		clauses = append(clauses, stratum.Clauses...)
	}
	return clauses
}
