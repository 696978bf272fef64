package tabling

import (
	"cmp"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Evaluator is one worker's part of the top-down engine. It keeps its own
// stacks, so recursion can go as deep as memory allows.
type Evaluator struct {
	*Table
	machine *match.Machine
	number  int
	alloc   term.Allocator
	census  *term.Census

	// subgoals holds the calls that are not solved yet, oldest first.
	subgoals []subgoal
	// leaders holds the subgoals that, so far, depend on no older one. When a
	// leader has nothing left to do, it and all younger subgoals are complete.
	leaders []int32
	tasks   []task
	// registers is the stack from which tasks take theirs.
	registers []term.Term
	used      int
	deepest   int // the most tasks that a budget has paid for

	loops
	spare  []*answerSet
	record []term.Term
	args   []term.Term
	rows   []relation.Row
	solved int64
	_      cpu.CacheLinePad // workers' evaluators are allocated side by side
}

// A subgoal is a call in progress.
type subgoal struct {
	call      call
	procedure *procedure
	answers   *answerSet // nil until there is one
	// budget pays for its steps: its procedure's, or else its caller's.
	budget *job.Budget
	// ready and placeholders are the heights of the stacks in loops when the subgoal began.
	ready, placeholders int32
	// taken counts the consumers from ready on that have been taken as the oldest.
	taken int32
}

// A task runs the clauses of a subgoal, or resumes one of them with new answers.
type task struct {
	frame    match.Frame
	subgoal  int32
	clause   int32 // the next one to start
	base     int   // where its registers start
	consumer *consumer
}

// NewEvaluator returns the evaluator of a worker.
func (t *Table) NewEvaluator(worker int, machine *match.Machine) demand.Evaluator {
	return &Evaluator{
		Table:   t,
		machine: machine,
		number:  worker,
		alloc:   t.records.NewAllocator(),
		census:  t.env.Terms.NewCensus(t.setting.Plan.InputTerms),
	}
}

// SupportSubProgram solves the call that a frame waits for, and answers it.
// Behind the answers lie the ground rules that support them, and those of the
// atoms that these rules mention, and so on: the paper's support subprogram,
// with each subgoal kept as an atom so that it is written once.
func (s *Evaluator) SupportSubProgram(caller *match.Frame) {
	if !s.call(caller) {
		return
	}
	for {
		t := &s.tasks[len(s.tasks)-1]
		switch s.machine.Next(&t.frame) {
		case match.Called:
			s.call(&t.frame)
		case match.Matched:
			s.derive(t)
		case match.Done:
			if !s.proceed(t) && s.finish(caller) {
				return
			}
		}
	}
}

// call answers a frame from the table if it can. It reports whether it began a new subgoal instead.
func (s *Evaluator) call(f *match.Frame) bool {
	callee, inputs := s.machine.Call(f)
	cell, isNew := s.calls.Intern(&s.alloc, term.Term(callee), inputs)
	c := call(cell)
	state := s.state(c)
	if state.kind() == solved {
		s.machine.Answer(f, state.answers())
		return false
	}
	p := s.procedures[callee]
	if isNew && p.optionalCalls != nil {
		s.countOptional(p)
	}
	if len(p.joins) == 0 {
		s.machine.Answer(f, s.nodes.None)
		return false
	}
	if p.readsList {
		s.machine.Answer(f, s.publish(c, s.readList(inputs, p)))
		return false
	}
	// Where no call can lead to itself, two workers may as well solve it both: they find the same answers.
	if p.MayLoop {
		if open, found := s.findOrClaim(c, state); found {
			s.suspend(f, open)
			return false
		}
	}
	s.begin(c, p)
	return true
}

// workPerLevel is what a deeper stack counts against a budget, as it takes far more memory than an atom.
const workPerLevel = 430

// withRoom doubles a full stack. Append would grow a large one by a quarter, and copy it more often.
func withRoom[T any](stack []T) []T {
	if len(stack) == cap(stack) {
		return slices.Grow(stack, len(stack)+1)
	}
	return stack
}

func (s *Evaluator) begin(c call, p *procedure) {
	index := int32(len(s.subgoals))
	s.subgoals = append(withRoom(s.subgoals), subgoal{
		call: c, procedure: p, budget: cmp.Or(p.budget, s.Budget()),
		ready: int32(len(s.ready)), placeholders: int32(len(s.placeholders)),
	})
	s.leaders = append(s.leaders, index)
	t := s.push(index, p.registers)
	if p.budget != nil {
		p.budget.Atom(s.inputs(c, p), s.census)
		if len(s.tasks) > s.deepest {
			s.deepest = len(s.tasks)
			p.budget.Work(workPerLevel)
		}
	}
	if !s.nextClause(t) {
		t.frame.Stop()
	}
}

func (s *Evaluator) push(subgoal int32, registers int) *task {
	s.tasks = append(withRoom(s.tasks), task{subgoal: subgoal, base: s.used})
	s.used += registers
	if s.used > len(s.registers) {
		// Older tasks keep their registers where they are.
		s.registers = make([]term.Term, 2*s.used)
	}
	return &s.tasks[len(s.tasks)-1]
}

func (s *Evaluator) pop() {
	s.used = s.tasks[len(s.tasks)-1].base
	s.tasks = s.tasks[:len(s.tasks)-1]
}

func (s *Evaluator) nextClause(t *task) bool {
	g := &s.subgoals[t.subgoal]
	inputs := s.inputs(g.call, g.procedure)
	for joins := g.procedure.joins; int(t.clause) < len(joins); {
		join := joins[t.clause]
		t.clause++
		if s.machine.Start(&t.frame, join, s.registers[t.base:][:join.Registers()], inputs) {
			return true
		}
	}
	return false
}

// proceed gives the top task more to do, or puts another in its place. It
// reports false if the task's subgoal has run all its clauses and cannot go on.
func (s *Evaluator) proceed(t *task) bool {
	if t.consumer == nil {
		return s.nextClause(t) || s.resumeReady(t.subgoal)
	}
	if !s.feed(t) {
		s.pop()
	}
	return true
}

// finish ends the top task and turns to the frame that called it. It reports whether that was the first caller.
func (s *Evaluator) finish(first *match.Frame) bool {
	index := s.tasks[len(s.tasks)-1].subgoal
	s.pop()
	caller := first
	if len(s.tasks) > 0 {
		caller = &s.tasks[len(s.tasks)-1].frame
	}
	// A subgoal that depends on an older one is part of its loop, and completes with it.
	if s.leaders[len(s.leaders)-1] == index {
		s.machine.Answer(caller, s.complete(index))
	} else {
		s.suspend(caller, index)
	}
	return caller == first
}

// derive records the match of a task.
func (s *Evaluator) derive(t *task) {
	join, g := t.frame.Join, &s.subgoals[t.subgoal]
	s.record = t.frame.AppendMatch(s.record[:0])
	outputs := s.record[:join.Values]
	conditions := relation.ConditionsIn(s.record[join.Values:])
	body := support.Body{Choice: join.Clause.Rule.Kind == core.Choose, Conditions: conditions[:0]}
	for _, condition := range conditions {
		if condition != relation.Certain {
			body.Conditions = append(body.Conditions, condition)
		}
	}
	answers := s.answersOf(g)
	certain := len(body.Conditions) == 0 && !body.Choice
	isFirst := g.procedure.keep == core.KeepFirst
	switch {
	case isFirst:
		body = s.afterEarlier(g, body)
	case g.procedure.keep.IsOptimum() && !s.improves(t, g, outputs, certain):
		return
	}
	row, added := answers.Insert(outputs)
	// When a consumer runs depends on where the loop was entered, so its bodies are sorted later.
	if t.consumer != nil && !certain {
		answers.addLate(row, added, body, t)
	} else {
		answers.bodies.Add(row, body)
	}
	if added {
		s.wake(answers)
	}
	if budget := g.procedure.budget; budget != nil && added && len(outputs) > 0 {
		budget.Atom(outputs, s.census)
	}
	if certain && (len(outputs) == 0 || isFirst) && t.consumer == nil {
		t.clause = int32(len(g.procedure.joins)) // other derivations can add nothing
		t.frame.Stop()
	}
}

// complete solves a leader and the subgoals above it, and returns its answers.
func (s *Evaluator) complete(leader int32) (answers support.Answers) {
	members := s.subgoals[leader:]
	if g := &members[0]; len(members) == 1 && (g.answers == nil || !g.answers.consumed) {
		answers = s.publish(g.call, s.seal(g))
	} else {
		answers = s.completeLoop(members, leader)
	}
	for i := range members {
		s.release(&members[i])
	}
	s.solved += int64(len(members))
	s.subgoals = s.subgoals[:leader]
	s.leaders = s.leaders[:len(s.leaders)-1]
	return answers
}
