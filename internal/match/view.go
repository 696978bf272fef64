package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A view is a snapshot of some rows of a relation. Rows are only ever appended
// and indexes change only between runs, so workers read it without locks.
type view struct {
	relation *relation.Relation
	goal     int
	// index is nil for a scan, or if the relation's own table can be searched.
	index    *relation.Index
	searched bool

	arity     int
	words     relation.Segments[term.Term]
	refs      relation.Segments[relation.Ref]
	low, high relation.Row
	// plannedRows and plannedCertain describe the relation as the plan was made for it.
	plannedRows    relation.Row
	plannedCertain bool
}

// A Window gives the rows that a goal of the clause may match, by the goal's position.
type Window func(goal int, r *relation.Relation) (low, high relation.Row)

// Everything is the window of all rows.
func Everything(_ int, r *relation.Relation) (low, high relation.Row) { return 0, r.Len() }

// Look takes new snapshots of the plan's relations. No run of any plan may be in progress.
func (p *Plan) Look(window Window) {
	for _, v := range p.views {
		v.words, v.refs = v.relation.Words(), v.relation.Refs
		if v.low, v.high = window(v.goal, v.relation); v.index != nil {
			v.index.CatchUp()
		}
	}
}

// Outdated reports whether the relations have changed so much that the clause should be planned again.
func (p *Plan) Outdated() bool {
	for _, v := range p.views {
		if v.relation.Len() > 4*v.plannedRows+16 || v.plannedCertain && !v.relation.AllCertain() {
			return true
		}
	}
	return false
}

// Searches calls visit for the relations whose own tables the plan searches. Nothing may add to those while it runs.
func (p *Plan) Searches(visit func(*core.Predicate)) {
	for _, v := range p.views {
		if v.searched {
			visit(p.Clause.Goals[v.goal].Pred)
		}
	}
}

// A trail remembers where the last lookups ended. Loops often visit atoms in the
// order in which other loops derived them. When the rows found have been evenly
// spaced, trying the next such row spares the cache miss of hashing.
type trail [3]term.Term

// The words of a trail.
const lastRow, lastStride, isSteady = 0, 1, 2

func (t *trail) next() (relation.Row, bool) {
	return relation.Row(t[lastRow] + t[lastStride]), t[isSteady] != 0
}

func (t *trail) add(row relation.Row) {
	stride := term.Term(row) - t[lastRow]
	if t[isSteady] = 0; stride == t[lastStride] {
		t[isSteady] = 1
	}
	t[lastRow], t[lastStride] = term.Term(row), stride
}

// find returns the condition of a tuple.
func (v *view) find(tuple []term.Term, t *trail) relation.Ref {
	row, found := t.next()
	if !found || row >= v.high || !slices.Equal(v.words.From(row, len(tuple))[:len(tuple)], tuple) {
		if row, found = v.search(tuple); !found {
			return relation.Impossible
		}
	}
	switch t.add(row); {
	case row < v.low || row >= v.high:
		return relation.Impossible
	case v.refs.IsEmpty():
		return relation.Certain
	}
	return v.refs.Get(row)
}

func (v *view) search(tuple []term.Term) (relation.Row, bool) {
	if v.index == nil {
		return v.relation.Find(tuple)
	}
	if first, end := v.index.Find(tuple); first < end {
		return v.index.Rows[first], true
	}
	return 0, false
}
