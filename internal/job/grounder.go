package job

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A Grounder grounds a plan into a sink when it is asked to. It never calls a solver, so its caller owns the loop.
type Grounder interface {
	// Ground grounds the program, or the next step of an incremental one.
	// The sink has been given all of that when it returns.
	Ground() error
	// Close gives the last notes and frees what the grounder holds. It leaves the sink open.
	// It does nothing after a failure, or when it is called again.
	Close() error
}

// Planned is what the packages of this module may do with a plan.
type Planned interface {
	Program() *Program
	// Refusal returns why the plan cannot be grounded, if it cannot.
	Refusal() error
	// IsWhole reports whether a component is grounded bottom-up.
	IsWhole(c *core.Component) bool
	NewGrounder(j *Job, sink emit.Sink) Grounder
}

// A Plan has no methods, so that compose.Plan can be defined as one and export nothing of Planned.
type Plan struct{ planned Planned }

// NewPlan wraps a plan for other programs to hold.
func NewPlan(planned Planned) *Plan { return &Plan{planned} }

// UnwrapPlan is the inverse of NewPlan.
func UnwrapPlan(p *Plan) Planned { return p.planned }
