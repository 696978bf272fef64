// Package lazy leaves large constraints out of the ground program, and writes only the instances that candidates break.
//
// Their instances are those that grounding in full would write, with or
// without shrinking. So a candidate that breaks none of them is an answer set.
package lazy

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/compose/internal/commit"
	"github.com/fp2ground/fp2ground/compose/internal/workers"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A Host is the engine for which a Set works.
type Host interface {
	// Await makes all that a clause reads ready to be read.
	Await(clause *plan.Clause)
	// Match has the workers run a new join over all its rows.
	Match(join *match.Join, consumer workers.Consumer)
	// Skip ends that run early. The consumer may still be given some matches.
	Skip()
	// GroundInFull grounds a clause as any other.
	GroundInFull(clause *plan.Clause)
}

// A Set holds the lazy constraints of one run. Its methods abort on a failure.
type Set struct {
	job       *job.Job
	host      Host
	committer *commit.Committer
	compiler  *match.Environment

	// all holds every constraint that has been lazy, and left those that still are.
	all, left []*constraint
	// literals holds, for each relation that they read, the literal of each row.
	literals map[*relation.Relation][]emit.Literal
	watched  []emit.Atom
	// sofar has the atoms as any candidate so far has had them.
	sofar assignment
}

// A constraint is a clause with no head that is left out.
type constraint struct {
	clause *plan.Clause
	// inFull holds the clauses that ground all of it: itself, or what shrinking has made of it.
	inFull []*plan.Clause
	// instances estimates how many the clause has. Size is what it takes in full, counted in instances too.
	instances, size float64
	// cost is the least time that it would take in full, until the solver searches.
	cost time.Duration
	// tickTime is how many nanoseconds its join takes at least for a row.
	tickTime float64
	// added holds the values of the variables of each instance that has been written.
	// The solver has known those before the row settled throughout the current round.
	added   relation.Table
	settled relation.Row
	// brokenRounds counts the rounds in which it was broken, and charged is how long those took.
	brokenRounds int
	charged      time.Duration
	// credit is how many rows a wider join may try, and widened how many instances such joins have added.
	credit, widened float64
	isInFull        bool
}

// New returns an empty set.
func New(j *job.Job, host Host, committer *commit.Committer, compiler *match.Environment) *Set {
	return &Set{
		job: j, host: host, committer: committer, compiler: compiler,
		literals: map[*relation.Relation][]emit.Literal{},
	}
}

// Watched returns the atoms of which a candidate must say whether they hold.
func (s *Set) Watched() []emit.Atom { return s.watched }

// GroundRest grounds in full all that is still lazy.
func (s *Set) GroundRest() {
	for _, c := range s.left {
		s.groundInFull(c)
	}
	s.left = nil
}

func (s *Set) groundInFull(c *constraint) {
	c.isInFull = true
	s.report()
	for _, clause := range c.inFull {
		s.host.GroundInFull(clause)
	}
}

func (s *Set) dropGrounded() {
	s.left = slices.DeleteFunc(s.left, func(c *constraint) bool { return c.isInFull })
}

// report tells the meter of each statement. One may have become several clauses.
func (s *Set) report() {
	var statements []job.LazyStatement
	places := map[diag.Span]int{}
	for _, c := range s.all {
		span := c.clause.Rule.Span
		if _, isKnown := places[span]; !isKnown {
			places[span] = len(statements)
			statements = append(statements, job.LazyStatement{Span: span})
		}
		statement := &statements[places[span]]
		statement.Instances += c.instances
		statement.Added += int64(c.added.Len())
		statement.IsInFull = statement.IsInFull || c.isInFull
	}
	s.job.Meter.Lazy.Store(&statements)
}
