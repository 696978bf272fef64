package why

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// aggregate explains an aggregate or a conditional literal, less the negation that stands in front of all of it.
func (e *explainer) aggregate(in instance, g plan.Goal, depth int) *explanation.Claim {
	isConditional := g.Aggregate.Function == core.All
	subject := asInBody(e.text(in, g.Span), g)
	// In "not p(X) : q(X)", the not is part of each case.
	if !isConditional {
		subject = negations.ReplaceAllString(subject, "")
	}
	claim := e.newClaim(subject, in.aggregateHolds(g), explanation.Aggregate, g.Span)

	tuples := in.tuples(g)
	rows := e.sorted(g, tuples)
	if isConditional {
		rows = implications(rows, len(g.Args), claim.Holds)
	} else if value := e.tracer.Value(g.Literal, tuples); value != term.None {
		claim.Detail = e.extent.spell(e.terms.Store, value)
	} else {
		claim.Detail = "beyond 32 bits"
	}
	kept := e.extent.keeps(len(rows), mostTuples)
	for _, row := range rows[:kept] {
		reason := in.model.reasons[atom{g.Pred, row}.key()]
		if isConditional && !claim.Holds {
			claim.Below = append(claim.Below, e.brokenCase(reason, g, row, depth+1))
		} else {
			claim.Below = append(claim.Below, e.premises(reason, depth+1)...)
		}
	}
	if more := len(rows) - kept; more > 0 {
		claim.Below = append(claim.Below, e.newClaim(fmt.Sprintf("%d more", more), true, explanation.Cut, diag.Span{}))
	}
	return claim
}

// aggregateHolds reports whether an aggregate of an instance does, whatever its sign.
func (in instance) aggregateHolds(g plan.Goal) bool {
	alone := in.model.aggregates[g.Literal]
	if alone == nil {
		alone = plan.NewClause(in.clause.Rule, core.Derive, nil, []plan.Goal{g})
		alone.Goals[0].Sign = core.Positive
		in.model.aggregates[g.Literal] = alone
	}
	_, holds := instance{in.model, alone, in.values}.first()
	return holds
}

// tuples returns the true atoms of an aggregate's helper: its global variables, and then a tuple.
func (in instance) tuples(g plan.Goal) [][]term.Term {
	open := make([]term.Term, g.Pred.Arity-len(g.Args))
	return in.model.Atoms(g, append(in.arguments(&g.Atom), open...))
}

// sorted returns a copy of an aggregate's tuples, in the order in which they are explained.
func (s *answerSet) sorted(g plan.Goal, tuples [][]term.Term) [][]term.Term {
	tuples = slices.Clone(tuples)
	// Those with paths are in Prolog's order already.
	if !g.Pred.Search.Keep.HasPath() {
		slices.SortFunc(tuples, func(a, b []term.Term) int { return slices.CompareFunc(a, b, s.terms.Compare) })
	}
	return tuples
}

// implications returns the conclusions of a conditional literal that holds, and else the premises that have none.
func implications(rows [][]term.Term, globals int, holds bool) [][]term.Term {
	concluded := map[string]bool{}
	for _, row := range rows {
		concluded[keyOf(row[globals+1:])] = concluded[keyOf(row[globals+1:])] || row[globals] == core.Conclusion
	}
	return slices.DeleteFunc(rows, func(row []term.Term) bool {
		return holds && row[globals] == core.Premise || !holds && concluded[keyOf(row[globals+1:])]
	})
}

// brokenCase explains a case of a conditional literal whose premise holds, in some row, and whose conclusion does not.
func (e *explainer) brokenCase(premise instance, g plan.Goal, row []term.Term, depth int) *explanation.Claim {
	conclusion := reading{premise.model, g, slices.Clone(row)}
	conclusion.args[len(g.Args)] = core.Conclusion
	claim := e.newClaim(asInBody(e.text(premise, g.Span), g), false, explanation.Blocked, g.Span)

	// The rules for the conclusion repeat the premise, which fails there only for other cases.
	isOwn := func(goal plan.Goal) bool { return !goal.DomainOnly }
	// With a pool or an interval, it has alternatives, and all of them fail.
	var misses []miss
	for _, clause := range conclusion.clauses() {
		misses = append(misses, conclusion.nearestMisses(clause, isOwn)...)
	}
	told := map[string]bool{}
	for _, m := range misses[:e.extent.keeps(len(misses), mostTuples)] {
		goal := m.clause.Goals[m.position]
		claim.Detail = e.text(m.instance, goal.Span)
		if isFromHead(g) {
			claim.Detail = opposite(claim.Detail)
		}
		if key := fmt.Sprint(goal.Span, m.reading(goal).args); !told[key] {
			told[key] = true
			claim.Below = append(claim.Below, e.literal(m.instance, goal, depth+1)...)
		}
	}
	claim.Below = append(claim.Below, e.premises(premise, depth+1)...)
	return claim
}
