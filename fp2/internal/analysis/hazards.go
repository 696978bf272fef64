package analysis

import (
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// Hazard implements demand.Analysis.
func (a *Analysis) Hazard(c *core.Component, byInstances bool) (found *plan.Hazard) {
	for _, pred := range c.Preds {
		if pred.Pinned != nil {
			return &plan.Hazard{Pred: pred, Span: pred.Pinned.Span, Why: pred.Pinned.Text}
		}
	}
	for _, rule := range c.Rules {
		rule.EachAtom(func(atom, outer *core.Literal) {
			if found == nil && outer.Kind == core.Aggregates && atom.Pred.Component == c {
				const why = "it has recursion through an aggregate or a conditional literal"
				found = &plan.Hazard{Pred: atom.Pred, Span: outer.Span, Why: why}
			}
		})
	}
	if found != nil {
		return found
	}
	isHarmful := func(cycle []*edge) bool { return hazardIn(cycle) != nil }
	if suspects := a.suspectCycles(c, byInstances, isHarmful); len(suspects) > 0 {
		return hazardIn(suspects[0])
	}
	return nil
}

// hazardIn returns why some strongly connected edges could leave no answer set, or nil.
func hazardIn(edges []*edge) *plan.Hazard {
	if cycle := oddCycleIn(edges); cycle != nil {
		why := "it may lie on an odd cycle through negation (" + cycle.CycleText() + ")"
		return &plan.Hazard{Pred: cycle.Pred, Span: cycle.Span, Why: why, ThroughNegation: true}
	}
	if one, other := opposedDisjunctions(edges); one != nil {
		why := "its disjunction and that of " + other.from.Pred.Name + " depend on each other through negation"
		return &plan.Hazard{Pred: one.from.Pred, Span: one.goal.Span, Why: why, ThroughNegation: true}
	}
	return nil
}
