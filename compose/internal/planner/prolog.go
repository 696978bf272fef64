package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A Prolog predicate means what its calls give. So an instance that no call reaches
// removes no answer, and a hazard is no reason to ground such a component whole.

// needsCalls reports whether a component has its meaning only on demand.
func (r *round) needsCalls(c *core.Component) bool {
	return gathersItself(c) || slices.ContainsFunc(c.Preds, func(pred *core.Predicate) bool {
		// Grounded whole, a goal such as throw would be run for arguments that no query leads to.
		return pred.Search.Keep != core.KeepAll || pred.Search.Order == core.Written && r.program.HasQuery
	})
}

// gathersItself reports whether a component has Prolog's recursion through findall or its kin.
func gathersItself(c *core.Component) (found bool) {
	for _, rule := range c.Rules {
		if len(rule.Head) != 1 || !rule.Head[0].Pred.Search.IsProlog() {
			continue
		}
		rule.EachAtom(func(atom, outer *core.Literal) {
			found = found || outer.Kind == core.Aggregates && atom.Pred.Component == c
		})
	}
	return found
}

// decideCalls is the decision for a component that needs calls.
func (r *round) decideCalls(c *core.Component) decision {
	d := decision{Treatment: plan.Treatment{OnDemand: true}, fixed: true}
	hazard := r.hazardOf(c, byInstances)
	if hazard != nil && !hasOnlyPrologHazards(c) {
		const problem = "%s must be grounded whole, as %s, but it shares a recursion with a cut or its kin"
		r.job.Log.Add(diag.Errorf(hazard.Span, problem, hazard.Pred.Name, hazard.Why).
			Hintf("let the rules in clingo's language call those in Prolog, or the other way round, but not both"))
	}
	d.Acyclic = hazard != nil
	// Its answers are among the atoms that its rules would give, so the callers' proofs can use a bound on those.
	if !gathersItself(c) {
		whole := r.orderWhole(c)
		d.Finite = whole.isSafe() && whole.verdict() == plan.Proved && r.proveWhole(whole.strata).Failure == nil
	}
	return d.because("it follows Prolog's order")
}

// hasOnlyPrologHazards reports whether all that could make a component remove answer sets was written in Prolog.
func hasOnlyPrologHazards(c *core.Component) bool {
	isPinned := func(pred *core.Predicate) bool { return pred.Pinned != nil }
	only := !c.Disjunctive && !slices.ContainsFunc(c.Preds, isPinned)
	for _, rule := range c.Rules {
		rule.EachAtom(func(atom, outer *core.Literal) {
			isMonotone := atom.Pred.Component != c || outer.Generates()
			only = only && (isMonotone || rule.Head[0].Pred.Search.IsProlog())
		})
	}
	return only
}

func isProlog(c *core.Component) bool {
	return slices.ContainsFunc(c.Preds, func(pred *core.Predicate) bool { return pred.Search.IsProlog() })
}
