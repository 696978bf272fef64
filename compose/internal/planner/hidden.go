package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// isDetermined reports whether a component is hidden, and has exactly one answer set for each of those below it.
func isDetermined(a *assessment) bool {
	if isRoot(a.Component) || isAsked(a.Component) || !isDeterministic(a.Component) {
		return false
	}
	aggregatesItself := false
	for _, rule := range a.Rules {
		rule.EachAtom(func(atom, outer *core.Literal) {
			aggregatesItself = aggregatesItself || outer.Kind == core.Aggregates && atom.Pred.Component == a.Component
		})
	}
	isPinned := func(pred *core.Predicate) bool { return pred.Pinned != nil }
	return !aggregatesItself && !slices.ContainsFunc(a.Preds, isPinned)
}

// isDefinition is plan.Whole's Definition.
func isDefinition(a *assessment) bool {
	readsItself := func(rule *core.Rule) bool { return slices.Contains(depend.Called(rule), a.Preds[0]) }
	return len(a.Preds) == 1 && len(a.Rules) > 0 && isDetermined(a) && !slices.ContainsFunc(a.Rules, readsItself)
}

// readComponents marks the components on which the answer sets, their number or what they show depend.
func (r *round) readComponents() map[*core.Component]bool {
	read := map[*core.Component]bool{}
	for _, a := range slices.Backward(r.assessments) {
		// One that may not end stays, so that it meets the limit that its warning speaks of.
		if a.usage.needed && (!isDetermined(a) || a.whole.verdict() != plan.Proved) {
			read[a.Component] = true
		}
		// One that could give a note or an error may have to be grounded all the same.
		mayBeGrounded := read[a.Component] || a.mayFail()
		for i := 0; mayBeGrounded && i < len(a.Rules); i++ {
			for _, pred := range depend.Called(a.Rules[i]) {
				read[pred.Component] = true
			}
		}
	}
	return read
}

// mayFail reports whether a component is grounded whole, and has an operation or a call that could lack a value.
func (a *assessment) mayFail() bool {
	return a.usage.needed && slices.ContainsFunc(a.whole.clauses, (*plan.Clause).MayFail)
}
