package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/plan"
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
	if bounded && !slices.ContainsFunc(loop, func(s *edge) bool { return len(results(s.from)) > 0 }) {
		return plan.Proof{Reasons: []string{neverLarger}}
	}
	proof := a.Prove(loopFlows(loop, bounded))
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

// results returns the arguments that tell the answers of a loop apart. A path does not: see core.KeepRanked.
func results(p *plan.Procedure) []int {
	outputs := p.Pattern.Positions(false)
	if p.Pred.Search.Keep.HasPath() {
		return outputs[:len(outputs)-1]
	}
	return outputs
}

// loopFlows describes how the calls and answers of a loop lead to more of them.
func loopFlows(loop []*edge, callsAreBounded bool) []*ranking.Flow {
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
				ranking.NewNode(p.Pred, results(p)),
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
