package planner

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// listAsked deals with the shown predicates of components that cannot be
// grounded whole. One that a call with no known argument can list gets a rule
// that shows it. Otherwise the program is refused, unless nothing says what to
// show and the component is there to be called. It reports whether it added rules.
func (r *round) listAsked() (added bool) {
	called := map[*core.Component]bool{}
	for _, a := range r.assessments {
		for _, rule := range a.Rules {
			for _, pred := range depend.Called(rule) {
				called[pred.Component] = called[pred.Component] || pred.Component != a.Component
			}
		}
	}
	for _, a := range r.assessments {
		for _, pred := range a.Preds {
			if !a.decision.OnDemand || !pred.Shown {
				continue
			}
			r.listed[pred] = true
			procedure := r.analysis.CallPattern(pred, plan.Uniform(plan.Free, pred.Arity))
			if procedure.Unbound == nil {
				r.addListing(pred)
				added = true
			} else if !r.program.ShowAll || !called[a.Component] {
				r.job.Log.Add(r.explainUnbound(procedure.Unbound, pred))
				break
			}
		}
	}
	return added
}

func (p *planner) addListing(pred *core.Predicate) {
	args := core.Variables(pred.Arity)
	show := p.program.NewPredicate("#show", 1, core.Show, pred.Span)
	rule := &core.Rule{
		Head: []core.Atom{{
			Pred: show, Args: []core.Expr{core.Apply(p.program.Terms, pred.Functor, args, diag.Span{})},
		}},
		Body: []core.Literal{{Atom: core.Atom{Pred: pred, Args: args}, Span: pred.Span}},
		Vars: make([]string, pred.Arity), Span: pred.Span,
	}
	p.program.AddRule(rule)
	show.Component = &core.Component{
		Index: len(p.program.Components),
		Preds: []*core.Predicate{show},
		Rules: []*core.Rule{rule},
	}
	p.program.Components = append(p.program.Components, show.Component)
}
