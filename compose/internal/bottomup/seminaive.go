package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/internal/commit"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A frontier follows a table that a stratum both reads and adds to.
type frontier struct {
	table *commit.Table
	// The rows from old up to current are the new ones of this round.
	old, current relation.Row
	// grown says that it has rows beyond current, and is listed for the next round.
	grown bool

	// readers holds the delta rules whose delta is this table.
	readers []*deltaRule
	// A delta rule whose delta is one ground atom runs only in the round that
	// derives it. Otherwise a program of many ground rules would be quadratic.
	groundAtoms   relation.Table
	groundReaders [][]*deltaRule
}

func (f *frontier) addReader(d *deltaRule) {
	atom, isGround := core.GroundTerms(d.clause.Goals[d.delta].Args)
	if !isGround {
		f.readers = append(f.readers, d)
		return
	}
	row, added := f.groundAtoms.Insert(atom)
	if added {
		f.groundReaders = append(f.groundReaders, nil)
	}
	f.groundReaders[row] = append(f.groundReaders[row], d)
}

// A fixpoint is the state of one stratum's recursion.
type fixpoint struct {
	engine     *engine
	frontiers  []*frontier
	byTable    map[*commit.Table]*frontier
	grown      []*frontier
	aggregates []*commit.RecursiveAggregate
	// deltaRules holds those of each recursive clause.
	deltaRules [][]*deltaRule
	// contests is nil unless some clause may be decomposed.
	contests *contests
	// round counts from 1.
	round int
}

func (e *engine) groundStratum(stratum *plan.Stratum, firstAtom emit.Atom) {
	f := &fixpoint{engine: e}
	var once []*plan.Clause
	for _, clause := range stratum.Clauses {
		switch {
		case clause.RecursiveAggregate != nil:
			f.aggregates = append(f.aggregates, e.committer.NewRecursiveAggregate(clause))
		case slices.ContainsFunc(clause.Goals, plan.Goal.IsRecursive):
			f.addDeltaRules(clause)
		default:
			once = append(once, clause)
		}
	}
	for _, clause := range once {
		e.applyOnce(clause)
	}
	// With no recursion the joins stay queued, to run beside those of later strata.
	if len(f.frontiers)+len(f.aggregates) > 0 {
		e.flush()
		f.openContests(stratum)
		defer f.closeContests()
		f.run(firstAtom)
	}
}

func (f *fixpoint) addDeltaRules(clause *plan.Clause) {
	frontiers := make([]*frontier, len(clause.Goals))
	recursion := f.engine.shrinking.recursion(clause)
	var rules []*deltaRule
	for _, position := range recursivePositions(clause) {
		d := &deltaRule{clause: clause, delta: position, frontiers: frontiers, recursion: recursion}
		frontiers[position] = f.frontierOf(f.engine.committer.Table(clause.Goals[position].Pred))
		frontiers[position].addReader(d)
		rules = append(rules, d)
	}
	f.deltaRules = append(f.deltaRules, rules)
}

func (f *fixpoint) frontierOf(t *commit.Table) *frontier {
	if f.byTable == nil {
		f.byTable = map[*commit.Table]*frontier{}
	}
	if f.byTable[t] == nil {
		f.byTable[t] = &frontier{table: t, groundAtoms: relation.Table{Arity: t.Arity}}
		f.frontiers = append(f.frontiers, f.byTable[t])
	}
	return f.byTable[t]
}

func (f *fixpoint) run(firstAtom emit.Atom) {
	f.engine.queue.afterCommit = f.notice
	defer func() { f.engine.queue.afterCommit = nil }()
	for _, frontier := range f.frontiers {
		f.notice(frontier.table)
	}
	// Evaluating an aggregate is costly, so it waits until the plain rules have nothing more to give.
	f.saturate()
	for f.updateAggregates() {
		f.saturate()
	}
	for _, a := range f.aggregates {
		a.Define(firstAtom)
	}
}

func (f *fixpoint) notice(t *commit.Table) {
	if f.contests != nil {
		f.contests.helpers.NoteLateFacts(t)
	}
	frontier := f.byTable[t]
	if frontier != nil && t.Len() > frontier.current && !frontier.grown {
		frontier.grown = true
		f.grown = append(f.grown, frontier)
	}
}

// saturate runs rounds until one derives nothing new.
func (f *fixpoint) saturate() {
	var active []*frontier
	for len(f.grown) > 0 {
		f.round++
		active, f.grown = f.grown, active[:0]
		for _, frontier := range active {
			frontier.current = frontier.table.Len()
			frontier.grown = false
		}
		for _, frontier := range active {
			f.applyReaders(frontier)
		}
		f.engine.flush()
		for _, frontier := range active {
			frontier.old = frontier.current
		}
	}
}

func (f *fixpoint) applyReaders(frontier *frontier) {
	for _, d := range frontier.readers {
		f.engine.applyInRound(d)
	}
	if len(frontier.groundReaders) == 0 {
		return
	}
	for row := frontier.old; row < frontier.current; row++ {
		if number, found := frontier.groundAtoms.Find(frontier.table.At(row)); found {
			for _, d := range frontier.groundReaders[number] {
				f.engine.applyInRound(d)
			}
		}
	}
}

// updateAggregates brings the recursive aggregates up to date, and reports whether that derived anything.
func (f *fixpoint) updateAggregates() bool {
	for _, a := range f.aggregates {
		f.notice(a.Update())
	}
	return len(f.grown) > 0
}
