package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// selectsExternals reports whether a goal is a stored atom in the condition of an #external.
// That only has to be possible, whatever the answer set says of it.
func selectsExternals(clause *plan.Clause, g plan.Goal) bool {
	head := clause.Rule.Head
	isStored := g.Kind == core.Holds && g.Callee == nil && g.Pred.Role == core.User
	return isStored && len(head) == 1 && head[0].Pred.Role == core.External
}

// possibleWays is ways for such a goal.
func (m *model) possibleWays(g plan.Goal, v values) (ways []values) {
	args := m.all(g.Args, v)
	if g.Sign == core.Not {
		if number, isPossible := m.numbers[atom{g.Pred, args}.key()]; isPossible && number.atom == 0 {
			return nil // it is a fact
		}
		return []values{v}
	}
	for _, row := range m.possible[g.Pred].matching(args) {
		if next := slices.Clone(v); m.matchAll(g.Args, row, next) {
			ways = append(ways, next)
		}
	}
	return ways
}

// declaration is given an instance of the one rule that all #external statements of a predicate share.
// It returns the instance of the statement behind that.
func (in instance) declaration() instance {
	declaring, found := in.model.reasonFor(in.reading(in.clause.Goals[0]).atom())
	if !found || declaring.clause == nil {
		return in
	}
	return declaring
}

// external explains a true external. Its condition is no reason for that, so nothing stands below it.
func (e *explainer) external(shared instance, a atom) *explanation.Claim {
	declaration := shared.declaration()
	claim := e.newClaim(e.spell(a), true, explanation.External, declaration.clause.Rule.Span)
	claim.Detail = e.statement(declaration)
	return claim
}
