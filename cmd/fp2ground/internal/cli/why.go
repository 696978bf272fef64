package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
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

// explainVerdict answers --why or --why-unsat.
func (c *command) explainVerdict(ctx context.Context, plan *compose.Plan) error {
	path, err := c.findSolver(plan)
	if err != nil {
		return err
	}
	if _, program := job.Unwrap(plan.Program()); program.Steps != nil {
		return diag.Usagef("an explanation needs a fixed number of steps").Hintf("name them, as in --part 'step(1..9)' --part 'check(9)'")
	}
	if c.whyUnsat {
		return c.explainConflict(ctx, plan, path)
	}
	return c.explainAtom(ctx, plan, path)
}

// conflictReport is what --why-unsat --json prints. Its fields are stable.
type conflictReport struct {
	Result   string     `json:"result"`
	Conflict []why.Item `json:"conflict"`
	Minimal  bool       `json:"minimal"`
}

func (c *command) explainConflict(ctx context.Context, plan *compose.Plan, solverPath string) error {
	search := why.NewSearch(plan.Program(), wholeComponents(plan))
	err := c.narrow(ctx, search, solverPath)
	report := conflictReport{Result: "unsatisfiable", Conflict: search.Conflict(), Minimal: search.Minimal}
	if err != nil && len(report.Conflict) == 0 {
		return err
	}

	var text string
	switch {
	case search.Satisfiable:
		report.Result = "satisfiable"
		text = "The program has an answer set, so there is no conflict to show.\n"
	case len(report.Conflict) == 0:
		text = "No answer set, even with no constraint, bound or odd loop left.\n"
	case !report.Minimal:
		text = "No answer set. These leave none, but the search was stopped, so they may not be minimal:\n"
	case len(report.Conflict) == 1:
		text = "No answer set. This alone leaves none:\n"
	default:
		text = fmt.Sprintf("No answer set. These %d leave none together, and each is needed for that:\n", len(report.Conflict))
	}
	text += why.Describe(report.Conflict)
	if c.json {
		text = string(encode(report)) + "\n"
	}
	_, writeErr := io.WriteString(c.stdout, text)
	return cmp.Or(err, writeErr)
}

// wholeComponents tells the components that a plan does not put on demand.
func wholeComponents(plan *compose.Plan) func(*core.Component) bool {
	onDemand := map[string]bool{}
	for _, component := range plan.Outline().Components {
		for _, name := range component.Predicates {
			onDemand[name] = onDemand[name] || component.Treatment == outline.OnDemand || component.Treatment == outline.Skipped
		}
	}
	return func(c *core.Component) bool {
		return !slices.ContainsFunc(c.Preds, func(pred *core.Predicate) bool { return onDemand[pred.Name] })
	}
}

// atomReport is what --why --json prints. Its fields are stable.
type atomReport struct {
	Result string    `json:"result"`
	Why    *why.Step `json:"why"`
}

func (c *command) explainAtom(ctx context.Context, plan *compose.Plan, solverPath string) error {
	setup, program := job.Unwrap(plan.Program())
	asked := slices.DeleteFunc(slices.Clone(program.GroundQueries), func(q core.GroundQuery) bool {
		return !q.IsAtom || setup.Files.Place(q.Span).File != job.WhySource
	})
	if len(asked) != 1 {
		return diag.Usagef("--why needs one atom without variables, and %s is none", c.why).Hintf("list the atoms with -q and --solve, and then ask about one")
	}
	var root *why.Step
	err := solver.Converse(ctx, solverPath, c.solverArgs, func(talk *solver.Conversation) (err error) {
		root, err = why.Explain(ctx, plan.Program(), asked[0], talk, func(sink emit.Sink) error { return plan.Ground(ctx, sink) })
		return err
	})
	var text string
	switch {
	case err != nil:
		return err
	case c.json && root == nil:
		text = string(encode(atomReport{Result: "unsatisfiable"})) + "\n"
	case c.json:
		text = string(encode(atomReport{"satisfiable", root})) + "\n"
	case root == nil:
		text = noAnswerSet
		c.pointToWhyUnsat()
	case c.dot:
		text = root.DOT()
	case root.Holds:
		text = "In some answer set:\n" + root.Text()
	default:
		text = "No answer set has it. In one of them:\n" + root.Text()
	}
	_, err = io.WriteString(c.stdout, text)
	return err
}

const noAnswerSet = "No answer set: the program is unsatisfiable.\n"

func (c *command) pointToWhyUnsat() {
	if !c.json && !c.isMuted(diag.Other) {
		c.console.note("--why-unsat names the statements that conflict")
	}
}

// narrow runs the rounds of a search, each with a solver of its own.
func (c *command) narrow(ctx context.Context, search *why.Search, solverPath string) error {
	// A round is not completed if there is an answer set, or none even with every suspect left out.
	for round := 0; round == search.Rounds() && !search.Minimal; round++ {
		instrumented, err := compose.Split(ctx, search.Instrumented())
		if err != nil {
			return err
		}
		err = solver.Converse(ctx, solverPath, c.solverArgs, func(talk *solver.Conversation) error {
			return search.Narrow(talk, func(sink emit.Sink) error { return instrumented.Ground(ctx, sink) })
		})
		if err != nil {
			return err
		}
	}
	return nil
}
