package bottomup

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/match"
)

// maxQueued bounds the plans that wait together.
const maxQueued = 256

// A queue holds runs of plans that do not depend on each other: the variants of
// one round, independent components, different queries. They are matched side
// by side, and committed in order. What is queued when does not depend on the
// number of workers.
type queue struct {
	plans []*match.Plan
	// promising says that some plan is new, and expected to be worth the workers.
	promising bool
	awaited   []*store
	// readOnDemand marks the predicates that on-demand rules read, and holdsUpCalls says that one is awaited.
	readOnDemand []bool
	holdsUpCalls bool
	// afterCommit, if set, is told of each store that the plans may have added to.
	afterCommit func(*store)
}

func newQueue(program *core.Program, procedures []*core.Procedure) queue {
	q := queue{readOnDemand: make([]bool, len(program.Predicates))}
	for _, procedure := range procedures {
		for _, clause := range procedure.Clauses {
			for _, goal := range clause.Goals {
				if goal.Kind == core.Holds && procedure.Pred.Role != core.Tuples {
					q.readOnDemand[goal.Pred.ID] = true
				}
			}
		}
	}
	return q
}

// readsAwaited reports whether a clause needs what the queued plans derive. Open
// goals do not: they read the rows of earlier rounds, or are looked up on commit.
func (e *engine) readsAwaited(clause *core.Clause) bool {
	for _, goal := range clause.Goals {
		switch {
		case goal.Kind == core.Fold:
			for _, element := range goal.Callee.Clauses {
				if e.readsAwaited(element) {
					return true
				}
			}
		case goal.Callee != nil && e.queue.holdsUpCalls:
			return true
		case goal.Kind == core.Holds && goal.Callee == nil && !goal.Open && e.storeOf(goal.Pred).awaited:
			return true
		}
	}
	return false
}

func (e *engine) enqueue(plan *match.Plan, window match.Window, isNew bool) {
	q := &e.queue
	clashes := len(q.plans) == maxQueued
	if plan.Searches(func(pred *core.Predicate) { clashes = clashes || e.stores[pred.ID].awaited }); clashes {
		e.flush()
	}
	plan.Look(window)
	q.plans, q.promising = append(q.plans, plan), q.promising || isNew && isPromising(plan)
	for _, head := range plan.Clause.Rule.Head {
		if s := e.stores[head.Pred.ID]; !s.awaited {
			s.awaited, q.awaited = true, append(q.awaited, s)
			q.holdsUpCalls = q.holdsUpCalls || q.readOnDemand[head.Pred.ID]
		}
	}
}

// isPromising takes any on-demand call to be a lot of work, as nothing tells how much it is.
func isPromising(plan *match.Plan) bool {
	for _, goal := range plan.Clause.Goals {
		if goal.Kind == core.Holds && goal.Callee != nil {
			return true
		}
	}
	return plan.Work > 16*shareTicks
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
	q.plans, q.awaited, q.promising, q.holdsUpCalls = q.plans[:0], q.awaited[:0], false, false
}
