package lazy

import (
	"slices"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// This file chooses the constraints. The sizes that tests lower are in job.Thresholds.

const (
	// leastShare: a constraint must have one in so many of the size that makes laziness worth its while.
	leastShare = 4
	// minorShare: it must also have one in so many of the size of the largest.
	minorShare = 64
	// guessMargin lets much smaller clauses be estimated too, as the first guess is rough.
	guessMargin = 8
	// ticksPerInstance is how many rows a join tries in the time that one instance takes to reach the search.
	ticksPerInstance = 200
)

// Suits reports whether a program can have lazy constraints. A step's would have to be matched against
// the rows of that step in all later ones, and the solvers of theories take only one call.
func Suits(program *core.Program) bool { return program.Steps == nil && !program.HasTheory }

// IsConstraint reports whether a clause has the form of a lazy one.
func IsConstraint(clause *plan.Clause) bool {
	isOpen := func(g plan.Goal) bool { return g.Open }
	return len(clause.Rule.Head) == 0 && clause.Verdict() == plan.Proved && !slices.ContainsFunc(clause.Goals, isOpen)
}

// HasCalls reports whether a clause has an aggregate, an on-demand atom or one of the user's functions.
func HasCalls(clause *plan.Clause) bool { return slices.ContainsFunc(clause.Goals, isCall) }

func isCall(g plan.Goal) bool {
	return g.Callee != nil || g.Kind == core.Applies && g.Calls.User != nil
}

// IsLarge reports whether a constraint of some size may be lazy.
func IsLarge(t *job.Thresholds, size float64) bool {
	return size > 0 && leastShare*size >= t.LazyInstances
}

// Pays reports whether leaving out constraints of some size is worth the rounds, beside the other lines of the program.
// The solver must load those once more.
func Pays(t *job.Thresholds, size float64, otherLines int64) bool {
	return size >= t.LazyInstances && size >= t.LazyGain*float64(otherLines)
}

func (s *Set) takesAll() bool { return s.job.Lazy == config.LazyAlways }

// mayPay reports whether a constraint has half of what would pay beside the lines so far. One that
// waits for nothing would still change the order of the program, and with that the search.
func (s *Set) mayPay(size float64) bool {
	t := &s.job.Thresholds
	return IsLarge(t, size) && size >= t.LazyGain/2*float64(s.committer.Lines())
}

// Takes reports whether a clause is left out for now.
func (s *Set) Takes(clause *plan.Clause) bool {
	if !IsConstraint(clause) || len(clause.Rule.Vars) == 0 && !s.takesAll() {
		return false
	}
	estimate := s.estimate(clause)
	size := estimate.Matches + estimate.Ticks/ticksPerInstance
	if !s.takesAll() && !s.mayPay(size) {
		return false
	}
	c := &constraint{clause: clause, inFull: []*plan.Clause{clause}, instances: estimate.Matches, size: size}
	s.price(c, estimate)
	s.left = append(s.left, c)
	return true
}

// TakesPlain is Takes for a clause that shrinking has replaced by others, of some size with their helpers.
// The bulk of that is the helpers, which the rounds would have to write. So the plain clause is the lazy one.
func (s *Set) TakesPlain(plain *plan.Clause, shrunk []*plan.Clause, size float64) bool {
	hasForm := IsConstraint(plain) && !HasCalls(plain) && !slices.ContainsFunc(shrunk, isNoConstraint)
	if !hasForm || s.takesAll() || !s.mayPay(size) {
		return false
	}
	c := &constraint{clause: plain, inFull: shrunk, instances: s.estimate(plain).Matches, size: size}
	if c.instances == 0 {
		return false
	}
	s.price(c, match.Estimate{Matches: size})
	s.left = append(s.left, c)
	return true
}

func isNoConstraint(clause *plan.Clause) bool { return !IsConstraint(clause) }

// estimate is that of the goals before any call. It is zero for a small
// clause, and if all those goals are over facts, as a candidate could then narrow nothing down.
func (s *Set) estimate(clause *plan.Clause) match.Estimate {
	s.host.Await(clause)
	stored := beforeCalls(clause)
	if !slices.ContainsFunc(stored.Goals, s.dependsOnCandidate) {
		return match.Estimate{}
	}
	if !s.takesAll() && !IsLarge(&s.job.Thresholds, guessMargin*s.compiler.Guess(clause).Work) {
		return match.Estimate{}
	}
	return s.compiler.Estimate(plan.NewClause(clause.Rule, core.Derive, nil, stored.Goals))
}

// beforeCalls returns the start of a clause, up to its first call.
// No estimate can see past that: a call may bind the variables of later goals, or drop nearly all matches.
func beforeCalls(clause *plan.Clause) *plan.Clause {
	end := slices.IndexFunc(clause.Goals, isCall)
	if end < 0 {
		return clause
	}
	return &plan.Clause{Rule: clause.Rule, Goals: clause.Goals[:end]}
}

func (s *Set) dependsOnCandidate(g plan.Goal) bool {
	return g.Kind == core.Holds && !isCall(g) && !g.DomainOnly && !s.compiler.Stored(g).AllCertain()
}

// Confirm ends the choosing, once all else has been written. It reports
// whether the constraints that have been taken stay lazy. Otherwise it has grounded them.
func (s *Set) Confirm() bool {
	s.groundMinor()
	if s.pays() {
		s.watch() // that writes the definitions of hidden atoms, which count too
	}
	if !s.pays() {
		s.GroundRest()
		return false
	}
	s.all = slices.Clone(s.left)
	s.report()
	return true
}

// groundMinor grounds the constraints that are small beside the largest. Each that is lazy can cost rounds of its own.
func (s *Set) groundMinor() {
	largest := 0.0
	for _, c := range s.left {
		largest = max(largest, c.size)
	}
	for _, c := range s.left {
		if !s.takesAll() && minorShare*c.size < largest {
			s.groundInFull(c)
		}
	}
	s.dropGrounded()
}

func (s *Set) pays() bool {
	size := 0.0
	for _, c := range s.left {
		size += c.size
	}
	return len(s.left) > 0 && (s.takesAll() || Pays(&s.job.Thresholds, size, s.committer.Lines()))
}
