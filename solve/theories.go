package solve

import (
	"context"

	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/solver"
)

// The solver is run with --mode=clasp, which switches off the theory of clingo-dl and its kin.
// This file sees to it that nobody takes such a run for one with the theory.

// findSolver returns the path of the solver. Plain clingo may solve a program
// with a #theory of its own, as it has no theory to lose.
func (o Options) findSolver(ctx context.Context, program *frontend.Program, flag string) (string, error) {
	included, hasAtoms := program.Theory()
	if included != "" && hasAtoms {
		return "", diag.Errorf(diag.Span{}, "%s would ignore the theory atoms of <%s>", flag, included).
			Hintf("use %s", solver.Pipeline(included, hasAtoms))
	}
	path, err := solver.Find(o.Solver)
	switch {
	case err != nil || !hasAtoms:
		return path, err
	case o.Solver != "" && solver.MayKnowTheories(ctx, path):
		return "", diag.Errorf(diag.Span{}, "%s would switch off the theory of %s", flag, o.Solver).
			Hintf("use %s", solver.Pipeline(included, hasAtoms))
	}
	setup, _ := job.Unwrap(program)
	const meaningless = "clingo alone gives theory atoms no meaning: it chooses freely those that no rule derives"
	setup.Note(diag.Warnf(diag.Other, diag.Span{}, meaningless))
	return path, nil
}
