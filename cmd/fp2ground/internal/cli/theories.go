package cli

import (
	"context"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// The solver is run with --mode=clasp, which switches off the theory of clingo-dl and its kin.
// This file sees to it that nobody takes such a run for one with the theory.

// pipeline returns the command that solves a ground program soonest, and with the meaning of its theory atoms.
func pipeline(program *core.Program) string {
	const grounding = "fp2ground --output=aspif FILES | "
	switch {
	case !program.HasTheory:
		return grounding + "clingo --mode=clasp"
	case program.TheorySolver != nil:
		return grounding + program.TheorySolver.Text
	}
	return grounding + "SOLVER, with a solver that knows the program's #theory"
}

// solvingFlag returns the flag that has asked for a solver.
func (c *command) solvingFlag() string {
	switch {
	case c.whyUnsat:
		return "--why-unsat"
	case c.why != "":
		return "--why"
	}
	return "--solve"
}

func (c *command) refuseIncludedTheory(program *core.Program) error {
	included := program.TheorySolver
	if included == nil || !program.HasTheory {
		return nil
	}
	return diag.Errorf(diag.Span{}, "%s would ignore the theory atoms of <%s>", c.solvingFlag(), included.Text).
		Hintf("use %s", pipeline(program))
}

// checkOwnTheory lets plain clingo solve a program with a #theory of its own, as that has no theory to lose.
func (c *command) checkOwnTheory(ctx context.Context, program *core.Program, solverPath string) error {
	switch {
	case !program.HasTheory:
	case c.solver != "" && solver.MayKnowTheories(ctx, solverPath):
		return diag.Errorf(diag.Span{}, "%s would switch off the theory of %s", c.solvingFlag(), c.solver).
			Hintf("use %s", pipeline(program))
	case !c.isMuted(diag.Other):
		c.console.note("clingo alone gives theory atoms no meaning: it chooses freely those that no rule derives")
	}
	return nil
}

// oldClingoNote says why a pipe is sent text, and what to type instead.
func oldClingoNote(program *core.Program) string {
	drawback := "which is slow"
	if program.HasTheory {
		drawback = "in which it gives theory atoms no meaning"
	}
	return "this clingo is older than 5.6 and must be sent text, " + drawback + "; type " + pipeline(program)
}
