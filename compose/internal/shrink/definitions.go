package shrink

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A definition is a hidden predicate that the components below it determine. Nothing but its readers can tell whether
// it has been grounded. So a large one waits until a reader needs its atoms, and by then it is known which of them
// are read (demand.go). It is never grounded if its readers take its rules (inline.go) or its sums (unfold.go).

// A deferral is a definition that waits.
type deferral struct {
	whole *plan.Whole
	// work guesses what grounding it takes. It is at least that of each deferral that it reads.
	work float64
	// isInlined says that its readers take its rules in the place of its atoms.
	isInlined bool
}

// Take grounds a component of the plan, or lets it wait, or leaves it out. They must come in the plan's order.
func (s *Shrinker) Take(whole *plan.Whole) {
	s.guesses = map[*plan.Clause]match.Guess{}
	if s.skipsAsUnread(whole) {
		return
	}
	whole = s.noteSums(whole)
	if source := s.sumsOf(whole); source != nil {
		if s.isDefinition(whole) && s.deferSums(source, whole) {
			s.deferred[whole.Preds[0]] = &deferral{whole: whole}
			return
		}
	} else {
		whole = s.dropUnusedArguments(s.withNamedExtremes(whole))
		if d := s.newDeferral(whole); d != nil {
			s.deferred[whole.Preds[0]] = d
			return
		}
	}
	s.groundAsItIs(whole)
}

// groundAsItIs writes all atoms of a small component, so that small programs stay readable.
func (s *Shrinker) groundAsItIs(whole *plan.Whole) {
	s.ground(whole, s.isWrittenLazily(whole) && (s.isLargeWhole(whole) || s.assignsManyValues(whole)))
}

func (s *Shrinker) ground(whole *plan.Whole, lazily bool) {
	clauses := clausesOf(whole)
	// A recursive aggregate takes any atom that is numbered after the start of its component to be on a loop.
	if slices.ContainsFunc(clauses, func(c *plan.Clause) bool { return c.RecursiveAggregate != nil }) {
		for _, clause := range clauses {
			s.GroundDeferred(clause)
		}
	}
	s.host.Ground(whole, lazily)
	for _, pred := range whole.Preds {
		s.grounded[pred] = whole
		s.isWritten[pred] = !lazily && pred.Role == core.User
	}
	if len(whole.Preds) == 1 && slices.ContainsFunc(clauses, hasExtreme) {
		s.hasExtremes[whole.Preds[0]] = true
	}
}

// groundHelper grounds a new predicate as the plan's own are: shrunk in turn, and by all workers.
func (s *Shrinker) groundHelper(pred *core.Predicate, clauses []*plan.Clause) {
	s.host.Ground(&plan.Whole{Preds: []*core.Predicate{pred}, Strata: []*plan.Stratum{{Clauses: clauses}}}, true)
}

// isComplete reports whether a predicate can be read without grounding anything more.
func (s *Shrinker) isComplete(pred *core.Predicate) bool {
	isNew := pred.ID >= len(s.plan.Program.Predicates)
	// In steps, even a table of facts is open until its turn has come.
	hasOnlyFacts := pred.Component != nil && len(pred.Rules) == 0 && s.plan.Program.Steps == nil
	return isNew || hasOnlyFacts || s.grounded[pred] != nil
}

// isHidden reports whether only plain rules derive a predicate, and only bodies name its atoms.
func (s *Shrinker) isHidden(pred *core.Predicate) bool {
	isPlainRule := func(rule *core.Rule) bool { return rule.Kind == core.Derive && len(rule.Head) == 1 }
	hasRole := pred.Role == core.User || pred.Role == core.Helper
	return hasRole && !pred.Shown && !s.targets[pred] && len(pred.Rules) > 0 && all(pred.Rules, isPlainRule)
}

// isDefinition reports whether a component is one. It may be recursive, through positive atoms.
func (s *Shrinker) isDefinition(whole *plan.Whole) bool {
	if len(whole.Preds) != 1 || !s.isHidden(whole.Preds[0]) {
		return false
	}
	pred := whole.Preds[0]
	isOwn := func(g plan.Goal) bool { return g.Pred == pred }
	isMonotone := func(g plan.Goal) bool { return g.Generates() || !readsAny([]plan.Goal{g}, isOwn) }
	return all(whole.Strata, func(stratum *plan.Stratum) bool {
		return !stratum.Unproved && all(stratum.Clauses, func(c *plan.Clause) bool { return all(c.Goals, isMonotone) })
	}) && s.isLocal(pred)
}

func readsItself(whole *plan.Whole) bool {
	isOwn := func(g plan.Goal) bool { return slices.Contains(whole.Preds, g.Pred) }
	return slices.ContainsFunc(clausesOf(whole), func(c *plan.Clause) bool { return readsAny(c.Goals, isOwn) })
}

