// Package relation stores tuples of terms in flat tables, with indexes built on first use.
package relation

import (
	"math/bits"
	"runtime"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Row numbers the tuples of a table in the order they were added. Everything
// that reads a table goes in that order, which makes the output reproducible.
type Row uint32

const (
	// linearRows is the size up to which a table is searched without hashing.
	linearRows = 8
)

// A Table is a set of tuples.
type Table struct {
	Arity int
	// GridRows, unless it is zero, is the size from which on the table is kept as a grid while it is dense.
	GridRows Row

	count Row
	words Segments[term.Term]
	// A slot holds a row plus one in the bits of mask, and more of its hash in
	// the others. Mask is zero as long as the table is not hashed.
	slots Segments[Row]
	mask  Row
	// grid, if set, takes the place of the slots.
	grid *grid
}

// Len returns the number of tuples.
func (t *Table) Len() Row { return t.count }

// At returns a tuple.
func (t *Table) At(row Row) []term.Term { return t.words.From(row, t.Arity)[:t.Arity] }

// Words returns a snapshot of the tuples.
func (t *Table) Words() Segments[term.Term] { return t.words }

// Reset empties the table for tuples of an arity, and keeps its memory if it can.
func (t *Table) Reset(arity int) {
	if arity != t.Arity && len(t.words.segments) > 1 {
		t.words.segments = t.words.segments[:1]
	}
	t.Arity = arity
	t.count = 0
	t.mask = 0
	t.grid = nil
}

func (t *Table) holds(row Row, tuple []term.Term) bool {
	stored := t.words.From(row, len(tuple))[:len(tuple)]
	for i, word := range tuple {
		if stored[i] != word {
			return false
		}
	}
	return true
}

// locate returns the first slot to try for a tuple, and the part of its hash that a slot holds.
func (t *Table) locate(tuple []term.Term) (home, tag Row) {
	hash := term.Hash(0, tuple)
	return Row(hash>>32) & t.mask, Row(hash) &^ t.mask
}

// Find returns the row of a tuple.
func (t *Table) Find(tuple []term.Term) (Row, bool) {
	if t.grid != nil {
		return t.grid.find(tuple)
	}
	if t.mask == 0 {
		for row := range t.count {
			if t.holds(row, tuple) {
				return row, true
			}
		}
		return 0, false
	}
	home, tag := t.locate(tuple)
	return t.probe(home, tag, tuple)
}

// probe returns the row of a tuple, or else the free slot for it.
func (t *Table) probe(home, tag Row, tuple []term.Term) (_ Row, found bool) {
	for i := home; ; i = (i + 1) & t.mask {
		slot := t.slots.Get(i)
		if slot == 0 {
			return i, false
		}
		if slot&^t.mask == tag && t.holds(slot&t.mask-1, tuple) {
			return slot&t.mask - 1, true
		}
	}
}

// Insert adds a tuple if it is new, and returns its row.
func (t *Table) Insert(tuple []term.Term) (row Row, added bool) {
	if t.grid != nil {
		return t.insertInGrid(tuple)
	}
	if t.mask == 0 && t.count < linearRows {
		if row, found := t.Find(tuple); found {
			return row, false
		}
		return t.push(tuple), true
	}
	if t.count >= t.mask-t.mask/4 {
		// The rows must be placed anew anyway, so this is the time to see whether they are dense.
		if t.becomeGrid() {
			return t.insertInGrid(tuple)
		}
		t.Reserve(int(t.count) + 1)
	}
	home, tag := t.locate(tuple)
	at, found := t.probe(home, tag, tuple)
	if found {
		return at, false
	}
	t.slots.Set(at, tag|(t.count+1))
	return t.push(tuple), true
}

func (t *Table) becomeGrid() bool {
	// The axis of a single column would be the hash table over again.
	if t.GridRows == 0 || t.count < t.GridRows || t.Arity < 2 {
		return false
	}
	t.grid = newGrid(t)
	if t.grid == nil {
		return false
	}
	t.slots = Segments[Row]{}
	t.mask = 0
	return true
}

func (t *Table) insertInGrid(tuple []term.Term) (row Row, added bool) {
	cell := t.grid.cellFor(tuple, t.count)
	switch {
	case cell == nil:
		// With room for this tuple in the slots, the grid is not tried again at once.
		t.grid = nil
		t.Reserve(int(t.count) + 1)
		return t.Insert(tuple)
	case *cell != 0:
		return *cell - 1, false
	}
	*cell = t.count + 1
	return t.push(tuple), true
}

func (t *Table) push(tuple []term.Term) Row {
	// For so few words, a loop is quicker than the call that copy makes.
	stored := t.words.Extend(t.count, len(tuple))
	for i := range stored {
		stored[i] = tuple[i]
	}
	t.count++
	return t.count - 1
}

// Reserve makes room for a number of tuples in all. At most three slots in four are used.
func (t *Table) Reserve(count int) {
	const leastSlots, block = 64, 256
	size := max(leastSlots, 1<<bits.Len(uint(count+count/3+1)))
	if t.grid != nil || count <= linearRows || size <= int(t.mask)+1 {
		return
	}
	t.slots.zero(size)
	t.mask = Row(size - 1)
	var homes, tags [block]Row
	for first := Row(0); first < t.count; first += block {
		rows := min(block, t.count-first)
		for i := range rows {
			homes[i], tags[i] = t.locate(t.At(first + i))
		}
		t.touchSlots(homes[:rows])
		for i, home := range homes[:rows] {
			for t.slots.Get(home) != 0 {
				home = (home + 1) & t.mask
			}
			t.slots.Set(home, tags[i]|(first+Row(i)+1))
		}
	}
}

func (t *Table) touchSlots(homes []Row) {
	var sum Row
	for _, home := range homes {
		sum += t.slots.Get(home)
	}
	runtime.KeepAlive(sum)
}

// A Relation is the possible atoms of a predicate.
type Relation struct {
	Table
	// Conditions holds the condition of each row. It is empty as long as all are certain.
	Conditions Segments[Condition]
	// Complete says that no more rows will be added.
	Complete bool
	// CachedSlots is the size, in slots or in rows of a grid, up to which Prefetch does nothing.
	CachedSlots Row

	indexes []*Index
}

// AllCertain reports whether no row has ever had a condition.
func (r *Relation) AllCertain() bool { return r.Conditions.IsEmpty() }

// Condition returns the condition of a row.
func (r *Relation) Condition(row Row) Condition {
	if r.AllCertain() {
		return Certain
	}
	return r.Conditions.Get(row)
}

// SetNewCondition gives the row just added its condition.
func (r *Relation) SetNewCondition(condition Condition) {
	if !r.AllCertain() || condition != Certain {
		r.Conditions.Extend(r.count-1, 1)[0] = condition
	}
}
