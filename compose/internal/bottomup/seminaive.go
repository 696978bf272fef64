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
	var once []*variant
	for _, clause := range stratum.Clauses {
		if clause.Gathering != nil {
			r.gatherings = append(r.gatherings, e.newGathering(clause))
		} else if !r.addVariants(clause) {
			once = append(once, &variant{engine: e, clause: clause, delta: match.NoDelta})
		}
	}
	for _, s := range r.read {
		r.notice(s)
	}
	for _, v := range once {
		r.apply(v)
		v.plan = nil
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
	e.out.Settle()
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
	if s.publishFacts(); s.readers != nil && s.Len() > s.current && !s.queued {
		s.queued, r.grown = true, append(r.grown, s)
	}
}

// saturate runs rounds until one derives nothing new.
func (r *rounds) saturate() {
	var active []*store
	for len(r.grown) > 0 {
		active, r.grown = r.grown, active[:0]
		for _, s := range active {
			s.current, s.queued = s.Len(), false
		}
		for _, s := range active {
			r.applyReaders(s)
		}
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
		r.notice(g.results)
	}
	return len(r.grown) > 0
}

func (r *rounds) apply(v *variant) {
	if r.enter(v.clause.Rule); !v.canMatch() {
		return
	}
	if v.plan == nil || v.plan.Outdated() {
		v.plan = r.env.Compile(v.clause, v.delta)
		r.demand.Prepare()
	}
	v.plan.Look(v.window)
	r.run(v.plan)
	for _, head := range v.clause.Rule.Head {
		r.notice(r.stores[head.Pred.ID])
	}
}
