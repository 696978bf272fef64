package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// maxOptionalRules bounds the rules of a predicate that is put on demand by choice: each call tries them all.
const maxOptionalRules = 64

// withOptionalDemand puts finite components on demand where a query needs only a
// part of them, as in "path(a,Y)?". That has the effect of magic sets. It
// returns r itself if there are none, or if it would cost a proof.
func (r *round) withOptionalDemand() *round {
	if !r.program.HasQuery || !slices.ContainsFunc(r.assessments, (*assessment).couldBeOnDemand) {
		return r
	}
	next := r.settle(r.keptWhole, func(next *round, c *core.Component) *assessment {
		// The proofs still hold, but each body is ordered anew, as more of its atoms are calls.
		before := r.assessments[c.Index]
		a := &assessment{Component: c, whole: before.whole, decision: before.decision}
		if a.whole.isSafe() {
			a.whole = next.orderWhole(c)
			a.whole.proof = before.whole.proof
		}
		switch {
		case next.keptWhole[c] && (before.decision.OnDemand || before.couldBeOnDemand()):
			a.decision.Treatment = plan.Treatment{Finite: a.decision.Finite}
			a.decision = next.whole(c, a.decision)
		case before.couldBeOnDemand():
			a.decision.Treatment = plan.Treatment{OnDemand: true, Optional: true, Finite: true}
			a.decision.why = "it is finite, but its calls need only a part of it"
		}
		return a
	})
	if next.troubles() > r.troubles() {
		return r
	}
	return next
}

// troubles counts the components that are used and have no proof or no order.
func (r *round) troubles() (count int) {
	for _, a := range r.assessments {
		if len(a.failures()) > 0 || a.usage.needed && (!a.whole.isSafe() || a.whole.verdict() != plan.Proved) {
			count++
		}
	}
	return count
}

func (a *assessment) couldBeOnDemand() bool {
	if !a.usage.needed || !a.decision.Finite || a.decision.hazard != nil ||
		isAsked(a.Component) || isRoot(a.Component) {
		return false
	}
	// Facts are there anyway, and a call with no arguments selects nothing.
	gainsNothing := func(pred *core.Predicate) bool { return pred.Arity == 0 || len(pred.Rules) > maxOptionalRules }
	return len(a.Rules) > 0 && !slices.ContainsFunc(a.Preds, gainsNothing)
}

// callsPayOff reports whether the calls of a finite component are likely to do less work than all of it.
func (a *assessment) callsPayOff() bool {
	// A call for each row of another predicate is a join done the slow way, unless it spares a recursion.
	if a.usage.scanned && !slices.ContainsFunc(a.whole.clauses, isRecursive) {
		return false
	}
	return !slices.ContainsFunc(a.usage.procedures, func(procedure *plan.Procedure) bool {
		return isUnproved(procedure) || knowsNothing(procedure) || slices.ContainsFunc(procedure.Clauses, scansBlindly)
	})
}

// scansBlindly reports whether a clause starts a loop before it has made any use of its inputs.
func scansBlindly(clause *plan.Clause) bool {
	bound := make(core.Bindings, len(clause.Rule.Vars))
	bound.Bind(clause.Inputs())
	if !slices.Contains(bound, true) {
		return false // the head's constants select the calls
	}
	for _, goal := range clause.Goals {
		loops := goal.Generates() || goal.Kind == core.Range
		switch {
		case loops && bound.Touches(goal.Args):
			return false
		case loops && !bound.KnowsAll(goal.Args):
			return true
		}
		bound.BindLiteral(goal.Literal)
	}
	return false
}
