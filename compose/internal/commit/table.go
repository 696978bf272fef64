package commit

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Table holds the atoms of one predicate. Others may read it, but only the committer adds to it.
type Table struct {
	relation.Relation
	Pred *core.Predicate
	// Begun says that the grounding of its component has begun.
	Begun bool

	named, shown bool
	// hasFacts is false as long as no atom is certain.
	hasFacts bool
	// bodies is set for a helper whose rules are not written as they are found.
	// Once it is complete, each row gets a node, or is its only condition.
	bodies *support.Bodies
	// expected holds the atoms that were numbered under not before they were derived.
	expected relation.Relation
	// nowFacts holds the rows that have become certain since workers last started.
	nowFacts []relation.Row
	// watcher is told of those rows, if the table holds the tuples of a recursive aggregate.
	watcher *RecursiveAggregate
}

// unsealed is the condition of a helper's row until its bodies are all known.
var unsealed = relation.Placeholder(0)

// MayHaveFacts reports false if no atom of a predicate is certain.
func (c *Committer) MayHaveFacts(pred *core.Predicate) bool {
	return pred.Role != core.User || c.Table(pred).hasFacts
}

// Table returns the table of a predicate, which starts out with its facts.
func (c *Committer) Table(pred *core.Predicate) *Table {
	t := c.tables[pred.ID]
	if t != nil {
		return t
	}
	t = &Table{
		Pred:     pred,
		named:    c.out.WantsName(pred),
		shown:    c.plan.Shows(pred) || c.out.Witnesses(pred),
		hasFacts: pred.FactCount > 0,
	}
	t.CachedSlots = relation.Row(c.job.Thresholds.CachedSlots)
	t.GridRows = relation.Row(c.job.Thresholds.GridRows)
	t.Arity = pred.Arity
	t.expected.Arity = pred.Arity
	// All that is stored of an on-demand predicate is its facts.
	t.Complete = pred.Component != nil && (len(pred.Rules) == 0 || c.plan.Treatments.OnDemand(pred))
	c.tables[pred.ID] = t
	c.loadFacts(t)
	return t
}

// loadFacts copies a predicate's facts into its table.
func (c *Committer) loadFacts(t *Table) {
	pred := t.Pred
	c.job.Spend(job.WorkPerInstance * int64(pred.FactCount))
	c.instances += int64(pred.FactCount)
	add := func(args []term.Term) {
		if _, added := t.Insert(args); added && t.shown {
			c.out.ShowAtom(0, pred, args)
		}
	}
	t.Reserve(pred.FactCount)
	if t.Arity == 0 {
		pred.EachFact(add)
	}
	for i := 0; i < len(pred.Facts) && t.Arity > 0; i++ {
		c.job.Poll()
		for block := range slices.Chunk(pred.Facts[i], relation.PrefetchRecords*t.Arity) {
			t.Prefetch(block, t.Arity, len(block)/t.Arity)
			for args := range slices.Chunk(block, t.Arity) {
				add(args)
			}
		}
	}
	if t.shown {
		c.sizes.counted += int64(t.Len()) // they are not due to the rule whose turn it is
	}
	c.job.Meter.Atoms.Add(int64(t.Len()))
}

// Open begins a component. It holds back the rules of its helpers, so that only those
// which something refers to are written, unless the component itself needs their conditions.
// With lazily, it does so for all its predicates.
func (c *Committer) Open(whole *plan.Whole, lazily bool) {
	var read map[*core.Predicate]bool
	for _, stratum := range whole.Strata {
		for _, clause := range stratum.Clauses {
			for _, goal := range clause.Goals {
				switch goal.Kind {
				case core.Aggregates:
					for _, element := range goal.Pred.Rules {
						element.EachAtom(func(atom, _ *core.Literal) { read = markHelper(read, atom) })
					}
				case core.Holds:
					read = markHelper(read, goal.Literal)
				}
			}
		}
	}
	for _, pred := range whole.Preds {
		t := c.Table(pred)
		t.Begun = true
		// A theory atom in a body has no rules until its elements are known.
		if (pred.Role != core.User || lazily) && pred.Role != core.TheoryTest && !read[pred] && pred.FactCount == 0 {
			t.bodies = &support.Bodies{}
		}
	}
}

