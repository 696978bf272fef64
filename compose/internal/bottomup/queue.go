package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/internal/commit"
	"github.com/fp2ground/fp2ground/compose/internal/workers"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A queue holds joins that do not depend on each other: the delta rules of one
// round, independent components, different queries. They are matched side by
// side, and committed in order. What is queued when does not depend on the number of workers.
type queue struct {
	joins []*match.Join
	// promising says that some join is new, and expected to be worth the workers.
	promising bool
	// written holds the tables that the joins add to, in order, and fates what becomes of each afterwards.
	written []*commit.Table
	fates   map[*commit.Table]fate
	// inspected marks the procedures whose reads have been waited for.
	inspected map[*plan.Procedure]bool
	// afterCommit, if set, is told of each table that the joins may have added to, before its new facts are published.
	afterCommit func(*commit.Table)
}

type fate uint8

const (
	notWritten fate = iota
	staysOpen
	becomesComplete
)

func newQueue() queue {
	return queue{fates: map[*commit.Table]fate{}, inspected: map[*plan.Procedure]bool{}}
}

func (e *engine) isQueued(pred *core.Predicate) bool {
	return e.queue.fates[e.committer.Table(pred)] != notWritten
}

// awaitReads empties the queue if a clause, or anything that it calls, needs what that derives.
// Open goals do not: they read the rows of earlier rounds, or are looked up on commit.
//
// It looks at a procedure only once if all that it reads is complete. Otherwise that may be
// queued again before the procedure is compiled: an aggregate can read its own component.
func (e *engine) awaitReads(clause *plan.Clause) {
	var inspected []*plan.Procedure
	var read []*commit.Table
	for open := []*plan.Clause{clause}; len(open) > 0; {
		last := len(open) - 1
		current := open[last]
		open = open[:last]
		for _, goal := range current.Goals {
			switch {
			case goal.Callee != nil && !e.queue.inspected[goal.Callee]:
				e.queue.inspected[goal.Callee] = true
				inspected = append(inspected, goal.Callee)
				open = append(open, goal.Callee.Clauses...)
			case goal.Callee == nil && goal.Kind == core.Holds && !goal.Open:
				if e.isQueued(goal.Pred) {
					e.flush()
				}
				if current != clause {
					read = append(read, e.committer.Table(goal.Pred))
				}
			}
		}
	}
	if slices.ContainsFunc(read, func(t *commit.Table) bool { return !t.Complete }) {
		for _, procedure := range inspected {
			delete(e.queue.inspected, procedure)
		}
	}
}

// relationFor is the only way for a join to reach stored atoms. A goal that is
// not open takes a missing atom for false, so reading too early would give a
// wrong answer. It is an internal error instead.
func (e *engine) relationFor(goal plan.Goal) *relation.Relation {
	t := e.committer.Table(goal.Pred)
	// Within its own component, a relation becomes complete piece by piece, in the order of the strata.
	if !goal.Open && (e.isQueued(goal.Pred) || !t.Complete && !t.Begun) {
		panic(goal.Pred.Name + " is read before it is complete")
	}
	return &t.Relation
}

func (e *engine) enqueue(join *match.Join, window match.Window, isNew bool) {
	q := &e.queue
	// Workers may search a relation's own hash table only while the committer does not add to it.
	wouldRace := slices.ContainsFunc(join.Searches(), e.isQueued)
	if wouldRace || len(q.joins) == e.job.Thresholds.MaxQueued {
		e.flush()
	}
	join.Look(window)
	q.joins = append(q.joins, join)
	q.promising = q.promising || isNew && e.isPromising(join)
	e.markWritten(join.Clause)
}

// runNow empties the queue, and has the workers carry out one run for another consumer than the committer.
func (e *engine) runNow(r run, consumer workers.Consumer) {
	e.flush()
	r.join.Look(r.window)
	e.pool.Run([]*match.Join{r.join}, r.isNew && e.isPromising(r.join), consumer)
}

// markWritten leaves the tables that a clause adds to for the next flush to publish.
func (e *engine) markWritten(clause *plan.Clause) {
	q := &e.queue
	for _, head := range clause.Rule.Head {
		t := e.committer.Table(head.Pred)
		if q.fates[t] == notWritten {
			q.fates[t] = staysOpen
			q.written = append(q.written, t)
		}
	}
}

// isPromising takes any on-demand call to be a lot of work, as nothing tells how much it is.
func (e *engine) isPromising(join *match.Join) bool {
	const morsels = 16
	callsOnDemand := func(goal plan.Goal) bool { return goal.Kind == core.Holds && goal.Callee != nil }
	isLarge := join.Work > morsels*float64(e.job.Thresholds.MorselTicks)
	return isLarge || slices.ContainsFunc(join.Clause.Goals, callsOnDemand)
}

// completeLater completes a table once nothing in the queue can add to it.
func (e *engine) completeLater(t *commit.Table) {
	if e.queue.fates[t] == notWritten {
		e.committer.Complete(t)
	} else {
		e.queue.fates[t] = becomesComplete
	}
}

// flush runs the queued joins.
func (e *engine) flush() {
	q := &e.queue
	e.pool.Run(q.joins, q.promising, e.committer)
	e.committer.Settle()
	for _, t := range q.written {
		if q.afterCommit != nil {
			q.afterCommit(t)
		}
		t.PublishFacts()
		if q.fates[t] == becomesComplete {
			e.committer.Complete(t)
		}
		delete(q.fates, t)
	}
	clear(q.joins)
	q.joins = q.joins[:0]
	q.written = q.written[:0]
	q.promising = false
}
