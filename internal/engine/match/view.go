package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A view is a snapshot of some rows of a relation. Rows are only ever appended
// and indexes change only between runs, so workers read it without locks.
type view struct {
	relation *relation.Relation
	goal     int
	// index is nil for a scan, or if the relation's own table can be searched.
	index    *relation.Index
	searched bool

	arity      int
	words      relation.Segments[term.Term]
	conditions relation.Segments[relation.Condition]
	low, high  relation.Row
	// compiledRows and compiledCertain describe the relation as the join was made for it.
	compiledRows    relation.Row
	compiledCertain bool
}

// A Window gives the rows that a goal of the clause may match, by the goal's position.
type Window func(goal int, r *relation.Relation) (low, high relation.Row)

// Everything is the window of all rows.
func Everything(_ int, r *relation.Relation) (low, high relation.Row) { return 0, r.Len() }

// Look takes new snapshots of the join's relations. No run of any join may be in progress.
func (p *Join) Look(window Window) {
	for _, v := range p.views {
		v.words = v.relation.Words()
		v.conditions = v.relation.Conditions
		v.low, v.high = window(v.goal, v.relation)
		if v.index != nil {
			v.index.CatchUp()
		}
	}
}

// Outdated reports whether the relations have changed so much that the clause should be compiled again.
func (p *Join) Outdated() bool {
	for _, v := range p.views {
		if v.relation.Len() > 4*v.compiledRows+16 || v.compiledCertain && !v.relation.AllCertain() {
			return true
		}
	}
	return false
}

// Searches returns the predicates whose own tables the join searches. Nothing may add to those while it runs.
func (p *Join) Searches() (preds []*core.Predicate) {
	for _, v := range p.views {
		if v.searched {
			preds = append(preds, p.Clause.Goals[v.goal].Pred)
		}
	}
	return preds
}

// A stride remembers where the last lookups ended. Loops often visit atoms in the
// order in which other loops derived them. When the rows found have been evenly
// spaced, trying the next such row spares the cache miss of hashing.
type stride [3]term.Term

// The words of a stride.
const lastRow, lastStride, isSteady = 0, 1, 2

func (t *stride) next() (relation.Row, bool) {
	return relation.Row(t[lastRow] + t[lastStride]), t[isSteady] != 0
}

func (t *stride) add(row relation.Row) {
	stride := term.Term(row) - t[lastRow]
	t[isSteady] = 0
	if stride == t[lastStride] {
		t[isSteady] = 1
	}
	t[lastRow] = term.Term(row)
	t[lastStride] = stride
}

// find returns the condition of a tuple.
func (v *view) find(tuple []term.Term, t *stride) relation.Condition {
	// Try the predicted row first: comparing it is cheaper than hashing.
	row, found := t.next()
	if !found || row >= v.high || !slices.Equal(v.words.From(row, len(tuple))[:len(tuple)], tuple) {
		row, found = v.search(tuple)
		if !found {
			return relation.Impossible
		}
	}
	t.add(row)
	switch {
	case row < v.low || row >= v.high:
		return relation.Impossible
	case v.conditions.IsEmpty():
		return relation.Certain
	}
	return v.conditions.Get(row)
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
