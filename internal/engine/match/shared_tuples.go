package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxComparedElements bounds the elements that are compared in pairs, as each pair may take a pass over its rows.
const maxComparedElements = 4

// mayShareTuples reports false if no two elements have the same tuple for any inputs. Where their
// constants do not show that, the facts may: those of a rank that breaks ties, as in
//
//	#count { J : score(J,T), T > S; J : score(J,S), J < I }
//
// share none if each J has one score.
func (env *Environment) mayShareTuples(clauses []*plan.Clause) bool {
	for i, clause := range clauses {
		for _, other := range clauses[:i] {
			if !core.MayUnify(env.Terms.Store, tupleOf(clause), tupleOf(other)) {
				continue
			}
			if len(clauses) > maxComparedElements {
				return true
			}
			if shared := env.listRows(intersection(clause, other)); shared == nil || shared.Len() > 0 {
				return true
			}
		}
	}
	return false
}

// intersection returns a clause without inputs that has a match if two elements can have the same head.
// It leaves out arithmetic and the tests that need inputs, which can only add matches.
func intersection(first, second *plan.Clause) *plan.Clause {
	rename := func(v core.Var) core.Var { return core.Var(len(first.Rule.Vars)) + v }
	goals := slices.Clone(first.Goals)
	for _, g := range second.Goals {
		goals = append(goals, g.Renamed(rename))
	}
	for i, e := range core.Rename(second.Rule.Head[0].Args, rename) {
		sides := core.Atom{Args: []core.Expr{first.Rule.Head[0].Args[i], e}}
		equation := &core.Literal{Kind: core.Compare, Comparison: term.Equal, Atom: sides}
		goals = append(goals, plan.Goal{Literal: equation})
	}
	rule := *first.Rule
	rule.Vars = slices.Concat(first.Rule.Vars, second.Rule.Vars)
	goals, _ = plan.Evaluable(slices.DeleteFunc(goals, plan.Goal.Computes), make(core.Bindings, len(rule.Vars)))
	found := core.Atom{Pred: first.Rule.Head[0].Pred, Args: []core.Expr{core.Const(term.SmallInt(0))}}
	return plan.NewClause(&rule, core.Derive, []core.Atom{found}, goals)
}