func markHelper(read map[*core.Predicate]bool, atom *core.Literal) map[*core.Predicate]bool {
	if atom.Pred.Role != core.User && !atom.DomainOnly {
		if read == nil {
			read = map[*core.Predicate]bool{}
		}
		read[atom.Pred] = true
	}
	return read
}

// Complete ends the adding to a table. No worker may be running on it.
func (c *Committer) Complete(t *Table) {
	t.Complete = true
	t.expected = relation.Relation{}
	for row := relation.Row(0); t.bodies != nil && row < t.Len(); row++ {
		if t.Condition(row) == unsealed {
			t.Conditions.Set(row, c.nodes.Seal(t.Pred, true, t.At(row), t.bodies, row))
		}
	}
	t.bodies = nil
}

// insert adds an atom, and reports whether it is new.
func (c *Committer) insert(t *Table, args []term.Term) (relation.Row, bool) {
	row, added := t.Insert(args)
	if added {
		c.uncounted++
		if c.budget != nil {
			c.budget.Atom(args, c.census)
		}
	}
	return row, added
}

// deriveFact makes an atom certain.
func (c *Committer) deriveFact(t *Table, args []term.Term) {
	row, added := c.insert(t, args)
	t.hasFacts = true
	if !added {
		if ref := t.Condition(row); !c.out.IsFact(ref) {
			c.define(t, args, ref.Atom())
			c.out.MakeFact(ref.Atom())
			// Workers may be reading the row, so its condition changes only in PublishFacts.
			t.nowFacts = append(t.nowFacts, row)
		}
		return
	}
	t.SetNewCondition(relation.Certain)
	// A fact needs no number, unless a rule has used it under not already.
	var atom emit.Atom
	if t.expected.Len() > 0 {
		if row, found := t.expected.Find(args); found {
			atom = t.expected.Condition(row).Atom()
			c.out.MakeFact(atom)
		}
	}
	if t.shown {
		c.out.ShowAtom(atom, t.Pred, args)
	}
}

// derivePossible makes an atom possible, and returns its number, or 0 if it is a fact.
func (c *Committer) derivePossible(t *Table, args []term.Term) emit.Atom {
	row, added := c.insert(t, args)
	if !added {
		if ref := t.Condition(row); !c.out.IsFact(ref) {
			c.define(t, args, ref.Atom())
			return ref.Atom()
		}
		return 0
	}
	var atom emit.Atom
	if row, found := t.expected.Find(args); found {
		atom = t.expected.Condition(row).Atom()
	} else {
		atom = c.newAtom(t, args)
	}
	t.SetNewCondition(relation.OfAtom(atom))
	if t.shown {
		c.out.ShowAtom(atom, t.Pred, args)
	}
	return atom
}

func (c *Committer) newAtom(t *Table, args []term.Term) emit.Atom {
	atom := c.out.NewAtom()
	if t.named {
		c.out.Name(atom, t.Pred, args)
	}
	return atom
}

// deriveHelper adds a body for a row of a helper whose rules are held back.
func (c *Committer) deriveHelper(t *Table, args []term.Term, body support.Body) {
	row, added := c.insert(t, args)
	wasCertain := !added && t.bodies.IsCertain(row)
	t.bodies.Add(row, body)
	certain := t.bodies.IsCertain(row)
	t.hasFacts = t.hasFacts || certain
	switch {
	case added && certain:
		t.SetNewCondition(relation.Certain)
	case added:
		t.SetNewCondition(unsealed)
	case certain && !wasCertain:
		t.nowFacts = append(t.nowFacts, row)
	}
}

// conditionOf returns the condition of an atom that may yet be derived.
func (c *Committer) conditionOf(t *Table, args []term.Term) relation.Condition {
	if row, found := t.Find(args); found {
		return t.Condition(row)
	}
	row, added := t.expected.Insert(args)
	if added {
		t.expected.SetNewCondition(relation.OfAtom(c.newAtom(t, args)))
	}
	return t.expected.Condition(row)
}

// PublishFacts lets later matches see the rows that have become certain. No worker may be running.
func (t *Table) PublishFacts() {
	for _, row := range t.nowFacts {
		t.Conditions.Set(row, relation.Certain)
		if t.watcher != nil {
			t.watcher.touch(t.At(row))
		}
	}
	t.nowFacts = t.nowFacts[:0]
}
