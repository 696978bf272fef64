package planner

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
)

// listAsked deals with the shown predicates of components that cannot be
// grounded whole. One that a call with no known argument can list gets a rule
// that shows it. Otherwise the program is refused, unless nothing says what to
// show and the component is there to be called.
func (p *planner) listAsked() {
	called := map[*core.Component]bool{}
	for _, pt := range p.parts {
		for _, rule := range pt.Rules {
			for _, pred := range Called(rule) {
				called[pred.Component] = called[pred.Component] || pred.Component != pt.Component
			}
		}
	}
	count := len(p.parts)
	for _, pt := range p.parts[:count] {
		for _, pred := range pt.Preds {
			if !pt.OnDemand || !pred.Shown {
				continue
			}
			pred.Shown = false
			if procedure := p.analysis.CallPattern(pred, core.Uniform(core.Free, pred.Arity)); procedure.Unbound == nil {
				p.addListing(pred)
			} else if !p.Program.ShowAll || !called[pt.Component] {
				p.job.Log.Add(p.explainUnbound(procedure.Unbound, pred))
				break
			}
		}
	}
	if len(p.parts) > count {
		p.settle(p.classify)
	}
}

func (p *planner) addListing(pred *core.Predicate) {
	args := core.Variables(pred.Arity)
	show := p.Program.NewPredicate("#show", 1, core.Show, pred.Span)
	rule := &core.Rule{
		Head: []core.Atom{{Pred: show, Args: []core.Expr{core.Apply(p.Program.Terms, pred.Functor, args, diag.Span{})}}},
		Body: []core.Literal{{Atom: core.Atom{Pred: pred, Args: args}, Span: pred.Span}},
		Vars: make([]string, pred.Arity), Span: pred.Span,
	}
	p.Program.AddRule(rule)
	show.Component = &core.Component{Index: len(p.parts), Preds: []*core.Predicate{show}, Rules: []*core.Rule{rule}}
	p.parts = append(p.parts, &part{Component: show.Component})
}
