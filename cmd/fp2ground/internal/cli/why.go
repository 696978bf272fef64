package cli

import (
	"cmp"
	"context"
	"strings"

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
	// Conflict and Minimal are there if the program has answer sets, but none with the atom.
	Conflict []explanation.Item `json:"conflict,omitzero"`
	Minimal  *bool              `json:"minimal,omitempty"`
	Complete bool               `json:"complete"`
	// Step is the last one of an incremental program.
	Step *int32 `json:"step,omitempty"`
}

func (atomReport) isReport() {}

func newAtomReport(tree explanation.Tree) atomReport {
	report := atomReport{
		Result: satisfiable, Why: tree.Root, Continued: tree.Continued, Complete: true, Step: tree.LastStep,
	}
	if tree.Root == nil {
		report.Result = unsatisfiable
	}
	if conflict := tree.Conflict; conflict != nil {
		report.Conflict = conflict.Items
		report.Minimal = &conflict.Minimal
		report.Complete = conflict.Minimal
	}
	return report
}

func (c *command) explainAtom(ctx context.Context, plan *compose.Plan, options solve.Options) error {
	// People can read the tree while the conflict is searched for, and need not wait for that.
	printed := ""
	if !c.json && !c.dot {
		options.BeforeConflict = func(tree explanation.Tree) {
			printed = tree.Text()
			_ = c.findings.print(printed) // if this fails, so does printing the rest
		}
	}
	tree, err := solve.Why(ctx, plan, options)
	switch {
	case err != nil && tree.Root == nil:
		return err
	case c.json:
		return cmp.Or(err, c.findings.printJSON(newAtomReport(tree)))
	case tree.Root == nil:
		c.pointToWhyUnsat()
	case c.dot:
		return cmp.Or(err, c.findings.print(tree.DOT()))
	}
	return cmp.Or(err, c.findings.print(strings.TrimPrefix(tree.Text(), printed)))
}

func (c *command) pointToWhyUnsat() {
	if !c.json && !c.isMuted(diag.Other) {
		c.console.note("--why-unsat names the statements that conflict")
	}
}
