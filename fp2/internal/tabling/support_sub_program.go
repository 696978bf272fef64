package tabling

import (
	"cmp"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/demand"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A Solver is one worker's part of the top-down engine. It keeps its own
// stacks, so recursion can go as deep as memory allows.
type Solver struct {
	*Table
	machine *match.Machine
	number  int
	alloc   term.Allocator
	census  *term.Census

	// goals holds the calls that are not solved yet, oldest first.
	goals []goal
	// leaders holds the goals that, so far, depend on no older one. When a
	// leader has nothing left to do, it and all younger goals are complete.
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
	solved int64
	_      cpu.CacheLinePad // workers' solvers are allocated side by side
}

// A goal is a call in progress.
type goal struct {
	call      call
	procedure *procedure
	answers   *answerSet // nil until there is one
	// budget pays for its steps: its procedure's, or else its caller's.
	budget *job.Budget
	// ready and placeholders are the heights of the stacks in loops when the goal began.
	ready, placeholders int32
}

// A task runs the clauses of a goal, or resumes one of them with new answers.
type task struct {
	frame    match.Frame
	goal     int32
	clause   int32 // the next one to start
	base     int   // where its registers start
	consumer *consumer
}

// NewSolver returns the solver of a worker.
func (t *Table) NewSolver(worker int, machine *match.Machine) demand.Solver {
	return &Solver{Table: t, machine: machine, number: worker, alloc: t.records.NewAllocator(), census: t.env.Terms.NewCensus(t.inputTerms)}
}

// SupportSubProgram solves the call that a frame waits for, and answers it.
// Behind the answers lie the ground rules that support them, and those of the
// atoms that these rules mention, and so on: the paper's support subprogram,
// with each subgoal kept as an atom so that it is written once.
func (s *Solver) SupportSubProgram(caller *match.Frame) {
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

// call answers a frame from the table if it can. It reports whether it began a new goal instead.
func (s *Solver) call(f *match.Frame) bool {
	callee, inputs := s.machine.Call(f)
	c := call(s.calls.Intern(&s.alloc, term.Term(callee), inputs))
	state := s.state(c)
	if state.kind() == solved {
		s.machine.Answer(f, state.answers())
		return false
	}
	p := s.procedures[callee]
	if len(p.plans) == 0 {
		s.machine.Answer(f, s.nodes.None)
		return false
	}
	if p.MayLoop {
		if open, found := s.findOrClaim(c, state); found {
			s.suspend(f, open)
			return false
		}
	}
	s.begin(c, p)
	return true
}

// stepsPerLevel is what a deeper stack counts against a budget, as it takes far more memory than an atom.
const stepsPerLevel = 430

// withRoom doubles a full stack. Append would grow a large one by a quarter, and copy it more often.
func withRoom[T any](stack []T) []T {
	if len(stack) == cap(stack) {
		return slices.Grow(stack, len(stack)+1)
	}
	return stack
}

func (s *Solver) begin(c call, p *procedure) {
	index := int32(len(s.goals))
	s.goals = append(withRoom(s.goals), goal{
		call: c, procedure: p, budget: cmp.Or(p.budget, s.Budget()),
		ready: int32(len(s.ready)), placeholders: int32(len(s.placeholders)),
	})
	s.leaders = append(s.leaders, index)
	t := s.push(index, p.registers)
	if p.budget != nil {
		p.budget.Atom(s.inputs(c, p), s.census)
		if len(s.tasks) > s.deepest {
			s.deepest = len(s.tasks)
			p.budget.Steps(stepsPerLevel)
		}
	}
	if !s.nextClause(t) {
		t.frame.Stop()
	}
}

func (s *Solver) push(goal int32, registers int) *task {
	s.tasks = append(withRoom(s.tasks), task{goal: goal, base: s.used})
	if s.used += registers; s.used > len(s.registers) {
		// Older tasks keep their registers where they are.
		s.registers = make([]term.Term, 2*s.used)
	}
	return &s.tasks[len(s.tasks)-1]
}

func (s *Solver) pop() {
	s.used = s.tasks[len(s.tasks)-1].base
	s.tasks = s.tasks[:len(s.tasks)-1]
}

func (s *Solver) nextClause(t *task) bool {
	g := &s.goals[t.goal]
	inputs := s.inputs(g.call, g.procedure)
	for plans := g.procedure.plans; int(t.clause) < len(plans); {
		plan := plans[t.clause]
		if t.clause++; s.machine.Start(&t.frame, plan, s.registers[t.base:][:plan.Registers()], inputs) {
			return true
		}
	}
	return false
}

// proceed gives the top task more to do, or puts another in its place. It
// reports false if the task's goal has run all its clauses and cannot go on.
func (s *Solver) proceed(t *task) bool {
	if t.consumer == nil {
		return s.nextClause(t) || s.resumeReady(t.goal)
	}
	if !s.feed(t) {
		s.pop()
	}
	return true
}

// finish ends the top task and turns to the frame that called it. It reports whether that was the first caller.
func (s *Solver) finish(first *match.Frame) bool {
	index := s.tasks[len(s.tasks)-1].goal
	s.pop()
	caller := first
	if len(s.tasks) > 0 {
		caller = &s.tasks[len(s.tasks)-1].frame
	}
	if s.leaders[len(s.leaders)-1] == index {
		s.machine.Answer(caller, s.complete(index))
	} else {
		s.suspend(caller, index)
	}
	return caller == first
}

// derive records the match of a task.
func (s *Solver) derive(t *task) {
	plan, g := t.frame.Plan, &s.goals[t.goal]
	s.record = t.frame.AppendMatch(s.record[:0])
	outputs := s.record[:plan.Values]
	body := ground.Body{Choice: plan.Clause.Rule.Kind == core.Choose, Conditions: s.record[plan.Values:plan.Values]}
	for _, condition := range s.record[plan.Values:] {
		if relation.Ref(condition) != relation.Certain {
			body.Conditions = append(body.Conditions, condition)
		}
	}
	answers := s.answersOf(g)
	row, added := answers.Insert(outputs)
	certain := len(body.Conditions) == 0 && !body.Choice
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
	if certain && len(outputs) == 0 && t.consumer == nil {
		t.clause = int32(len(g.procedure.plans)) // other derivations can add nothing
		t.frame.Stop()
	}
}

// complete solves a leader and the goals above it, and returns its answers.
func (s *Solver) complete(leader int32) (answers ground.Answers) {
	members := s.goals[leader:]
	if g := &members[0]; len(members) == 1 && (g.answers == nil || !g.answers.awaited) {
		answers = s.publish(g.call, s.seal(g))
	} else {
		answers = s.completeLoop(members, leader)
	}
	for i := range members {
		s.release(&members[i])
	}
	s.solved += int64(len(members))
	s.goals, s.leaders = s.goals[:leader], s.leaders[:len(s.leaders)-1]
	return answers
}
