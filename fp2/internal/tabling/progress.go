package tabling

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/term"
)

// TakeSolved returns how many calls have been solved since it was last called.
func (s *Solver) TakeSolved() (count int64) {
	count, s.solved = s.solved, 0
	return count
}

// Budget returns the budget of the call being solved, or nil.
func (s *Solver) Budget() *job.Budget {
	if len(s.tasks) == 0 {
		return nil
	}
	return s.goals[s.tasks[len(s.tasks)-1].goal].budget
}

// Position returns the rule of the program that the solver is in, if it is in
// one, and a few of the calls that led there, the earliest first.
func (s *Solver) Position(samples int) (rule *core.Rule, calls []string) {
	for _, t := range slices.Backward(s.tasks) {
		if plan := t.frame.Plan; plan != nil && s.goals[t.goal].procedure.Pred.Role == core.User && !s.goals[t.goal].procedure.Pred.Library {
			rule = plan.Clause.Rule
			break
		}
	}
	if rule == nil || samples == 0 {
		return rule, nil
	}
	unknown := s.machine.Terms.Symbol("_")
	var matching []*goal
	for i := range s.goals {
		if g := &s.goals[i]; g.procedure.Pred == rule.Head[0].Pred {
			matching = append(matching, g)
		}
	}
	if len(matching) > samples {
		matching = append(matching[:samples-1], matching[len(matching)-1])
	}
	for _, g := range matching {
		args := s.interleave(g, slices.Repeat([]term.Term{unknown}, g.procedure.outputs))
		calls = append(calls, s.env.Terms.BriefAtom(g.procedure.Pred.Functor, args))
	}
	return rule, calls
}
