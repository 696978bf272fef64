package analysis

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// A Membership is the result of taking a whole program for its FP2 part.
type Membership struct {
	// Procedures holds the safe ones of the user's predicates.
	Procedures []*plan.Procedure
	Obstacles  []string

	seen map[*plan.Procedure]bool
}

// TestMembership puts every component on demand.
func TestMembership(j *job.Job, program *core.Program) *Membership {
	a := New(j, ranking.NewProver(program))
	a.treatments = plan.Treatments{}
	a.procedures = map[call]*plan.Procedure{}
	for _, c := range program.Components {
		// The table of the queries' arguments stays stored, so that it gives them to the calls.
		a.treatments[c] = plan.Treatment{OnDemand: len(c.Rules) > 0}
	}
	m := &Membership{seen: map[*plan.Procedure]bool{}}
	for _, c := range program.Components {
		if len(c.Preds) == 0 {
			m.object(fmt.Sprintf("there is a constraint on line %d", j.Log.Place(c.Rules[0].Span).Line))
			continue
		}
		if hazard := a.Hazard(c, true); hazard != nil {
			m.object(hazard.Pred.Name + " must be grounded whole, as " + hazard.Why)
		}
		for _, pred := range c.Preds {
			switch {
			case pred.Role == core.Show:
				m.add(a.CallPattern(pred, plan.Uniform(plan.Free, pred.Arity)))
			case pred.Role == core.User && !pred.Library && !program.HasQuery && len(pred.Rules) > 0:
				m.add(a.CallPattern(pred, plan.Uniform(plan.Known, pred.Arity)))
			}
		}
	}
	return m
}

func (m *Membership) object(obstacle string) {
	if !slices.Contains(m.Obstacles, obstacle) {
		m.Obstacles = append(m.Obstacles, obstacle)
	}
}

// add adds a procedure and all that it calls.
func (m *Membership) add(first *plan.Procedure) {
	for queue := []*plan.Procedure{first}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if p == nil || m.seen[p] {
			continue
		}
		m.seen[p] = true
		switch {
		case p.Unbound != nil && p.Unbound.Variable == nil:
			queue = append(queue, p.Unbound.Call.Callee)
		case p.Unbound != nil:
			m.object(p.Pred.Name + " is not call-safe with " + p.Pattern.Describe())
		case p.Pred.Role == core.User:
			m.Procedures = append(m.Procedures, p)
		}
		if failure := p.Proof.Failure; failure != nil {
			m.object(failure.Pred.Name + " has no recursion pattern: " + failure.Text)
		}
		for _, clause := range p.Clauses {
			for _, goal := range clause.Goals {
				queue = append(queue, goal.Callee)
			}
		}
	}
}
