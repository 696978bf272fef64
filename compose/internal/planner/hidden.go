package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// isDetermined reports whether a component is hidden, and has exactly one answer set for each of those below it.
func isDetermined(pt *part) bool {
	if isRoot(pt.Component) || isAsked(pt.Component) || !isDeterministic(pt.Component) {
		return false
	}
	aggregatesItself := false
	for _, rule := range pt.Rules {
		rule.EachAtom(func(atom, outer *core.Literal) {
			aggregatesItself = aggregatesItself || outer.Kind == core.Aggregates && atom.Pred.Component == pt.Component
		})
	}
	return !aggregatesItself && !slices.ContainsFunc(pt.Preds, func(pred *core.Predicate) bool { return pred.Pinned != nil })
}

// isDefinition is plan.Whole's Definition.
func isDefinition(pt *part) bool {
	readsItself := func(rule *core.Rule) bool { return slices.Contains(depend.Called(rule), pt.Preds[0]) }
	return len(pt.Preds) == 1 && len(pt.Rules) > 0 && isDetermined(pt) && !slices.ContainsFunc(pt.Rules, readsItself)
}

// readComponents marks the components on which the answer sets, their number or what they show depend.
func (r *round) readComponents() map[*core.Component]bool {
	read := map[*core.Component]bool{}
	for _, pt := range slices.Backward(r.parts) {
		// One that may not end stays, so that it meets the limit that its warning speaks of.
		if pt.usage.needed && (!isDetermined(pt) || pt.whole.verdict() != plan.Proved) {
			read[pt.Component] = true
		}
		// One that could give a note or an error may have to be grounded all the same.
		mayBeGrounded := read[pt.Component] || pt.mayFail()
		for i := 0; mayBeGrounded && i < len(pt.Rules); i++ {
			for _, pred := range depend.Called(pt.Rules[i]) {
				read[pred.Component] = true
			}
		}
	}
	return read
}

// mayFail reports whether a component is grounded whole, and has an operation or a call that could lack a value.
func (pt *part) mayFail() bool {
	return pt.usage.needed && slices.ContainsFunc(pt.whole.clauses, (*plan.Clause).MayFail)
}
