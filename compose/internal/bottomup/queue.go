package bottomup

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/match"
)

// A queue holds runs of plans that do not depend on each other: the variants of
// one round, independent components, different queries. They are matched side
// by side, and committed in order. What is queued when does not depend on the
// number of workers.
type queue struct {
	plans []*match.Plan
	// promising says that some plan is new, and expected to be worth the workers.
	promising bool
	awaited   []*store
	// inspected marks the procedures whose reads have been waited for.
	inspected map[*core.Procedure]bool
	// afterCommit, if set, is told of each store that the plans may have added to.
	afterCommit func(*store)
}

func (e *engine) enqueue(plan *match.Plan, window match.Window, isNew bool) {
	q := &e.queue
	clashes := len(q.plans) == e.job.Thresholds.MaxQueued
	if plan.Searches(func(pred *core.Predicate) { clashes = clashes || e.stores[pred.ID].awaited }); clashes {
		e.flush()
	}
	plan.Look(window)
	q.plans, q.promising = append(q.plans, plan), q.promising || isNew && e.isPromising(plan)
	for _, head := range plan.Clause.Rule.Head {
		if s := e.stores[head.Pred.ID]; !s.awaited {
			s.awaited, q.awaited = true, append(q.awaited, s)

		}
	}
}

// isPromising takes any on-demand call to be a lot of work, as nothing tells how much it is.
func (e *engine) isPromising(plan *match.Plan) bool {
	for _, goal := range plan.Clause.Goals {
		if goal.Kind == core.Holds && goal.Callee != nil {
			return true
		}
	}
	return plan.Work > 16*float64(e.job.Thresholds.ShareTicks)
}

// completeLater completes a store once nothing in the queue can add to it.
func (e *engine) completeLater(s *store) {
	if s.closing = s.awaited; !s.closing {
		e.complete(s)
	}
}

// flush runs the queued plans.
func (e *engine) flush() {
	q := &e.queue
	e.run(q.plans, q.promising)
	e.out.Settle()
	for _, s := range q.awaited {
		s.awaited = false
		if s.publishFacts(); s.closing {
			e.complete(s)
		}
		if q.afterCommit != nil {
			q.afterCommit(s)
		}
	}
	clear(q.plans)
	q.plans, q.awaited, q.promising = q.plans[:0], q.awaited[:0], false
}
