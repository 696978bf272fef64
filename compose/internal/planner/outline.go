package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/explain"
)

// Outline describes the components that the user wrote, lowest first.
func (p *Plan) Outline(files *diag.Files) explain.Outline {
	outline := explain.Outline{Components: []explain.Component{}}
	// reaches holds the numbers in the outline that a component stands for: its own, or, for a helper, those below it.
	reaches := make([][]int, len(p.parts))
	for _, pt := range p.parts {
		below := []int{}
		for _, rule := range pt.Rules {
			for _, pred := range Called(rule) {
				below = append(below, reaches[pred.Component.Index]...)
			}
		}
		slices.Sort(below)
		below = slices.Compact(below)
		c := explain.Component{ID: len(outline.Components), Predicates: pt.names(), Calls: below}
		// A library predicate has a twin of the same name that only calls it.
		isTwin := len(pt.Rules) == 1 && len(pt.Preds) == 1 && pt.Preds[0].Library && len(below) == 1 &&
			slices.Contains(outline.Components[below[0]].Predicates, pt.Preds[0].Name)
		unusedLibrary := len(pt.Preds) > 0 && pt.Preds[0].Library && len(pt.procedures) == 0
		if len(c.Predicates) == 0 || isTwin || unusedLibrary {
			reaches[pt.Index] = below
			continue
		}
		pt.describe(&c, files)
		reaches[pt.Index], outline.Components = []int{c.ID}, append(outline.Components, c)
	}
	return outline
}

func (pt *part) names() (names []string) {
	if len(pt.Preds) == 0 {
		return []string{explain.Constraint}
	}
	for _, pred := range pt.Preds {
		if pred.Role == core.User || pred.Role.IsDirective() && pred.Role < core.Disjunction {
			names = append(names, pred.Name)
		}
	}
	return names
}

func (pt *part) describe(c *explain.Component, files *diag.Files) {
	var span diag.Span
	if len(pt.Rules) > 0 {
		span = pt.Rules[0].Span
	} else {
		span = pt.Preds[0].Span
	}
	place := files.Place(span)
	c.File, c.Line = place.File, place.Line
	switch {
	case pt.needed && pt.unbound != nil:
		c.Treatment, c.Why = explain.Refused, "it must be grounded whole, and a variable would stay unbound"
	case pt.needed:
		c.Treatment, c.Why, c.Proof = explain.Whole, pt.whyWhole(), describeProof(pt.proof, "it has no positive recursion", files)
	case len(pt.procedures) == 0:
		c.Treatment, c.Why = explain.Skipped, "nothing asks for it, and it cannot remove an answer set"
	default:
		c.Treatment, c.Why = explain.OnDemand, pt.whyOnDemand()
		for _, procedure := range pt.procedures {
			if procedure.Pred.Role == core.User {
				c.Patterns = append(c.Patterns, explain.Pattern{
					Predicate: procedure.Pred.Name, Modes: string(procedure.Pattern), Known: procedure.Pattern.Describe(),
					Proof: *describeProof(procedure.Proof, "no such call leads back to another", files),
				})
			}
		}
	}
}

func (pt *part) whyWhole() string {
	switch {
	case len(pt.Rules) == 0:
		return explain.OnlyFacts
	case pt.isRoot():
		return "it shapes the answer sets or what is shown of them"
	case pt.asked:
		return "all its atoms are shown"
	case pt.hazard != nil:
		return pt.hazard.why
	case pt.forced:
		return "its calls would do no better"
	}
	return "its rules are safe"
}

func (pt *part) whyOnDemand() string {
	switch {
	case pt.elective:
		return "it is finite, but its calls need only a part of it"
	case pt.unbound != nil:
		return "only a call can bind its variables"
	}
	return "grounding it whole might not end"
}

func describeProof(proof core.Proof, trivial string, files *diag.Files) *explain.Proof {
	described := &explain.Proof{Proved: proof.Doubt == nil, Reasons: proof.Reasons}
	switch doubt := proof.Doubt; {
	case doubt != nil:
		place := files.Place(doubt.Span)
		described.Reasons = []string{doubt.Text}
		described.Cycle = &explain.Cycle{File: place.File, Line: place.Line, Text: doubt.CycleText()}
	case len(proof.Reasons) == 0:
		described.Reasons = []string{trivial}
	}
	return described
}
