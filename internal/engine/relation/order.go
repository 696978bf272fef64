package relation

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An Order sorts rows by a term of each. Rows with the same term ascend.
type Order struct {
	// Paths leads to that term, or, with IsCompound, to its arguments under Functor.
	Paths      []Path
	IsCompound bool
	Functor    term.Functor
	Descending bool
}

func (o Order) equal(other Order) bool {
	return o.IsCompound == other.IsCompound && o.Functor == other.Functor && o.Descending == other.Descending &&
		slices.EqualFunc(o.Paths, other.Paths, Path.Equal)
}

// Narrow returns the part of a sorted group whose values stand to a bound as <, <=, > or >= says.
func (ix *Index) Narrow(first, end uint32, comparison term.Comparison, bound term.Term) (uint32, uint32) {
	values := ix.Values[first:end]
	keepsEnd := (comparison&term.Greater != 0) != ix.Order.Descending
	edge := first + uint32(sort.Search(len(values), func(i int) bool {
		return comparison.Accepts(ix.terms.Compare(values[i], bound)) == keepsEnd
	}))
	if keepsEnd {
		return edge, end
	}
	return first, edge
}

// A sortedRow is a row with the term that orders it.
type sortedRow struct {
	value term.Term
	row   Row
}

func (ix *Index) sort() {
	// Each term is looked up once, and not for each comparison.
	rows := make([]sortedRow, len(ix.Rows))
	parts := make([]term.Term, len(ix.Order.Paths))
	for i, row := range ix.Rows {
		rows[i] = sortedRow{ix.valueOf(row, parts), row}
	}
	direction := 1
	if ix.Order.Descending {
		direction = -1
	}
	compare := func(a, b sortedRow) int {
		if a.value == b.value {
			return cmp.Compare(a.row, b.row)
		}
		if order, exact := term.QuickOrder(a.value, b.value); exact {
			return direction * order
		}
		return direction * ix.terms.Compare(a.value, b.value)
	}
	for number := range ix.keys.Len() {
		g := ix.group(number)
		slices.SortFunc(rows[g[start]:g[start]+g[length]], compare)
	}
	ix.Values = make([]term.Term, len(rows))
	for i, r := range rows {
		ix.Rows[i] = r.row
		ix.Values[i] = r.value
	}
}

// valueOf returns the term that orders a row. Parts is room for its arguments.
func (ix *Index) valueOf(row Row, parts []term.Term) term.Term {
	for i := range parts {
		parts[i] = ix.Order.Paths[i].Follow(ix.terms, ix.relation.At(row))
	}
	if ix.Order.IsCompound {
		return ix.terms.Make(ix.Order.Functor, parts)
	}
	return parts[0]
}
