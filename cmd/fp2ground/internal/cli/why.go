package cli

import (
	"cmp"
	"context"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/solve"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// conflictReport is what --why-unsat --json prints. Its fields are stable.
type conflictReport struct {
	Result   outcome            `json:"result"`
	Conflict []explanation.Item `json:"conflict"`
	Minimal  bool               `json:"minimal"`
	Complete bool               `json:"complete"`
	// Step is the last one of an incremental program.
	Step *int32 `json:"step,omitempty"`
}

func (conflictReport) isReport() {}

func newConflictReport() conflictReport {
	return conflictReport{Result: unknown, Conflict: []explanation.Item{}}
}

func (c *command) explainConflict(ctx context.Context, plan *compose.Plan, options solve.Options) error {
	conflict, err := solve.WhyUnsat(ctx, plan, options)
	if err != nil && len(conflict.Items) == 0 {
		return err
	}
	if !c.json {
		return cmp.Or(err, c.findings.print(conflict.Text()))
	}
	report := conflictReport{unsatisfiable, conflict.Items, conflict.Minimal, err == nil, conflict.LastStep}
	if conflict.Satisfiable {
		report.Result = satisfiable
	}
	return cmp.Or(err, c.findings.printJSON(report))
}

// atomReport is what --why --json prints. Its fields are stable.
type atomReport struct {
	Result    outcome              `json:"result"`
	Why       *explanation.Claim   `json:"why"`
	Continued []*explanation.Claim `json:"continued,omitempty"`
	Complete  bool                 `json:"complete"`
	// Step is the last one of an incremental program.
	Step *int32 `json:"step,omitempty"`
}

func (atomReport) isReport() {}

func (c *command) explainAtom(ctx context.Context, plan *compose.Plan, options solve.Options) error {
	tree, err := solve.Why(ctx, plan, options)
	switch {
	case err != nil:
		return err
	case c.json && tree.Root == nil:
		return c.findings.printJSON(atomReport{Result: unsatisfiable, Complete: true, Step: tree.LastStep})
	case c.json:
		return c.findings.printJSON(atomReport{satisfiable, tree.Root, tree.Continued, true, tree.LastStep})
	case tree.Root == nil:
		c.pointToWhyUnsat()
	case c.dot:
		return c.findings.print(tree.Root.DOT())
	}
	return c.findings.print(tree.Text())
}

func (c *command) pointToWhyUnsat() {
	if !c.json && !c.isMuted(diag.Other) {
		c.console.note("--why-unsat names the statements that conflict")
	}
}
