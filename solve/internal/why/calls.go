package why

import (
	"math"
	"slices"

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

// atoms returns the true atoms of a goal's predicate that may agree with a pattern.
func (m *model) atoms(g plan.Goal, pattern []term.Term) [][]term.Term {
	switch {
	case m.isTrigger(g.Pred):
		return [][]term.Term{m.tick(g.Pred)}
	case g.Callee != nil:
		// The solver has the last word on an atom, and a loop through negation could not find it.
		if holds, decided := m.verdict(atom{g.Pred, pattern}); decided && g.Sign != core.Positive {
			if !holds {
				return nil
			}
			return [][]term.Term{pattern}
		}
		inputs := slices.Clone(pattern)
		for _, i := range g.Callee.Pattern.Positions(false) {
			inputs[i] = term.None
		}
		return m.call(g.Pred, g.Callee.Clauses, inputs)
	case g.Pred.Role == core.TheoryTest:
		return m.stored[g.Pred].matching(pattern)
	case g.Pred.Role != core.User:
		return m.call(g.Pred, m.clauses[g.Pred], pattern)
	}
	return m.known(g.Pred, m.stored[g.Pred].matching(pattern))
}

// call fills a table. Where calls form a loop, the first of them repeats until nothing is added.
func (m *model) call(pred *core.Predicate, clauses []*plan.Clause, inputs []term.Term) [][]term.Term {
	key := atomKey{pred, keyOf(inputs)}
	t := m.byCall[key]
	switch {
	case t == nil:
		t = &table{pred: pred, seen: map[string]bool{}}
		m.byCall[key] = t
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
	for {
		before := m.added
		m.lowest = math.MaxInt
		m.fill(t, pred, clauses, inputs)
		if m.lowest < t.place {
			m.lowest = min(m.lowest, outer)
			return withoutPaths(t, pred)
		}
		isSettled := m.lowest == math.MaxInt || m.added == before
		for _, inner := range m.unsettled[t.place+1:] {
			inner.stale = true
			if isSettled {
				m.settle(inner)
			}
		}
		m.unsettled = m.unsettled[:t.place+1]
		if isSettled {
			m.settle(t)
			m.unsettled = m.unsettled[:t.place]
			m.lowest = outer
			return t.rows
		}
	}
}

func (m *model) fill(t *table, pred *core.Predicate, clauses []*plan.Clause, inputs []term.Term) {
	if pred.Search.Keep == core.KeepFirst {
		m.fillFirst(t, pred, clauses, inputs)
		return
	}
	add := func(row []term.Term) bool {
		isNew := !t.seen[keyOf(row)] && !m.isBeaten(t, pred, row)
		if isNew {
			t.seen[keyOf(row)] = true
			t.rows = append(t.rows, row)
			m.added++
		}
		return isNew
	}
	if pred.Role != core.User {
		pred.EachFact(func(row []term.Term) { add(row) })
	}
	m.eachInstance(atom{pred, inputs}, clauses, nil, func(found instance, head atom) {
		holds, decided := m.verdict(head)
		// A choice or a disjunct that the ground program leaves out may as well be false.
		holds = holds || !decided && m.kindOf(found.clause.Rule) != explanation.Chosen
		if _, hasReason := m.reasons[head.key()]; holds && add(head.args) && !hasReason {
			m.reasons[head.key()] = found
		}
	})
}

// eachInstance calls found for the instances of some clauses whose bodies
// hold, and whose heads agree with an atom that may have open arguments.
// Failed, if set, is told where each of the others fails. See miss.
func (m *model) eachInstance(a atom, clauses []*plan.Clause, failed func(instance, int), found func(instance, atom)) {
	for _, clause := range clauses {
		for _, head := range clause.Rule.Head {
			v := make(values, len(clause.Rule.Vars))
			if head.Pred != a.pred || !m.matchAll(head.Args, a.args, v) {
				continue
			}
			starts := m.inItsSteps(clause, v)
			if len(starts) == 0 && failed != nil {
				failed(instance{m, clause, v}, noStep)
			}
			for _, start := range starts {
				start.complete(failed, func(in instance) { found(in, atom{a.pred, m.all(head.Args, in.values)}) })
			}
		}
	}
}

// complete runs all goals of an instance that has only some of its values.
func (in instance) complete(failed func(instance, int), found func(instance)) {
	with := func(v values) instance { return instance{in.model, in.clause, v} }
	var onFailure func(int, values)
	if failed != nil {
		onFailure = func(position int, v values) { failed(with(v), position) }
	}
	in.model.run(in.clause, 0, in.values, func(v values) { found(with(v)) }, onFailure)
}
