package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
)

// An atom that has a rule is no external. But the solver first drops the rules that it sees
// can never apply, such as one with "a, not a". A helper would hide that, and a merged
// sum can give a rule where there was none. So the rules for externals stay exactly as they are.

func (s *Shrinker) findTargets() {
	s.targets = map[*core.Predicate]bool{}
	s.externals = map[*core.Predicate]bool{}
	s.feedsExternal = map[*core.Predicate]bool{}
	for _, pred := range s.plan.Program.Predicates {
		if pred.Target != nil {
			s.targets[pred.Target] = true
		}
		if pred.Role != core.External || s.externals[pred.Target] {
			continue
		}
		s.externals[pred.Target] = true
		for _, rule := range pred.Target.Rules {
			for _, read := range depend.Called(rule) {
				s.feedsExternal[read] = true
			}
		}
	}
}

func (s *Shrinker) definesExternal(rule *core.Rule) bool {
	return slices.ContainsFunc(rule.Head, func(head core.Atom) bool { return s.externals[head.Pred] })
}

// mayReplace reports whether an atom of a hidden predicate may be replaced by its one condition.
func (s *Shrinker) mayReplace(pred *core.Predicate) bool {
	// Two theory atoms could become one, if their conditions then read alike.
	return !s.feedsExternal[pred] && !s.plan.Program.HasTheory
}
