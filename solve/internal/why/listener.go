// Package why explains a solver's verdict in the user's terms: why there is no
// answer set, and why an atom is in one or not.
package why

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// forQuestions returns a request for a solver that is asked many times whether there is an answer set.
func forQuestions(request solver.Request) solver.Request {
	request.Calls = solver.ManyCalls
	request.IgnoresCosts = true
	return request
}

// A listener passes a ground program on to a solver, less all that does not decide whether there is an answer set.
// It implements job.Witness, and so is told the atoms rather than their names.
type listener struct {
	*solver.Solver
	plan *plan.Plan
	// all asks for every atom of the user's, not only for those that are shown.
	all bool
	// These two may be nil.
	atom func(pred *core.Predicate, args []term.Term, atom emit.Atom)
	term func(t term.Term, condition emit.Literal)

	// verdict is that of a query, or term.None. If grounding finds the query possible, wanted is its condition.
	verdict    term.Term
	isPossible bool
	wanted     emit.Literal

	// steps counts those that have been solved, and satisfiable is the verdict on the latest.
	steps       int32
	satisfiable bool
}

func (l *listener) Unwrap() emit.Sink                     { return l.Solver }
func (l *listener) Minimize(int32, []emit.Weighted) error { return nil }
func (l *listener) Project([]emit.Atom) error             { return nil }

func (l *listener) Begin(p *plan.Plan) (wantsAll bool) {
	l.plan = p
	return l.all
}

func (l *listener) Atom(pred *core.Predicate, args []term.Term, atom emit.Atom) {
	if l.atom != nil {
		l.atom(pred, args, atom)
	}
}

func (l *listener) Term(t term.Term, condition emit.Literal) {
	if t == l.verdict {
		l.isPossible = true
		l.wanted = condition
	}
	if l.term != nil {
		l.term(t, condition)
	}
}

// ground grounds all of a session's program. Between its steps, it asks for the verdicts that they depend on.
func (l *listener) ground(s *session.Session) error {
	l.Solver = s.Solver
	return s.EachStep(l, func() (result solver.Result, err error) {
		if steps := l.plan.Program.Steps; steps == nil || steps.SolvedOnce {
			return result, nil // their number is fixed
		}
		if result, err = l.Solve(nil, func(solver.Answer) {}); err == nil && !result.Final {
			l.steps++
			l.satisfiable = result.Satisfiable
		}
		return result, err
	})
}

// ask returns the true ones of the watched atoms in an answer set that has some literals, if there is one.
func (l *listener) ask(assumed []emit.Literal) (atoms []emit.Atom, satisfiable bool, err error) {
	result, err := l.Solve(assumed, func(a solver.Answer) { atoms = a.True })
	return atoms, result.Satisfiable && err == nil, err
}

// lastStep returns the latest step that has been solved, or nil if there is none.
func (l *listener) lastStep() *int32 {
	if l.steps == 0 {
		return nil
	}
	return new(l.steps - 1)
}
