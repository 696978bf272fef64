// Package relation stores tuples of terms in flat tables, with indexes built on first use.
package relation

import (
	"math/bits"

	"github.com/fp2ground/fp2ground/internal/term"
)

// A Row numbers the tuples of a table in the order they were added. Everything
// that reads a table goes in that order, which makes the output reproducible.
type Row uint32

// linearRows is the size up to which a table is searched without hashing.
const linearRows = 8

// A Table is a set of tuples.
type Table struct {
	Arity int
	count int
	words []term.Term
	// A slot holds a row plus one in the bits that index slots, and more of the hash in the others.
	slots []uint32
}

// Len returns the number of tuples.
func (t *Table) Len() Row { return Row(t.count) }

// At returns a tuple.
func (t *Table) At(row Row) []term.Term { return t.words[int(row)*t.Arity:][:t.Arity] }

// Words returns all tuples, one after another. Adding more never changes them.
func (t *Table) Words() []term.Term { return t.words }

// Reset empties the table for tuples of an arity.
func (t *Table) Reset(arity int) {
	t.Arity, t.count, t.words, t.slots = arity, 0, t.words[:0], t.slots[:0]
}

func (t *Table) holds(row Row, tuple []term.Term) bool {
	stored := t.words[int(row)*len(tuple):][:len(tuple)]
	for i, word := range tuple {
		if stored[i] != word {
			return false
		}
	}
	return true
}

// Find returns the row of a tuple.
func (t *Table) Find(tuple []term.Term) (Row, bool) {
	if len(t.slots) == 0 {
		for row := range Row(t.count) {
			if t.holds(row, tuple) {
				return row, true
			}
		}
		return 0, false
	}
	row, _, found := t.probe(term.Hash(0, tuple), tuple)
	return row, found
}

// probe returns the row of a tuple, or else the free slot for it.
func (t *Table) probe(hash uint64, tuple []term.Term) (row Row, free uint32, found bool) {
	mask := uint32(len(t.slots) - 1)
	tag := uint32(hash) &^ mask
	for i := uint32(hash>>32) & mask; ; i = (i + 1) & mask {
		slot := t.slots[i]
		if slot == 0 {
			return 0, i, false
		}
		if slot&^mask == tag && t.holds(Row(slot&mask-1), tuple) {
			return Row(slot&mask - 1), 0, true
		}
	}
}

// Insert adds a tuple if it is new, and returns its row.
func (t *Table) Insert(tuple []term.Term) (row Row, added bool) {
	if len(t.slots) == 0 && t.count < linearRows {
		if row, found := t.Find(tuple); found {
			return row, false
		}
		return t.push(tuple), true
	}
	if 2*t.count >= len(t.slots) {
		t.Reserve(2 * t.count)
	}
	hash := term.Hash(0, tuple)
	row, free, found := t.probe(hash, tuple)
	if found {
		return row, false
	}
	t.slots[free] = uint32(hash)&^uint32(len(t.slots)-1) | uint32(t.count+1)
	return t.push(tuple), true
}

func (t *Table) push(tuple []term.Term) Row {
	for _, word := range tuple {
		t.words = append(t.words, word)
	}
	t.count++
	return Row(t.count - 1)
}

// Reserve makes room for a number of tuples in all.
func (t *Table) Reserve(count int) {
	size := 2 << bits.Len(uint(count-1))
	if count <= linearRows || size <= len(t.slots) {
		return
	}
	if cap(t.words) < count*t.Arity {
		t.words = append(make([]term.Term, 0, size/2*t.Arity), t.words...)
	}
	if size <= cap(t.slots) {
		t.slots = t.slots[:size]
		clear(t.slots)
	} else {
		t.slots = make([]uint32, size)
	}
	mask := uint32(size - 1)
	for row := range Row(t.count) {
		hash := term.Hash(0, t.At(row))
		i := uint32(hash>>32) & mask
		for t.slots[i] != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = uint32(hash)&^mask | uint32(row+1)
	}
}

// A Relation is the possible atoms of a predicate.
type Relation struct {
	Table
	// Refs holds the condition of each row. It is nil as long as all are certain.
	Refs []Ref
	// Complete says that no more rows will be added.
	Complete bool

	indexes []*Index
}

// Ref returns the condition of a row.
func (r *Relation) Ref(row Row) Ref {
	if r.Refs == nil {
		return Certain
	}
	return r.Refs[row]
}

// SetNewRef gives the row just added its condition.
func (r *Relation) SetNewRef(ref Ref) {
	if r.Refs == nil && ref == Certain {
		return
	}
	if len(r.Refs) == cap(r.Refs) {
		r.Refs = append(make([]Ref, 0, 2*r.count), r.Refs...)[:r.count-1]
	}
	r.Refs = append(r.Refs, ref)
}
