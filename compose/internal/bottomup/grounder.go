package bottomup

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A Grounder is the engine as its callers see it. It implements job.Grounder.
type Grounder struct {
	// engine is nil once the grounder is closed.
	engine *engine
}

// NewGrounder returns one that has grounded nothing yet.
func NewGrounder(j *job.Job, p *plan.Plan, sink emit.Sink, manyCalls ManyCalls) *Grounder {
	return &Grounder{newEngine(j, p, sink, manyCalls)}
}

// Ground implements job.Grounder.
func (g *Grounder) Ground() error {
	if g.engine.plan.Program.Steps != nil {
		return g.do(g.engine.groundNextStep)
	}
	return g.do(g.engine.groundAll)
}

// do runs some work of the engine, and passes what that has written on to the sink. A failure closes the grounder.
func (g *Grounder) do(work func()) error {
	e := g.engine
	err := diag.Guard(func() {
		work()
		e.committer.Drain()
	})
	if err != nil {
		err = e.committer.Blame(e.pool.Blame(err))
		_ = g.Close() // there is a failure already
	}
	e.job.Meter.Current.Store(nil)
	return err
}

// Close implements job.Grounder.
func (g *Grounder) Close() error {
	e := g.engine
	if e == nil {
		return nil
	}
	g.engine = nil
	defer e.committer.Stop()
	e.pool.Close()
	return diag.Guard(e.explainLargeRules)
}
