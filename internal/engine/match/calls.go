package match

import (
	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Call returns the call that a frame waits for. The inputs are good until the machine runs again.
func (m *Machine) Call(f *Frame) (callee CalleeID, inputs []term.Term) {
	s := &f.Join.loops[f.at]
	return s.callee, m.gather(s.key, f.registers)
}

// Called returns the literal of the call that a frame waits for.
func (f *Frame) Called() *core.Literal { return f.Join.loops[f.at].literal }

// Answer gives a frame all the answers to its call.
func (m *Machine) Answer(f *Frame, answers support.Answers) {
	s := &f.Join.loops[f.at]
	count, rows := m.Nodes.Rows(answers)
	switch {
	case s.literal.Kind == core.Aggregates && s.literal.Aggregate.Function == core.List:
		m.gatherList(f, s, answers)
	case s.literal.Kind == core.Aggregates:
		m.aggregate(f, s, answers)
	case count == 0:
		m.Assume(f, relation.Impossible.Under(s.literal.Sign), nil)
	case count == 1:
		m.Assume(f, relation.ConditionIn(rows[0]).Under(s.literal.Sign), rows[1:])
	default:
		f.loopOver(s, answers, count)
	}
}

func (f *Frame) loopOver(s *loop, answers support.Answers, count int) {
	first := uint32(answers.FirstRow())
	s.cursorIn(f.registers).set(first, first+uint32(count*s.width))
}

// Assume lets a frame go on as if its call had one answer, with the literal's own condition.
func (m *Machine) Assume(f *Frame, ref relation.Condition, outputs []term.Term) {
	s := &f.Join.loops[f.at]
	registers := f.registers
	s.cursorIn(registers).set(0, 0) // there is no other answer to come back to
	if s.ref != 0 {
		registers[s.ref] = ref.Word()
	}
	m.frame = f
	if ref != relation.Impossible && m.try(s, registers, outputs) {
		f.at++
		f.entering = true
	}
}

// tallies keeps what large aggregates come to, as many rule instances may share one.
type tallies struct {
	latest aggregate.Tally
	large  map[support.Answers]*aggregate.Tally
	// outcomes holds the answers of assignments that have no other guard.
	outcomes map[support.Answers]support.Answers
	// lists holds the values of #list over facts.
	lists map[support.Answers]term.Term
}

const maxLargeTallies = 4096

func (m *Machine) tally(literal *core.Literal, tuples support.Answers) *aggregate.Tally {
	count, _ := m.Nodes.Rows(tuples)
	isLarge := count >= m.job.Thresholds.LargeTally
	if isLarge && m.tallies.large[tuples] != nil {
		return m.tallies.large[tuples]
	}
	t := &m.tallies.latest
	m.Nodes.Tally(t, m.Terms, literal, tuples)
	if t.Ignored != term.None && !m.isNoted(literal.Span) {
		m.note(literal.Span, "%s", t.WhyIgnored())
	}
	if isLarge {
		if m.tallies.large == nil || len(m.tallies.large) == maxLargeTallies {
			m.tallies.large = map[support.Answers]*aggregate.Tally{}
		}
		m.tallies.large[tuples] = t.Summary()
	}
	return t
}

// aggregate evaluates an aggregate. An assignment has one answer for each value that it can take.
func (m *Machine) aggregate(f *Frame, s *loop, tuples support.Answers) {
	if s.width == 1 {
		m.Assume(f, m.decide(f, m.tally(s.literal, tuples), tuples, term.None), nil)
		return
	}
	outcomes, known := m.tallies.outcomes[tuples]
	if !known {
		t := m.tally(s.literal, tuples)
		// Over facts there is one value, and nothing worth remembering.
		if t.IsDecided() {
			values := t.Values(s.literal.Span)
			m.Assume(f, m.decide(f, t, tuples, values[0]), values)
			return
		}
		outcomes = m.assign(f, s, tuples)
	}
	count, _ := m.Nodes.Rows(outcomes)
	f.loopOver(s, outcomes, count)
}

// assign returns the values that an aggregate can take, each with its condition.
func (m *Machine) assign(f *Frame, s *loop, tuples support.Answers) support.Answers {
	t := &m.tallies.latest
	m.Nodes.Tally(t, m.Terms, s.literal, tuples) // a summary does not know which sums can be formed
	var rows []term.Term
	for _, value := range t.AssignedValues(s.literal.Span) {
		if ref := m.decide(f, t, tuples, value); ref != relation.Impossible {
			rows = append(rows, ref.Word(), value)
		}
	}
	outcomes, words := m.Nodes.NewAnswers(len(rows)/2, 1)
	copy(words, rows)
	if len(s.guards) == 1 {
		if m.tallies.outcomes == nil {
			m.tallies.outcomes = map[support.Answers]support.Answers{}
		}
		m.tallies.outcomes[tuples] = outcomes
	}
	return outcomes
}

// decide returns the condition that an aggregate meets its guards, with value for those that it assigns.
func (m *Machine) decide(f *Frame, t *aggregate.Tally, tuples support.Answers, value term.Term) relation.Condition {
	s := &f.Join.loops[f.at]
	bounds := m.gather(s.guards, f.registers)
	for i, r := range s.guards {
		if r == 0 {
			bounds[i] = value
		}
	}
	switch runs := support.Runs(t, s.literal, bounds); {
	case runs.Always:
		return relation.Certain
	case runs.Never():
		return relation.Impossible
	}
	return m.Nodes.NewAggregate(s.literal.Pred, tuples, bounds)
}
