package match

import (
	"time"

	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
	"golang.org/x/sys/cpu"
)

// An Event is why a Machine has left a frame.
type Event uint8

// The events.
const (
	Matched Event = iota // the body holds: see AppendMatch
	Called               // the frame waits for Answer or Assume
	Done                 // there are no more matches
)

// A Frame is a run of a plan.
type Frame struct {
	Plan      *Plan
	registers []term.Term
	// at is the current step. The run is over when it falls below floor.
	at, floor int32
	// entering says that the step's loop has not been opened yet.
	entering bool
}

// TicksPerPoll is how many candidates a machine tries between two calls of its poll function.
const TicksPerPoll = 4096

// A Machine runs frames on one goroutine.
type Machine struct {
	Terms *term.Builder
	Nodes *ground.Writer
	job   *job.Job
	poll  func()

	// Ticks counts the candidates tried.
	Ticks   int64
	frame   *Frame
	scratch []term.Term
	faults  faults
	tallies tallies
	_       cpu.CacheLinePad // workers' machines are allocated side by side
}

// NewMachine returns a machine that calls poll now and then, so that it can abort.
func NewMachine(j *job.Job, terms *term.Store, nodes *ground.Nodes, poll func()) *Machine {
	return &Machine{Terms: terms.NewBuilder(), Nodes: nodes.NewWriter(), job: j, poll: poll}
}

// Start begins a run of plan in some registers, with the known arguments of its
// head. It reports false if the run is over already.
func (m *Machine) Start(f *Frame, plan *Plan, registers, inputs []term.Term) bool {
	copy(registers, plan.template)
	*f = Frame{Plan: plan, registers: registers, at: 1, floor: 1, entering: true}
	m.frame = f
	if !m.try(&plan.steps[0], registers, inputs) {
		f.at = 0
	}
	return f.at > 0
}

// Stop ends a run.
func (f *Frame) Stop() { f.at, f.floor = 0, 1 }

// Next runs a frame to its next event.
func (m *Machine) Next(f *Frame) Event {
	if f.Plan.cost != nil {
		return m.profiledNext(f)
	}
	return m.next(f)
}

func (m *Machine) profiledNext(f *Frame) Event {
	defer m.measure(f.Plan.cost)()
	event := m.next(f)
	if event == Matched {
		f.Plan.cost.Instances.Add(1)
	}
	return event
}

// measure returns a function that charges the time and the candidates since now.
func (m *Machine) measure(cost *job.Cost) func() {
	began, ticks := time.Now(), m.Ticks
	return func() {
		cost.Nanos.Add(int64(time.Since(began)))
		cost.Tried.Add(m.Ticks - ticks)
	}
}

// Charge adds time spent on the plan's matches to its profile.
func (p *Plan) Charge(spent time.Duration) { p.cost.Nanos.Add(int64(spent)) }

func (m *Machine) next(f *Frame) Event {
	steps, registers, at, entering := f.Plan.steps, f.registers, f.at, f.entering
	m.frame = f
	for at >= f.floor {
		s := &steps[at]
		if entering {
			switch s.kind {
			case finish:
				f.at, f.entering = s.back, false
				return Matched
			case call:
				f.at, f.entering = at, false
				return Called
			}
			m.open(s, registers)
		}
		if entering = m.advance(s, registers); entering {
			at++
		} else {
			at = s.back
		}
	}
	f.at = at
	return Done
}

// advance moves a step to its next candidate that passes, and reports whether there is one.
func (m *Machine) advance(s *step, registers []term.Term) bool {
	for next, end := registers[s.cursor], registers[s.cursor+1]; next != end; {
		var tuple []term.Term
		var ref relation.Ref
		switch s.kind {
		case scan, probe:
			v, row := s.view, relation.Row(next)
			if s.kind == probe {
				row = v.index.Rows[next]
			}
			if tuple = v.words.From(row, v.arity); s.ref != 0 {
				ref = v.refs.Get(row)
			}
			next++
		case call:
			answer := m.Nodes.Words(term.Cell(next))
			ref, tuple = relation.Ref(answer[0]), answer[1:]
			next += term.Term(s.width)
		default:
			m.scratch = append(m.scratch[:0], m.Terms.MakeInt(int32(next)))
			tuple = m.scratch
			next++
		}
		if registers[s.ref] = term.Term(ref); m.try(s, registers, tuple) {
			registers[s.cursor] = next
			return true
		}
	}
	return false
}

func (m *Machine) try(s *step, registers, tuple []term.Term) bool {
	if m.Ticks++; m.Ticks%TicksPerPoll == 0 {
		m.poll()
	}
	for _, l := range s.loads {
		registers[l.to] = tuple[l.column]
	}
	return len(s.ops) == 0 || m.run(s.ops, registers)
}

// gather returns the terms in some registers. They are good until the machine runs again.
func (m *Machine) gather(from []register, registers []term.Term) []term.Term {
	if cap(m.scratch) < len(from) {
		m.scratch = make([]term.Term, 2*len(from))
	}
	terms := m.scratch[:len(from)]
	for i, r := range from {
		terms[i] = registers[r]
	}
	return terms
}

// AppendMatch appends the record of the frame's latest match.
func (f *Frame) AppendMatch(records []term.Term) []term.Term {
	for _, r := range f.Plan.record {
		records = append(records, f.registers[r])
	}
	return records
}

// Variables returns the values of the rule's variables in the latest match.
func (f *Frame) Variables() []term.Term {
	values := make([]term.Term, len(f.Plan.variables))
	for i, r := range f.Plan.variables {
		values[i] = f.registers[r]
	}
	return values
}

// Copy returns a frame, in other registers, that goes on from where f is and ends when that step does.
func (f *Frame) Copy(registers []term.Term) Frame {
	copy(registers, f.registers)
	return Frame{Plan: f.Plan, registers: registers, at: f.at, floor: f.at}
}

// Divide runs a new frame up to its first loop with several candidates, and
// returns their number. Parts of them can then run apart, with the same matches
// in the same order. It returns 0 if the frame must run as a whole.
func (m *Machine) Divide(f *Frame) int {
	if m.frame = f; f.Plan.cost != nil {
		defer m.measure(f.Plan.cost)()
	}
	for f.at >= f.floor {
		s := &f.Plan.steps[f.at]
		if s.kind == finish || s.kind == call {
			break
		}
		m.open(s, f.registers)
		if candidates := int(f.registers[s.cursor+1] - f.registers[s.cursor]); candidates > 1 {
			if f.entering = false; !f.Plan.cutsAt(f.at) {
				return candidates
			}
			break
		}
		f.floor = f.at + 1
		if m.advance(s, f.registers) {
			f.at++
		}
	}
	return 0
}

// cutsAt reports whether a later step can end the loop of a step early.
func (p *Plan) cutsAt(at int32) bool {
	for i := int(at) + 1; i < len(p.steps); i++ {
		if p.steps[i].back < at {
			return true
		}
	}
	return false
}

// Part returns a frame for some of the candidates that Divide counted.
func (f *Frame) Part(registers []term.Term, first, count int) Frame {
	part, cursor := f.Copy(registers), f.Plan.steps[f.at].cursor
	registers[cursor] += term.Term(first)
	registers[cursor+1] = registers[cursor] + term.Term(count)
	return part
}
