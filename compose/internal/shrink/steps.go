package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// An incremental program runs the plan once for each step. What is true of one clause and the rows that it reads
// holds there too. But a predicate may get more rows later, and later steps may read its old ones. So a rewriting
// across rules applies only to a local predicate: one whose atoms are read only in the step that derives them.

// BeginStep forgets what has been found out about the rows of the last step.
func (s *Shrinker) BeginStep(step int32) {
	s.pass = newPass(step)
	for pred, isLocal := range s.local {
		if isLocal && s.isHidden(pred) {
			s.host.Forget(pred)
		}
	}
}

func (s *Shrinker) isLocal(pred *core.Predicate) bool {
	// Only the user's predicates keep their rows from step to step.
	if s.plan.Program.Steps == nil || pred.Role != core.User {
		return true
	}
	isLocal, isKnown := s.local[pred]
	if !isKnown {
		for i := 0; i < pred.Arity && pred.FactCount == 0; i++ {
			isLocal = isLocal || s.holdsStep(pred, i)
		}
		s.local[pred] = isLocal
	}
	return isLocal
}

// holdsStep reports whether an argument of a predicate is the current step, in all its rules and for all its readers.
func (s *Shrinker) holdsStep(pred *core.Predicate, argument int) bool {
	isWritten := func(rule *core.Rule) bool {
		return len(rule.Head) == 1 && s.isStep(rule.Literals(), rule.Head[0].Args[argument])
	}
	isRead := func(r reading) bool {
		_, atom, beside := r.context()
		return s.isStep(plan.Literals(beside), atom.Args[argument])
	}
	return all(pred.Rules, isWritten) && all(s.readingsOf(pred), isRead)
}

// isStep reports whether the trigger of a body makes a term the current step.
func (s *Shrinker) isStep(body []*core.Literal, e core.Expr) bool {
	steps := s.plan.Program.Steps
	return steps != nil && slices.ContainsFunc(body, func(l *core.Literal) bool {
		return (l.Pred == steps.Step || l.Pred == steps.Check) && l.Args[0].Same(&e)
	})
}

// staysInItsStep reports whether different steps cannot give a clause the same values for some terms.
func (s *Shrinker) staysInItsStep(clause *plan.Clause, terms []core.Expr) bool {
	body := plan.Literals(clause.Goals)
	isStep := func(e core.Expr) bool { return s.isStep(body, e) }
	return s.plan.Program.Steps == nil || s.isOfBase(clause) || slices.ContainsFunc(terms, isStep)
}

func (s *Shrinker) isOfBase(clause *plan.Clause) bool {
	steps := s.plan.Program.Steps
	return steps != nil && slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool { return g.Pred == steps.Base })
}
