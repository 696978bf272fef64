package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// sortedTuples holds the tuples of a splitElement for all inputs at once. Those of one call lie
// side by side, so a rank, a sum or a best value takes a binary search. Workers only read it.
type sortedTuples struct {
	// index has rows of the keys, the sorted term, the weight and the identity.
	index *relation.Index
	keys  int
	// outer finds the keys, the bounds and the excluded term for some inputs.
	outer       *Join
	comparisons []term.Comparison
	// excluded, if set, finds the tuples in the stretch that the exclusion rules out.
	excluded *Join

	// sums holds the sum of the weights before each place of the index, if the fold has weights.
	sums []int64
	// bests is a segment tree for #min and #max: the values of the places are its second
	// half, and each word before that is the better of those at twice its position and the next.
	bests []term.Term
}

// The columns of sorted tuples, after the keys.
const sortedColumn, weightColumn, identityColumn = 0, 1, 2

// maxTicksPerRow bounds the search for sorted tuples by the rows that it reads. Without its
// limits an element may be a huge product, of which the calls would see little.
const maxTicksPerRow = 8

// newSortedTuples returns nil if the tuples of an element cannot be sorted, or not cheaply.
func (env *Environment) newSortedTuples(f *fold, clause *plan.Clause) *sortedTuples {
	s := split(clause)
	// An excluded tuple can be taken off a sum, but not off a best value.
	if s == nil || s.excluded != nil && f.ignoresRepeats() {
		return nil
	}
	inner, outer := s.innerClause(f), s.outerClause()
	if !canEvaluate(inner) || !canEvaluate(outer) || !env.isTotalAlone(inner) {
		return nil
	}
	rows := env.listRows(inner)
	if rows != nil && !f.ignoresRepeats() {
		rows = s.withoutRepeats(rows, env.Terms.Store)
	}
	if rows == nil {
		return nil
	}
	t := &sortedTuples{keys: len(s.keys), comparisons: s.comparisons, outer: env.compileElement(f, outer, false)}
	t.index = rows.Index(env.Terms, relation.Columns(t.keys+sortedColumn+1), true)
	t.index.CatchUp()
	t.summarize(f, rows, env.Terms.Store)
	if s.excluded != nil {
		t.excluded = env.compileElement(f, s.excludedClause(), false)
	}
	return t
}

func (s *splitElement) innerClause(f *fold) *plan.Clause {
	unused := core.Const(term.SmallInt(0))
	columns := []core.Expr{sortedColumn: unused, weightColumn: unused}
	if s.sortedBy != nil {
		columns[sortedColumn] = *s.sortedBy
	}
	if f.function != core.Count {
		columns[weightColumn] = tupleOf(s.clause)[0]
	}
	if !f.ignoresRepeats() {
		columns = append(columns, s.identity...)
	}
	clause := newElement(s.clause, nil, slices.Concat(s.keys, columns), s.inner)
	clause.Pattern = "" // it runs once
	return clause
}

func (s *splitElement) outerClause() *plan.Clause {
	found := slices.Concat(s.keys, s.bounds)
	if s.excluded != nil {
		found = append(found, *s.excluded)
	}
	return newElement(s.clause, s.clause.Inputs(), found, s.outer)
}

func (s *splitElement) excludedClause() *plan.Clause {
	goals := slices.Clone(s.clause.Goals)
	goals[s.exclusion], _ = oppositeOf(goals[s.exclusion])
	return newElement(s.clause, s.clause.Inputs(), tupleOf(s.clause), goals)
}

// isTotalAlone reports whether all operations of a clause without inputs have values, also those of its head.
func (env *Environment) isTotalAlone(clause *plan.Clause) bool {
	head := clause.Rule.Head[0].Args
	isOperation := func(e core.Expr) bool { return e.Kind == core.Operation }
	if !needsCheck(clause, core.Count) && !slices.ContainsFunc(head, isOperation) {
		return true
	}
	var known intervals
	isTotal, _ := known.check(env.Terms.Store, []*totality{env.newTotality(clause, core.Count)}, nil, nil)
	mayFail := func(e core.Expr) bool { return isOperation(e) && !known.of(env.Terms.Store, &e).isKnown }
	return isTotal && !slices.ContainsFunc(head, mayFail)
}

