// Package session gives a loop what it runs over: one grounder and one solver, for one plan.
package session

import (
	"cmp"
	"context"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/solver"
)

// A Session is a run of a plan with a solver.
type Session struct {
	Job    *job.Job
	Solver *solver.Solver
	Plan   job.Planned
	// Steps is nil unless the program is incremental.
	Steps *core.Steps
	// Step is the one that has been grounded last.
	Step int32

	grounder job.Grounder
}

// Planned opens a plan.
func Planned(p *compose.Plan) job.Planned { return job.UnwrapPlan((*job.Plan)(p)) }

// Run starts a solver for a loop. That solver is gone when it returns, whatever happens.
func Run(ctx context.Context, p *compose.Plan, request solver.Request, loop func(*Session) error) error {
	planned := Planned(p)
	if refusal := planned.Refusal(); refusal != nil {
		return refusal
	}
	setup, rules := job.Unwrap(planned.Program())
	defer setup.Release()
	return setup.Run(ctx, "ground", func(j *job.Job) error {
		waiting := &job.Stopwatch{}
		started, err := solver.Start(j.Context(), request, waiting)
		if err != nil {
			return err
		}
		j.Meter.Solver.Store(waiting)
		s := &Session{Job: j, Solver: started, Steps: rules.Steps, Plan: planned}
		defer s.end()
		return s.explain(loop(s))
	})
}

func (s *Session) end() {
	if s.grounder != nil {
		_ = s.grounder.Close() // it can only fail for a job that has been stopped
	}
	s.Solver.Stop()
}

// explain takes the blame off the rule that was being written when the solver quit by itself.
func (s *Session) explain(err error) error {
	if err == nil || s.Job.Context().Err() != nil {
		return err
	}
	return cmp.Or(s.Solver.Failure(), err)
}

// Open returns the session's grounder. The sink is the solver, or passes statements on to that.
func (s *Session) Open(sink emit.Sink) job.Grounder {
	s.grounder = s.Plan.NewGrounder(s.Job, sink)
	return s.grounder
}

// StartOver replaces the solver and the grounder by ones that have seen nothing, and returns the grounder.
func (s *Session) StartOver() (job.Grounder, error) {
	if err := cmp.Or(s.grounder.Close(), s.Solver.RestartEmpty(s.Job.Context())); err != nil {
		return nil, err
	}
	s.Job.Meter.Atoms.Store(0)
	return s.Open(s.Solver), nil
}

// EachStep grounds one step after another, for as long as the verdicts of solve ask for more.
// A program that is not incremental has one step.
func (s *Session) EachStep(sink emit.Sink, solve func() (solver.Result, error)) error {
	grounder := s.Open(sink)
	for s.Step = 0; ; s.Step++ {
		if err := grounder.Ground(); err != nil {
			return err
		}
		if err := s.Settle(); err != nil {
			return err
		}
		result, err := solve()
		if err != nil || s.Steps == nil || result.Final || !s.Steps.GoesOn(s.Step+1, result.Satisfiable) {
			return err
		}
	}
}

// Settle gives the notes on what has been grounded. Under -W error, one of them must keep the solver from starting.
// Unless a step may follow, it also frees the grounder, whose memory the solver may need.
func (s *Session) Settle() error {
	if s.Steps == nil {
		if err := s.grounder.Close(); err != nil {
			return err
		}
	}
	return s.Job.Log.Flush()
}
