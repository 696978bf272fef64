package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/aggregate"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A gathering evaluates a recursive aggregate while its tuples still arrive. It
// makes an instance possible as soon as it could hold, and writes its rules at
// the end of the stratum. The instances with the same global variables are a group.
type gathering struct {
	*engine
	*core.Gathering
	clause *core.Clause

	requests, tuples, results *store
	requestIndex, tupleIndex  *relation.Index
	// touched holds the groups that have changed since the last update.
	touched relation.Table

	tally  aggregate.Tally
	guards []aggregate.Guard
}

func (e *engine) newGathering(clause *core.Clause) *gathering {
	g := &gathering{
		engine: e, Gathering: clause.Gathering, clause: clause,
		requests: e.storeOf(clause.Goals[0].Pred), tuples: e.storeOf(clause.Goals[1].Pred), results: e.storeOf(clause.Rule.Head[0].Pred),
	}
	g.requestIndex = g.requests.Index(e.terms, relation.Columns(g.Globals), false)
	g.tupleIndex = g.tuples.Index(e.terms, relation.Columns(g.Globals), false)
	g.touched.Reset(g.Globals)
	g.tuples.watcher = g
	return g
}

func (g *gathering) touch(row []term.Term) { g.touched.Insert(row[:g.Globals]) }

func (g *gathering) span() diag.Span { return g.clause.Goals[1].Span }

func rowsOf(index *relation.Index, key []term.Term) []relation.Row {
	first, end := index.Find(key)
	return index.Rows[first:end]
}

func (g *gathering) update() {
	for row := g.requestIndex.Covered(); row < g.requests.Len(); row++ {
		g.touch(g.requests.At(row))
	}
	for row := g.tupleIndex.Covered(); row < g.tuples.Len(); row++ {
		g.touch(g.tuples.At(row))
	}
	g.requestIndex.CatchUp()
	g.tupleIndex.CatchUp()
	for number := range g.touched.Len() {
		group := g.touched.At(number)
		g.count(group)
		for _, row := range rowsOf(g.requestIndex, group) {
			g.answer(g.requests.At(row))
		}
	}
	g.touched.Reset(g.Globals)
}

func (g *gathering) count(group []term.Term) {
	g.job.Poll()
	g.tally.Reset(g.terms, g.Function)
	rows := rowsOf(g.tupleIndex, group)
	for _, row := range rows {
		g.tally.Add(g.tuples.Ref(row), g.tuples.At(row)[g.Globals:])
	}
	if g.tally.Finish(); g.tally.Ignored != term.None {
		g.job.Log.Add(diag.Warnf(diag.OperationUndefined, g.span(), "%s", g.tally.WhyIgnored()))
	}
	g.budget.Steps(stepsPerInstance * int64(len(rows)))
}

// answer derives the instances of a request that the tally allows.
func (g *gathering) answer(request []term.Term) {
	values := []term.Term{term.None}
	if slices.Contains(g.Assigned, true) {
		values = g.tally.Values(g.span())
	}
	g.budget.Steps(stepsPerInstance * int64(len(values)))
	var result []term.Term
	for _, value := range values {
		known := request[g.Globals:]
		result = append(result[:0], request[:g.Globals]...)
		for _, assigned := range g.Assigned {
			if assigned {
				result = append(result, value)
			} else {
				result, known = append(result, known[0]), known[1:]
			}
		}
		switch runs := g.runs(result); {
		case runs.Always && g.staysTrue():
			g.deriveFact(g.results, result)
		case !runs.Never():
			g.derivePossible(g.results, result)
		}
	}
}

func (g *gathering) runs(result []term.Term) aggregate.Runs {
	g.guards = g.guards[:0]
	for i, relation := range g.Relations {
		g.guards = append(g.guards, aggregate.Guard{Relation: relation, Bound: result[g.Globals+i]})
	}
	return g.tally.Runs(g.guards, false)
}

// staysTrue reports whether no tuple that is still to come can make the aggregate false.
func (g *gathering) staysTrue() bool {
	onward := term.Greater
	if g.Function == core.Min {
		onward = term.Less
	}
	return g.Monotone && !slices.ContainsFunc(g.Relations, func(r term.Relation) bool { return r&^term.Equal != onward })
}

// define writes the rules of all instances. Atoms from firstAtom on may lie on loops with them.
func (g *gathering) define(firstAtom emit.Atom) {
	g.enter(g.clause.Rule)
	g.complete(g.tuples)
	inLoop := g.Positive && g.clause.Goals[1].Open
	var counted []term.Term
	for row := range g.results.Len() {
		ref, result := g.results.Ref(row), g.results.At(row)
		if g.out.IsFact(ref) {
			continue
		}
		if group := result[:g.Globals]; counted == nil || !slices.Equal(group, counted) {
			g.count(group)
			counted = append([]term.Term{}, group...)
		}
		runs := g.runs(result)
		if runs.Always {
			g.deriveFact(g.results, result)
			continue
		}
		(&aggregate.Recursion{
			Tally: &g.tally, Writer: g.out, Span: g.span(), Head: ref.Atom(),
			Bodies: func(ref relation.Ref) [][]relation.Ref { return g.out.BodiesOf(g.tuples.pred, ref) },
			InLoop: func(atom emit.Atom) bool { return inLoop && atom >= firstAtom },
		}).Write(runs)
	}
	g.results.publishFacts()
}