// listRows returns the heads of a clause, or nil if finding them takes too long.
func (env *Environment) listRows(clause *plan.Clause) *relation.Relation {
	join, matches := env.Rehearse(clause)
	rows := &relation.Relation{Table: relation.Table{Arity: join.Values}, Complete: true}
	left := TicksPerPoll + maxTicksPerRow*int64(env.rowsRead(clause.Goals))
	for progress := range matches {
		left -= progress.Ticks
		if left < 0 {
			return nil
		}
		for record := range slices.Chunk(progress.Records, join.Width) {
			rows.Insert(record)
		}
	}
	return rows
}

// withoutRepeats leaves one row for each tuple of a group: the one that passes the limits if any does.
// With limits on both sides there is no such row, and it returns nil if a tuple has several.
func (s *splitElement) withoutRepeats(rows *relation.Relation, terms *term.Store) *relation.Relation {
	if s.sortedBy == nil || slices.ContainsFunc(s.identity, isSameAs(s.sortedBy)) {
		return rows
	}
	var favoured term.Comparison
	for _, comparison := range s.comparisons {
		favoured |= comparison &^ term.Equal
	}
	keys := len(s.keys)
	sorted := func(row relation.Row) term.Term { return rows.At(row)[keys+sortedColumn] }
	tuples := relation.Table{Arity: keys + len(s.identity)}
	var tuple []term.Term
	var kept []relation.Row
	for row := range rows.Len() {
		tuple = append(append(tuple[:0], rows.At(row)[:keys]...), rows.At(row)[keys+identityColumn:]...)
		switch number, added := tuples.Insert(tuple); {
		case added:
			kept = append(kept, row)
		case favoured == term.Less|term.Greater:
			return nil
		case favoured.Accepts(terms.Compare(sorted(row), sorted(kept[number]))):
			kept[number] = row
		}
	}
	if len(kept) == int(rows.Len()) {
		return rows
	}
	fewer := &relation.Relation{Table: relation.Table{Arity: rows.Arity}, Complete: true}
	for _, row := range kept {
		fewer.Insert(rows.At(row))
	}
	return fewer
}

// summarize prepares the sums or the best values of all stretches.
func (t *sortedTuples) summarize(f *fold, rows *relation.Relation, terms *term.Store) {
	places := t.index.Rows
	weighted := func(place int) []term.Term { return rows.At(places[place])[t.keys+weightColumn:] }
	switch {
	case hasWeights(f.function):
		t.sums = make([]int64, len(places)+1)
		for place := range places {
			t.sums[place+1] = t.sums[place] + f.weight(terms, weighted(place))
		}
	case f.isExtreme():
		t.bests = make([]term.Term, 2*len(places))
		for place := range places {
			t.bests[len(places)+place] = weighted(place)[0]
		}
		for i := len(places) - 1; i > 0; i-- {
			t.bests[i] = f.better(terms, t.bests[2*i], t.bests[2*i+1])
		}
	}
}

// addSorted adds all tuples of an element at once. It reports false, and adds none, if they are not one stretch.
func (m *Machine) addSorted(t *sortedTuples) bool {
	w := &m.folding
	m.startElement(t.outer)
	if !m.nextTuple() {
		return true
	}
	first, end := t.index.Find(w.record[:t.keys])
	for i, comparison := range t.comparisons {
		first, end = t.index.Narrow(first, end, comparison, w.record[t.keys+i])
	}
	if m.nextTuple() {
		return false
	}
	switch {
	case w.isExtreme():
		w.total.best = t.improve(w.fold, m.Terms.Store, w.total.best, first, end)
	case hasWeights(w.function):
		w.total.sum += t.sums[end] - t.sums[first]
	default:
		w.total.sum += int64(end - first)
	}
	if t.excluded == nil {
		return true
	}
	for m.startElement(t.excluded); m.nextTuple(); {
		if w.isNew() {
			w.total.sum -= w.weight(m.Terms.Store, w.record)
		}
	}
	return true
}

// improve returns the better of a value and those of a stretch.
func (t *sortedTuples) improve(f *fold, terms *term.Store, best term.Term, first, end uint32) term.Term {
	places := len(t.index.Rows)
	// On each level, an end whose sibling lies outside the stretch is taken by itself.
	for low, high := places+int(first), places+int(end); low < high; low, high = (low+1)/2, high/2 {
		if low%2 == 1 {
			best = f.better(terms, best, t.bests[low])
		}
		if high%2 == 1 {
			best = f.better(terms, best, t.bests[high-1])
		}
	}
	return best
}
