package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// proveLoop is the method for a cycle of calls on which nothing shrinks. Calls
// are tabled, so such a cycle ends if it makes finitely many different calls
// and they have finitely many answers.
//
// The paper's case is that all arguments are known and almost never larger.
// Otherwise, the calls and the answers are two relations that grow bottom-up,
// and an argument ranking must bound them.
func (a *Analysis) proveLoop(loop []*edge) plan.Proof {
	bounded := !slices.ContainsFunc(loop, func(s *edge) bool {
		callee := s.to.Pattern.Inputs(s.goal.Args)
		head := s.from.Pattern.Inputs(s.head())
		return !AlmostNeverLarger(a.norms.Of(TermSize, callee...), a.norms.Of(TermSize, head...))
	})
	const tabled = "a repeated call is answered from the table, and "
	const neverLarger = tabled + "the known arguments are almost never larger"
	if bounded && !slices.ContainsFunc(loop, func(s *edge) bool { return len(a.results(s.from)) > 0 }) {
		return plan.Proof{Reasons: []string{neverLarger}}
	}
	proof := a.Prove(a.loopFlows(loop, bounded))
	switch {
	case proof.Failure != nil:
		proof.Failure.Text = "no argument is shown to shrink, and " + proof.Failure.Text
		proof.Failure.Cycle = slices.Compact(proof.Failure.Cycle)
	case bounded:
		proof.Reasons = append([]string{neverLarger}, proof.Reasons...)
	default:
		proof.Reasons[0] = tabled + proof.Reasons[0]
	}
	return proof
}

// results returns the arguments of which the answers of a loop must be shown to have finitely many values.
func (a *Analysis) results(p *plan.Procedure) []int {
	outputs := p.Pattern.Positions(false)
	switch keep := p.Pred.Search.Keep; {
	case keep == core.KeepFirst || keep == core.KeepRankedStrictly:
		return nil // the run ends if such a call lies on a loop
	case keep.HasPath():
		return outputs[:len(outputs)-1] // in a loop, a path tells no answers apart
	case keep == core.KeepLeast && a.endsInNatural(p):
		return outputs[:len(outputs)-1] // only a smaller value counts as an answer, and those run out
	}
	return outputs
}

// endsInNatural reports whether the last argument of every answer is an integer, and not negative.
func (a *Analysis) endsInNatural(p *plan.Procedure) bool {
	return !slices.ContainsFunc(p.Clauses, func(clause *plan.Clause) bool {
		sorts := a.Sorts.Variables(clause.Rule, plan.Literals(clause.Goals), clause.Pattern)
		return sorts.Of(&clause.Rule.Head[0].Args[p.Pred.Arity-1]) > integers.Natural
	})
}

// loopFlows describes how the calls and answers of a loop lead to more of them.
func (a *Analysis) loopFlows(loop []*edge, callsAreBounded bool) []*ranking.Flow {
	type nodes struct{ calls, answers *ranking.Node }
	type place struct {
		clause *plan.Clause
		goal   int
	}
	var members []*plan.Procedure
	of := map[*plan.Procedure]nodes{}
	inLoop := map[place]bool{}
	for _, s := range loop {
		inLoop[place{s.clause, s.given}] = true
		if p := s.from; of[p].calls == nil {
			members = append(members, p)
			of[p] = nodes{
				ranking.NewNode(p.Pred, p.Pattern.Positions(true)),
				ranking.NewNode(p.Pred, a.results(p)),
			}
			of[p].calls.Assume(callsAreBounded)
			of[p].answers.Assume(p.Finite)
		}
	}
	var flows []*ranking.Flow
	for _, p := range members {
		for _, clause := range p.Clauses {
			head := clause.Rule.Head[0].Args
			flowTo := func(given int, target *ranking.Use) {
				uses := []*ranking.Use{of[p].calls.Use(head, nil)}
				flow := &ranking.Flow{Clause: clause, Given: given, Head: target, Uses: uses}
				for i, goal := range clause.Goals[:given] {
					if inLoop[place{clause, i}] && goal.Generates() {
						flow.Uses = append(flow.Uses, of[goal.Callee].answers.Use(goal.Args, goal.Literal))
					}
				}
				flows = append(flows, flow)
			}
			for i, goal := range clause.Goals {
				if inLoop[place{clause, i}] {
					flowTo(i, of[goal.Callee].calls.Use(goal.Args, nil))
				}
			}
			flowTo(len(clause.Goals), of[p].answers.Use(head, nil))
		}
	}
	return flows
}
