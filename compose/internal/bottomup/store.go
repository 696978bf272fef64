package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A store holds the atoms of one predicate.
type store struct {
	relation.Relation
	pred  *core.Predicate
	named bool
	// hasFacts is false as long as no atom is certain.
	hasFacts bool

	// bodies is set for a helper whose rules are not written as they are found.
	// Once it is complete, each row gets a node, or is its only condition.
	bodies *ground.Bodies
	// expected holds the atoms that were numbered under not before they were derived.
	expected relation.Relation
	// nowFacts holds the rows that have become certain since workers last started.
	nowFacts []relation.Row
	// watcher is told of those rows, if the store holds the tuples of a recursive aggregate.
	watcher *gathering

	// The rows from old up to current are the new ones of this round.
	old, current relation.Row
	readers      *readers
	grown        bool // it is among those with rows beyond current
	// awaited says that a plan in the queue will add to it, and closing that it is complete after that.
	awaited, closing bool
	// inStage says that its stage has begun.
	inStage bool
}

// unsealed is the condition of a helper's row until its bodies are all known.
var unsealed = relation.Placeholder(0)

// storeOf returns the store of a predicate, which starts out with its facts.
func (e *engine) storeOf(pred *core.Predicate) *store {
	s := e.stores[pred.ID]
	if s != nil {
		return s
	}
	s = &store{pred: pred, named: e.out.WantsName(pred), hasFacts: pred.FactCount > 0}
	s.CachedSlots = relation.Row(e.job.Thresholds.CachedSlots)
	s.Arity, s.expected.Arity = pred.Arity, pred.Arity
	s.Complete = pred.Component != nil && (len(pred.Rules) == 0 || pred.Component.OnDemand)
	e.stores[pred.ID] = s
	e.loadFacts(s)
	return s
}

// loadFacts moves a predicate's facts into its store, and lets go of each batch.
func (e *engine) loadFacts(s *store) {
	pred := s.pred
	add := func(args []term.Term) {
		if _, added := s.Insert(args); added && pred.Shown {
			e.out.ShowAtom(0, pred, args)
		}
	}
	if s.Reserve(pred.FactCount); s.Arity == 0 {
		pred.EachFact(add)
	}
	for i := 0; i < len(pred.Facts) && s.Arity > 0; i++ {
		e.job.Poll()
		for block := range slices.Chunk(pred.Facts[i], relation.PrefetchRecords*s.Arity) {
			s.Prefetch(block, s.Arity, len(block)/s.Arity)
			for args := range slices.Chunk(block, s.Arity) {
				add(args)
			}
		}
		pred.Facts[i] = nil
	}
	e.job.Meter.Atoms.Add(int64(s.Len()))
}

// openStores holds back the rules of the stage's helpers, unless the stage itself needs their conditions.
func (e *engine) openStores(stage *core.Stage) {
	var read map[*core.Predicate]bool
	for _, stratum := range stage.Strata {
		for _, clause := range stratum.Clauses {
			for _, goal := range clause.Goals {
				switch goal.Kind {
				case core.Fold:
					for _, element := range goal.Pred.Rules {
						element.EachAtom(func(atom, _ *core.Literal) { read = markHelper(read, atom) })
					}
				case core.Holds:
					read = markHelper(read, goal.Literal)
				}
			}
		}
	}
	for _, pred := range stage.Preds {
		s := e.storeOf(pred)
		s.inStage = true
		if pred.Role != core.User && !read[pred] && pred.FactCount == 0 {
			s.bodies = &ground.Bodies{}
		}
	}
}

func markHelper(read map[*core.Predicate]bool, atom *core.Literal) map[*core.Predicate]bool {
	if atom.Pred.Role != core.User && !atom.Silent {
		if read == nil {
			read = map[*core.Predicate]bool{}
		}
		read[atom.Pred] = true
	}
	return read
}

func (e *engine) complete(s *store) {
	s.Complete, s.expected = true, relation.Relation{}
	for row := relation.Row(0); s.bodies != nil && row < s.Len(); row++ {
		if s.Ref(row) == unsealed {
			s.Refs.Set(row, e.nodes.Seal(s.pred, nil, s.bodies, row))
		}
	}
	s.bodies = nil
}

// insert adds an atom, and reports whether it is new.
func (e *engine) insert(s *store, args []term.Term) (relation.Row, bool) {
	row, added := s.Insert(args)
	if added {
		if e.uncounted++; e.budget != nil {
			e.budget.Atom(args, e.census)
		}
	}
	return row, added
}

// deriveFact makes an atom certain.
func (e *engine) deriveFact(s *store, args []term.Term) {
	row, added := e.insert(s, args)
	if s.hasFacts = true; !added {
		if ref := s.Ref(row); !e.out.IsFact(ref) {
			e.out.MakeFact(ref.Atom())
			s.nowFacts = append(s.nowFacts, row)
		}
		return
	}
	s.SetNewRef(relation.Certain)
	var atom emit.Atom
	if s.expected.Len() > 0 {
		if row, found := s.expected.Find(args); found {
			atom = s.expected.Ref(row).Atom()
			e.out.MakeFact(atom)
		}
	}
	if s.pred.Shown {
		e.out.ShowAtom(atom, s.pred, args)
	}
}

// derivePossible makes an atom possible, and returns its number, or 0 if it is a fact.
func (e *engine) derivePossible(s *store, args []term.Term) emit.Atom {
	row, added := e.insert(s, args)
	if !added {
		if ref := s.Ref(row); !e.out.IsFact(ref) {
			return ref.Atom()
		}
		return 0
	}
	var atom emit.Atom
	if row, found := s.expected.Find(args); found {
		atom = s.expected.Ref(row).Atom()
	} else {
		atom = e.newAtom(s, args)
	}
	if s.SetNewRef(relation.AtomRef(atom)); s.pred.Shown {
		e.out.ShowAtom(atom, s.pred, args)
	}
	return atom
}

func (e *engine) newAtom(s *store, args []term.Term) emit.Atom {
	atom := e.out.NewAtom()
	if s.named {
		e.out.Name(atom, s.pred, args)
	}
	return atom
}

// deriveHelper adds a body for a row of a helper whose rules are held back.
func (e *engine) deriveHelper(s *store, args []term.Term, body ground.Body) {
	row, added := e.insert(s, args)
	wasCertain := !added && s.bodies.IsCertain(row)
	s.bodies.Add(row, body)
	switch certain := s.bodies.IsCertain(row); {
	case added && certain:
		s.SetNewRef(relation.Certain)
	case added:
		s.SetNewRef(unsealed)
	case certain && !wasCertain:
		s.nowFacts = append(s.nowFacts, row)
	}
}

// conditionOf returns the condition of an atom that may yet be derived.
func (e *engine) conditionOf(s *store, args []term.Term) relation.Ref {
	if row, found := s.Find(args); found {
		return s.Ref(row)
	}
	row, added := s.expected.Insert(args)
	if added {
		s.expected.SetNewRef(relation.AtomRef(e.newAtom(s, args)))
	}
	return s.expected.Ref(row)
}

// publishFacts lets later matches see the rows that have become certain. No worker may be running.
func (s *store) publishFacts() {
	for _, row := range s.nowFacts {
		if s.Refs.Set(row, relation.Certain); s.watcher != nil {
			s.watcher.touch(s.At(row))
		}
	}
	s.nowFacts = s.nowFacts[:0]
}
