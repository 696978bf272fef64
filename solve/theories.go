package solve

import (
	"context"

	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/solver"
)

// A Value is that of a variable of clingo-dl or clingcon.
type Value struct {
	Variable string
	// Number is whole, except under clingo-dl's --rdl.
	Number float64
}

// findSolver returns the solver for a program, and the theory that it is to apply.
func (o Options) findSolver(ctx context.Context, program *frontend.Program) (string, solver.Theory, error) {
	included, hasAtoms := program.Theory()
	if included != "" && hasAtoms {
		path, err := solver.FindFor(ctx, solver.Theory(included), o.Solver)
		return path, solver.Theory(included), err
	}
	path, err := solver.Find(o.Solver)
	if err == nil && hasAtoms {
		err = o.checkOwnTheory(ctx, program, path)
	}
	return path, "", err
}

// checkOwnTheory lets plain clingo solve a program with a #theory of its own, as that has no theory to lose.
// Any other solver would lose its theory to --mode=clasp, and nobody must take such a run for one with it.
func (o Options) checkOwnTheory(ctx context.Context, program *frontend.Program, path string) error {
	if o.Solver != "" && solver.MayKnowTheories(ctx, path) {
		return diag.Errorf(diag.Span{}, "solving would switch off the theory of %s", o.Solver).
			Hintf("for clingo-dl or clingcon, #include its definitions; else use %s", solver.Pipeline("", true))
	}
	setup, _ := job.Unwrap(program)
	const meaningless = "clingo alone gives theory atoms no meaning: it chooses freely those that no rule derives"
	setup.Note(diag.Warnf(diag.Other, diag.Span{}, meaningless))
	return nil
}
