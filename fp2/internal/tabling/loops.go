package tabling

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// loops is what a evaluator needs once a subgoal in progress is called again. The
// caller then goes on as if there were no answers, and leaves a consumer that
// the loop's leader resumes with each answer as it comes.
type loops struct {
	// unclaimed holds the subgoals whose calls another worker had claimed.
	unclaimed map[call]int32
	// ready holds the consumers that have answers to see, and nil for those taken out of turn.
	ready []*consumer
	// placeholders holds the answers that bodies refer to before they are complete.
	placeholders []answer
}

type answer struct {
	subgoal int32
	row     relation.Row
}

// A consumer is a clause that waits for the answers of a subgoal.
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
	support.Body
	row       relation.Row
	clause    int32
	variables []term.Term
}

// findOrClaim returns this worker's subgoal for a call, or else notes that the next subgoal is that.
func (s *Evaluator) findOrClaim(c call, current state) (subgoal int32, found bool) {
	if worker, index := current.claim(); current.kind() == claimed && worker == s.number {
		return int32(index), true
	}
	if len(s.unclaimed) > 0 {
		subgoal, found = s.unclaimed[c]
		if found {
			return subgoal, true
		}
	}
	// If another worker has the claim, this one solves the call too, rather than wait for a worker
	// that may be waiting for it.
	if next := len(s.subgoals); next >= maxClaims || !s.swap(c, unsolved, claim(s.number, next)) {
		if s.unclaimed == nil {
			s.unclaimed = map[call]int32{}
		}
		s.unclaimed[c] = int32(next)
	}
	return 0, false
}

func (s *Evaluator) placeholder(a answer) relation.Condition {
	s.placeholders = append(s.placeholders, a)
	return relation.Placeholder(len(s.placeholders) - 1)
}

// suspend deals with the top task's call of a subgoal that is in progress.
func (s *Evaluator) suspend(f *match.Frame, producer int32) {
	s.refuseLoop(f)
	// All subgoals from the producer on now lie on one loop.
	for s.leaders[len(s.leaders)-1] > producer {
		s.leaders = s.leaders[:len(s.leaders)-1]
	}
	answers := s.answersOf(&s.subgoals[producer])
	answers.consumed = true
	// A negated call has no outputs, so the caller can go on at once, with a condition that completion fills in.
	if sign := f.Called().Sign; sign != core.Positive {
		s.machine.Assume(f, s.placeholder(answer{subgoal: producer}).Under(sign), nil)
		return
	}
	t := &s.tasks[len(s.tasks)-1]
	c := &consumer{
		frame: f.Copy(make([]term.Term, f.Join.Registers())), owner: t.subgoal, producer: producer, clause: t.clause,
	}
	answers.consumers = append(answers.consumers, c)
	if answers.Len() > 0 {
		c.queued = true
		s.ready = append(s.ready, c)
	}
	s.machine.Assume(f, relation.Impossible, nil)
}

func (s *Evaluator) wake(answers *answerSet) {
	for _, c := range answers.consumers {
		if !c.queued {
			c.queued = true
			s.ready = append(s.ready, c)
		}
	}
}

// resumeReady starts a task for a consumer, if the subgoal is a leader and one of its loop's is ready.
func (s *Evaluator) resumeReady(subgoal int32) bool {
	if s.leaders[len(s.leaders)-1] != subgoal {
		return false
	}
	c := s.takeReady(&s.subgoals[subgoal])
	if c == nil {
		return false
	}
	t := s.push(c.owner, c.frame.Join.Registers())
	t.consumer = c
	t.clause = c.clause
	return s.feed(t)
}

// takeReady returns a consumer of a leader's loop that has answers to see, or nil. The newest is
// the cheapest. But where answers beat each other, following each at once could take exponentially
// long, so there the oldest goes first, as in the algorithm of Bellman and Ford.
func (s *Evaluator) takeReady(leader *subgoal) *consumer {
	for leader.procedure.hasOptima && int(leader.ready+leader.taken) < len(s.ready) {
		place := leader.ready + leader.taken
		leader.taken++
		if c := s.ready[place]; c != nil {
			s.ready[place] = nil
			return c
		}
	}
	leader.taken = 0
	for int(leader.ready) < len(s.ready) {
		c := s.ready[len(s.ready)-1]
		s.ready = s.ready[:len(s.ready)-1]
		if c != nil {
			return c
		}
	}
	return nil
}

// feed restarts a consumer's task with the next answer, and reports whether there was one.
func (s *Evaluator) feed(t *task) bool {
	c := t.consumer
	producer := &s.subgoals[c.producer]
	answers := producer.answers
	for c.seen < answers.Len() && answers.isBeaten(c.seen) {
		c.seen++
	}
	c.queued = c.seen < answers.Len()
	if !c.queued {
		return false
	}
	ref := relation.Certain
	if !answers.bodies.IsCertain(c.seen) {
		ref = s.placeholder(answer{c.producer, c.seen})
	}
	t.frame = c.frame.Copy(s.registers[t.base:][:c.frame.Join.Registers()])
	outputs := answers.At(c.seen)
	if producer.procedure.keep.HasPath() {
		s.args = append(append(s.args[:0], outputs[:len(outputs)-1]...), noPath)
		outputs = s.args
	}
	s.machine.Assume(&t.frame, ref, outputs)
	c.seen++
	return true
}

func (a *answerSet) addLate(row relation.Row, added bool, body support.Body, t *task) {
	if added {
		a.bodies.AddRow()
	}
	if !a.bodies.IsCertain(row) {
		body.Conditions = slices.Clone(body.Conditions)
		a.late = append(a.late, lateBody{body, row, t.clause, t.frame.Variables()})
	}
}
