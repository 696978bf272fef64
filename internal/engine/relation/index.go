package relation

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An Index groups the rows of a relation by the terms at some paths. It changes
// only in CatchUp, so workers can read it while the relation grows.
type Index struct {
	relation *Relation
	terms    *term.Builder
	// paths holds those of the key, and then those of the order.
	paths []Path
	// Order sorts each group, unless it has no paths.
	Order Order
	// Wanted counts the plans that could have used the index.
	Wanted int

	keys   Table
	groups Segments[uint32]
	// Rows holds the groups' rows. Unless it is sorted, each group ascends.
	Rows []Row
	// Values holds the term that orders each of Rows, if the index is sorted.
	Values  []term.Term
	covered Row
	// Partial says that some row has no key, so that the index leaves it out.
	Partial bool
}

// A group is a part of Rows.
type group [3]uint32

// The words of a group.
const start, length, capacity = 0, 1, 2

func (ix *Index) group(number Row) *group { return (*group)(ix.groups.From(number, len(group{}))) }

// Index returns the relation's index on some paths. It is empty until CatchUp.
// With sorted, the last path is no part of the key, but orders each group.
func (r *Relation) Index(terms *term.Builder, paths []Path, sorted bool) *Index {
	if last := len(paths) - 1; sorted {
		return r.SortedIndex(terms, paths[:last], Order{Paths: paths[last:]})
	}
	return r.SortedIndex(terms, paths, Order{})
}

// SortedIndex is Index with each group in an order. Only a complete relation can have one.
func (r *Relation) SortedIndex(terms *term.Builder, key []Path, order Order) *Index {
	for _, ix := range r.indexes {
		if ix.Order.equal(order) && slices.EqualFunc(ix.paths[:ix.keys.Arity], key, Path.Equal) {
			return ix
		}
	}
	paths := slices.Concat(key, order.Paths)
	ix := &Index{relation: r, terms: terms, paths: paths, Order: order, keys: Table{Arity: len(key)}}
	r.indexes = append(r.indexes, ix)
	return ix
}

func (ix *Index) isSorted() bool { return len(ix.Order.Paths) > 0 }

// Reopen lets a complete relation grow again. Its sorted indexes go, as they cannot follow.
func (r *Relation) Reopen() {
	r.Complete = false
	r.indexes = slices.DeleteFunc(r.indexes, (*Index).isSorted)
}

// Covered returns how many of the relation's rows the index has seen.
func (ix *Index) Covered() Row { return ix.covered }

// Find returns the part of Rows that has a key.
func (ix *Index) Find(key []term.Term) (first, end uint32) {
	number, found := ix.keys.Find(key)
	if !found {
		return 0, 0
	}
	g := ix.group(number)
	return g[start], g[start] + g[length]
}

// noGroup marks a row that lacks the shape of the paths.
const noGroup = ^Row(0)

// CatchUp adds the rows that the relation has gained.
func (ix *Index) CatchUp() {
	end := ix.relation.Len()
	if ix.covered == end {
		return
	}
	key := make([]term.Term, len(ix.paths))
	if ix.covered == 0 {
		ix.build(key)
		ix.covered = end
	}
	for ; ix.covered < end; ix.covered++ {
		if number := ix.groupOf(ix.covered, key); number != noGroup {
			ix.extend(ix.group(number), ix.covered)
		}
	}
}

func (ix *Index) groupOf(row Row, key []term.Term) Row {
	tuple := ix.relation.At(row)
	for i := range ix.paths {
		key[i] = ix.paths[i].Follow(ix.terms, tuple)
		if key[i] == term.None {
			ix.Partial = true
			return noGroup
		}
	}
	number, added := ix.keys.Insert(key[:ix.keys.Arity])
	if added {
		ix.groups.Extend(number, len(group{}))
	}
	return number
}

// build counts first, so that the groups lie side by side with no room to spare.
func (ix *Index) build(key []term.Term) {
	numbers := make([]Row, ix.relation.Len())
	for row := range numbers {
		numbers[row] = ix.groupOf(Row(row), key)
		if numbers[row] != noGroup {
			ix.group(numbers[row])[capacity]++
		}
	}
	var total uint32
	for number := range ix.keys.Len() {
		ix.group(number)[start] = total
		total += ix.group(number)[capacity]
	}
	ix.Rows = make([]Row, total)
	for row, number := range numbers {
		if number != noGroup {
			ix.extend(ix.group(number), Row(row))
		}
	}
	if ix.isSorted() {
		ix.sort()
	}
}

// extend adds a row to a group, and moves a full group to the end first.
func (ix *Index) extend(g *group, row Row) {
	if g[length] == g[capacity] {
		end := len(ix.Rows)
		room := max(1, 2*int(g[capacity]))
		if end+room > cap(ix.Rows) {
			ix.Rows = slices.Grow(ix.Rows, end+room)
		}
		ix.Rows = ix.Rows[:end+room]
		copy(ix.Rows[end:], ix.Rows[g[start]:g[start]+g[length]])
		g[start] = uint32(end)
		g[capacity] = uint32(room)
	}
	ix.Rows[g[start]+g[length]] = row
	g[length]++
}
