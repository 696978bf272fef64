package bottomup

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/relation"
)

// A variant is a clause in which one recursive goal reads only the new rows of
// a round. Recursive goals before it read only older rows, so that no instance is found twice.
type variant struct {
	engine *engine
	clause *core.Clause
	delta  int
	plan   *match.Plan
}

func isRecursive(goal core.Goal) bool { return goal.Open && goal.Generates() }

func (v *variant) window(position int, r *relation.Relation) (low, high relation.Row) {
	goal := v.clause.Goals[position]
	if !isRecursive(goal) {
		return 0, r.Len()
	}
	switch s := v.engine.stores[goal.Pred.ID]; {
	case position < v.delta:
		return 0, s.old
	case position == v.delta:
		return s.old, s.current
	default:
		return 0, s.current
	}
}

func (v *variant) canMatch() bool {
	for position, goal := range v.clause.Goals {
		if goal.Generates() && goal.Callee == nil {
			if low, high := v.window(position, &v.engine.storeOf(goal.Pred).Relation); low == high {
				return false
			}
		}
	}
	return true
}

// readers holds the variants whose new rows are those of one store.
type readers struct {
	general []*variant
	// A variant that waits for one ground atom runs only in the round that derives it.
	awaited relation.Table
	waiting [][]*variant
}

func (rs *readers) add(v *variant) {
	atom, isGround := core.GroundTerms(v.clause.Goals[v.delta].Args)
	if !isGround {
		rs.general = append(rs.general, v)
		return
	}
	row, added := rs.awaited.Insert(atom)
	if added {
		rs.waiting = append(rs.waiting, nil)
	}
	rs.waiting[row] = append(rs.waiting[row], v)
}

// rounds is the state of one stratum's fixpoint.
type rounds struct {
	*engine
	read       []*store // the stores that recursive goals read
	grown      []*store // those of them that have rows beyond current
	gatherings []*gathering
}

func (e *engine) groundStratum(stratum *core.Stratum, firstAtom emit.Atom) {
	r := &rounds{engine: e}
	var once []*core.Clause
	for _, clause := range stratum.Clauses {
		if clause.Gathering != nil {
			r.gatherings = append(r.gatherings, e.newGathering(clause))
		} else if !r.addVariants(clause) {
			once = append(once, clause)
		}
	}
	for _, clause := range once {
		e.applyOnce(clause)
	}
	if len(r.read)+len(r.gatherings) == 0 {
		return
	}
	e.flush()
	e.queue.afterCommit = r.notice
	defer func() { e.queue.afterCommit = nil }()
	for _, s := range r.read {
		r.notice(s)
	}
	for r.saturate(); r.gather(); {
		r.saturate()
	}
	for _, g := range r.gatherings {
		g.define(firstAtom)
	}
	for _, s := range r.read {
		s.readers, s.old, s.current = nil, 0, 0
	}
}

// addVariants reports whether the clause is recursive.
func (r *rounds) addVariants(clause *core.Clause) (recursive bool) {
	for position, goal := range clause.Goals {
		if !isRecursive(goal) {
			continue
		}
		s := r.storeOf(goal.Pred)
		if recursive = true; s.readers == nil {
			s.readers, r.read = &readers{awaited: relation.Table{Arity: s.Arity}}, append(r.read, s)
		}
		s.readers.add(&variant{engine: r.engine, clause: clause, delta: position})
	}
	return recursive
}

func (r *rounds) notice(s *store) {
	if s.readers != nil && s.Len() > s.current && !s.grown {
		s.grown, r.grown = true, append(r.grown, s)
	}
}

// saturate runs rounds until one derives nothing new.
func (r *rounds) saturate() {
	var active []*store
	for len(r.grown) > 0 {
		active, r.grown = r.grown, active[:0]
		for _, s := range active {
			s.current, s.grown = s.Len(), false
		}
		for _, s := range active {
			r.applyReaders(s)
		}
		r.flush()
		for _, s := range active {
			s.old = s.current
		}
	}
}

func (r *rounds) applyReaders(s *store) {
	for _, v := range s.readers.general {
		r.apply(v)
	}
	for row := s.old; row < s.current && len(s.readers.waiting) > 0; row++ {
		if number, found := s.readers.awaited.Find(s.At(row)); found {
			for _, v := range s.readers.waiting[number] {
				r.apply(v)
			}
		}
	}
}

// gather brings the recursive aggregates up to date, and reports whether that derived anything.
func (r *rounds) gather() bool {
	for _, g := range r.gatherings {
		r.enter(g.clause.Rule)
		g.update()
		g.results.publishFacts()
		r.notice(g.results)
	}
	return len(r.grown) > 0
}

// applyOnce queues the one run of a clause that is not recursive.
func (e *engine) applyOnce(clause *core.Clause) {
	if clause.Shortcut != nil && e.paysOff(clause) {
		for _, filter := range clause.Shortcut.Filters {
			e.storeOf(filter.Rule.Head[0].Pred).inStage = true
			e.applyOnce(filter)
		}
		clause = clause.Shortcut.Clause
	}
	e.apply(&variant{engine: e, clause: clause, delta: match.NoDelta})
}

// paysOff reports whether a clause's shortcut is clearly cheaper.
func (e *engine) paysOff(clause *core.Clause) bool {

	if e.readsAwaited(clause) {
		e.flush()
	}
	work := 0.0
	for _, filter := range clause.Shortcut.Filters {
		work += e.env.Work(filter)
	}
	return e.job.Thresholds.SemiJoinMargin*work < e.env.Work(clause)
}

// apply queues a run of a variant.
func (e *engine) apply(v *variant) {
	if e.readsAwaited(v.clause) {
		e.flush()
	}
	if e.enter(v.clause.Rule); !v.canMatch() {
		return
	}
	isNew := v.plan == nil
	if isNew || v.plan.Outdated() {
		v.plan = e.env.Compile(v.clause, v.delta)
		e.demand.Prepare()
	}
	e.enqueue(v.plan, v.window, isNew)
}
