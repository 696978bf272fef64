package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A splitElement is an element whose inputs only pick a group of its tuples, and a stretch of that in some order. In
//
//	#count { J : score(G,I,S), score(G,J,T), T > S, J != I }
//
// the inner goal is score(G,J,T), with the key G, and the outer one is score(G,I,S).
// The tuples are sorted by T, which has the limit S, and the test of J is the exclusion.
type splitElement struct {
	clause       *plan.Clause
	inner, outer []plan.Goal
	// isInner marks the local variables of the inner goals, and innerKnows those and the keys.
	isInner, innerKnows core.Bindings
	keys                []core.Expr
	// identity holds the inner variables of the tuple. They tell the tuples of a call apart.
	identity []core.Expr

	sortedBy *core.Expr
	// The sorted term stands in each of comparisons to the bound in its place.
	comparisons []term.Comparison
	bounds      []core.Expr
	// exclusion is the position of a test by != of a variable of the identity with excluded, if that is set.
	exclusion int
	excluded  *core.Expr
}

// split returns nil for an element that is not of that form.
func split(clause *plan.Clause) *splitElement {
	s := &splitElement{clause: clause, isInner: innerVariables(clause)}
	s.innerKnows = slices.Clone(s.isInner)
	for _, g := range clause.Goals {
		if g.Generates() && s.isInner.Touches(g.Args) {
			s.innerKnows.Bind(g.Args)
		}
	}
	s.keys = slices.DeleteFunc(slices.Clone(clause.Inputs()), func(e core.Expr) bool { return !s.innerKnows[e.Var] })
	core.EachVar(tupleOf(clause), func(e *core.Expr) {
		if s.isInner[e.Var] && !slices.ContainsFunc(s.identity, isSameAs(e)) {
			s.identity = append(s.identity, *e)
		}
	})
	for i, g := range clause.Goals {
		switch {
		case !s.isInner.Touches(g.Args):
			s.outer = append(s.outer, g)
		case s.innerKnows.KnowsAll(g.Args):
			s.inner = append(s.inner, g)
		case !s.addLink(i, 0) && !s.addLink(i, 1):
			return nil
		}
	}
	// If all inputs are keys, no two calls share a group.
	if len(s.keys) == len(clause.Inputs()) {
		return nil
	}
	return s
}

// addLink takes the goal at a position for a limit or for the exclusion, with its inner term on one side, if it can.
func (s *splitElement) addLink(position, side int) bool {
	g := s.clause.Goals[position]
	if !isLink(g) || !s.innerKnows.Knows(&g.Args[side]) || s.isInner.Touches(g.Args[1-side:][:1]) {
		return false
	}
	inner, outer := &g.Args[side], &g.Args[1-side]
	if g.Comparison == term.NotEqual {
		if s.excluded != nil || !slices.ContainsFunc(s.identity, isSameAs(inner)) {
			return false
		}
		s.exclusion = position
		s.excluded = outer
		return true
	}
	if s.sortedBy != nil && !s.sortedBy.Same(inner) {
		return false
	}
	s.sortedBy = inner
	comparison := g.Comparison
	if side == 1 {
		comparison = comparison.Flip()
	}
	s.comparisons = append(s.comparisons, comparison)
	s.bounds = append(s.bounds, *outer)
	return true
}

func isLink(g plan.Goal) bool { return g.Kind == core.Compare && !g.IsEquation() }

// innerVariables marks the local variables that are tied to the tuple, or to no input.
// A goal other than a link ties its local variables to each other.
func innerVariables(clause *plan.Clause) core.Bindings {
	variables := len(clause.Rule.Vars)
	isInput := make(core.Bindings, variables)
	isInput.Bind(clause.Inputs())
	ofTuple := make(core.Bindings, variables)
	ofTuple.Bind(tupleOf(clause))
	ofInputs := make(core.Bindings, variables)
	ofAtoms := make(core.Bindings, variables)
	for _, g := range clause.Goals {
		if !isLink(g) && isInput.Touches(g.Args) {
			ofInputs.Bind(g.Args)
		}
		if g.Generates() {
			ofAtoms.Bind(g.Args)
		}
	}
	for _, marked := range []core.Bindings{ofTuple, ofInputs, ofAtoms} {
		spreadByTies(marked, clause.Goals, isInput)
	}
	for v := range ofTuple {
		ofTuple[v] = ofTuple[v] || ofAtoms[v] && !ofInputs[v]
	}
	if slices.Contains(ofTuple, true) {
		return ofTuple
	}
	// With no such variable, the inputs in the atoms are keys.
	return ofAtoms
}

// spreadByTies marks the local variables that are tied to marked ones, and unmarks the inputs.
func spreadByTies(marked core.Bindings, goals []plan.Goal, isInput core.Bindings) {
	for v := range marked {
		marked[v] = marked[v] && !isInput[v]
	}
	for grew := true; grew; {
		grew = false
		for _, g := range goals {
			if isLink(g) || !marked.Touches(g.Args) {
				continue
			}
			g.EachVar(func(e *core.Expr) {
				if !marked[e.Var] && !isInput[e.Var] {
					marked[e.Var] = true
					grew = true
				}
			})
		}
	}
}

// canEvaluate reports whether the goals of a clause, in some order, give values to each other and to its head.
func canEvaluate(clause *plan.Clause) bool {
	bound := make(core.Bindings, len(clause.Rule.Vars))
	bound.Bind(clause.Inputs())
	_, left := plan.Evaluable(clause.Goals, bound)
	return len(left) == 0 && bound.KnowsAll(clause.Rule.Head[0].Args)
}
