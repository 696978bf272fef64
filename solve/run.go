package solve

import (
	"cmp"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/internal/rounds"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// A run is the state of one call of Run.
type run struct {
	mode      Mode
	each      func(Answer) error
	questions *questions
	// latest is the result of the latest step that the solver has taken up, and step its number.
	latest solver.Result
	step   *int32
}

func (r *run) solve(s *session.Session) (err error) {
	if s.Steps == nil {
		r.latest, err = rounds.Solve(s, solver.Mode(r.mode), r.pass)
		return err
	}
	return s.EachStep(s.Solver, func() (solver.Result, error) {
		earlier := r.step
		r.step = new(s.Step)
		r.latest, err = s.Solver.Solve(nil, r.pass)
		if r.latest.Final {
			r.step = cmp.Or(earlier, r.step)
		}
		return r.latest, err
	})
}

// pass hands an answer set to the caller.
func (r *run) pass(found solver.Answer) {
	answer := r.answer(found)
	r.questions.remember(answer.Verdicts)
	if r.each != nil {
		diag.Check(r.each(answer))
	}
}

func (r *run) answer(found solver.Answer) Answer {
	atoms, verdicts := r.questions.split(found.Atoms)
	answer := Answer{Atoms: atoms, Costs: found.Costs, Step: r.step, Verdicts: verdicts}
	// The values that come with consequences are only those of the latest answer set.
	if found.Values != nil && r.mode == Models {
		answer.Values = make([]Value, len(found.Values))
		for i, value := range found.Values {
			answer.Values[i] = Value(value)
		}
	}
	return answer
}

func (r *run) result(isComplete bool) Result {
	found := r.latest
	result := Result{
		Satisfiable: found.Satisfiable, Optimal: found.Optimal, MayImprove: found.MayImprove,
		More: found.More, Bounded: found.Bounded, Step: r.step, Verdicts: r.questions.inSome(isComplete),
	}
	if found.Consequences != nil {
		result.Consequences = new(r.answer(*found.Consequences))
		result.Verdicts = result.Consequences.Verdicts
		if !isComplete {
			unsettle(result.Verdicts, r.mode)
		}
	}
	return result
}
