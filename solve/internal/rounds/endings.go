package rounds

import (
	"cmp"
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/solver"
)

// This file has the ways in which rounds end before the question is settled.

// grace is how long the candidates of a stopped search may be checked.
const grace = time.Second

// salvage looks for an answer set among the candidates of a call that was stopped.
func (s *search) salvage(candidates []solver.Answer) {
	defer s.Job.Reprieve(grace)()
	for _, candidate := range slices.Backward(candidates) {
		isAnswerSet, err := s.lazy.IsAnswerSet(candidate.True)
		if isAnswerSet {
			s.consider(candidate)
		}
		if isAnswerSet || err != nil {
			return
		}
	}
}

// inFull grounds the rest, for a solver that searches as if nothing had been lazy.
func (s *search) inFull() (solver.Result, error) {
	if err := s.groundRest(); err != nil {
		return s.stoppedBy(err)
	}
	if err := s.Settle(); err != nil {
		return s.stoppedBy(err)
	}
	if len(s.listed) > 0 {
		return s.listRest()
	}
	result, err := s.Solver.Solve(nil, func(a solver.Answer) {
		// After a stop, the rounds may have got further.
		if s.best != nil && slices.Compare(s.best.Costs, a.Costs) < 0 {
			a = *s.best
		}
		s.each(a)
	})
	if hasLess := !result.Satisfiable || s.consequences != nil && result.Consequences == nil; err != nil && hasLess {
		return s.stoppedBy(err)
	}
	return result, err
}

// listRest passes on what the new solver lists, less what the rounds have. Of
// several answer sets that look alike, it does not matter which are skipped.
func (s *search) listRest() (solver.Result, error) {
	hasSurplus := false
	result, err := s.Solver.Solve(nil, func(a solver.Answer) {
		switch look := lookOf(a); {
		case !slices.Equal(a.Costs, s.least): // it was stopped on its way to the optimum
		case s.listed[look] > 0:
			s.listed[look]--
		case s.count == s.Solver.Wanted():
			hasSurplus = true
		default:
			s.count++
			s.each(a)
		}
	})
	return s.result(result.More || hasSurplus), err
}

// groundRest gives a new solver the whole program. How long a search takes depends wildly on the order
// of its input, so only the very input of --lazy=never keeps it from losing much.
// That is worth grounding again, if the first time was quick.
func (s *search) groundRest() error {
	if s.grounding > s.lazy.Patience() {
		if err := s.Solver.RestartForRest(s.Job.Context()); err != nil {
			return err
		}
		return s.lazy.GroundRest()
	}
	s.Job.Meter.MarkAllInFull()
	grounder, err := s.StartOver()
	if err != nil {
		return err
	}
	return grounder.Ground()
}

// stoppedBy passes on what the rounds have found, if the error is that of a stop.
func (s *search) stoppedBy(err error) (solver.Result, error) {
	if diag.Classify(err) != diag.LimitReached && s.Job.Context().Err() == nil {
		return solver.Result{}, err
	}
	result := s.result(true)
	if s.count > 0 || s.best == nil {
		return result, err
	}
	result.Satisfiable = true
	result.MayImprove = s.best.Costs != nil
	switch {
	case s.mode == solver.Models:
		err = cmp.Or(diag.Guard(func() { s.each(*s.best) }), err)
	case s.best.Costs == nil:
		result.Consequences = s.best
	}
	return result, err
}
