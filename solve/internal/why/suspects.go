package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// suspectRules returns the rules with a head that could remove answer sets.
func (s *search) suspectRules() map[*core.Rule]bool {
	odd := map[*core.Component]bool{}
	for _, c := range s.program.Components {
		odd[c] = s.isWhole(c) && mayBeOdd(c) || s.isOddInProlog(c)
	}
	suspects := map[*core.Rule]bool{}
	for _, rule := range s.program.Rules {
		// A theory atom in a head means nothing to a solver that has no theory.
		isIdle := len(rule.Head) > 0 && rule.Head[0].Pred.Role == core.TheoryHead && s.request.Theory == ""
		if len(rule.Head) > 0 && !isIdle && removesAnswers(rule, odd) {
			suspects[rule] = true
		}
	}
	return suspects
}

// hasSuspects reports whether the program has anything that could be in a conflict.
func (s *search) hasSuspects() bool {
	isConstraint := func(rule *core.Rule) bool { return len(rule.Head) == 0 }
	return slices.ContainsFunc(s.program.Rules, isConstraint) || len(s.suspectRules()) > 0
}

// isWhole reports whether the plan grounds a component bottom-up.
func (s *search) isWhole(c *core.Component) bool { return session.Planned(s.original).IsWhole(c) }

// constrainsByRole reports whether a predicate stands for #edge, for a theory atom in a head, or for
// a head with conditions, which is a constraint where none of them holds.
func constrainsByRole(pred *core.Predicate) bool {
	return pred.Role == core.Edge || pred.Role == core.TheoryHead || pred.Role == core.Disjunction
}

// removesAnswers reports whether a rule with a head could do so.
func removesAnswers(rule *core.Rule, odd map[*core.Component]bool) bool {
	head := rule.Head[0].Pred
	if constrainsByRole(head) {
		return true
	}
	closesLoop := false
	rule.EachAtom(func(atom, outer *core.Literal) {
		mayNegate := outer.Sign != core.Positive || outer.Kind == core.Aggregates
		closesLoop = closesLoop || mayNegate && atom.Pred.Component == head.Component
	})
	return closesLoop && odd[head.Component] && rule.Kind == core.Derive
}

func isProlog(c *core.Component) bool {
	return slices.ContainsFunc(c.Preds, func(pred *core.Predicate) bool { return pred.Search.IsProlog() })
}

// isOddWhereCalled reports whether a component may have odd loops, which count only if a call reaches them.
func (s *search) isOddWhereCalled(c *core.Component) bool {
	return isProlog(c) && !s.isWhole(c) && mayBeOdd(c)
}

// isOddInProlog reports whether a component is on demand only because it is Prolog, and leaves odd loops to the solver.
func (s *search) isOddInProlog(c *core.Component) bool {
	isPlain := func(rule *core.Rule) bool {
		if len(rule.Head) != 1 || rule.Head[0].Pred.Search != (core.Search{Order: core.PreferWritten}) {
			return false
		}
		bound := make(core.Bindings, len(rule.Vars))
		for _, l := range rule.Literals() {
			if l.Generates() && l.Pred.Component != c || l.Kind == core.Range {
				bound.Bind(l.Args)
			}
		}
		return !slices.Contains(bound, false)
	}
	isOther := func(rule *core.Rule) bool { return !isPlain(rule) }
	return len(c.Rules) > 0 && !s.isWhole(c) && !slices.ContainsFunc(c.Rules, isOther) && mayBeOdd(c)
}

// mayBeOdd reports whether a component may lack an answer set: its predicates cannot be put on two
// sides such that just the negations cross, or it has recursion through an aggregate.
func mayBeOdd(c *core.Component) bool {
	number := map[*core.Predicate]int{}
	for i, pred := range c.Preds {
		number[pred] = 2 * i
	}
	sides := make(graph.Graph, 2*len(c.Preds))
	tie := func(a, b int) {
		for _, pair := range [][2]int{{a, b}, {b, a}, {a ^ 1, b ^ 1}, {b ^ 1, a ^ 1}} {
			sides.Add(pair[0], pair[1])
		}
	}
	throughAggregate := false
	for _, rule := range c.Rules {
		for _, head := range rule.Head {
			tie(number[head.Pred], number[rule.Head[0].Pred])
			rule.EachAtom(func(atom, outer *core.Literal) {
				to, isInside := number[atom.Pred]
				if atom.Sign == core.Not {
					to++
				}
				if isInside {
					tie(number[head.Pred], to)
					throughAggregate = throughAggregate || outer.Kind == core.Aggregates
				}
			})
		}
	}
	_, group := sides.Components()
	return throughAggregate || len(group) > 0 && group[0] == group[1]
}
