package why

import (
	"math"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// tables holds the answers of the calls, helpers and aggregates that have been evaluated.
type tables struct {
	byCall map[atomKey]*table
	// reasons holds the first instance found for each answer.
	// What it rests on was found before, so these have no cycle.
	reasons map[atomKey]instance
	// unsettled holds the tables that are being filled, or that have read one that is.
	unsettled []*table
	// lowest is the first of those that the current one has read.
	lowest int
	added  int
}

type table struct {
	pred *core.Predicate
	rows [][]term.Term
	seen map[string]bool
	// place is its index in unsettled. It is stale if it must be filled again when it is next read.
	place          int
	settled, stale bool
	// inLoop says that it has paths, and has been read while it was being filled.
	inLoop bool
}

func newTables() tables {
	return tables{byCall: map[atomKey]*table{}, reasons: map[atomKey]instance{}}
}

// Atoms returns the true atoms that may agree with a pattern, for a goal whose atoms are not stored.
func (m *model) Atoms(g plan.Goal, pattern []term.Term) [][]term.Term {
	switch {
	case m.isTrigger(g.Pred):
		return [][]term.Term{m.tick(g.Pred)}
	case g.Pred.Role == core.OtherHead && g.Sign == core.Not:
		return nil // the other heads of a disjunction are no condition
	case g.Callee == nil:
		return m.call(g.Pred, m.clauses[g.Pred], pattern)
	}
	// The solver has the last word on an atom, and a loop through negation could not find it.
	if g.Sign != core.Positive {
		switch holds, decided := m.verdict(atom{g.Pred, pattern}); {
		case holds:
			return [][]term.Term{pattern}
		case decided:
			return nil
		}
	}
	return m.call(g.Pred, g.Callee.Clauses, inputsOf(g.Callee, pattern))
}

// inputsOf leaves open those arguments that a procedure computes.
func inputsOf(callee *plan.Procedure, pattern []term.Term) []term.Term {
	inputs := make([]term.Term, len(pattern))
	for i := range inputs {
		if callee.Pattern.Mode(i) != plan.Free {
			inputs[i] = pattern[i]
		}
	}
	return inputs
}

// tableFor returns that of a call. A new one is stale.
func (m *model) tableFor(call atom) *table {
	key := call.key()
	t := m.byCall[key]
	if t == nil {
		t = &table{pred: call.pred, seen: map[string]bool{}, stale: true}
		m.byCall[key] = t
	}
	return t
}

// call fills a table. Where calls form a loop, the first of them repeats until nothing is added.
func (m *model) call(pred *core.Predicate, clauses []*plan.Clause, inputs []term.Term) [][]term.Term {
	t := m.tableFor(atom{pred, inputs})
	switch {
	case t.settled:
		return t.rows
	case !t.stale:
		m.lowest = min(m.lowest, t.place)
		return withoutPaths(t, pred)
	}
	t.stale = false
	t.place = len(m.unsettled)
	m.unsettled = append(m.unsettled, t)
	outer := m.lowest
	for !t.settled {
		before := m.added
		m.lowest = math.MaxInt
		m.nested(func() { m.fill(t, pred, clauses, inputs) })
		if m.lowest < t.place {
			m.lowest = min(m.lowest, outer)
			return withoutPaths(t, pred)
		}
		m.endRound(t, m.lowest == math.MaxInt || m.added == before)
	}
	m.lowest = outer
	return t.rows
}

// endRound settles the tables of the loop that starts with one, or else leaves the others to be filled again.
func (m *model) endRound(first *table, isLast bool) {
	for _, inner := range m.unsettled[first.place+1:] {
		inner.stale = true
		if isLast {
			m.settle(inner)
		}
	}
	m.unsettled = m.unsettled[:first.place+1]
	if isLast {
		m.settle(first)
		m.unsettled = m.unsettled[:first.place]
	}
}

func (m *model) fill(t *table, pred *core.Predicate, clauses []*plan.Clause, inputs []term.Term) {
	if pred.Search.Keep == core.KeepFirst {
		m.fillFirst(t, pred, clauses, inputs)
		return
	}
	add := func(row []term.Term, key string) bool {
		isNew := !t.seen[key] && !m.isBeaten(t, pred, row)
		if isNew {
			t.seen[key] = true
			t.rows = append(t.rows, row)
			m.added++
		}
		return isNew
	}
	if pred.Role != core.User {
		pred.EachFact(func(row []term.Term) { add(row, keyOf(row)) })
	}
	m.eachInstance(atom{pred, inputs}, clauses, nil, func(found instance, head atom) {
		holds, decided := m.verdict(head)
		// A choice or a disjunct that the ground program leaves out may as well be false.
		holds = holds || !decided && m.kindOf(found.clause.Rule) != explanation.Chosen
		key := head.key()
		if _, hasReason := m.reasons[key]; holds && add(head.args, key.args) && !hasReason {
			m.reasons[key] = found
		}
	})
}
