package cli

import (
	"cmp"
	"context"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/solve"
)

// runSolver answers --solve, --why or --why-unsat.
func (c *command) runSolver(ctx context.Context, plan *compose.Plan) error {
	// JSON leaves nothing out, as its reader can skip what it does not want.
	options := solve.Options{Mode: solve.Mode(c.solve), Solver: c.solver, Args: c.solverArgs, Abridged: !c.json}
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
