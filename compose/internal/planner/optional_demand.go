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
	if !r.program.HasQuery || !slices.ContainsFunc(r.parts, (*part).couldBeOnDemand) {
		return r
	}
	next := r.settle(r.keptWhole, func(next *round, c *core.Component) *part {
		// The proofs still hold, but each body is ordered anew, as more of its atoms are calls.
		before := r.parts[c.Index]
		pt := &part{Component: c, whole: before.whole, decision: before.decision}
		if pt.whole.isSafe() {
			pt.whole = next.orderWhole(c)
			pt.whole.proof = before.whole.proof
		}
		switch {
		case next.keptWhole[c] && (before.decision.OnDemand || before.couldBeOnDemand()):
			pt.decision.Treatment = plan.Treatment{Finite: pt.decision.Finite}
			pt.decision = next.whole(c, pt.decision)
		case before.couldBeOnDemand():
			pt.decision.Treatment = plan.Treatment{OnDemand: true, Optional: true, Finite: true}
			pt.decision.why = "it is finite, but its calls need only a part of it"
		}
		return pt
	})
	if next.troubles() > r.troubles() {
		return r
	}
	return next
}

// troubles counts the components that are used and have no proof or no order.
func (r *round) troubles() (count int) {
	for _, pt := range r.parts {
		if len(pt.failures()) > 0 || pt.usage.needed && (!pt.whole.isSafe() || pt.whole.verdict() != plan.Proved) {
			count++
		}
	}
	return count
}

func (pt *part) couldBeOnDemand() bool {
	if !pt.usage.needed || !pt.decision.Finite || pt.decision.hazard != nil || isAsked(pt.Component) || isRoot(pt.Component) {
		return false
	}
	// Facts are there anyway, and a call with no arguments selects nothing.
	gainsNothing := func(pred *core.Predicate) bool { return pred.Arity == 0 || len(pred.Rules) > maxOptionalRules }
	return len(pt.Rules) > 0 && !slices.ContainsFunc(pt.Preds, gainsNothing)
}

// callsPayOff reports whether the calls of a finite component are likely to do less work than all of it.
func (pt *part) callsPayOff() bool {
	// A call for each row of another predicate is a join done the slow way, unless it spares a recursion.
	if pt.usage.scanned && !slices.ContainsFunc(pt.whole.clauses, isRecursive) {
		return false
	}
	return !slices.ContainsFunc(pt.usage.procedures, func(procedure *plan.Procedure) bool {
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
