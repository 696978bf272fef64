package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function/swi"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file has the ways to keep answers that Prolog needs, as package tabling has them. See core.Keep.

// fillFirst gives a table the first instance that holds. The later ones are not tried, as they may not end.
func (m *model) fillFirst(t *table, pred *core.Predicate, clauses []*plan.Clause, inputs []term.Term) {
	for i := 0; i < len(clauses) && len(t.rows) == 0; i++ {
		head := &clauses[i].Rule.Head[0]
		start, agrees := m.withHead(clauses[i], head, atom{pred, inputs})
		if !agrees {
			continue
		}
		if first, found := start.first(); found {
			t.rows = [][]term.Term{first.arguments(head)}
			m.reasons[atom{pred, t.rows[0]}.key()] = first
			m.added++
		}
	}
}

// isBeaten reports whether a table with min or max has a better answer than a row.
func (m *model) isBeaten(t *table, pred *core.Predicate, row []term.Term) bool {
	last := len(row) - 1
	return pred.Search.Keep.IsOptimum() && slices.ContainsFunc(t.rows, func(other []term.Term) bool {
		order := swi.StandardOrder(m.terms, other[last], row[last])
		isBetter := order != 0 && (order < 0) == (pred.Search.Keep == core.KeepLeast)
		return isBetter && slices.Equal(other[:last], row[:last])
	})
}

// withoutPaths returns the rows of a table that a loop reads while it is being filled.
func withoutPaths(t *table, pred *core.Predicate) (rows [][]term.Term) {
	if !pred.Search.Keep.HasPath() {
		return t.rows
	}
	t.inLoop = true
	for _, row := range t.rows {
		rows = append(rows, withLast(row, 0))
	}
	return rows
}

func withLast(row []term.Term, rank int) []term.Term {
	return append(slices.Clone(row[:len(row)-1]), term.SmallInt(int32(rank)))
}

// settle leaves a complete table the answers that count, in their order and with their ranks.
func (m *model) settle(t *table) {
	t.settled = true
	t.seen = nil // it gains no more rows
	pred := t.pred
	if pred.Search.Keep.IsOptimum() {
		t.rows = slices.DeleteFunc(slices.Clone(t.rows), func(row []term.Term) bool { return m.isBeaten(t, pred, row) })
	}
	if !pred.Search.Keep.HasPath() {
		return
	}
	last := pred.Arity - 1
	order := func(a, b []term.Term) int { return m.terms.Compare(a[last], b[last]) }
	if t.inLoop {
		order = func(a, b []term.Term) int { return slices.CompareFunc(a[:last], b[:last], m.terms.Compare) }
	}
	sorted := slices.SortedStableFunc(slices.Values(t.rows), order)
	sorted = slices.CompactFunc(sorted, func(a, b []term.Term) bool { return order(a, b) == 0 })
	// A rank may equal the path of another row, so all reasons are read before any is written.
	reasons := make([]instance, len(sorted))
	for rank, row := range sorted {
		reasons[rank] = m.reasons[atom{pred, row}.key()]
	}
	t.rows = make([][]term.Term, len(sorted))
	for rank, row := range sorted {
		t.rows[rank] = withLast(row, rank)
		m.reasons[atom{pred, t.rows[rank]}.key()] = reasons[rank]
	}
}
