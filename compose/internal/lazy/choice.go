package lazy

import (
	"math"
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// This file chooses the constraints, and says when to give them up. Its sizes are in job.Thresholds.

const (
	// leastShare: a constraint must have one in so many of the instances that make laziness worth its while.
	leastShare = 4
	// minorShare: it must also have one in so many of the instances of the largest.
	minorShare = 64
	// guessMargin lets much smaller clauses be estimated too, as the first guess is rough.
	guessMargin = 8
	// callDiscount is by how much the cost of a clause with calls is lowered. Those may drop most instances.
	callDiscount = 4
	// unloadable is how many instances no solver takes. They would fill a hundred gigabytes.
	unloadable = 1e9
	// smallShare: a constraint is grounded between two rounds if it costs at most one in so many of all.
	// If the others are given up later, the solver loads it twice.
	smallShare = 4
)

// forever is the patience for constraints that are never given up.
const forever = time.Duration(math.MaxInt64)

// Suits reports whether a program can have lazy constraints. A step's would have to be matched against
// the rows of that step in all later ones, and the solvers of theories take only one call.
func Suits(program *core.Program) bool { return program.Steps == nil && !program.HasTheory }

// IsConstraint reports whether a clause has the form of a lazy one.
func IsConstraint(clause *plan.Clause) bool {
	isOpen := func(g plan.Goal) bool { return g.Open }
	return len(clause.Rule.Head) == 0 && clause.Verdict() == plan.Proved && !slices.ContainsFunc(clause.Goals, isOpen)
}

// IsLarge reports whether a constraint with so many instances may be lazy.
func IsLarge(t *job.Thresholds, instances float64) bool {
	return leastShare*instances >= t.LazyInstances
}

// IsMinor reports whether a constraint is too small beside the largest one to be lazy.
func IsMinor(instances, largest float64) bool { return minorShare*instances < largest }

// Pays reports whether leaving out some instances is worth the rounds, beside the other lines of the program.
// The solver must load those once more.
func Pays(t *job.Thresholds, instances float64, otherLines int64) bool {
	return instances >= t.LazyInstances && instances >= t.LazyGain*float64(otherLines)
}

func (s *Set) takesAll() bool { return s.job.Lazy == config.LazyAlways }

// Takes reports whether a clause is left out for now.
func (s *Set) Takes(clause *plan.Clause) bool {
	if !IsConstraint(clause) || len(clause.Rule.Vars) == 0 && !s.takesAll() {
		return false
	}
	s.host.Await(clause)
	instances := s.estimate(clause)
	if !s.takesAll() && (instances == 0 || !IsLarge(&s.job.Thresholds, instances)) {
		return false
	}
	cost := float64(s.job.Thresholds.LazyInstanceTime) * min(instances, unloadable)
	if hasCalls(clause) {
		cost /= callDiscount
	}
	s.left = append(s.left, &constraint{clause: clause, instances: instances, cost: time.Duration(cost)})
	return true
}

func isCall(g plan.Goal) bool { return g.Callee != nil }

func hasCalls(clause *plan.Clause) bool { return slices.ContainsFunc(clause.Goals, isCall) }

// estimate counts the matches of the goals that need no call. It returns 0
// if all those are facts, as a candidate could then narrow nothing down.
func (s *Set) estimate(clause *plan.Clause) float64 {
	goals := slices.DeleteFunc(slices.Clone(clause.Goals), func(g plan.Goal) bool {
		return isCall(g) || g.Kind == core.Applies
	})
	goals, _ = plan.Evaluable(goals, make(core.Bindings, len(clause.Rule.Vars)))
	if !slices.ContainsFunc(goals, s.dependsOnCandidate) {
		return 0
	}
	if !s.takesAll() && !IsLarge(&s.job.Thresholds, guessMargin*s.compiler.Guess(clause).Work) {
		return 0
	}
	return s.compiler.Estimate(plan.NewClause(clause.Rule, core.Derive, nil, goals)).Matches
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
		for _, c := range s.left {
			s.host.GroundInFull(c.clause)
		}
		s.left = nil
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
		largest = max(largest, c.instances)
	}
	s.left = slices.DeleteFunc(s.left, func(c *constraint) bool {
		isMinor := !s.takesAll() && IsMinor(c.instances, largest)
		if isMinor {
			s.host.GroundInFull(c.clause)
		}
		return isMinor
	})
}

func (s *Set) pays() bool {
	instances := 0.0
	for _, c := range s.left {
		instances += c.instances
	}
	return len(s.left) > 0 && (s.takesAll() || Pays(&s.job.Thresholds, instances, s.committer.Lines()))
}

// Patience returns how long all rounds may take. That is less than
// grounding in full would, so giving up after it at most doubles the time.
func (s *Set) Patience() (patience time.Duration) {
	for _, c := range s.all {
		if s.takesAll() || c.instances >= unloadable {
			return forever
		}
		patience += c.cost
	}
	return patience
}

// isCheaperInFull reports whether a constraint has held up the rounds for longer than it would take, and the others
// are worth going on for.
func (s *Set) isCheaperInFull(c *constraint) bool {
	return !s.takesAll() && c.charged >= c.cost && c.instances < unloadable && c.cost <= s.Patience()/smallShare
}
