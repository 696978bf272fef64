package planner

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
)

// A hazard is something in a component that could remove answer sets. Such a
// component must be grounded whole, whether or not a query reaches it.
type hazard struct {
	pred *core.Predicate
	span diag.Span
	why  string
	odd  bool
}

// hazardOf returns a hazard of the component, or nil. With measured, it takes
// the trouble to discount odd cycles that no ground instance can have.
func (p *planner) hazardOf(pt *part, measured bool) *hazard {
	if !pt.hazardSought {
		pt.hazard, pt.hazardSought = p.findHazard(pt.Component, measured), true
	}
	return pt.hazard
}

func (p *planner) findHazard(c *core.Component, measured bool) (found *hazard) {
	for _, pred := range c.Preds {
		if pred.Pinned != nil {
			return &hazard{pred: pred, span: pred.Pinned.Span, why: pred.Pinned.Text}
		}
	}
	for _, rule := range c.Rules {
		rule.EachAtom(func(atom, outer *core.Literal) {
			if found == nil && outer.Kind == core.Fold && atom.Pred.Component == c {
				found = &hazard{pred: atom.Pred, span: outer.Span, why: "it has recursion through an aggregate or a conditional literal"}
			}
		})
	}
	if found != nil {
		return found
	}
	if cycle := p.analysis.OddCycle(c, measured); cycle != nil {
		return &hazard{pred: cycle.Pred, span: cycle.Span, why: "it may lie on an odd cycle through negation (" + cycle.CycleText() + ")", odd: true}
	}
	return nil
}
