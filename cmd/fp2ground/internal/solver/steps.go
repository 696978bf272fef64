package solver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// stepping is the sink of an incremental program. It implements job.StepSolver.
type stepping struct {
	*numbering
	process *process
	report  *report
	steps   int
	opening *stepOpening
	// latest is the result of the latest step.
	latest Result
	// unfinished says that the solver has given that step up, at one of its limits.
	unfinished bool
}

// SolveSteps is Solve for an incremental program. One solver takes all steps, and keeps what it has learned.
// The result is that of the last step, or of the one that was stopped.
func SolveSteps(ctx context.Context, request Request, ground func(emit.Sink) error) (Result, error) {
	search, err := newSearch(request, manyCalls)
	if err != nil {
		return Result{}, err
	}
	p, err := start(ctx, request.Path, search.arguments())
	if err != nil {
		return Result{}, err
	}
	defer p.kill()
	s := &stepping{numbering: newNumbering(request), process: p}
	s.report = newReport(p.output, search, request.Each, s.numbering)
	s.beginStep()
	err = ground(s)
	mayHaveQuit := err != nil && ctx.Err() == nil && mayBeSolversFault(err)
	if !mayHaveQuit {
		// The solver cannot be told that no step follows. It has said all that there is to say.
		p.kill()
	}
	defer time.AfterFunc(patience, p.kill).Stop()
	switch status := p.wait(); {
	case err == nil:
		return s.latest, nil
	case ctx.Err() != nil:
		return s.report.stoppedBy(context.Cause(ctx))
	case s.unfinished:
		// The grounder has blamed its latest rule, which is not at fault.
		return s.report.stoppedBy(errUnfinished)
	case diag.Classify(err) == diag.LimitReached:
		return s.report.stoppedBy(err)
	case !mayHaveQuit:
	case p.wasStopped(status):
		return s.report.stoppedBy(errUnfinished)
	case status == unsatisfiable:
		// It takes no more steps after a conflict that none could resolve.
		return Result{Bounded: search.hasBound()}, nil
	case p.complaint() != "":
		return Result{}, p.failure(p.complaint())
	}
	return Result{}, err
}

func (s *stepping) beginStep() {
	s.opening = &stepOpening{to: s.process.input}
	if s.steps == 0 {
		s.opening.header = "asp 1 0 0 incremental\n"
	}
	s.Sink = aspif.New(s.opening)
}

// padding is a comment that makes the solver start on a step. It reads blocks of
// 4096 bytes, and first looks whether anything follows.
var padding = "10 " + strings.Repeat(".", 2*4096) + "\n"

func (s *stepping) SolveStep() (satisfiable bool, err error) {
	if err := s.Sink.Close(); err != nil {
		return false, err
	}
	if _, err := io.WriteString(s.process.input, padding); err != nil {
		return false, err
	}
	var malformed error
	if err := diag.Guard(func() { malformed = s.report.readStep(s.steps == 0) }); err != nil {
		return false, err
	}
	if malformed != nil {
		return false, fmt.Errorf("the solver gave no verdict on step %d: %w", s.steps, malformed)
	}
	s.steps++
	s.beginStep()
	s.latest, err = s.process.conclude(s.report, s.report.status(), nil)
	if err != nil {
		s.unfinished = errors.Is(err, errUnfinished)
		return false, err
	}
	// If the next step is stopped, what this one has found must not pass for its findings.
	s.report.findings = findings{}
	return s.latest.Satisfiable, nil
}

// Close has nothing to write, as each step has been closed.
func (s *stepping) Close() error { return nil }

// stepOpening replaces the header with which each step's aspif starts.
type stepOpening struct {
	to     io.Writer
	header string
	passed bool
	// assumptions is a line to write before the rest of the step.
	assumptions []byte
}

// Write is given whole lines.
func (o *stepOpening) Write(data []byte) (int, error) {
	rest := data
	if !o.passed {
		_, rest, _ = bytes.Cut(data, []byte("\n"))
	}
	_, err := o.to.Write(slices.Concat([]byte(o.header), o.assumptions, rest))
	*o = stepOpening{to: o.to, passed: true}
	return len(data), err
}

// readStep reads the next item of the field "Call".
func (r *report) readStep(isFirst bool) error {
	for inCalls := !isFirst; !inCalls; {
		token, err := r.json.Token()
		if err != nil {
			return err
		}
		if token == "Call" {
			_, err = r.json.Token()
			inCalls = err == nil
		}
	}
	return r.read()
}

// status returns the exit status that a run of only the latest step would have had.
func (r *report) status() exitStatus {
	switch {
	case r.result == "UNSATISFIABLE":
		return unsatisfiable
	case r.result != "SATISFIABLE" && r.result != "OPTIMUM FOUND":
		return interrupted
	case r.summary.More == "no":
		return exhausted
	}
	return satisfiable
}
