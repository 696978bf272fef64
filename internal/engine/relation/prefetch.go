package relation

import (
	"runtime"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// PrefetchRecords is how many tuples one call of Prefetch or DropKnown takes.
const PrefetchRecords = 128

// candidates holds, for each of some tuples, the row that most likely has it plus one, or zero if none does.
type candidates [PrefetchRecords]Row

// Prefetch brings into the cache what looking up some tuples will read. They
// lie stride words apart in records. A lookup waits for one cache miss after
// another; these loads do not depend on each other, so they all wait at once.
func (r *Relation) Prefetch(records []term.Term, stride, count int) {
	switch {
	case r.grid != nil && r.count > r.CachedSlots:
		var rows candidates
		r.grid.candidates(&rows, records, stride, count)
		r.touchConditions(rows[:count])
	case r.mask > r.CachedSlots:
		var rows candidates
		r.hashedCandidates(&rows, records, stride, count)
		r.touchConditions(rows[:count])
	}
}

// DropKnown removes from some tuples, in place, those that the relation is quickly seen to have. It returns
// the others in their order, and readies the cache for them as Prefetch does. The arity must not be zero.
func (r *Relation) DropKnown(tuples []term.Term) []term.Term {
	arity := r.Arity
	count := len(tuples) / arity
	var rows candidates
	switch {
	case r.grid != nil:
		r.grid.candidates(&rows, tuples, arity, count)
	case r.mask > r.CachedSlots:
		r.hashedCandidates(&rows, tuples, arity, count)
	default:
		return tuples
	}
	kept := tuples[:0]
	for i, row := range rows[:count] {
		tuple := tuples[i*arity:][:arity]
		// A cell of a grid is one tuple's alone, but hashes may agree by chance.
		isKnown := row != 0 && (r.grid != nil || r.holds(row-1, tuple))
		if !isKnown {
			kept = append(kept, tuple...)
		}
	}
	return kept
}

// hashedCandidates goes by the part of the hash that slots hold, and brings the words of the rows into the cache.
func (t *Table) hashedCandidates(rows *candidates, records []term.Term, stride, count int) {
	if t.count == 0 || t.Arity == 0 {
		return // there is no word to read
	}
	var homes, tags [PrefetchRecords]Row
	for i := range count {
		homes[i], tags[i] = t.locate(records[i*stride:][:t.Arity])
	}
	t.touchSlots(homes[:count])
	for i, home := range homes[:count] {
		slot := t.slots.Get(home)
		for slot != 0 && slot&^t.mask != tags[i] {
			home = (home + 1) & t.mask
			slot = t.slots.Get(home)
		}
		rows[i] = slot & t.mask
	}
	var sum term.Term
	for _, row := range rows[:count] {
		sum += t.words.From(rowOrFirst(row), t.Arity)[0]
	}
	runtime.KeepAlive(sum)
}

// candidates finds the very rows. It adds up all addresses first, so that the cells are read back to back.
func (g *grid) candidates(rows *candidates, records []term.Term, stride, count int) {
	// A value that is new to its column makes a sum negative, whatever the other columns add.
	const unknown = -2 * mostAddresses
	var sums [PrefetchRecords]int64
	for column := range g.axes {
		a := &g.axes[column]
		for i := range count {
			offset := int64(a.slotOf(records[i*stride+column]).offsetPlusOne) - 1
			if offset < 0 {
				offset = unknown
			}
			sums[i] += offset
		}
	}
	for i, sum := range sums[:count] {
		if sum >= 0 {
			rows[i] = g.get(address(sum))
		}
	}
}

func (r *Relation) touchConditions(rows []Row) {
	if r.AllCertain() {
		return
	}
	var sum Condition
	for _, row := range rows {
		sum += r.Conditions.Get(rowOrFirst(row))
	}
	runtime.KeepAlive(sum)
}

// rowOrFirst returns the row of a candidate. The first stands in for none, which spares a branch that is hard to guess.
func rowOrFirst(candidate Row) Row { return max(candidate, 1) - 1 }
