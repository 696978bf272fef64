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
	positive := g
	positive.Literal = new(*g.Literal)
	positive.Sign = core.Positive
	claim := e.newClaim(subject, len(in.model.aggregateWays(positive, in.values)) > 0, explanation.Aggregate, g.Span)

	value, _, rows := in.model.tally(g, in.values)
	if isConditional {
		rows = implications(rows, len(g.Args), claim.Holds)
	} else {
		claim.Detail = e.extent.spell(e.terms.Store, value)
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
