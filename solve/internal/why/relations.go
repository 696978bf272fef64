package why

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A selection says which of a predicate's stored atoms a relation holds.
type selection uint8

const (
	trueAtoms selection = iota
	possibleAtoms
	certainAtoms
)

type relationKey struct {
	pred *core.Predicate
	selection
}

// isStored reports whether the answer set has the atoms of a goal. Atoms computes any others.
func (s *answerSet) isStored(g plan.Goal) bool {
	return g.Callee == nil && !s.isTrigger(g.Pred) && (g.Pred.Role == core.User || g.Pred.Role == core.TheoryTest)
}

// relationFor returns the atoms that a goal of a clause reads, or nil if they are not stored.
func (s *answerSet) relationFor(clause *plan.Clause, g plan.Goal) *relation.Relation {
	switch {
	case !s.isStored(g):
		return nil
	case !selectsExternals(clause, g):
		return s.relation(g.Pred, trueAtoms)
	case g.Sign == core.Not:
		return s.relation(g.Pred, certainAtoms) // only a fact makes its negation impossible
	}
	return s.relation(g.Pred, possibleAtoms)
}

// relation returns some atoms of a predicate. It is filled on first use, as an explanation reads few predicates.
func (s *answerSet) relation(pred *core.Predicate, which selection) *relation.Relation {
	key := relationKey{pred, which}
	if r := s.relations[key]; r != nil {
		return r
	}
	r := &relation.Relation{Table: relation.Table{Arity: pred.Arity}, Complete: true}
	for _, args := range s.possible[pred] {
		if condition := s.conditionOf(atom{pred, args}, which); condition != relation.Impossible {
			r.Insert(args)
			r.SetNewCondition(condition)
		}
	}
	s.relations[key] = r
	return r
}

// conditionOf returns the condition under which a possible atom is in a selection.
func (s *answerSet) conditionOf(a atom, which selection) relation.Condition {
	switch number := s.numbers[a.key()]; {
	case which == possibleAtoms || which == certainAtoms && number.atom == 0:
		return relation.Certain
	case which == certainAtoms || !s.isTrue[number.atom]:
		return relation.Impossible
	case number.atom != 0 && s.plan.Treatments.OnDemand(a.pred):
		return relation.Impossible // all that is stored of an on-demand predicate is its facts
	default:
		return s.existence(a, number.step)
	}
}

// has reports whether a stored atom is true.
func (m *model) has(a atom) bool {
	r := m.relation(a.pred, trueAtoms)
	row, found := r.Find(a.args)
	return found && (r.Condition(row) == relation.Certain || m.Meets(r.Condition(row)))
}
