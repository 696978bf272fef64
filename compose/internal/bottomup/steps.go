package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// groundNextStep runs the whole plan. The triggers keep it to the rules of that step.
func (e *engine) groundNextStep() {
	if e.step > 0 {
		// What the calls and aggregates have found may be out of date.
		e.pool.SolveCallsWith(e.forgetCalls())
	}
	e.job.Meter.Step.Store(e.step)
	e.committer.BeginStep(e.step)
	e.shrinking.beginStep(e.step)
	e.groundAll()
	e.committer.EndStep()
	e.step++
}

// dueNow drops the clauses of base after the first step.
// Its trigger stays true, as calls may need its rules at any time.
func (e *engine) dueNow(whole *plan.Whole) *plan.Whole {
	if e.step == 0 {
		return whole
	}
	isBase := func(g plan.Goal) bool { return g.Pred == e.plan.Program.Steps.Base }
	return whole.WithClauses(func(clause *plan.Clause) []*plan.Clause {
		if slices.ContainsFunc(clause.Goals, isBase) {
			return nil
		}
		return []*plan.Clause{clause}
	})
}
