package cli

import (
	"cmp"
	"context"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/compose/outline"
	"github.com/fp2ground/fp2ground/solve"
)

func (c *command) solving() solve.Options {
	// JSON leaves nothing out, as its reader can skip what it does not want.
	return solve.Options{Mode: solve.Mode(c.solve), Solver: c.solver, Args: c.solverArgs, Abridged: !c.json}
}

// explainSolved prints the plan with the constraints that a run of the solver has left out, and with what they needed.
func (c *command) explainSolved(ctx context.Context, plan *compose.Plan) error {
	explained := plan.Explain(ctx)
	c.findings.expect()
	_, err := solve.Run(ctx, plan, c.solving(), nil)
	if err != nil && !isStop(err) {
		return err
	}
	explained.Lazy = nil
	stages := c.reports.stages()
	for _, lazy := range stages[len(stages)-1].Lazy {
		explained.Lazy = append(explained.Lazy, outline.Lazy{
			File: lazy.File, Line: lazy.Line, Statement: lazy.Text,
			Instances: lazy.Instances, Needed: &lazy.Added, InFull: lazy.InFull,
		})
	}
	return cmp.Or(err, c.writeOutline(c.stdout, explained))
}

// runSolver answers --solve, --why or --why-unsat.
func (c *command) runSolver(ctx context.Context, plan *compose.Plan) error {
	options := c.solving()
	c.findings.expect()
	switch {
	case c.whyUnsat:
		return c.explainConflict(ctx, plan, options)
	case c.Why != "":
		return c.explainAtom(ctx, plan, options)
	}
	return c.printAnswers(ctx, plan, options)
}

func (c *command) printAnswers(ctx context.Context, plan *compose.Plan, options solve.Options) error {
	p := &answerPrinter{out: c.findings, asJSON: c.json, solution: newSolution(options.Mode)}
	result, err := solve.Run(ctx, plan, options, p.answerSet)
	if err != nil && !isStop(err) {
		return err
	}
	p.Complete = err == nil
	printErr := p.finish(result)
	if p.Complete && !result.Satisfiable && !result.Bounded {
		c.pointToWhyUnsat()
	}
	return cmp.Or(err, printErr)
}
