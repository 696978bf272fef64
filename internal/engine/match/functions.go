package match

import (
	"errors"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/function/swi"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// openFunction returns the cursor over the values of a function. For a built-in
// one, that is its value, and for the user's, the list of them.
func (m *Machine) openFunction(s *loop, registers []term.Term) (first, end uint32) {
	f := s.literal.Calls
	args := m.gather(s.key, registers)
	if f.Try != nil {
		value, err := f.Try(m.Terms, args)
		if err != nil {
			m.prologFault(s, registers, err)
			return 0, 0
		}
		return uint32(value), uint32(term.None)
	}
	if f.User == nil {
		value := f.Apply(m.Terms, args)
		if value == term.None && !f.Quiet && !m.isNoted(s.literal.Span) && m.failureMatters(s, registers) {
			m.note(s.literal.Span, "%s is undefined, so instances of the rule are dropped", m.briefCall(s, registers))
		}
		return uint32(value), uint32(term.None)
	}

	outcome, known := f.User.Recall(args)
	if !known {
		m.callAhead(s, registers)
		outcome, _ = f.User.Recall(m.gather(s.key, registers))
	}
	if outcome.Failure != "" && !m.faults.checking && m.failureMatters(s, registers) {
		diag.Abort(diag.Errorf(s.literal.Span, "%s failed: %s", m.briefCall(s, registers), outcome.Failure))
	}
	if outcome.Failure != "" {
		m.faults.met = true
		return 0, 0
	}
	return uint32(outcome.Values), uint32(m.Terms.Nil)
}

// prologFault refuses the program if a built-in of Prolog is beyond us, and gives a note where SWI-Prolog would throw.
func (m *Machine) prologFault(s *loop, registers []term.Term, err error) {
	span := s.literal.Span
	if beyond, is := errors.AsType[*swi.Unsupported](err); is {
		if !m.faults.checking && m.failureMatters(s, registers) {
			diag.Abort(diag.Errorf(span, "%s", beyond.What).Hintf("%s", beyond.Hint))
		}
		m.faults.met = true
		return
	}
	isSilent := m.faults.checking || m.faults.noted[span.Start] || m.job.Log.Muted(diag.Prolog)
	if isSilent || !m.failureMatters(s, registers) {
		return
	}
	if m.faults.noted == nil {
		m.faults.noted = map[diag.Pos]bool{}
	}
	m.faults.noted[span.Start] = true
	m.job.Log.Add(diag.Warnf(diag.Prolog, span, "this goal fails where SWI-Prolog throws %v", err))
}

// nextValue steps the cursor that openFunction gave.
func (m *Machine) nextValue(s *loop, at uint32) (value term.Term, next uint32) {
	if s.literal.Calls.User == nil {
		return term.Term(at), uint32(term.None)
	}
	cell := m.Terms.Match(term.Term(at), m.Terms.Cons)
	return cell[0], uint32(cell[1])
}

func (m *Machine) briefCall(s *loop, registers []term.Term) string {
	f := m.Terms.Functor(m.Terms.Name(s.literal.Calls.Name), len(s.key))
	return "@" + m.Terms.BriefAtom(f, m.gather(s.key, registers))
}

// failureMatters reports whether the rest of the body could hold without the function's value. See faults.
func (m *Machine) failureMatters(s *loop, registers []term.Term) bool {
	registers = slices.Clone(registers)
	s.eachOutput(func(r register) { registers[r] = term.None })
	m.faults.checking = true
	defer func() { m.faults.checking = false }()
	return m.couldMatch(m.frame.Join, registers, s.number, s.ops)
}

// callAhead makes the call that a loop needs, together with those that it is about to need.
func (m *Machine) callAhead(s *loop, registers []term.Term) {
	user := s.literal.Calls.User
	calls := [][]term.Term{slices.Clone(m.gather(s.key, registers))}
	if !m.faults.checking {
		calls = m.lookAhead(s, slices.Clone(registers), calls, user.BatchSize())
	}
	err := user.Call(m.job.Context(), m.Terms, calls)
	if limit, unblamed := diag.Unblamed(err); unblamed {
		limit.Blame = diag.Errorf(s.literal.Span, "while waiting for @%s", s.literal.Calls.Name)
		diag.Abort(limit)
	}
	if err != nil && m.job.Context().Err() == nil {
		diag.Abort(diag.Errorf(s.literal.Span, "a call of @%s failed: %v", s.literal.Calls.Name, err))
	}
	diag.Check(err)
}

// lookAhead runs the loops around s on, in other registers, and appends the arguments with which they come to it.
// It stops at a call of a procedure, which only the engine can answer.
func (m *Machine) lookAhead(s *loop, registers []term.Term, calls [][]term.Term, most int) [][]term.Term {
	loops := m.frame.Join.loops
	entering := false
	for at := s.backjump; at >= m.frame.floor && len(calls) < most; {
		outer := &loops[at]
		switch {
		case outer == s:
			calls = append(calls, slices.Clone(m.gather(s.key, registers)))
			entering = false
			at = s.backjump
			continue
		case outer.kind == call:
			return calls
		case entering:
			m.open(outer, registers)
		}
		entering = m.advance(outer, registers)
		if entering {
			at++
		} else {
			at = outer.backjump
		}
	}
	return calls
}
