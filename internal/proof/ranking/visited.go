package ranking

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
)

// A listTest is a predicate read as a test on an element and a list.
type listTest struct {
	pred          *core.Predicate
	element, list int
}

// maxBridges bounds how many rules a test may pass its arguments down.
const maxBridges = 4

// IsUnvisited reports whether some goals keep the grounder from going on where an element is in a list.
// The test must be decided by then, so it cannot be part of the recursion.
func (p *Prover) IsUnvisited(goals []plan.Goal, element, list *core.Expr, recursion *core.Component) bool {
	return slices.ContainsFunc(goals, func(g plan.Goal) bool {
		if g.Kind != core.Holds || g.Callee == nil || g.Pred.Component == recursion {
			return false
		}
		return slices.ContainsFunc(listTestsIn(g.Literal, element, list), func(t listTest) bool {
			return g.Sign == core.Not && p.findsAll(t, 0) || g.Sign == core.Positive && p.admitsNone(t)
		})
	})
}

func listTestsIn(l *core.Literal, element, list *core.Expr) (tests []listTest) {
	for _, edge := range arrowsBetween([]*core.Literal{{Atom: l.Atom}}, element, list) {
		tests = append(tests, listTest{edge.pred, edge.from, edge.to})
	}
	return tests
}

// A listRule is a rule for a test with two arguments, whose element is a variable.
type listRule struct {
	*core.Rule
	element, list *core.Expr
	// first and rest are set if the list is a cell of two variables.
	first, rest *core.Expr
}

func (p *Prover) listRule(t listTest, rule *core.Rule) (listRule, bool) {
	args := rule.Head[0].Args
	if len(rule.Head) > 1 || rule.Kind != core.Derive || len(args) != 2 {
		return listRule{}, false
	}
	r := listRule{Rule: rule, element: &args[t.element], list: &args[t.list]}
	cell := r.list.Args
	if r.list.Functor == p.Program.Terms.Cons && cell[0].Kind == core.Variable && cell[1].Kind == core.Variable {
		r.first = &cell[0]
		r.rest = &cell[1]
	}
	return r, r.element.Kind == core.Variable
}

func (r listRule) differs(l core.Literal) bool {
	return l.Kind == core.Compare && l.Comparison == term.NotEqual &&
		(l.Args[0].Same(r.element) && l.Args[1].Same(r.first) || l.Args[0].Same(r.first) && l.Args[1].Same(r.element))
}

func (r listRule) recurses(t listTest) func(core.Literal) bool {
	return func(l core.Literal) bool {
		return l.Generates() && slices.Contains(listTestsIn(&l, r.element, r.rest), t)
	}
}

// findsAll reports whether a test is certain for each element of a list, as member/2 is. Further rules do no harm.
func (p *Prover) findsAll(t listTest, depth int) bool {
	var findsFirst, findsLater bool
	for _, rule := range t.pred.Rules {
		r, ok := p.listRule(t, rule)
		switch {
		case !ok || r.element.Same(r.list):
		case r.list.Kind == core.Variable && len(r.Body) == 1 && r.Body[0].Generates() && depth < maxBridges:
			isExhaustive := func(inner listTest) bool { return p.findsAll(inner, depth+1) }
			if slices.ContainsFunc(listTestsIn(&r.Body[0], r.element, r.list), isExhaustive) {
				return true
			}
		case r.rest == nil || r.rest.Same(r.first) || r.rest.Same(r.element):
		case r.first.Same(r.element):
			findsFirst = findsFirst || len(r.Body) == 0
		default:
			rest := slices.DeleteFunc(slices.Clone(r.Body), r.differs)
			findsLater = findsLater || len(rest) == 1 && r.recurses(t)(rest[0])
		}
	}
	return findsFirst && findsLater
}

// admitsNone reports whether a test is impossible for each element of a list: all its rules go
// through the whole list and compare.
func (p *Prover) admitsNone(t listTest) bool {
	return t.pred.FactCount == 0 && !slices.ContainsFunc(t.pred.Rules, func(rule *core.Rule) bool {
		r, ok := p.listRule(t, rule)
		isEnd := ok && r.list.Term == p.Program.Terms.Nil
		return !isEnd && (!ok || r.rest == nil ||
			!slices.ContainsFunc(r.Body, r.differs) || !slices.ContainsFunc(r.Body, r.recurses(t)))
	})
}

// Pushed returns the element that makes one list out of another, or nil.
func (p *Prover) Pushed(longer, list *core.Expr) *core.Expr {
	if longer.Kind == core.Compound && longer.Functor == p.Program.Terms.Cons && longer.Args[1].Same(list) {
		return &longer.Args[0]
	}
	return nil
}

// visits is the clock of a list to which each of finitely many values is added once at most.
func (a *attempt) visits(flow *Flow, head, body *core.Expr) descent.Change {
	element := a.Pushed(head, body)
	if element != nil && a.IsUnvisited(flow.goals(), element, body, flow.Head.Node.Pred.Component) &&
		a.finiteVariables(flow).Knows(element) {
		return descent.Shrinks
	}
	return descent.MayGrow
}
