package match

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// Rounds chooses the join of a delta rule for each round. The usual one starts with the new rows, so
// that a round costs nothing but their share. Where they are many, and each has many candidates that
// fail, it is cheaper to join the other goals first, and to reach the new rows through an index.
// That has a fixed cost for each round, so it is only for the large ones.
type Rounds struct {
	usual *Join
	// weighed is the number of new rows for which the orders were last compared.
	weighed relation.Row
	// other, if set, is the join for otherFrom new rows or more.
	other     *Join
	otherFrom float64
}

// Choose returns the join to run in a window. Usual must have been compiled for delta, and not be outdated.
func (r *Rounds) Choose(env *Environment, usual *Join, delta int, window Window) *Join {
	// With two stored goals, each candidate of the second is about a match, whichever comes first.
	const leastViews = 3
	if delta == NoDelta || len(usual.views) < leastViews {
		return usual
	}
	if r.usual != usual {
		*r = Rounds{usual: usual}
	}
	low, high := window(delta, env.Stored(usual.Clause.Goals[delta]))
	newRows := high - low
	// Weighing takes new samples, so it waits until the rounds have doubled.
	if int(newRows) >= env.Job.Thresholds.LargeRound && newRows/2 >= r.weighed {
		r.weigh(env, usual.Clause, delta, newRows)
	}
	if r.other != nil && float64(newRows) >= r.otherFrom {
		return r.other
	}
	return usual
}

func (r *Rounds) weigh(env *Environment, clause *plan.Clause, delta int, newRows relation.Row) {
	r.weighed = newRows
	r.other = nil
	share := float64(newRows) / float64(env.Stored(clause.Goals[delta]).Len())
	usual := env.orderOfRound(clause, round{delta: delta, share: share, deltaFirst: true})
	free := env.orderOfRound(clause, round{delta: delta, share: share})
	if env.Job.Thresholds.RoundMargin*free.work >= usual.work {
		return
	}
	env.keepOrder(clause, free)
	r.other = env.Compile(clause, delta)
	// The usual work shrinks with the new rows. At worst, none of the other does.
	r.otherFrom = min(1, free.work/usual.work) * float64(newRows)
}
