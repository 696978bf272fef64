package lazy

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

const (
	// firstRoom is how many instances of a constraint one round may add. It doubles with those added
	// before. A first candidate can break millions, most of which would never matter again.
	firstRoom = 20_000
	// plainRounds is after how many rounds that broke a constraint it gets more than its broken instances.
	plainRounds = 2
	// widerGrowth bounds those by a multiple of the instances that have been broken. Up to twice as many took
	// a third of the rounds on triangles, and a seventeenth on packing. Sixteen times as many only slowed the solver.
	widerGrowth = 2
	// creditPerLine is how many rows the join for them may try, for each line of the program and each round.
	// That is about what the solver spends on a line in a round.
	creditPerLine = 100
)

// Check writes the instances that a candidate breaks, unless finding them would take longer than the time left.
func (s *Set) Check(candidate []emit.Atom, left time.Duration) job.Finding {
	deadline := time.Now().Add(left)
	a := s.assignmentOf(candidate)
	s.sofar.add(a)
	r := s.newReader(a)
	defer s.committer.Settle()
	finding := job.BreaksNothing
	for _, c := range s.left {
		join := r.compile(c.clause)
		// A candidate with most atoms true narrows nothing down, and the join cannot be left half done.
		if c.tickTime*r.ticksOf(c, join) > float64(time.Until(deadline)) {
			return job.TakesTooLong
		}
		if s.add(c, join, c.room()) {
			finding = job.BreaksSome
		}
	}
	return finding
}

// IsAnswerSet is Check for a search that has ended. It writes nothing.
func (s *Set) IsAnswerSet(candidate []emit.Atom) bool {
	r := s.newReader(s.assignmentOf(candidate))
	return !slices.ContainsFunc(s.left, func(c *constraint) bool { return s.add(c, r.compile(c.clause), 0) })
}

// room returns how many more instances this round may add.
func (c *constraint) room() int {
	return max(firstRoom, int(c.settled)) - int(c.added.Len()-c.settled)
}

// EndRound comes after the candidates of one call of the solver, which together with them has taken some time.
func (s *Set) EndRound(took time.Duration) {
	wider := s.newReader(s.sofar)
	for _, c := range s.left {
		if c.added.Len() == c.settled {
			continue
		}
		c.brokenRounds++
		c.charged += took
		switch {
		case s.isCheaperInFull(c) && len(s.left) > 1:
			s.groundInFull(c)
		case c.brokenRounds > plainRounds:
			s.widen(c, wider)
		}
		c.settled = c.added.Len()
	}
	s.dropGrounded()
	s.committer.Settle()
	s.report()
}

// widen adds the instances over the atoms of all candidates so far, as the
// solver keeps coming back to those in new combinations. It waits until the rounds have paid for the join.
func (s *Set) widen(c *constraint, wider *reader) {
	c.credit += creditPerLine * float64(s.committer.Lines())
	estimate := wider.environment(c.clause).Estimate(beforeCalls(c.clause))
	broken := float64(c.added.Len()) - c.widened
	if estimate.Ticks > c.credit || estimate.Matches > widerGrowth*broken {
		return
	}
	c.credit -= estimate.Ticks
	before := c.added.Len()
	s.add(c, wider.compile(c.clause), c.room())
	c.widened += float64(c.added.Len() - before)
}

// add writes up to so many new instances among the matches of a join.
// It reports whether there is any that the solver has not known in this round.
func (s *Set) add(c *constraint, join *match.Join, room int) (hasUnknown bool) {
	c.added.Arity = len(join.Named)
	a := &adder{Set: s, constraint: c, room: room}
	s.host.Match(join, a)
	return a.hasUnknown
}

// An adder takes the matches of one run. It implements workers.Consumer.
//
// A match with an aggregate or a call need not be broken, as the candidate says nothing of those.
// It counts as broken until the solver has been told of it. After that, no candidate can break it.
type adder struct {
	*Set
	constraint *constraint
	room       int
	hasUnknown bool
}

func (a *adder) Enter(rule *core.Rule) { a.committer.Enter(rule) }

func (a *adder) Commit(join *match.Join, records []term.Term, count int) {
	c := a.constraint
	kept := 0
	for i := 0; i < count && !a.isDone(); i++ {
		record := records[i*join.Width:][:join.Width]
		values := record[join.Width-len(join.Named):]
		row, isAdded := c.added.Find(values)
		a.hasUnknown = a.hasUnknown || !isAdded || row >= c.settled
		if isAdded || a.room <= 0 {
			continue
		}
		c.added.Insert(values)
		a.room--
		copy(records[kept*join.Width:], record)
		kept++
	}
	a.committer.Commit(join, records, kept)
	if a.isDone() {
		a.host.Skip()
	}
}

func (a *adder) isDone() bool { return a.hasUnknown && a.room <= 0 }
