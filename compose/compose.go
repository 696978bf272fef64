// Package compose splits a program into its finite and its on-demand parts, and
// grounds them together.
//
// Its entry point takes types that are internal to fp2ground. Other programs
// reach it through the root package.
package compose

import (
	"github.com/fp2ground/fp2ground/compose/internal/bottomup"
	"github.com/fp2ground/fp2ground/compose/internal/planner"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/explain"
	"github.com/fp2ground/fp2ground/internal/job"
)

// A Plan says how each component of a program is grounded.
type Plan struct {
	job  *job.Job
	plan *planner.Plan
}

// Split plans a program. If it refuses the program, it still returns the plan, for Outline.
func Split(j *job.Job, program *core.Program) (*Plan, error) {
	defer j.Meter.Time("plan")()
	var plan *Plan
	err := diag.Guard(func() { plan = &Plan{j, planner.New(j, program)} })
	return plan, j.Conclude(err)
}

// Outline describes the plan and its proofs.
func (p *Plan) Outline() explain.Outline { return p.plan.Outline(&p.job.Log.Files) }

// Ground runs the plan, once. It closes sink only if all went well.
func (p *Plan) Ground(sink emit.Sink) error {
	defer p.job.Meter.Time("ground")()
	if err := p.job.Conclude(bottomup.Run(p.job, p.plan.Program, p.plan.Stages, p.plan.Procedures, sink)); err != nil {
		return err
	}
	return sink.Close()
}
