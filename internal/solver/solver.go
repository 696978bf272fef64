// Package solver runs clingo or clasp on a ground program, and reads its answers.
package solver

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"os/exec"
	"strings"
	"time"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
)

// A Mode is what to ask of the solver.
type Mode string

// The modes.
const (
	Models   Mode = "models"
	Brave    Mode = "brave"
	Cautious Mode = "cautious"
)

// Find returns the path of the named solver, or, with no name, of clingo or clasp.
func Find(name string) (string, error) {
	candidates := []string{"clingo", "clasp"}
	if name != "" {
		candidates = []string{name}
	}
	for _, candidate := range candidates {
		if path, err := exec.LookPath(candidate); err == nil {
			return path, nil
		}
	}
	const installers = "apt install gringo, brew install clingo, or conda install -c potassco clingo"
	return "", diag.Usagef("cannot find the solver %s", strings.Join(candidates, " or ")).
		Hintf("install clingo (%s), or name one with --solver", installers)
}

// A Request says how to run a solver.
type Request struct {
	Path   string
	Mode   Mode
	Args   []string
	Calls  Calls
	Theory Theory
	// HasCosts says that the program may have some. IgnoresCosts says that any answer set will do.
	HasCosts, IgnoresCosts bool
}

// A Result is what a solver found in the end, or until it was stopped.
type Result struct {
	// Satisfiable says that it found an answer set.
	Satisfiable bool
	// Optimal says that the answers have been proved to have the least costs.
	Optimal bool
	// MayImprove says that it was stopped on its way to the least costs.
	MayImprove bool
	// More says that there may be answer sets that were not asked for.
	More bool
	// Bounded says that it looked only for answer sets within the user's bound on the costs.
	Bounded bool
	// Final says that the solver has quit before the call, as nothing that is added or assumed can give an answer set.
	Final bool
	// Consequences is set in the modes Brave and Cautious. After a stop, it
	// holds those of the answer sets found so far, if any of them is known to count.
	Consequences *Answer
}

// A Solver is a running one, and the sink for its ground program. It keeps what it has learned from call to call.
type Solver struct {
	*numbering
	ctx context.Context
	// search is that of the process. It is the requested one until a restart.
	search, requested *search
	process           *process
	input             *input
	statements        statementWriter
	report            *report
	// calls counts those that have been answered.
	calls int
	// hasQuit says that the process has ended by itself, and failure why, unless there is no answer set.
	hasQuit bool
	failure error
}

// Start starts a solver, which is interrupted when ctx ends. The stopwatch gets the time that it is waited for.
func Start(ctx context.Context, request Request, waiting *job.Stopwatch) (*Solver, error) {
	search, err := newSearch(request)
	if err != nil {
		return nil, err
	}
	s := &Solver{numbering: newNumbering(request), requested: search}
	s.input = &input{waiting: waiting, quit: s.noteQuit}
	s.statements = newStatementWriter(s.input)
	s.Sink = s.statements
	if request.Calls != search.calls {
		s.Record(math.MaxInt64)
	}
	return s, s.begin(ctx, search)
}

// begin starts a process.
func (s *Solver) begin(ctx context.Context, search *search) error {
	p, err := start(ctx, search.path, search.arguments())
	if err != nil {
		return err
	}
	s.ctx = ctx
	s.search = search
	s.process = p
	s.calls = 0
	s.hasQuit = false
	s.failure = nil
	s.report = newReport(p.output, search, s.numbering)
	s.input.to = p.input
	if search.calls == OneCall {
		s.input.to = p.pacedInput()
	}
	_, _ = io.WriteString(s.input.to, header(search.calls)) // the next write tells if it has quit
	return nil
}

// TheoryAtom implements emit.TheorySink.
func (s *Solver) TheoryAtom(a emit.TheoryAtom) error {
	if s.search.ignoresCosts && s.search.theory.isObjective(a) {
		return nil
	}
	return s.statements.TheoryAtom(a)
}

// Close implements emit.Sink. It does nothing, as Solve ends what has been written.
func (s *Solver) Close() error { return nil }

// Stop returns when the solver is gone.
func (s *Solver) Stop() {
	s.process.kill()
	s.process.wait()
}

// Failure returns why the solver has quit, if it has failed or been stopped.
// That says more than the error of a grounder that could not write to it.
func (s *Solver) Failure() error { return s.failure }

// Solve solves all that has been written, under some assumptions. In mode Models,
// each receives every answer set as soon as it is known to be wanted. It may abort.
//
// If the context or a limit stops the search, the error says so, and the result and each still get what was found.
func (s *Solver) Solve(assumed []emit.Literal, each func(Answer)) (Result, error) {
	if s.search.calls == OneCall && s.calls > 0 {
		if err := s.restart(s.ctx, s.search); err != nil {
			return Result{}, err
		}
	}
	s.report.each = each
	// If this call is stopped, what the last one has found must not pass for its findings.
	s.report.findings = findings{}
	// If one of these fails, the solver has quit.
	_ = s.statements.Flush()
	_ = s.input.pass(ending(s.search.calls, assumed))
	if s.hasQuit {
		return s.afterQuit()
	}
	defer s.input.waiting.Start()()
	if s.search.calls == OneCall {
		return s.readAll()
	}
	return s.readCall()
}

// readAll reads the report of a solver that ends after one call.
func (s *Solver) readAll() (Result, error) {
	_ = s.process.input.Close() // the solver's status tells if it missed anything
	s.input.to = nil
	s.calls++
	var malformed error
	if err := diag.Guard(func() { malformed = s.report.read() }); err != nil {
		return Result{}, err
	}
	status := s.process.wait()
	if s.ctx.Err() != nil {
		return s.report.stoppedBy(context.Cause(s.ctx))
	}
	return s.conclude(status, malformed)
}

// readCall reads the report of one call of many.
func (s *Solver) readCall() (Result, error) {
	var malformed error
	if err := diag.Guard(func() { malformed = s.report.readCall(s.calls == 0) }); err != nil {
		return Result{}, err
	}
	if malformed != nil {
		s.input.to = nil
		_ = s.noteQuit() // afterQuit has it
		return s.afterQuit()
	}
	s.calls++
	return s.conclude(s.report.status(), nil)
}

func (s *Solver) conclude(status exitStatus, malformed error) (Result, error) {
	result, err := s.process.conclude(s.report, status, malformed)
	if errors.Is(err, errUnfinished) {
		return s.report.stoppedBy(cmp.Or(context.Cause(s.ctx), err))
	}
	return result, err
}

// noteQuit finds out why the solver takes or says no more.
func (s *Solver) noteQuit() error {
	p := s.process
	defer time.AfterFunc(patience, p.kill).Stop()
	s.hasQuit = true
	switch status := p.wait(); {
	case s.ctx.Err() != nil:
		s.failure = context.Cause(s.ctx)
	case p.wasStopped(status):
		s.failure = errUnfinished
	case status != unsatisfiable: // it takes no more after a conflict that nothing could resolve
		s.failure = p.lackOfVerdict()
	}
	return s.failure
}

func (s *Solver) afterQuit() (Result, error) {
	switch {
	case s.failure == nil:
		return Result{Bounded: s.search.hasBound(), Final: true}, nil
	case diag.Classify(s.failure) == diag.WrongUsage:
		return Result{}, s.failure
	}
	return s.report.stoppedBy(s.failure)
}
