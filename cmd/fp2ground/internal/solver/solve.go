// Package solver runs clingo or clasp on a ground program, and reads its answers.
package solver

import (
	"context"
	"errors"
	"os/exec"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
	"github.com/fp2ground/fp2ground/internal/base/diag"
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
	Path string
	Mode Mode
	Args []string
	// Each receives every answer set in mode Models, as soon as it is known to be wanted.
	Each func(Answer)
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
	// Consequences is set in the modes Brave and Cautious. After a stop, it
	// holds those of the answer sets found so far, if any of them is known to count.
	Consequences *Answer
}

// Solve starts the solver, lets ground write to it, and waits for it. The
// solver is gone when Solve returns, whatever happens.
//
// If ctx or a limit stops the search, the error says so, and the result and Each still get what was found.
func Solve(ctx context.Context, request Request, ground func(emit.Sink) error) (Result, error) {
	s, err := newSearch(request, oneCall)
	if err != nil {
		return Result{}, err
	}
	p, err := start(ctx, request.Path, s.arguments())
	if err != nil {
		return Result{}, err
	}
	defer p.kill()

	sink := newNumbering(request)
	sink.Sink = aspif.New(p.pacedInput())
	if err := ground(sink); err != nil && !mayBeSolversFault(err) {
		p.kill()
		p.wait()
		return Result{}, err
	}
	_ = p.input.Close() // the solver's status tells if it missed anything

	r := newReport(p.output, s, request.Each, sink)
	var malformed error
	if err := diag.Guard(func() { malformed = r.read() }); err != nil {
		p.kill()
		p.wait()
		return Result{}, err
	}
	status := p.wait()
	if ctx.Err() != nil {
		return r.stoppedBy(context.Cause(ctx))
	}
	result, err := p.conclude(r, status, malformed)
	if errors.Is(err, errUnfinished) {
		return r.stoppedBy(err)
	}
	return result, err
}

// mayBeSolversFault reports whether grounding may have failed because the solver has quit.
// Writing to it fails then, and its own complaint says more.
func mayBeSolversFault(err error) bool {
	return diag.Classify(err) == diag.Foreign && !errors.As(err, new(*diag.Internal))
}
