// Package depend finds how the predicates of a program depend on each other.
package depend

import (
	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// Def returns the predicates that a rule defines.
func Def(rule *core.Rule) []*core.Predicate {
	preds := make([]*core.Predicate, len(rule.Head))
	for i, head := range rule.Head {
		preds[i] = head.Pred
	}
	return preds
}

// Called returns the predicates that a rule reads, also inside aggregates.
func Called(rule *core.Rule) (preds []*core.Predicate) {
	rule.EachAtom(func(atom, _ *core.Literal) { preds = append(preds, atom.Pred) })
	return preds
}

// Components cuts a program as finely as the paper's conditions for composing
// two programs allow: the Def of a component meets neither the Def nor the
// Called of any before it. Each constraint is a component of its own, at the end.
// It tells each predicate its component.
func Components(program *core.Program) []*core.Component {
	g := make(graph.Graph, len(program.Predicates))
	for _, rule := range program.Rules {
		defined := Def(rule)
		for i, pred := range defined {
			g.Add(pred.ID, defined[(i+1)%len(defined)].ID)
		}
		for _, pred := range Called(rule) {
			if len(defined) > 0 {
				g.Add(defined[0].ID, pred.ID)
			}
		}
	}
	var all []*core.Component
	groups, _ := g.Components()
	for _, ids := range groups {
		if program.Predicates[ids[0]].Role == core.Tuples {
			continue
		}
		c := &core.Component{Index: len(all)}
		for _, id := range ids {
			program.Predicates[id].Component = c
			c.Preds = append(c.Preds, program.Predicates[id])
		}
		all = append(all, c)
	}
	for _, rule := range program.Rules {
		if len(rule.Head) == 0 {
			all = append(all, &core.Component{Index: len(all), Rules: []*core.Rule{rule}})
		} else {
			c := rule.Head[0].Pred.Component
			c.Rules = append(c.Rules, rule)
		}
	}
	return all
}
