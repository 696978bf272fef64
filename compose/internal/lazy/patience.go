package lazy

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// This file says when to give constraints up. That goes by the clock, as no count tells how long a solver takes.

const (
	// callDiscount is by how much the cost of a clause with calls is lowered. Those may drop
	// all instances, and one that has been solved before takes only some 50 ns.
	callDiscount = 20
	// joinDiscount lowers the time of a join. That is measured, so it has no margin of its own.
	joinDiscount = 2
	// unloadable is a size that no solver takes. It would fill a hundred gigabytes.
	unloadable = 1e9
	// smallShare: a constraint is grounded between two rounds if it costs at most one in so many of all.
	// If the others are given up later, the solver loads it twice.
	smallShare = 4
	// timedStretches is how many stretches of a join are timed. The fastest counts, as it was disturbed least.
	timedStretches = 16
	// quickJoin is the guessed work up to which a join is not worth an estimate. It takes a few milliseconds.
	quickJoin = 100_000
)

// forever is the patience for constraints that are never given up.
const forever = 100 * 365 * 24 * time.Hour

// price sets what it would cost to ground a constraint in full, given the estimate of that.
func (s *Set) price(c *constraint, inFull match.Estimate) {
	if s.takesAll() {
		return
	}
	c.tickTime = s.timeTick(beforeCalls(c.clause))
	cost := float64(s.job.Thresholds.LazyInstanceTime)*inFull.Matches + c.tickTime*inFull.Ticks/joinDiscount
	if HasCalls(c.clause) {
		cost /= callDiscount
	}
	const longest = 24 * time.Hour // so that no sum overflows
	c.cost = time.Duration(min(cost, float64(longest)))
}

// timeTick returns the nanoseconds that the workers together need at least for each row that a join tries.
func (s *Set) timeTick(clause *plan.Clause) float64 {
	_, run := s.compiler.Rehearse(clause)
	var stretches []time.Duration
	began := time.Now()
	for progress := range run {
		if progress.Ticks < match.TicksPerPoll || len(stretches) == timedStretches {
			break
		}
		stretches = append(stretches, time.Since(began))
		began = time.Now()
	}
	if len(stretches) < timedStretches {
		return 0
	}
	return float64(slices.Min(stretches)) / match.TicksPerPoll / float64(s.job.Workers)
}

// Patience returns how long all rounds may take. That is less than
// grounding in full would, so giving up after it at most doubles the time.
func (s *Set) Patience() (patience time.Duration) {
	for _, c := range s.all {
		if s.takesAll() || c.isUnloadable() {
			return forever
		}
		patience += c.cost
	}
	return patience
}

func (c *constraint) isUnloadable() bool { return c.size >= unloadable && !HasCalls(c.clause) }

// isCheaperInFull reports whether a constraint has held up the rounds for longer than it would take, and the others
// are worth going on for.
func (s *Set) isCheaperInFull(c *constraint) bool {
	return !s.takesAll() && c.charged >= c.cost && !c.isUnloadable() && c.cost <= s.Patience()/smallShare
}

// ticksOf estimates the rows that a reader's join for a constraint tries. It returns 0 if they are few.
func (r *reader) ticksOf(c *constraint, join *match.Join) float64 {
	if join.Work < quickJoin {
		return 0
	}
	return r.environment(c.clause).Estimate(beforeCalls(c.clause)).Ticks
}
