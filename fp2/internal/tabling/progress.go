package tabling

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// TakeSolved returns how many calls have been solved since it was last called.
func (s *Evaluator) TakeSolved() (count int64) {
	count = s.solved
	s.solved = 0
	return count
}

// Budget returns the budget of the call being solved, or nil.
func (s *Evaluator) Budget() *job.Budget {
	if len(s.tasks) == 0 {
		return nil
	}
	return s.subgoals[s.tasks[len(s.tasks)-1].subgoal].budget
}

// Position returns the rule of the program that the evaluator is in, if it is in
// one, and a few of the calls that led there, the earliest first.
func (s *Evaluator) Position(samples int) (rule *core.Rule, calls []string) {
	for _, t := range slices.Backward(s.tasks) {
		if t.frame.Join == nil {
			continue
		}
		if pred := s.subgoals[t.subgoal].procedure.Pred; pred.Role == core.User && !pred.Library {
			rule = t.frame.Join.Clause.Rule
			break
		}
	}
	if rule == nil || samples == 0 {
		return rule, nil
	}
	unknown := s.machine.Terms.Symbol("_")
	var matching []*subgoal
	for i := range s.subgoals {
		if g := &s.subgoals[i]; g.procedure.Pred == rule.Head[0].Pred {
			matching = append(matching, g)
		}
	}
	if len(matching) > samples {
		matching = append(matching[:samples-1], matching[len(matching)-1])
	}
	for _, g := range matching {
		args := s.interleave(g, slices.Repeat([]term.Term{unknown}, g.procedure.outputs))
		f, args, _ := s.env.Terms.Split(g.procedure.Pred.Spelled(s.machine.Terms, args))
		calls = append(calls, s.env.Terms.BriefAtom(f, args))
	}
	return rule, calls
}
