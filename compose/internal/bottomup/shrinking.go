package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/internal/shrink"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// shrinking is the engine's side of package shrink.
type shrinking struct {
	*engine
	shrinker *shrink.Shrinker
	// deferred holds the hidden components that only pass on sums.
	// Each is grounded only if some reader needs its atoms.
	deferred map[*core.Predicate]*plan.Whole
	// readByCalls marks the predicates that procedures read. Those cannot wait.
	readByCalls map[*core.Predicate]bool
	// skipsUnread says that an unread component has been left out. Then so must those be that could read it.
	skipsUnread bool
}

func newShrinking(e *engine) *shrinking {
	s := &shrinking{engine: e, deferred: map[*core.Predicate]*plan.Whole{}, readByCalls: map[*core.Predicate]bool{}}
	// Shrinking takes the rules of a predicate for all that it will ever have, and what nothing reads for unread.
	if e.plan.Program.Steps == nil {
		s.shrinker = shrink.New(e.job, e.plan, s, e.compiler)
	}
	for _, procedure := range e.plan.Procedures {
		for _, clause := range procedure.Clauses {
			for _, goal := range clause.Goals {
				s.readByCalls[goal.Pred] = true
			}
		}
	}
	return s
}

// skips reports whether a component is left out, for now or for good.
func (s *shrinking) skips(whole *plan.Whole) bool {
	if s.shrinker == nil {
		return false
	}
	if whole.Unread && (s.skipsUnread || s.isLarge(whole)) && s.shrinker.CannotFail(whole) {
		s.skipsUnread = true
		return true
	}
	if !s.shrinker.NoteSums(whole) || !whole.Definition || s.readByCalls[whole.Preds[0]] {
		return false
	}
	if !s.shrinker.Defer(whole) {
		return false
	}
	s.deferred[whole.Preds[0]] = whole
	return true
}

// isLarge goes by the clauses that can be judged before the component is grounded.
func (s *shrinking) isLarge(whole *plan.Whole) bool {
	if s.job.Shrink == config.ShrinkAlways {
		return true
	}
	waits := func(goal plan.Goal) bool {
		mayReadItself := slices.Contains(whole.Preds, goal.Pred) || goal.Callee != nil && len(whole.Strata) > 1
		return goal.Open || s.deferred[goal.Pred] != nil || mayReadItself
	}
	for _, stratum := range whole.Strata {
		for _, clause := range stratum.Clauses {
			if len(clause.Rule.Vars) > 0 && !slices.ContainsFunc(clause.Goals, waits) && s.shrinker.IsLarge(clause) {
				return true
			}
		}
	}
	return false
}

// writesLazily reports whether only those atoms of a component are written that some rule refers to.
func (s *shrinking) writesLazily(whole *plan.Whole) bool {
	isDefinition := s.shrinker != nil && whole.Definition && !whole.Unread
	return isDefinition && s.shrinker.MayReplace(whole.Preds[0]) && s.isLarge(whole)
}

// recursion returns nil if a recursive clause will never be rewritten.
func (s *shrinking) recursion(clause *plan.Clause) *shrink.Recursion {
	if s.shrinker == nil {
		return nil
	}
	return s.shrinker.NewRecursion(clause)
}

// rewrite returns the clauses to ground for a stratum.
func (s *shrinking) rewrite(stratum *plan.Stratum) (clauses []*plan.Clause) {
	if s.shrinker == nil {
		return stratum.Clauses
	}
	for _, clause := range stratum.Clauses {
		clauses = append(clauses, s.shrinker.Rewrite(clause)...)
	}
	for _, clause := range clauses {
		s.groundDeferred(clause)
	}
	return clauses
}

func (s *shrinking) groundDeferred(clause *plan.Clause) {
	for _, goal := range clause.Goals {
		if whole := s.deferred[goal.Pred]; whole != nil {
			delete(s.deferred, goal.Pred)
			s.shrinker.Grounded(goal.Pred)
			s.groundWhole(whole)
		}
	}
}

// Await implements shrink.Host.
func (s *shrinking) Await(clause *plan.Clause) {
	s.groundDeferred(clause)
	s.awaitReads(clause)
}

// NewPredicate implements shrink.Host.
func (s *shrinking) NewPredicate(arity int, role core.Role, like *core.Rule) *core.Predicate {
	return s.committer.NewPredicate(arity, role, like)
}

// Commit implements shrink.Host.
func (s *shrinking) Commit(join *match.Join, progress match.Progress) {
	s.committer.CommitHelper(join, progress.Records, progress.Count)
}

// Complete implements shrink.Host.
func (s *shrinking) Complete(pred *core.Predicate) *relation.Relation {
	t := s.committer.Table(pred)
	t.PublishFacts()
	s.committer.Complete(t)
	return &t.Relation
}

// Work implements shrink.Host.
func (s *shrinking) Work() int64 { return s.committer.Work() }

// Fill implements shrink.Host.
func (s *shrinking) Fill(pred *core.Predicate, fill func(*relation.Relation, *support.Writer)) {
	s.committer.Fill(pred, fill)
}

// Forget implements shrink.Host.
func (s *shrinking) Forget(pred *core.Predicate) { s.committer.Forget(pred) }
