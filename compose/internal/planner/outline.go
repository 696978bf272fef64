package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/outline"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// Outline describes the components that the user wrote, lowest first.
func (made *Result) Outline(files *diag.Files) outline.Outline {
	r := made.last
	result := outline.Outline{Components: []outline.Component{}}
	// reaches holds the numbers in the outline that a component stands for: its own, or, for a helper, those below it.
	reaches := make([][]int, len(r.assessments))
	// The library rests on nothing of the user's, and comes first.
	inLibrary := func(a *assessment) bool { return len(a.Preds) > 0 && a.Preds[0].Library }
	library := slices.DeleteFunc(slices.Clone(r.assessments), func(a *assessment) bool { return !inLibrary(a) })
	for _, a := range append(library, slices.DeleteFunc(slices.Clone(r.assessments), inLibrary)...) {
		below := []int{}
		for _, rule := range a.Rules {
			for _, pred := range depend.Called(rule) {
				below = append(below, reaches[pred.Component.Index]...)
			}
		}
		slices.Sort(below)
		below = slices.Compact(below)
		c := outline.Component{ID: len(result.Components), Predicates: a.names(), Calls: below}
		// A library predicate has a twin of the same name that only calls it.
		isTwin := len(a.Rules) == 1 && len(a.Preds) == 1 && a.Preds[0].Library && len(below) == 1 &&
			slices.Contains(result.Components[below[0]].Predicates, a.Preds[0].Name)
		unusedLibrary := inLibrary(a) && len(a.usage.procedures) == 0
		if len(c.Predicates) == 0 || isTwin || unusedLibrary {
			reaches[a.Index] = below
			continue
		}
		a.describe(&c, files)
		reaches[a.Index] = []int{c.ID}
		result.Components = append(result.Components, c)
	}
	return result
}

func (a *assessment) names() (names []string) {
	if len(a.Preds) == 0 {
		return []string{"constraint"}
	}
	for _, pred := range a.Preds {
		if pred.Role.IsWritten() {
			names = append(names, pred.Name)
		}
	}
	return names
}

func (a *assessment) describe(c *outline.Component, files *diag.Files) {
	var span diag.Span
	if len(a.Rules) > 0 {
		span = a.Rules[0].Span
	} else {
		span = a.Preds[0].Span
	}
	place := files.Place(span)
	c.File = place.File
	c.Line = place.Line
	switch {
	case a.usage.needed && a.whole.unbound != nil:
		c.Treatment = outline.Refused
		c.Why = "it must be grounded whole, and a variable would stay unbound"
	case a.usage.needed:
		c.Treatment = outline.Whole
		c.Why = a.decision.why
		c.Proof = describeProof(a.whole.proof, "it has no positive recursion", files)
		if len(a.Rules) == 0 {
			c.Why = "it has only facts"
		}
		if a.isUnfolded {
			c.Why = "it is hidden and only negated, so its readers look for a witness, and no atom of it is stored"
		}
	case len(a.usage.procedures) == 0:
		c.Treatment = outline.Skipped
		c.Why = "nothing asks for it, and it cannot remove an answer set"
	default:
		c.Treatment = outline.OnDemand
		c.Why = a.decision.why
		for _, procedure := range a.usage.procedures {
			if procedure.Pred.Role == core.User {
				c.Patterns = append(c.Patterns, outline.Pattern{
					Predicate: procedure.Pred.Name, Modes: string(procedure.Pattern),
					Proof: *describeProof(procedure.Proof, "no such call leads back to another", files),
				})
			}
		}
	}
}

func describeProof(proof plan.Proof, trivial string, files *diag.Files) *outline.Proof {
	described := &outline.Proof{Proved: proof.Failure == nil, Reasons: proof.Reasons}
	switch failure := proof.Failure; {
	case failure != nil:
		place := files.Place(failure.Span)
		described.Reasons = []string{failure.Text}
		described.Cycle = &outline.Cycle{File: place.File, Line: place.Line, Text: failure.CycleText()}
	case len(proof.Reasons) == 0:
		described.Reasons = []string{trivial}
	}
	return described
}

// IsWhole reports whether a component is grounded bottom-up, rather than on demand or not at all.
func (made *Result) IsWhole(c *core.Component) bool {
	return made.last.assessments[c.Index].usage.needed
}
