// Package why explains a solver's verdict in the user's terms: why there is no
// answer set, and why an atom is in one or not. It runs no solver itself.
package why

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Solver has been given a ground program, and says whether an answer set has some literals.
type Solver interface {
	emit.Sink
	// Ask returns the shown names of such an answer set, if there is one.
	Ask(assumed []emit.Literal) (shown []string, satisfiable bool, err error)
}

// A Grounding writes a ground program to a sink.
type Grounding func(emit.Sink) error

// A Talk grounds a program for a new solver, and asks that about it. The solver
// may fail once it has found that there is no answer set, whatever is assumed or added.
type Talk func(Solver, Grounding) error

// A listener passes a ground program on to a solver, less all that does not decide whether there is an answer set.
// It implements job.Witness, and so is told the atoms rather than their names. It implements job.StepSolver too.
type listener struct {
	Solver
	plan *plan.Plan
	// all asks for every atom of the user's, not only for those that are shown.
	all bool
	// These two may be nil.
	atom func(pred *core.Predicate, args []term.Term, atom emit.Atom)
	term func(t term.Term, condition emit.Literal)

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
	if l.term != nil {
		l.term(t, condition)
	}
}

func (l *listener) SolveStep() (satisfiable bool, err error) {
	if l.plan.Program.Steps.SolvedOnce {
		return false, nil // their number is fixed, so no verdict is needed
	}
	if _, satisfiable, err = l.Ask(nil); err == nil {
		l.steps++
		l.satisfiable = satisfiable
	}
	return satisfiable, err
}

// lastStep returns the latest step that has been solved, or nil if there is none.
func (l *listener) lastStep() *int32 {
	if l.steps == 0 {
		return nil
	}
	return new(l.steps - 1)
}
