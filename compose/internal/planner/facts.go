package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
)

// findFacts marks the stored components that leave nothing to the solver, whatever the data are.
func (r *round) findFacts() {
	isOpenToSolver := func(pred *core.Predicate) bool {
		return pred.Pinned != nil || pred.Role != core.User && pred.Role != core.Helper
	}
	for _, a := range r.assessments {
		if a.decision.OnDemand || !isDeterministic(a.Component) || slices.ContainsFunc(a.Preds, isOpenToSolver) {
			continue
		}
		a.onlyFacts = true
		for _, rule := range a.Rules {
			rule.EachAtom(func(atom, outer *core.Literal) {
				read := r.assessmentOf(atom.Pred)
				a.onlyFacts = a.onlyFacts && read.onlyFacts && (read != a || outer.Kind != core.Aggregates)
			})
		}
	}
}

// readsOnlyFacts reports whether each instance of a rule has an empty body.
func (r *round) readsOnlyFacts(rule *core.Rule) bool {
	return !slices.ContainsFunc(depend.Called(rule), func(pred *core.Predicate) bool {
		// A helper that lowering has made belongs to no component.
		return pred.Component == nil || !r.assessmentOf(pred).onlyFacts
	})
}
