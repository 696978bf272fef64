package compose

import (
	"github.com/fp2ground/fp2ground/compose/internal/fallback"
	"github.com/fp2ground/fp2ground/compose/internal/planner"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// planned is what a Plan holds. It implements job.Planned.
type planned struct {
	program *frontend.Program
	made    *planner.Result
	refusal error
}

func (p *Plan) planned() *planned { return job.UnwrapPlan((*job.Plan)(p)).(*planned) }

func (p *planned) Program() *job.Program { return p.program }
func (p *planned) Refusal() error        { return p.refusal }

func (p *planned) IsWhole(c *core.Component) bool { return p.made.IsWhole(c) }

func (p *planned) MayChooseOnDemand() bool { return p.made.Plan.MayChooseOnDemand() }

func (p *planned) NewGrounder(j *job.Job, sink emit.Sink) job.Grounder {
	_, rules := job.Unwrap(p.program)
	return fallback.NewGrounder(j, rules, p.made.Plan, sink)
}
