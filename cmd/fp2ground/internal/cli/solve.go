package cli

import (
	"cmp"
	"context"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
)

// runSolver answers --solve, --why or --why-unsat.
func (c *command) runSolver(ctx context.Context, plan *compose.Plan) error {
	defer c.showSolving()()
	_, program := job.Unwrap(plan.Program())
	if err := c.refuseIncludedTheory(program); err != nil {
		return err
	}
	path, err := solver.Find(c.solver)
	if err != nil {
		return err
	}
	if err := c.checkOwnTheory(ctx, program, path); err != nil {
		return err
	}
	c.findings.expect()
	switch {
	case c.whyUnsat:
		return c.explainConflict(ctx, plan, path)
	case c.why != "":
		return c.explainAtom(ctx, plan, path)
	}
	return c.printAnswers(ctx, plan, path)
}

func (c *command) printAnswers(ctx context.Context, plan *compose.Plan, solverPath string) error {
	solve := solver.Solve
	setup, program := job.Unwrap(plan.Program())
	if program.Steps != nil {
		solve = solver.SolveSteps
	}
	// Answer sets of equal cost are held until that is known to be the least, and there may be no end to them.
	ctx, cancel := setup.Limits.WithMemoryLimit(ctx)
	defer cancel()
	p := newAnswerPrinter(c.findings, solver.Mode(c.solve), c.json, questionsOf(plan))
	request := solver.Request{Path: solverPath, Mode: p.Mode, Args: c.solverArgs, Each: p.answerSet}
	result, err := solve(ctx, request, func(sink emit.Sink) error { return plan.Ground(ctx, sink) })
	if err != nil && !isStop(err) {
		return err
	}
	p.Complete = err == nil
	printErr := diag.Guard(func() { p.finish(result) })
	if p.Complete && !result.Satisfiable && !result.Bounded {
		c.pointToWhyUnsat()
	}
	return cmp.Or(err, printErr)
}