// isWrittenLazily reports whether a component, if large, need only write the atoms that some rule refers to.
func (s *Shrinker) isWrittenLazily(whole *plan.Whole) bool {
	if len(whole.Preds) != 1 || whole.Preds[0].Role != core.User {
		return false // a helper is written so anyway
	}
	return s.isDefinition(whole) && !readsItself(whole) && s.mayReplace(whole.Preds[0])
}

// skipsAsUnread reports whether a component that nothing depends on is left out.
func (s *Shrinker) skipsAsUnread(whole *plan.Whole) bool {
	// In steps, it could define an atom twice, which is an error.
	if !whole.Unread || s.plan.Program.Steps != nil {
		return false
	}
	isCostly := s.skipsUnread || s.readsDeferred(whole, func(*deferral) bool { return true }) || s.isLargeWhole(whole)
	if !isCostly || !s.giveNotes(whole) {
		return false
	}
	s.skipsUnread = true
	return true
}

func (s *Shrinker) readsDeferred(whole *plan.Whole, accept func(*deferral) bool) bool {
	waits := func(g plan.Goal) bool { return s.deferred[g.Pred] != nil && accept(s.deferred[g.Pred]) }
	return len(s.deferred) > 0 &&
		slices.ContainsFunc(clausesOf(whole), func(c *plan.Clause) bool { return readsAny(c.Goals, waits) })
}

func (s *Shrinker) isLargeWhole(whole *plan.Whole) bool {
	return s.always || s.isLargeGuess(match.Guess{Work: s.guessWhole(whole)})
}

// guessWhole guesses the work of the largest clause that can be judged before its component is grounded.
func (s *Shrinker) guessWhole(whole *plan.Whole) (work float64) {
	for _, clause := range clausesOf(whole) {
		canBeJudged := len(clause.Rule.Vars) > 0 && clause.RecursiveAggregate == nil
		product := 1.0
		eachRead(clause.Goals, func(g plan.Goal) {
			d := s.deferred[g.Pred]
			if d != nil && d.work > 0 {
				product *= d.work
				work = max(work, min(product, math.MaxFloat32))
			}
			canBeJudged = canBeJudged && d == nil && (s.isComplete(g.Pred) || g.IsRecursive())
		})
		if canBeJudged {
			work = max(work, s.guess(clause).Work)
		}
	}
	return work
}

// newDeferral returns nil for a component that is grounded at once.
func (s *Shrinker) newDeferral(whole *plan.Whole) *deferral {
	if whole.Unread || !s.isDefinition(whole) {
		return nil
	}
	clauses := clausesOf(whole)
	// A clause with one loop is no larger than what it reads.
	mayMultiply := func(c *plan.Clause) bool { return countFunc(c.Goals, isLoop) > 1 }
	passesDemandOn := s.readsDeferred(whole, func(d *deferral) bool { return d.work > 0 })
	if !passesDemandOn && !slices.ContainsFunc(clauses, mayMultiply) {
		return nil
	}
	// Another form of the clause would lose its semi-join.
	if slices.ContainsFunc(clauses, func(c *plan.Clause) bool { return c.SemiJoin != nil }) {
		return nil
	}
	s.groundWhatTellsMore(clauses)
	work := s.guessWhole(whole)
	if !s.always && !s.isLargeGuess(match.Guess{Work: work}) {
		return nil
	}
	// A trial may end with it, to see what it costs.
	if len(s.readingsOf(whole.Preds[0])) == 0 || !s.giveNotes(whole) {
		return nil
	}
	return &deferral{whole: whole, work: max(work, 1), isInlined: s.isWorthInlining(whole)}
}

// groundWhatTellsMore grounds the definitions that some clauses read, where their rows are worth more than waiting:
// they tell the size of a product, and whether an operation can fail.
func (s *Shrinker) groundWhatTellsMore(clauses []*plan.Clause) {
	for _, clause := range clauses {
		for _, g := range clause.Goals {
			d := s.deferred[g.Pred]
			if d == nil || d.isInlined || s.sums[g.Pred] != nil {
				continue
			}
			if clause.MayFail() || !s.always && d.work <= cheapDefinition {
				s.groundIfDeferred(g.Pred)
			}
		}
	}
}

// GroundDeferred grounds the definitions that a clause reads, or anything that it calls, if they have waited.
func (s *Shrinker) GroundDeferred(clause *plan.Clause) {
	for i := 0; i < len(clause.Goals) && len(s.deferred) > 0; i++ {
		switch g := clause.Goals[i]; {
		case !isCall(g):
			s.groundIfDeferred(g.Pred)
		case !s.resolved[g.Callee]:
			s.resolved[g.Callee] = true
			for _, called := range g.Callee.Clauses {
				s.GroundDeferred(called)
			}
		}
	}
}

func (s *Shrinker) groundIfDeferred(pred *core.Predicate) {
	d := s.deferred[pred]
	if d == nil {
		return
	}
	delete(s.deferred, pred)
	if source := s.sums[pred]; source != nil {
		source.isDeferred = false
		source.measured = nil
		s.groundAsItIs(d.whole)
		return
	}
	s.ground(s.narrowToDemand(d), s.isWrittenLazily(d.whole))
}
