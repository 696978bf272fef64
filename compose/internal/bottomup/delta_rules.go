package bottomup

import (
	"github.com/fp2ground/fp2ground/compose/internal/shrink"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A deltaRule is a clause in which one recursive goal, the delta, reads only the
// new rows of a round. Recursive goals before it read only older rows, so that no instance is found twice.
type deltaRule struct {
	clause *plan.Clause
	delta  int
	// frontiers holds that of each recursive goal, by its position.
	frontiers []*frontier
	join      *match.Join
	rounds    match.Rounds
	// recursion is set if the clause may be shrunk. Once it has been, successors run in its place.
	recursion  *shrink.Recursion
	successors []*deltaRule
	// contested is set if the clause may be decomposed. It then runs in the place of all the clause's delta rules.
	contested *contested
}

// succeededBy returns the same delta rule of a clause that has the same recursive goals in the same order.
func (d *deltaRule) succeededBy(recursion *shrink.Recursion) *deltaRule {
	clause := recursion.Clause
	next := &deltaRule{clause: clause, frontiers: make([]*frontier, len(clause.Goals)), recursion: recursion}
	before := recursivePositions(d.clause)
	for i, position := range recursivePositions(clause) {
		next.frontiers[position] = d.frontiers[before[i]]
		if before[i] == d.delta {
			next.delta = position
		}
	}
	return next
}

func recursivePositions(clause *plan.Clause) (positions []int) {
	for position, goal := range clause.Goals {
		if goal.IsRecursive() {
			positions = append(positions, position)
		}
	}
	return positions
}

// applyInRound queues a run of a delta rule, or of what shrinking has made of it.
func (e *engine) applyInRound(d *deltaRule) {
	if d.contested != nil {
		d.contested.applyInRound()
		return
	}
	if d.recursion != nil && d.successors == nil && e.canMatch(d) {
		d.reconsider()
	}
	if d.successors == nil {
		e.apply(d)
	}
	for _, successor := range d.successors {
		e.applyInRound(successor)
	}
}

func (d *deltaRule) reconsider() {
	rows := 0
	for _, f := range d.frontiers {
		if f != nil {
			rows += int(f.current)
		}
	}
	for _, successor := range d.recursion.Successors(rows) {
		d.successors = append(d.successors, d.succeededBy(successor))
	}
}

func (d *deltaRule) window(position int, r *relation.Relation) (low, high relation.Row) {
	if !d.clause.Goals[position].IsRecursive() {
		return 0, r.Len()
	}
	switch f := d.frontiers[position]; {
	case position < d.delta:
		return 0, f.old
	case position == d.delta:
		return f.old, f.current
	default:
		return 0, f.current
	}
}

func (e *engine) canMatch(d *deltaRule) bool {
	for position, goal := range d.clause.Goals {
		if !goal.Generates() || goal.Callee != nil {
			continue
		}
		if low, high := d.window(position, &e.committer.Table(goal.Pred).Relation); low == high {
			return false
		}
	}
	return true
}

// apply queues a run of a delta rule.
func (e *engine) apply(d *deltaRule) {
	e.awaitReads(d.clause)
	e.committer.Enter(d.clause.Rule)
	if !e.canMatch(d) {
		return
	}
	isNew := d.join == nil
	if isNew || d.join.Outdated() {
		d.join = e.compiler.Compile(d.clause, d.delta)
		e.demand.Prepare()
	}
	e.enqueue(d.rounds.Choose(e.compiler, d.join, d.delta, d.window), d.window, isNew)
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
	e.apply(&deltaRule{clause: clause, delta: match.NoDelta})
}

func (e *engine) semiJoinPaysOff(clause *plan.Clause) bool {
	e.awaitReads(clause)
	work := 0.0
	for _, filter := range clause.SemiJoin.Filters {
		work += e.compiler.Guess(filter).Work
	}
	return e.job.Thresholds.SemiJoinMargin*work < e.compiler.Guess(clause).Work
}
