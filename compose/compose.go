// Package compose splits a program into its finite and its on-demand parts, and
// grounds them together.
package compose

import (
	"cmp"
	"context"

	"github.com/fp2ground/fp2ground/compose/internal/fallback"
	"github.com/fp2ground/fp2ground/compose/internal/planner"
	"github.com/fp2ground/fp2ground/compose/outline"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
)

// A Plan says how each component of a program is grounded. Nothing changes it.
type Plan job.Plan

// Split plans a program. If it refuses the program, it still returns the plan, for Outline.
// Its errors are those of fp2ground.Prepare.
func Split(ctx context.Context, program *frontend.Program) (*Plan, error) {
	setup, rules := job.Unwrap(program)
	var made *planner.Result
	err := setup.Run(ctx, "plan", func(j *job.Job) error {
		made = planner.Make(j, rules, nil)
		return nil
	})
	if made == nil {
		return nil, err
	}
	return (*Plan)(job.NewPlan(&planned{program, made, err})), err
}

// Program returns the program that was planned.
func (p *Plan) Program() *frontend.Program { return p.planned().program }

// Outline describes the plan and its proofs.
func (p *Plan) Outline() outline.Outline {
	setup, _ := job.Unwrap(p.Program())
	return p.planned().made.Outline(setup.Files)
}

// Explain is Outline with the rewritings that shrinking would make, and the constraints that would be lazy.
// Those depend on the data, so it grounds the start of the program, for about a second at most.
func (p *Plan) Explain(ctx context.Context) outline.Outline {
	result := p.Outline()
	setup, _ := job.Unwrap(p.Program())
	defer setup.Release()
	if p.planned().refusal != nil || setup.Shrink == config.ShrinkNever && setup.Lazy == config.LazyNever {
		return result
	}
	const work = 60_000_000
	quiet := *setup
	quiet.Stats = nil
	_ = quiet.Run(ctx, "ground", func(j *job.Job) error { // what was found before a failure is still true
		trial := j.Trial(work)
		result.Partial = !fallback.Preview(trial, p.planned().made.Plan)
		if setup.Shrink != config.ShrinkNever {
			addShrinking(&result, trial)
		}
		for _, lazy := range trial.Meter.LazyStatements() {
			place := j.Files.Place(lazy.Span)
			result.Lazy = append(result.Lazy, outline.Lazy{
				File: place.File, Line: place.Line, Statement: j.Files.Text(lazy.Span),
				Instances: job.Rounded(lazy.Instances),
			})
		}
		return nil
	})
	return result
}

func addShrinking(result *outline.Outline, j *job.Job) {
	for _, r := range j.Meter.Rewritings() {
		place := j.Files.Place(r.Span)
		result.Rewritings = append(result.Rewritings, outline.Rewriting{
			File: place.File, Line: place.Line, Statement: j.Files.Text(r.Span), How: r.String(),
			Before: int64(min(r.Before, 1e18)), After: int64(r.After),
		})
	}
	for _, o := range j.Meter.LargeObstacles() {
		place := j.Files.Place(o.Span)
		result.Obstacles = append(result.Obstacles, outline.Obstacle{
			File: place.File, Line: place.Line, Statement: j.Files.Text(o.Span), Why: o.Why, Help: o.Help,
		})
	}
}

// Ground sends the ground program to sink, and closes that if all goes well. Each call gives the same statements.
// An incremental program needs package solve.
func (p *Plan) Ground(ctx context.Context, sink emit.Sink) error {
	if refusal := p.planned().refusal; refusal != nil {
		return refusal
	}
	setup, rules := job.Unwrap(p.Program())
	defer setup.Release()
	return setup.Run(ctx, "ground", func(j *job.Job) error {
		if rules.Steps != nil {
			return diag.Errorf(rules.Steps.Span, "an incremental program needs a solver's verdict after each step").
				Hintf("use --solve, or add the fact query(9). and --part 'step(1..9)' --part 'check(0..9)'")
		}
		g := p.planned().NewGrounder(j, sink)
		if err := cmp.Or(g.Ground(), g.Close()); err != nil {
			return err
		}
		// Under -W error, a note from grounding must keep the output from becoming whole.
		if err := j.Log.Flush(); err != nil {
			return err
		}
		return sink.Close()
	})
}
