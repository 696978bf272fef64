package bottomup

import (
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A variant is a clause in which one recursive goal, the delta, reads only the
// new rows of a round. Recursive goals before it read only older rows, so that no instance is found twice.
type variant struct {
	clause *plan.Clause
	delta  int
	// frontiers holds that of each recursive goal, by its position.
	frontiers []*frontier
	join      *match.Join
}

func (v *variant) window(position int, r *relation.Relation) (low, high relation.Row) {
	if !v.clause.Goals[position].IsRecursive() {
		return 0, r.Len()
	}
	switch f := v.frontiers[position]; {
	case position < v.delta:
		return 0, f.old
	case position == v.delta:
		return f.old, f.current
	default:
		return 0, f.current
	}
}

func (e *engine) canMatch(v *variant) bool {
	for position, goal := range v.clause.Goals {
		if !goal.Generates() || goal.Callee != nil {
			continue
		}
		if low, high := v.window(position, &e.committer.Table(goal.Pred).Relation); low == high {
			return false
		}
	}
	return true
}

// apply queues a run of a variant.
func (e *engine) apply(v *variant) {
	e.awaitReads(v.clause)
	e.committer.Enter(v.clause.Rule)
	if !e.canMatch(v) {
		return
	}
	isNew := v.join == nil
	if isNew || v.join.Outdated() {
		v.join = e.compiler.Compile(v.clause, v.delta)
		e.demand.Prepare()
	}
	e.enqueue(v.join, v.window, isNew)
}

// applyOnce queues the one run of a clause that is not recursive.
func (e *engine) applyOnce(clause *plan.Clause) {
	if clause.SemiJoin != nil && e.semiJoinPaysOff(clause) {
		for _, filter := range clause.SemiJoin.Filters {
			e.committer.Table(filter.Rule.Head[0].Pred).Begun = true
			e.applyOnce(filter)
		}
		clause = clause.SemiJoin.Clause
	}
	e.apply(&variant{clause: clause, delta: match.NoDelta})
}

func (e *engine) semiJoinPaysOff(clause *plan.Clause) bool {
	e.awaitReads(clause)
	work := 0.0
	for _, filter := range clause.SemiJoin.Filters {
		work += e.compiler.Work(filter)
	}
	return e.job.Thresholds.SemiJoinMargin*work < e.compiler.Work(clause)
}
