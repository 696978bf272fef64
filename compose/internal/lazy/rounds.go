package lazy

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

const (
	// firstRoom is how many instances of a constraint one round may add. It doubles with those added
	// before. A first candidate can break millions, most of which would never matter again.
	firstRoom = 20_000
	// plainRounds is after how many rounds that broke a constraint it gets more than its broken instances.
	plainRounds = 2
)

// Check reports whether a candidate is an answer set, and writes the instances that it breaks.
func (s *Set) Check(candidate []emit.Atom) (isAnswerSet bool) {
	a := s.assignmentOf(candidate)
	s.sofar.add(a)
	r := s.newReader(a)
	isAnswerSet = true
	for _, c := range s.left {
		isAnswerSet = !r.add(c, c.room()) && isAnswerSet
	}
	s.committer.Settle()
	return isAnswerSet
}

// IsAnswerSet is Check for a search that has ended. It writes nothing.
func (s *Set) IsAnswerSet(candidate []emit.Atom) bool {
	r := s.newReader(s.assignmentOf(candidate))
	return !slices.ContainsFunc(s.left, func(c *constraint) bool { return r.add(c, 0) })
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
			// The solver keeps coming back to the atoms that it has tried, in new combinations.
			wider.add(c, c.room())
		}
		c.settled = c.added.Len()
	}
	s.left = slices.DeleteFunc(s.left, func(c *constraint) bool { return c.isInFull })
	s.committer.Settle()
	s.report()
}

// add writes up to so many new instances whose stored atoms the reader allows.
// It reports whether there is any that the solver has not known in this round.
func (r *reader) add(c *constraint, room int) (hasUnknown bool) {
	r.committer.Enter(c.clause.Rule)
	join := r.compile(c.clause)
	c.added.Arity = len(join.Named)
	a := &adder{Set: r.Set, constraint: c, room: room}
	r.host.Match(join, a)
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
