package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/internal/commit"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A follower grounds a clause semi-naively at its own pace. Delta rules must run in every round,
// but a follower knows which rows it has joined. So it can start late, pause, and repeat a run that was given up.
type follower struct {
	fixpoint *fixpoint
	clause   *plan.Clause
	inputs   []input
	// hasBegun says that it has joined some rows. Its first run takes all that there are.
	hasBegun bool
}

// An input is a recursive goal of a follower.
type input struct {
	position int
	table    *commit.Table
	// frontier is nil for a helper, whose rows are read in the round that derives them.
	frontier *frontier
	// The clause has all its instances over the first seen rows of each input.
	seen relation.Row
	// lateFacts is how many of the table's late facts have been passed on.
	lateFacts int
	// join has this goal for its delta.
	join   *match.Join
	rounds match.Rounds
}

func (in *input) available() relation.Row {
	if in.frontier == nil {
		return in.table.Len()
	}
	return in.frontier.current
}

// A run is a join over some rows.
type run struct {
	join   *match.Join
	window match.Window
	// isNew says that the join has just been compiled.
	isNew bool
}

func (f *fixpoint) newFollower(clause *plan.Clause) *follower {
	follower := &follower{fixpoint: f, clause: clause}
	for _, position := range recursivePositions(clause) {
		t := f.engine.committer.Table(clause.Goals[position].Pred)
		follower.inputs = append(follower.inputs, input{position: position, table: t, frontier: f.byTable[t]})
	}
	return follower
}

// rows returns how many the recursive goals have in all.
func (f *follower) rows() (rows int) {
	for i := range f.inputs {
		rows += int(f.inputs[i].available())
	}
	return rows
}

// canMatch reports false if some goal has no rows.
func (f *follower) canMatch() bool {
	if f.hasBegun {
		return true
	}
	e := f.fixpoint.engine
	e.awaitReads(f.clause)
	isEmpty := func(g plan.Goal) bool {
		return g.Generates() && g.Callee == nil && e.committer.Table(g.Pred).Len() == 0
	}
	hasNone := func(in input) bool { return in.available() == 0 }
	return !slices.ContainsFunc(f.inputs, hasNone) && !slices.ContainsFunc(f.clause.Goals, isEmpty)
}

// catchUp has the runs carried out that the available rows call for. It reports false if one was given up.
func (f *follower) catchUp(carryOut func(run) bool) bool {
	if !f.hasBegun {
		return !f.canMatch() || f.begin(carryOut)
	}
	// The new rows of each input meet the rows that the others have seen, and are then seen themselves.
	// So each instance is found once, by the last of its rows.
	for i := range f.inputs {
		in := &f.inputs[i]
		if in.seen < in.available() && !carryOut(f.deltaRun(in, in.seen, in.available())) {
			return false
		}
		in.seen = in.available()
	}
	return true
}

func (f *follower) begin(carryOut func(run) bool) bool {
	window := f.window(func(in *input) (low, high relation.Row) { return 0, in.available() })
	// All rows are new, so any input can be the delta. A helper may have none, and then runs only once.
	delta := &input{position: match.NoDelta}
	if len(f.inputs) > 0 {
		delta = &f.inputs[0]
	}
	if !carryOut(f.prepare(delta, window)) {
		return false
	}
	f.skipAhead()
	for i := range f.inputs {
		f.inputs[i].lateFacts = len(f.fixpoint.contests.helpers.LateFacts(f.inputs[i].table))
	}
	return true
}

// skipAhead takes all available rows for seen.
func (f *follower) skipAhead() {
	f.hasBegun = true
	for i := range f.inputs {
		f.inputs[i].seen = f.inputs[i].available()
	}
}

// takeOver goes on where another follower has stopped. Their clauses have the same recursive goals in the same order.
func (f *follower) takeOver(other *follower) {
	f.hasBegun = other.hasBegun
	for i := range f.inputs {
		f.inputs[i].seen = other.inputs[i].seen
	}
}

// revisit has a run carried out for each row that has become a fact since it was seen.
// It reports false if one was given up.
func (f *follower) revisit(carryOut func(run) bool) bool {
	for i := range f.inputs {
		in := &f.inputs[i]
		for _, row := range f.fixpoint.contests.helpers.LateFacts(in.table)[in.lateFacts:] {
			if row < in.seen && !carryOut(f.deltaRun(in, row, row+1)) {
				return false
			}
			in.lateFacts++
		}
	}
	return true
}

// deltaRun joins some rows of one input with those that the others have seen.
func (f *follower) deltaRun(delta *input, first, end relation.Row) run {
	r := f.prepare(delta, f.window(func(in *input) (low, high relation.Row) {
		if in == delta {
			return first, end
		}
		return 0, in.seen
	}))
	r.join = delta.rounds.Choose(f.fixpoint.engine.compiler, r.join, delta.position, r.window)
	return r
}

// window gives a closed goal all its rows.
func (f *follower) window(rowsOf func(*input) (low, high relation.Row)) match.Window {
	return func(position int, r *relation.Relation) (low, high relation.Row) {
		byPosition := func(in input, position int) int { return in.position - position }
		if i, isInput := slices.BinarySearchFunc(f.inputs, position, byPosition); isInput {
			return rowsOf(&f.inputs[i])
		}
		return 0, r.Len()
	}
}

// prepare returns a run that starts from the rows of an input. It compiles the join if need be.
func (f *follower) prepare(delta *input, window match.Window) run {
	e := f.fixpoint.engine
	e.awaitReads(f.clause)
	e.committer.Enter(f.clause.Rule)
	isNew := delta.join == nil || delta.join.Outdated()
	if isNew {
		delta.join = e.compiler.Compile(f.clause, delta.position)
		e.demand.Prepare()
	}
	return run{delta.join, window, isNew}
}
