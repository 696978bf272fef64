package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/compose/outline"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/why"
)

// conflictReport is what --why-unsat --json prints. Its fields are stable.
type conflictReport struct {
	Result   outcome    `json:"result"`
	Conflict []why.Item `json:"conflict"`
	Minimal  bool       `json:"minimal"`
	Complete bool       `json:"complete"`
	// Step is the last one of an incremental program.
	Step *int32 `json:"step,omitempty"`
}

func (conflictReport) isReport() {}

func newConflictReport() conflictReport {
	return conflictReport{Result: unknown, Conflict: []why.Item{}}
}

func (c *command) explainConflict(ctx context.Context, plan *compose.Plan, solverPath string) error {
	search := why.NewSearch(plan.Program(), wholeComponents(plan))
	err := search.Run(func(program *job.Program, talk why.Talk) error {
		planned := plan
		if program != plan.Program() {
			var err error
			if planned, err = compose.Split(ctx, program); err != nil {
				return err
			}
		}
		return c.converse(ctx, solverPath, planned, talk)
	})
	items, tooLong := search.Conflict(c.extent())
	if tooLong != nil || err != nil && len(items) == 0 {
		return cmp.Or(err, tooLong)
	}
	report := conflictReport{unsatisfiable, items, search.Minimal, err == nil, search.LastStep}
	if search.Satisfiable {
		report.Result = satisfiable
	}
	if c.json {
		return cmp.Or(err, c.findings.printJSON(report))
	}
	return cmp.Or(err, c.findings.print(stepHeading(report.Step)+report.heading()+why.Describe(items)))
}

func (r conflictReport) heading() string {
	switch {
	case r.Result == satisfiable:
		return "The program has an answer set, so there is no conflict to show.\n"
	case len(r.Conflict) == 0:
		return "No answer set, even with no constraint, bound or odd loop left.\n"
	case !r.Minimal:
		return "No answer set. These leave none, but the search was stopped, so they may not be minimal:\n"
	case len(r.Conflict) == 1:
		return "No answer set. This alone leaves none:\n"
	}
	return fmt.Sprintf("No answer set. These %d leave none together, and each is needed for that:\n", len(r.Conflict))
}

func stepHeading(lastStep *int32) string {
	if lastStep == nil {
		return ""
	}
	return fmt.Sprintf("Step %d is the last.\n", *lastStep)
}

// extent leaves nothing out of JSON, whose reader can skip what it does not want.
func (c *command) extent() why.Extent {
	if c.json {
		return why.Whole
	}
	return why.Abridged
}

// converse starts a solver for talk.
func (c *command) converse(ctx context.Context, solverPath string, plan *compose.Plan, talk why.Talk) error {
	return solver.Converse(ctx, solverPath, c.solverArgs, func(conversation *solver.Conversation) error {
		return talk(conversation, func(sink emit.Sink) error { return plan.Ground(ctx, sink) })
	})
}

// wholeComponents tells the components that a plan does not put on demand.
func wholeComponents(plan *compose.Plan) func(*core.Component) bool {
	onDemand := map[string]bool{}
	for _, component := range plan.Outline().Components {
		isWhole := component.Treatment != outline.OnDemand && component.Treatment != outline.Skipped
		for _, name := range component.Predicates {
			onDemand[name] = onDemand[name] || !isWhole
		}
	}
	return func(c *core.Component) bool {
		return !slices.ContainsFunc(c.Preds, func(pred *core.Predicate) bool { return onDemand[pred.Name] })
	}
}

// atomReport is what --why --json prints. Its fields are stable.
type atomReport struct {
	Result    outcome      `json:"result"`
	Why       *why.Claim   `json:"why"`
	Continued []*why.Claim `json:"continued,omitempty"`
	Complete  bool         `json:"complete"`
	// Step is the last one of an incremental program.
	Step *int32 `json:"step,omitempty"`
}

func (atomReport) isReport() {}

func (c *command) explainAtom(ctx context.Context, plan *compose.Plan, solverPath string) error {
	query, found := why.Question(plan.Program())
	if !found {
		return diag.Usagef("--why needs one atom without variables, and %s is none", c.why).
			Hintf("list the atoms with -q and --solve, and then ask about one")
	}
	var e why.Explanation
	err := c.converse(ctx, solverPath, plan, func(s why.Solver, ground why.Grounding) (err error) {
		e, err = why.Explain(ctx, plan.Program(), query, c.extent(), s, ground)
		return err
	})
	switch {
	case err != nil:
		return err
	case c.json && e.Root == nil:
		return c.findings.printJSON(atomReport{Result: unsatisfiable, Complete: true, Step: e.LastStep})
	case c.json:
		return c.findings.printJSON(atomReport{satisfiable, e.Root, e.Continued, true, e.LastStep})
	case e.Root == nil:
		c.pointToWhyUnsat()
		return c.findings.print(stepHeading(e.LastStep) + noAnswerSet)
	case c.dot:
		return c.findings.print(e.Root.DOT())
	case e.Root.Holds:
		return c.findings.print(stepHeading(e.LastStep) + "In some answer set:\n" + e.Root.Text())
	}
	return c.findings.print(stepHeading(e.LastStep) + "No answer set has it. In one of them:\n" + e.Root.Text())
}

func (c *command) pointToWhyUnsat() {
	if !c.json && !c.isMuted(diag.Other) {
		c.console.note("--why-unsat names the statements that conflict")
	}
}
