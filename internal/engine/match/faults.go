package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// faults tracks the operations that had no value.
//
// Operations run as early as they can, so one may fail on a binding that a
// later test would have dropped: in "p(X*X) :- n(X), small(X).", say. Whether a
// program is refused must not depend on the join order. So a fault counts only
// if the rest of the body could hold without the missing value.
type faults struct {
	noted map[diag.Pos]bool
	// checking is set during that search, and in runs that do not count. Then a fault only sets met.
	checking, met bool
}

func (m *Machine) isNoted(span diag.Span) bool {
	return m.faults.checking || m.faults.noted[span.Start] || m.job.Log.Muted(diag.OperationUndefined)
}

func (m *Machine) note(span diag.Span, format string, args ...any) {
	if m.faults.noted == nil {
		m.faults.noted = map[diag.Pos]bool{}
	}
	m.faults.noted[span.Start] = true
	m.job.Log.Add(diag.Warnf(diag.OperationUndefined, span, format, args...))
}

func (m *Machine) noteInterval(span diag.Span, low, high term.Term) {
	if !m.isNoted(span) {
		const undefined = "the interval %s..%s is undefined, so instances of the rule are dropped"
		m.note(span, undefined, m.Terms.Brief(low), m.Terms.Brief(high))
	}
}

func (m *Machine) fault(o *operation, outcome term.Outcome, registers []term.Term) {
	formula := m.formulaIn(o, registers)
	if m.faults.checking {
		// A formula has a value in Prolog, so it is no reason to take the rest of the body for false.
		m.faults.met = outcome != term.Undefined || formula != term.None
		return
	}
	// A place gets one note, so after that the search is spared.
	if outcome == term.Undefined && formula == term.None && m.isNoted(o.site.span) {
		return
	}
	join := m.frame.Join
	m.faults.checking = true
	matters := m.couldMatch(join, slices.Clone(registers), o.site.loop, join.loops[o.site.loop].ops[o.site.index+1:])
	m.faults.checking = false
	if !matters {
		return
	}
	x := m.Terms.Brief(registers[o.a])
	y := m.Terms.Brief(registers[o.b])
	text := x + " " + o.op.String() + " " + y
	switch {
	case o.op == term.Absolute:
		text = "|" + x + "|"
	case o.op.Unary():
		text = o.op.String() + "(" + x + ")"
	}
	switch {
	case formula != term.None:
		const unsupported = "arithmetic on the term %s is not supported, though Prolog would evaluate it"
		diag.Abort(diag.Errorf(o.site.span, unsupported, m.Terms.Brief(formula)).
			Hintf("a variable in arithmetic must hold an integer; write a predicate that evaluates such terms"))
	case outcome == term.Fraction:
		diag.Abort(diag.Errorf(o.site.span, "%s is a fraction, and floats are not supported", text).
			Hintf("keep the exponent at 0 or above"))
	case outcome == term.Overflow:
		diag.Abort(diag.Errorf(o.site.span, "integer overflow in %s", text).
			Hintf("integers have 32 bits; bound the operands or scale them down"))
	}
	m.note(o.site.span, "the operation %s is undefined, so instances of the rule are dropped", text)
}

// formulaIn returns an operand that is no integer but that Prolog would evaluate, or term.None.
func (m *Machine) formulaIn(o *operation, registers []term.Term) term.Term {
	for _, operand := range [...]term.Term{registers[o.a], registers[o.b]} {
		if o.site.prolog && m.Terms.Kind(operand) != term.Integer && m.Terms.PrologEvaluates(operand) {
			return operand
		}
	}
	return term.None
}

// couldMatch runs the rest of a join, from some operations of a loop on. A
// missing value is term.None. Whatever needs one, or a call, is taken to hold.
func (m *Machine) couldMatch(join *Join, registers []term.Term, at int, ops []operation) bool {
	var missing bool
	check := func(r register) { missing = missing || r != 0 && registers[r] == term.None }
	forget := func(r register) { registers[r] = term.None }
	for i := range ops {
		missing = false
		m.faults.met = false
		ops[i].eachInput(check)
		if missing || !m.run(ops[i:i+1], registers) {
			if !missing && !m.faults.met {
				return false
			}
			ops[i].eachOutput(forget)
		}
	}
	next := join.loops[at+1]
	if next.kind == finish {
		return true
	}
	missing = next.kind == call
	next.eachInput(check)
	if missing {
		next.eachOutput(forget)
		return m.couldMatch(join, registers, at+1, next.ops)
	}
	ops = next.ops
	next.ops = nil
	m.faults.met = false
	m.open(&next, registers)
	if next.kind == apply && m.faults.met {
		next.eachOutput(forget)
		return m.couldMatch(join, registers, at+1, ops)
	}
	for m.advance(&next, registers) {
		if m.couldMatch(join, registers, at+1, ops) {
			return true
		}
	}
	return false
}
