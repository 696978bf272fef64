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
				found = &plan.Hazard{Pred: atom.Pred, Span: outer.Span, Why: "it has recursion through an aggregate or a conditional literal"}
			}
		})
	}
	if found != nil {
		return found
	}
	if cycle := a.OddCycle(c, byInstances); cycle != nil {
		why := "it may lie on an odd cycle through negation (" + cycle.CycleText() + ")"
		return &plan.Hazard{Pred: cycle.Pred, Span: cycle.Span, Why: why, OddCycle: true}
	}
	return nil
}
