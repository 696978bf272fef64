package tabling

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// loops is what a solver needs once a goal in progress is called again. The
// caller then goes on as if there were no answers, and leaves a consumer that
// the loop's leader resumes with each answer as it comes.
type loops struct {
	// unclaimed holds the goals whose calls another worker had claimed.
	unclaimed map[call]int32
	// ready holds the consumers that have answers to see.
	ready []*consumer
	// placeholders holds the answers that bodies refer to before they are complete.
	placeholders []answer
}

type answer struct {
	goal int32
	row  relation.Row
}

// A consumer is a clause that waits for the answers of a goal.
type consumer struct {
	frame           match.Frame
	owner, producer int32
	clause          int32
	seen            relation.Row
	queued          bool
}

// A lateBody was derived by a consumer. When that happens depends on where the
// loop was entered, so these are put in order by their clause and variables.
type lateBody struct {
	ground.Body
	row       relation.Row
	clause    int32
	variables []term.Term
}

// findOrClaim returns this worker's goal for a call, or else notes that the next goal is that.
func (s *Solver) findOrClaim(c call, current state) (goal int32, found bool) {
	if worker, index := current.claim(); current.kind() == claimed && worker == s.number {
		return int32(index), true
	}
	if len(s.unclaimed) > 0 {
		if goal, found = s.unclaimed[c]; found {
			return goal, true
		}
	}
	if next := len(s.goals); next >= maxClaims || !s.swap(c, unsolved, claim(s.number, next)) {
		if s.unclaimed == nil {
			s.unclaimed = map[call]int32{}
		}
		s.unclaimed[c] = int32(next)
	}
	return 0, false
}

func (s *Solver) placeholder(a answer) relation.Ref {
	s.placeholders = append(s.placeholders, a)
	return relation.Placeholder(len(s.placeholders) - 1)
}

// suspend deals with the top task's call of a goal that is in progress.
func (s *Solver) suspend(f *match.Frame, producer int32) {
	for s.leaders[len(s.leaders)-1] > producer {
		s.leaders = s.leaders[:len(s.leaders)-1]
	}
	answers := s.answersOf(&s.goals[producer])
	answers.awaited = true
	if sign := f.CallSign(); sign != core.Positive {
		s.machine.Assume(f, s.placeholder(answer{goal: producer}).Under(sign), nil)
		return
	}
	t := &s.tasks[len(s.tasks)-1]
	c := &consumer{frame: f.Copy(make([]term.Term, f.Plan.Registers())), owner: t.goal, producer: producer, clause: t.clause}
	if answers.consumers = append(answers.consumers, c); answers.Len() > 0 {
		c.queued, s.ready = true, append(s.ready, c)
	}
	s.machine.Assume(f, relation.Impossible, nil)
}

func (s *Solver) wake(answers *answerSet) {
	for _, c := range answers.consumers {
		if !c.queued {
			c.queued, s.ready = true, append(s.ready, c)
		}
	}
}

// resumeReady starts a task for a consumer, if the goal is a leader and one of its loop's is ready.
func (s *Solver) resumeReady(goal int32) bool {
	last := len(s.ready) - 1
	if last < int(s.goals[goal].ready) || s.leaders[len(s.leaders)-1] != goal {
		return false
	}
	c := s.ready[last]
	s.ready = s.ready[:last]
	t := s.push(c.owner, c.frame.Plan.Registers())
	t.consumer, t.clause = c, c.clause
	return s.feed(t)
}

// feed restarts a consumer's task with the next answer, and reports whether there was one.
func (s *Solver) feed(t *task) bool {
	c := t.consumer
	answers := s.goals[c.producer].answers
	if c.queued = c.seen < answers.Len(); !c.queued {
		return false
	}
	ref := relation.Certain
	if !answers.bodies.IsCertain(c.seen) {
		ref = s.placeholder(answer{c.producer, c.seen})
	}
	t.frame = c.frame.Copy(s.registers[t.base:][:c.frame.Plan.Registers()])
	s.machine.Assume(&t.frame, ref, answers.At(c.seen))
	c.seen++
	return true
}

func (a *answerSet) addLate(row relation.Row, added bool, body ground.Body, t *task) {
	if added {
		a.bodies.AddRow()
	}
	if !a.bodies.IsCertain(row) {
		body.Conditions = slices.Clone(body.Conditions)
		a.late = append(a.late, lateBody{body, row, t.clause, t.frame.Variables()})
	}
}
