package bottomup

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/relation"
)

// readsAwaited reports whether a clause, or anything that it calls, needs what
// the queued plans derive. Open goals do not: they read the rows of earlier
// rounds, or are looked up on commit.
//
// It looks at each procedure once. The caller then empties the queue, and
// nothing adds to what a procedure reads after its first call.
func (e *engine) readsAwaited(clause *core.Clause) bool {
	found := false
	for open := []*core.Clause{clause}; len(open) > 0; {
		last := len(open) - 1
		goals := open[last].Goals
		open = open[:last]
		for _, goal := range goals {
			switch {
			case goal.Callee != nil && !e.queue.inspected[goal.Callee]:
				e.queue.inspected[goal.Callee] = true
				open = append(open, goal.Callee.Clauses...)
			case goal.Callee == nil && goal.Kind == core.Holds && !goal.Open:
				found = found || e.storeOf(goal.Pred).awaited
			}
		}
	}
	return found
}

// relationFor is the only way for a plan to reach stored atoms. A goal that is
// not open takes a missing atom for false, so reading too early would give a
// wrong answer. It is an internal error instead.
func (e *engine) relationFor(goal core.Goal) *relation.Relation {
	s := e.storeOf(goal.Pred)
	// Within its own stage, a relation is complete piece by piece: see stratify.
	if !goal.Open && (s.awaited || !s.Complete && !s.inStage) {
		panic(goal.Pred.Name + " is read before it is complete")
	}
	return &s.Relation
}
