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
	a := &RecursiveAggregate{
		Committer: c, spec: clause.RecursiveAggregate, clause: clause,
		requests: c.Table(clause.RecursiveAggregate.Requests),
		tuples:   c.Table(clause.RecursiveAggregate.Tuples),
		results:  c.Table(clause.Rule.Head[0].Pred),
	}
	a.requestIndex = a.requests.Index(c.terms, relation.Columns(a.spec.Globals), false)
	a.tupleIndex = a.tuples.Index(c.terms, relation.Columns(a.spec.Globals), false)
	a.touched.Reset(a.spec.Globals)
	a.tuples.watcher = a
	return a
}

func (a *RecursiveAggregate) touch(row []term.Term) { a.touched.Insert(row[:a.spec.Globals]) }

func rowsOf(index *relation.Index, key []term.Term) []relation.Row {
	first, end := index.Find(key)
	return index.Rows[first:end]
}

// Update derives the instances that the new tuples and requests allow, and returns the table of those.
func (a *RecursiveAggregate) Update() *Table {
	a.Enter(a.clause.Rule)
	for row := a.requestIndex.Covered(); row < a.requests.Len(); row++ {
		a.touch(a.requests.At(row))
	}
	for row := a.tupleIndex.Covered(); row < a.tuples.Len(); row++ {
		a.touch(a.tuples.At(row))
	}
	a.requestIndex.CatchUp()
	a.tupleIndex.CatchUp()
	for number := range a.touched.Len() {
		group := a.touched.At(number)
		a.count(group)
		for _, row := range rowsOf(a.requestIndex, group) {
			a.answer(a.requests.At(row))
		}
	}
	a.touched.Reset(a.spec.Globals)
	a.results.PublishFacts()
	return a.results
}

func (a *RecursiveAggregate) count(group []term.Term) {
	a.job.Poll()
	a.tally.Reset(a.terms, a.spec.Function)
	rows := rowsOf(a.tupleIndex, group)
	for _, row := range rows {
		a.tally.Add(a.tuples.Condition(row), a.tuples.At(row)[a.spec.Globals:])
	}
	a.tally.Finish()
	if a.tally.Ignored != term.None {
		a.job.Log.Add(diag.Warnf(diag.OperationUndefined, a.spec.Span, "%s", a.tally.WhyIgnored()))
	}
	a.budget.Work(job.WorkPerInstance * int64(len(rows)))
}

// answer derives the instances of a request that the tally allows.
func (a *RecursiveAggregate) answer(request []term.Term) {
	values := []term.Term{term.None}
	if slices.Contains(a.spec.Assigned, true) {
		values = a.tally.Values(a.spec.Span)
	}
	a.budget.Work(job.WorkPerInstance * int64(len(values)))
	var result []term.Term
	for _, value := range values {
		known := request[a.spec.Globals:]
		result = append(result[:0], request[:a.spec.Globals]...)
		for _, assigned := range a.spec.Assigned {
			if assigned {
				result = append(result, value)
			} else {
				result = append(result, known[0])
				known = known[1:]
			}
		}
		switch runs := a.runs(result); {
		// It is a fact only if no later tuple could undo that.
		case runs.Always && a.staysTrue():
			a.deriveFact(a.results, result)
		case !runs.Never():
			a.derivePossible(a.results, result)
		}
	}
}

func (a *RecursiveAggregate) runs(result []term.Term) aggregate.Runs {
	a.guards = a.guards[:0]
	for i, comparison := range a.spec.Comparisons {
		a.guards = append(a.guards, aggregate.Guard{Comparison: comparison, Bound: result[a.spec.Globals+i]})
	}
	return a.tally.Runs(a.guards, false)
}

// staysTrue reports whether no tuple that is still to come can make the aggregate false.
func (a *RecursiveAggregate) staysTrue() bool {
	onward := term.Greater
	if a.spec.Function == core.Min {
		onward = term.Less
	}
	isOtherWay := func(r term.Comparison) bool { return r&^term.Equal != onward }
	return a.spec.Monotone && !slices.ContainsFunc(a.spec.Comparisons, isOtherWay)
}

// Define writes the rules of all instances. Atoms from firstAtom on may lie on loops with them.
func (a *RecursiveAggregate) Define(firstAtom emit.Atom) {
	a.Enter(a.clause.Rule)
	a.Complete(a.tuples)
	readsOpenTuples := func(goal plan.Goal) bool { return goal.Open && goal.Pred == a.spec.Tuples }
	inLoop := a.spec.Positive && slices.ContainsFunc(a.clause.Goals, readsOpenTuples)
	var counted []term.Term
	for row := range a.results.Len() {
		ref := a.results.Condition(row)
		result := a.results.At(row)
		if a.out.IsFact(ref) {
			continue
		}
		// The instances of a group mostly follow each other, and share one tally.
		if group := result[:a.spec.Globals]; counted == nil || !slices.Equal(group, counted) {
			a.count(group)
			counted = append([]term.Term{}, group...)
		}
		runs := a.runs(result)
		if runs.Always {
			a.deriveFact(a.results, result)
			continue
		}
		(&aggregate.Recursion{
			Tally: &a.tally, Writer: a.out, Span: a.spec.Span, Head: ref.Atom(),
			Bodies: func(ref relation.Condition) [][]relation.Condition { return a.out.BodiesOf(a.tuples.Pred, ref) },
			InLoop: func(atom emit.Atom) bool { return inLoop && atom >= firstAtom },
		}).Write(runs)
	}
	a.results.PublishFacts()
}
