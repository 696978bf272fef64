// Package rounds solves a program whose largest constraints are lazy. In a round, the solver proposes
// candidates, and the grounder adds the instances that they break. One that breaks none is an answer set.
package rounds

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

const (
	// mostRecorded bounds the bytes of a program that is kept for a restart, and recordShare their part of the memory
	// limit. Beside a program of ten million rules, few constraints are large enough to be lazy.
	mostRecorded, recordShare = 256 << 20, 8
	// Of a round's candidates, the first are kept, which are the likeliest to be
	// answer sets, and the last, which have the least costs.
	firstKept, mostKept = 2, 32
	// lastChecked is how many of the last are checked while the search goes on.
	lastChecked = 8
)

// errGivenUp ends the rounds, so that the rest is grounded.
var errGivenUp = errors.New("the rounds take longer than grounding would")

// A search is the rounds of one session.
type search struct {
	*session.Session
	lazy job.LazyGrounder
	each func(solver.Answer)
	// grounding is how long that took, shrinking included, before the rounds.
	grounding time.Duration
	// began is when the rounds did, and interrupt ends their solver.
	began     time.Time
	interrupt context.CancelCauseFunc
	ceiling   ceiling
	progress
}

// Solve grounds a session's program, which is not incremental, and solves it as solver.Solver does.
func Solve(run *session.Session, mode solver.Mode, each func(solver.Answer)) (solver.Result, error) {
	began := time.Now()
	lazy, err := ground(run, mode)
	if err != nil {
		return solver.Result{}, err
	}
	if lazy == nil {
		run.Solver.DropRecord()
		if err := run.Settle(); err != nil {
			return solver.Result{}, err
		}
		return run.Solver.Solve(nil, each)
	}
	s := &search{Session: run, lazy: lazy, each: each, progress: progress{mode: mode, listed: map[look]int{}}}
	waited, _ := run.Job.Meter.Solver.Load().Read()
	s.grounding = time.Since(began) - waited
	result, err := s.inRounds()
	if errors.Is(err, errGivenUp) {
		return s.inFull()
	}
	if err != nil {
		return s.stoppedBy(err)
	}
	return result, s.Settle()
}

// ground returns nil if it has grounded all of the program.
func ground(run *session.Session, mode solver.Mode) (job.LazyGrounder, error) {
	grounder := run.Open(run.Solver)
	// A choice on demand exists only if an instance calls it, so the number of answer sets would depend on the rounds.
	countsChoices := mode == solver.Models && run.Solver.Wanted() != 1 && run.Plan.MayChooseOnDemand()
	if run.Job.Lazy == config.LazyNever || !run.Solver.AllowsRounds() || countsChoices {
		return nil, grounder.Ground()
	}
	most := int64(mostRecorded)
	if limit := run.Job.Limits.Memory; limit > 0 {
		most = min(most, limit/recordShare)
	}
	run.Solver.Record(most)
	lazy, err := grounder.GroundLazily()
	switch {
	case lazy == nil:
		return nil, err
	case !run.Solver.HasRecord():
		return nil, lazy.GroundRest()
	}
	return lazy, run.Job.Log.Flush()
}

// inRounds finds one answer set after another, until the question is settled.
func (s *search) inRounds() (solver.Result, error) {
	s.began = time.Now()
	ctx, interrupt := context.WithCancelCause(s.Job.Context())
	defer interrupt(context.Canceled)
	s.interrupt = interrupt
	if err := s.Solver.RestartForRounds(ctx); err != nil {
		return solver.Result{}, err
	}
	goal := s.newGoal()
	if err := s.Solver.OffRecord(func(emit.Sink) error { return s.watch(goal.watched()) }); err != nil {
		return solver.Result{}, err
	}
	for {
		answer, more, err := s.next()
		if err != nil || answer == nil {
			return s.result(false), err
		}
		s.count++
		s.least = answer.Costs
		s.best = nil
		if goesOn, err := goal.take(*answer, more); err != nil || !goesOn {
			return s.result(more && s.mode == solver.Models), err
		}
		if s.count >= mostFound && s.Job.Lazy == config.LazyAlways {
			return solver.Result{}, errGivenUp
		}
	}
}

func (s *search) watch(atoms []emit.Atom) error {
	for _, atom := range atoms {
		if err := s.Solver.Watch(atom); err != nil {
			return err
		}
	}
	return nil
}

// next runs rounds until it has an optimal answer set, or knows that none is left. More says that others may be.
func (s *search) next() (answer *solver.Answer, more bool, err error) {
	for {
		began := time.Now()
		candidates, result, err := s.call()
		switch {
		case err != nil:
			return nil, false, err
		case !result.Satisfiable && s.ceiling.assumed != nil && s.count == 0:
			s.ceiling = ceiling{} // the least costs have risen
			continue
		case !result.Satisfiable:
			return nil, false, nil
		}
		// What is left out can only rule answer sets out, so none costs less than the best candidate.
		bound := candidates[len(candidates)-1].Costs
		if s.count > 0 && slices.Compare(bound, s.least) > 0 {
			return nil, false, nil
		}
		if err := s.check(candidates, bound); err != nil {
			return nil, false, err
		}
		// Under -W error, a note from this round must keep its answer set from being given.
		if err := cmp.Or(s.lazy.EndRound(time.Since(began)), s.Job.Log.Flush()); err != nil {
			return nil, false, err
		}
		if s.hasReached(bound) {
			// The solver finishes a search for the least costs without looking for others that have them.
			return s.best, result.More || bound != nil, s.setCeiling(bound)
		}
		if err := s.setCeiling(bound); err != nil {
			return nil, false, err
		}
	}
}

func (s *search) timeLeft() time.Duration { return s.lazy.Patience() - time.Since(s.began) }

// call runs the solver once, and returns the candidates that are kept.
func (s *search) call() (candidates []solver.Answer, result solver.Result, err error) {
	left := s.timeLeft()
	if left <= 0 {
		return nil, result, errGivenUp
	}
	s.Job.Meter.Round.Add(1)
	// Without the lazy constraints, one call can take far longer than the whole program would.
	watchdog := time.AfterFunc(left, func() { s.interrupt(errGivenUp) })
	result, err = s.Solver.Solve(s.ceiling.assumed, func(a solver.Answer) {
		if len(candidates) == mostKept {
			candidates = slices.Delete(candidates, firstKept, firstKept+1)
		}
		candidates = append(candidates, a)
	})
	switch inTime := watchdog.Stop(); {
	case !inTime && s.Job.Context().Err() == nil:
		return nil, result, errGivenUp
	case err != nil:
		s.salvage(candidates)
	}
	return candidates, result, err
}

// check tries the cheapest candidates first. The others add instances too, and one may be the best answer set so far.
func (s *search) check(candidates []solver.Answer, bound []int64) error {
	for i, candidate := range slices.Backward(candidates) {
		isWanted := i >= len(candidates)-lastChecked || i < firstKept && s.best == nil
		if !isWanted || s.hasReached(bound) {
			continue
		}
		switch finding, err := s.lazy.Check(candidate.True, s.timeLeft()); {
		case err != nil:
			return err
		case finding == job.TakesTooLong:
			return errGivenUp
		case finding == job.BreaksNothing:
			s.consider(candidate)
		}
	}
	return nil
}
