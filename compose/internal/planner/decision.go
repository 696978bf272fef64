package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A decision is how a component is grounded if it is used, and why.
type decision struct {
	plan.Treatment
	why string
	// hazard is what in it could remove answer sets, where that bears on the decision.
	hazard *plan.Hazard
	// endless says that gringo evidently could not ground it.
	endless bool
	// fixed says that it stays on demand, however its calls do.
	fixed bool
}

// classify tries to ground a component whole, and decides from the result.
func (r *round) classify(c *core.Component) *assessment {
	if r.needsCalls(c) {
		return &assessment{Component: c, whole: attempt{untried: true}, decision: r.decideCalls(c)}
	}
	whole := r.orderWhole(c)
	if whole.isSafe() {
		whole.proof = r.proveWhole(whole.strata)
	}
	return &assessment{Component: c, whole: whole, decision: r.decide(c, whole)}
}

// decide grounds a component whole if that is proved to end. Otherwise it tries on demand, if that is allowed.
func (r *round) decide(c *core.Component, whole attempt) decision {
	finite := whole.isSafe() && whole.verdict() == plan.Proved
	d := decision{Treatment: plan.Treatment{Finite: finite}}
	switch {
	case isRoot(c):
		return d.because("it shapes the answer sets or what is shown of them")
	case !whole.isSafe():
		d.endless = true
		return r.onDemandIfHarmless(c, d, "only a call can bind its variables")
	case isAsked(c):
		return d.because("all its atoms are shown")
	case r.program.Steps != nil:
		// It is never skipped or put on demand by choice, as its atoms must last from one step to the next.
		d.hazard = &plan.Hazard{Why: "the program is incremental"}
		return r.whole(c, d)
	case finite && r.program.HasQuery:
		// A query lets it be skipped, unless it could remove an answer set.
		d.hazard = r.hazardOf(c, byPredicates)
		if d.hazard != nil && hasOnlyPrologHazards(c) {
			d.OnDemand = true
			d.fixed = true
			d.hazard = nil
			return d.because("in Prolog, a loop through negation counts only if a call reaches it")
		}
		return r.whole(c, d)
	case finite:
		return r.whole(c, d)
	}
	d.endless = r.isEndless(c, whole)
	if r.keptWhole[c] {
		return r.whole(c, d)
	}
	// Leaving out the choices that nothing calls changes the number of answer
	// sets. Without a query that number must be gringo's, unless gringo would not end.
	if !r.program.HasQuery && !d.endless && !isDeterministic(c) {
		return r.whole(c, d)
	}
	d = r.onDemandIfHarmless(c, d, "grounding it whole might not end")
	d.Optional = d.OnDemand && !d.endless && !d.fixed
	return d
}

func (d decision) because(why string) decision {
	d.why = why
	return d
}

func (r *round) whole(c *core.Component, d decision) decision {
	switch {
	case d.hazard != nil:
		return d.because(d.hazard.Why)
	case r.keptWhole[c]:
		return d.because("its calls would do no better")
	}
	return d.because("its rules are safe")
}

// onDemandIfHarmless puts a component on demand. That leaves out the instances
// that no call reaches, which is sound only if none of them could remove an answer set.
func (r *round) onDemandIfHarmless(c *core.Component, d decision, why string) decision {
	d.hazard = r.hazardOf(c, byInstances)
	if d.hazard != nil && hasOnlyPrologHazards(c) {
		d.hazard = nil
		d.Acyclic = true
		d.fixed = true
	}
	if d.hazard == nil && r.program.Steps != nil && !isDeterministic(c) {
		d.hazard = &plan.Hazard{Pred: c.Preds[0], Span: c.Rules[0].Span, Why: "each step could choose its atoms anew"}
	}
	if d.hazard != nil {
		return r.whole(c, d) // if it is unsafe too, the program is refused
	}
	d.OnDemand = true
	return d.because(why)
}

// isRoot reports whether a component is a constraint or a directive.
func isRoot(c *core.Component) bool {
	isDirective := func(pred *core.Predicate) bool { return pred.Role.IsDirective() }
	return len(c.Preds) == 0 || slices.ContainsFunc(c.Preds, isDirective)
}

// isAsked reports whether all atoms of one of the component's predicates are asked for.
func isAsked(c *core.Component) bool {
	return slices.ContainsFunc(c.Preds, func(pred *core.Predicate) bool { return pred.Shown })
}

// isEndless reports whether grounding a component whole evidently never ends:
// it feeds on an endless one, or nothing at all can stop its recursion.
func (r *round) isEndless(c *core.Component, whole attempt) bool {
	isEndlessBelow := func(pred *core.Predicate) bool {
		return pred.Component != c && r.assessmentOf(pred).decision.endless
	}
	for _, rule := range c.Rules {
		if slices.ContainsFunc(depend.Called(rule), isEndlessBelow) {
			return true
		}
	}
	canStop := func(l core.Literal) bool {
		if l.Generates() {
			isNoVariable := func(e core.Expr) bool { return e.Kind != core.Variable }
			return l.Pred.Component != c || slices.ContainsFunc(l.Args, isNoVariable)
		}
		return !l.IsEquation()
	}
	return whole.proof.Failure != nil && !slices.ContainsFunc(whole.proof.Failure.Rule.Body, canStop)
}

// isDeterministic reports whether a component has one answer set for each of those below it.
func isDeterministic(c *core.Component) bool {
	negatesOwn := func(l core.Literal) bool {
		return l.Kind == core.Holds && l.Sign != core.Positive && l.Pred.Component == c
	}
	return !slices.ContainsFunc(c.Rules, func(rule *core.Rule) bool {
		return rule.Kind == core.Choose || len(rule.Head) > 1 || slices.ContainsFunc(rule.Body, negatesOwn)
	})
}
