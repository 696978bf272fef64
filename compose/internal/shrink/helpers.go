package shrink

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// define derives a helper. It returns nil if that brings the size of the body's helpers
// up to a limit, or if the account cannot pay for it.
func (b *body) define(args []core.Expr, goals []plan.Goal, limit float64) (*core.Predicate, *relation.Relation) {
	limit = b.race.narrow(limit)
	// The estimate spares most tries that would fail. The counts below stop the others.
	expectedSize, work := b.helperSize(args, goals)
	if b.spent+expectedSize >= limit || !b.account.affords(work) {
		return nil, nil
	}
	pred := b.newHelper(len(args))
	goesOn := func(work int64, size float64) bool { return b.account.spend(work) && b.spent+size < limit }
	rows, size := b.derive(goesOn, deriving(b.like(), pred, args, goals))
	if rows == nil {
		return nil, nil
	}
	// A row with one body of one literal is that literal, and is not written.
	if b.conditions(goals) == 1 {
		size = max(0, size-float64(rows.Len())*(ruleSize+1)) + float64(rows.Len())*factSize
	}
	b.spent += size
	return pred, rows
}

// keysOf derives the facts that hold the first so many arguments of a helper's rows.
func (b *body) keysOf(helper *core.Predicate, count int) *core.Predicate {
	keys := b.newHelper(count)
	all := core.Variables(helper.Arity)
	general := &core.Rule{Vars: make([]string, helper.Arity), Span: b.source.Rule.Span}
	// This is less work than the helper was, so it is always finished.
	charge := func(work int64, _ float64) bool {
		b.account.spent += work
		return true
	}
	b.derive(charge, deriving(general, keys, all[:count], domainOnly(atomGoal(helper, all))))
	return keys
}

func (b *body) newHelper(arity int) *core.Predicate {
	pred := b.host.NewPredicate(arity, core.Helper, b.source.Rule)
	b.helpers = append(b.helpers, pred)
	return pred
}

// aggregateOver returns a goal for an aggregate whose tuples are the heads of some clauses,
// after the global variables.
func (b *body) aggregateOver(
	f core.Function, globals []core.Expr, guard core.Guard, elements []*plan.Clause,
) plan.Goal {
	tuples := elements[0].Rule.Head[0].Pred
	literal := &core.Literal{
		Kind: core.Aggregates, Atom: core.Atom{Pred: tuples, Args: globals},
		Aggregate: &core.Aggregate{Function: f, Guards: []core.Guard{guard}}, Span: b.source.Rule.Span,
	}
	return plan.Goal{Literal: literal, Callee: procedureFor(tuples, len(globals), elements)}
}

// procedureFor makes some new clauses the elements of an aggregate that has so many global variables.
func procedureFor(tuples *core.Predicate, globals int, elements []*plan.Clause) *plan.Procedure {
	pattern := plan.Uniform(plan.Known, globals) + plan.Uniform(plan.Free, tuples.Arity-globals)
	for _, element := range elements {
		element.Pattern = pattern
	}
	return &plan.Procedure{Pred: tuples, Pattern: pattern, Clauses: elements, Verdict: plan.Proved}
}
