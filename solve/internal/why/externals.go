package why

import (
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// selectsExternals reports whether a stored atom stands in the condition of an #external.
// There it only has to be possible, whatever the answer set says of it.
func selectsExternals(clause *plan.Clause, g plan.Goal) bool {
	head := clause.Rule.Head
	return g.Pred.Role == core.User && len(head) == 1 && head[0].Pred.Role == core.External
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
