package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
)

// maxElectiveRules bounds the rules of a predicate that is put on demand by choice: each call tries them all.
const maxElectiveRules = 64

// electDemand puts finite components on demand where a query needs only a part
// of them, as in "path(a,Y)?". It goes back if that costs a proof.
func (p *planner) electDemand() {
	if !p.Program.HasQuery || !slices.ContainsFunc(p.parts, p.isElectable) {
		return
	}
	before := p.troubles()
	type state struct{ onDemand, forced bool }
	states := make([]state, len(p.parts))
	for i, pt := range p.parts {
		states[i], pt.elective = state{pt.OnDemand, pt.forced}, p.isElectable(pt)
	}
	reorder := func(pt *part) {
		pt.OnDemand = false
		if pt.unbound == nil {
			p.orderWhole(pt)
		}
		pt.OnDemand = (states[pt.Index].onDemand || pt.elective) && !pt.forced
	}
	if p.settle(reorder); p.troubles() > before {
		for i, pt := range p.parts {
			pt.elective, pt.forced = false, states[i].forced
		}
		p.settle(p.classify)
	}
}

// troubles counts the components that are used and have no proof or no order.
func (p *planner) troubles() (count int) {
	for _, pt := range p.parts {
		if len(pt.doubts()) > 0 || pt.needed && (pt.unbound != nil || pt.verdict() != core.Proved) {
			count++
		}
	}
	return count
}

func (p *planner) isElectable(pt *part) bool {
	return pt.needed && !pt.asked && !pt.isRoot() && len(pt.Rules) > 0 && pt.Finite && p.hazardOf(pt, false) == nil &&
		!slices.ContainsFunc(pt.Preds, func(pred *core.Predicate) bool { return pred.Arity == 0 || len(pred.Rules) > maxElectiveRules })
}

// paysOff reports whether the calls of a finite component are likely to do less work than all of it.
func (p *planner) paysOff(pt *part) bool {
	if pt.scanned && !slices.ContainsFunc(pt.clauses, isRecursive) {
		return false
	}
	return !slices.ContainsFunc(pt.procedures, func(procedure *core.Procedure) bool {
		return procedure.Proof.Doubt != nil || knowsNothing(procedure) || slices.ContainsFunc(procedure.Clauses, scansBlindly)
	})
}

// scansBlindly reports whether a clause starts a loop before it has made any use of its inputs.
func scansBlindly(clause *core.Clause) bool {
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
