package commit

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A RecursiveAggregate evaluates a recursive aggregate while its tuples still arrive. It
// makes an instance possible as soon as it could hold, and writes its rules at
// the end of the stratum. The instances with the same global variables are a group.
type RecursiveAggregate struct {
	*Committer
	spec   *plan.RecursiveAggregate
	clause *plan.Clause

	requests, tuples, results *Table
	requestIndex, tupleIndex  *relation.Index
	// touched holds the groups that have changed since the last update.
	touched relation.Table

	tally  aggregate.Tally
	guards []aggregate.Guard
}

// NewRecursiveAggregate begins the aggregate that a clause stands for.
func (c *Committer) NewRecursiveAggregate(clause *plan.Clause) *RecursiveAggregate {
	g := &RecursiveAggregate{
		Committer: c, spec: clause.RecursiveAggregate, clause: clause,
		requests: c.Table(clause.RecursiveAggregate.Requests), tuples: c.Table(clause.RecursiveAggregate.Tuples), results: c.Table(clause.Rule.Head[0].Pred),
	}
	g.requestIndex = g.requests.Index(c.terms, relation.Columns(g.spec.Globals), false)
	g.tupleIndex = g.tuples.Index(c.terms, relation.Columns(g.spec.Globals), false)
	g.touched.Reset(g.spec.Globals)
	g.tuples.watcher = g
	return g
}

func (g *RecursiveAggregate) touch(row []term.Term) { g.touched.Insert(row[:g.spec.Globals]) }

func rowsOf(index *relation.Index, key []term.Term) []relation.Row {
	first, end := index.Find(key)
	return index.Rows[first:end]
}

// Update derives the instances that the new tuples and requests allow, and returns the table of those.
func (g *RecursiveAggregate) Update() *Table {
	g.Enter(g.clause.Rule)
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
	g.touched.Reset(g.spec.Globals)
	g.results.PublishFacts()
	return g.results
}

func (g *RecursiveAggregate) count(group []term.Term) {
	g.job.Poll()
	g.tally.Reset(g.terms, g.spec.Function)
	rows := rowsOf(g.tupleIndex, group)
	for _, row := range rows {
		g.tally.Add(g.tuples.Condition(row), g.tuples.At(row)[g.spec.Globals:])
	}
	g.tally.Finish()
	if g.tally.Ignored != term.None {
		g.job.Log.Add(diag.Warnf(diag.OperationUndefined, g.spec.Span, "%s", g.tally.WhyIgnored()))
	}
	g.budget.Work(job.WorkPerInstance * int64(len(rows)))
}

// answer derives the instances of a request that the tally allows.
func (g *RecursiveAggregate) answer(request []term.Term) {
	values := []term.Term{term.None}
	if slices.Contains(g.spec.Assigned, true) {
		values = g.tally.Values(g.spec.Span)
	}
	g.budget.Work(job.WorkPerInstance * int64(len(values)))
	var result []term.Term
	for _, value := range values {
		known := request[g.spec.Globals:]
		result = append(result[:0], request[:g.spec.Globals]...)
		for _, assigned := range g.spec.Assigned {
			if assigned {
				result = append(result, value)
			} else {
				result = append(result, known[0])
				known = known[1:]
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

func (g *RecursiveAggregate) runs(result []term.Term) aggregate.Runs {
	g.guards = g.guards[:0]
	for i, comparison := range g.spec.Comparisons {
		g.guards = append(g.guards, aggregate.Guard{Comparison: comparison, Bound: result[g.spec.Globals+i]})
	}
	return g.tally.Runs(g.guards, false)
}

// staysTrue reports whether no tuple that is still to come can make the aggregate false.
func (g *RecursiveAggregate) staysTrue() bool {
	onward := term.Greater
	if g.spec.Function == core.Min {
		onward = term.Less
	}
	return g.spec.Monotone && !slices.ContainsFunc(g.spec.Comparisons, func(r term.Comparison) bool { return r&^term.Equal != onward })
}

// Define writes the rules of all instances. Atoms from firstAtom on may lie on loops with them.
func (g *RecursiveAggregate) Define(firstAtom emit.Atom) {
	g.Enter(g.clause.Rule)
	g.Complete(g.tuples)
	inLoop := g.spec.Positive && slices.ContainsFunc(g.clause.Goals, func(goal plan.Goal) bool { return goal.Open && goal.Pred == g.spec.Tuples })
	var counted []term.Term
	for row := range g.results.Len() {
		ref := g.results.Condition(row)
		result := g.results.At(row)
		if g.out.IsFact(ref) {
			continue
		}
		if group := result[:g.spec.Globals]; counted == nil || !slices.Equal(group, counted) {
			g.count(group)
			counted = append([]term.Term{}, group...)
		}
		runs := g.runs(result)
		if runs.Always {
			g.deriveFact(g.results, result)
			continue
		}
		(&aggregate.Recursion{
			Tally: &g.tally, Writer: g.out, Span: g.spec.Span, Head: ref.Atom(),
			Bodies: func(ref relation.Condition) [][]relation.Condition { return g.out.BodiesOf(g.tuples.Pred, ref) },
			InLoop: func(atom emit.Atom) bool { return inLoop && atom >= firstAtom },
		}).Write(runs)
	}
	g.results.PublishFacts()
}
