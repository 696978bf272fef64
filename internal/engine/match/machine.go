package match

import (
	"time"

	"golang.org/x/sys/cpu"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An Event is why a Machine has left a frame.
type Event uint8

// The events.
const (
	Matched Event = iota // the body holds: see AppendMatch
	Called               // the frame waits for Answer or Assume
	Done                 // there are no more matches
)

// A Frame is a run of a join.
type Frame struct {
	Join      *Join
	registers []term.Term
	// at is the current loop. The run is over when it falls below floor.
	at, floor int32
	// entering says that the loop's loop has not been opened yet.
	entering bool
}

// TicksPerPoll is how many candidates a machine tries between two calls of its poll function.
const TicksPerPoll = 4096

// A Machine runs frames on one goroutine.
type Machine struct {
	Terms *term.Builder
	Nodes *support.Writer
	job   *job.Job
	poll  func()

	// Ticks counts the candidates tried.
	Ticks   int64
	frame   *Frame
	scratch []term.Term
	faults  faults
	tallies tallies
	folding folding
	_       cpu.CacheLinePad // workers' machines are allocated side by side
}

// NewMachine returns a machine that calls poll now and then, so that it can abort.
func NewMachine(j *job.Job, terms *term.Store, nodes *support.Nodes, poll func()) *Machine {
	return &Machine{Terms: terms.NewBuilder(), Nodes: nodes.NewWriter(), job: j, poll: poll}
}

// Start begins a run of join in some registers, with the known arguments of its
// head. It reports false if the run is over already.
func (m *Machine) Start(f *Frame, join *Join, registers, inputs []term.Term) bool {
	copy(registers, join.template)
	*f = Frame{Join: join, registers: registers, at: 1, floor: 1, entering: true}
	m.frame = f
	if !m.try(&join.loops[0], registers, inputs) {
		f.at = 0
	}
	return f.at > 0
}

// Stop ends a run.
func (f *Frame) Stop() {
	f.at = 0
	f.floor = 1
}

// Next runs a frame to its next event.
func (m *Machine) Next(f *Frame) Event {
	if f.Join.cost != nil {
		return m.profiledNext(f)
	}
	return m.next(f)
}

func (m *Machine) profiledNext(f *Frame) Event {
	defer m.measure(f.Join.cost)()
	event := m.next(f)
	if event == Matched {
		f.Join.cost.Instances.Add(1)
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

// Charge adds time spent on the join's matches to its profile.
func (p *Join) Charge(spent time.Duration) { p.cost.Nanos.Add(int64(spent)) }

func (m *Machine) next(f *Frame) Event {
	loops := f.Join.loops
	registers := f.registers
	at := f.at
	entering := f.entering
	m.frame = f
	for at >= f.floor {
		s := &loops[at]
		if entering {
			switch s.kind {
			case finish:
				f.at = s.backjump
				f.entering = false
				return Matched
			case call:
				f.at = at
				f.entering = false
				if s.fold == nil || !m.answerByFold(f, s) {
					return Called
				}
				at = f.at
				entering = f.entering
				continue
			}
			m.open(s, registers)
		}
		entering = m.advance(s, registers)
		if entering {
			at++
		} else {
			at = s.backjump
		}
	}
	f.at = at
	return Done
}

// advance moves a loop to its next candidate that passes, and reports whether there is one.
func (m *Machine) advance(s *loop, registers []term.Term) bool {
	at := s.cursorIn(registers)
	for next, end := at.get(); next != end; {
		var tuple []term.Term
		var ref relation.Condition
		switch s.kind {
		case scan, probe:
			v, row := s.view, relation.Row(next)
			if s.kind == probe {
				row = v.index.Rows[next]
			}
			tuple = v.words.From(row, v.arity)
			if s.ref != 0 {
				ref = v.conditions.Get(row)
			}
			next++
		case call:
			answer := m.Nodes.Words(term.Cell(next))
			ref = relation.ConditionIn(answer[0])
			tuple = answer[1:]
			next += uint32(s.width)
		case apply:
			var value term.Term
			value, next = m.nextValue(s, next)
			m.scratch = append(m.scratch[:0], value)
			tuple = m.scratch
		default:
			m.scratch = append(m.scratch[:0], m.Terms.MakeInt(int32(next)))
			tuple = m.scratch
			next++
		}
		// With no register for the condition, this writes register 0, which nothing reads. That spares a branch.
		registers[s.ref] = ref.Word()
		if m.try(s, registers, tuple) {
			at.set(next, end)
			return true
		}
	}
	return false
}

func (m *Machine) try(s *loop, registers, tuple []term.Term) bool {
	m.Ticks++
	if m.Ticks%TicksPerPoll == 0 {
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
	for _, r := range f.Join.record {
		records = append(records, f.registers[r])
	}
	return records
}

// Variables returns the values of the rule's variables in the latest match.
func (f *Frame) Variables() []term.Term {
	values := make([]term.Term, len(f.Join.variables))
	for i, r := range f.Join.variables {
		values[i] = f.registers[r]
	}
	return values
}

// Copy returns a frame, in other registers, that goes on from where f is and ends when that loop does.
func (f *Frame) Copy(registers []term.Term) Frame {
	copy(registers, f.registers)
	return Frame{Join: f.Join, registers: registers, at: f.at, floor: f.at}
}

// Divide runs a new frame up to its first loop with several candidates, and
// returns their number. Parts of them can then run apart, with the same matches
// in the same order. It returns 0 if the frame must run as a whole.
func (m *Machine) Divide(f *Frame) int {
	m.frame = f
	if f.Join.cost != nil {
		defer m.measure(f.Join.cost)()
	}
	for f.at >= f.floor {
		s := &f.Join.loops[f.at]
		if s.kind == finish || s.kind == call || s.kind == apply {
			break
		}
		m.open(s, f.registers)
		next, end := s.cursorIn(f.registers).get()
		if candidates := int(end - next); candidates > 1 {
			f.entering = false
			// A loop that stops at its first witness would find one in each part.
			if !f.Join.cutsAt(f.at) {
				return candidates
			}
			break
		}
		// This loop has no other candidate, so no part needs to come back to it.
		f.floor = f.at + 1
		if m.advance(s, f.registers) {
			f.at++
		}
	}
	return 0
}

// cutsAt reports whether a later loop can end the loop of a loop early.
func (p *Join) cutsAt(at int32) bool {
	for i := int(at) + 1; i < len(p.loops); i++ {
		if p.loops[i].backjump < at {
			return true
		}
	}
	return false
}

// Part returns a frame for some of the candidates that Divide counted.
func (f *Frame) Part(registers []term.Term, first, count int) Frame {
	part := f.Copy(registers)
	at := f.Join.loops[f.at].cursorIn(registers)
	next, _ := at.get()
	at.set(next+uint32(first), next+uint32(first+count))
	return part
}
