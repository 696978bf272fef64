// Package solver runs clingo or clasp on a ground program, and reads its answers.
package solver

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/fp2ground/fp2ground/cmd/fp2ground/internal/pipe"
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
	return "", diag.Usagef("cannot find the solver %s", strings.Join(candidates, " or ")).
		Hintf("install clingo (apt install gringo, brew install clingo, or conda install -c potassco clingo), or name one with --solver")
}

// A Request says how to run a solver.
type Request struct {
	Path string
	Mode Mode
	Args []string
	// Each receives every answer set in mode Models, as soon as it is known to be wanted.
	Each func(Answer)
}

// A Result is what a solver found in the end.
type Result struct {
	Satisfiable bool
	// Optimal says that the answers have been proved to have the least costs.
	Optimal bool
	// More says that there may be answer sets that were not asked for.
	More bool
	// Consequences is set in the modes Brave and Cautious.
	Consequences Answer
}

// Solve starts the solver, lets ground write to it, and waits for it. The
// solver is gone when Solve returns, whatever happens.
func Solve(ctx context.Context, request Request, ground func(emit.Sink) error) (Result, error) {
	s, err := newSearch(request.Mode, request.Args)
	if err != nil {
		return Result{}, err
	}
	p, err := start(ctx, request.Path, s.arguments(request.Path))
	if err != nil {
		return Result{}, err
	}
	defer p.kill()

	sink := newNumbering(request)
	sink.Sink = aspif.New(p.pacedInput())
	groundErr := ground(sink)
	// If the solver has quit, writing to it fails, and its own complaint says more.
	solverQuit := diag.Classify(groundErr) == diag.Foreign && !errors.As(groundErr, new(*diag.Internal))
	if !solverQuit {
		p.kill()
		p.wait()
		return Result{}, groundErr
	}
	_ = p.input.Close() // the solver's status tells if it missed anything

	r := newReport(p, request, sink)
	var malformed error
	printErr := diag.Guard(func() { malformed = r.read() })
	if printErr != nil {
		p.kill()
	}
	status := p.wait()
	if ctx.Err() != nil || printErr != nil {
		return Result{}, cmp.Or(context.Cause(ctx), printErr)
	}
	return p.conclude(s, r, status, malformed)
}

// A process is a running solver.
type process struct {
	command    *exec.Cmd
	input      io.WriteCloser
	output     io.Reader
	complaints sharedText
	kill       context.CancelFunc
}

// sharedText can be read while the solver adds to it.
type sharedText struct {
	mu   sync.Mutex
	text []byte
}

func (s *sharedText) Write(data []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.text = append(s.text, data...)
	return len(data), nil
}

func (s *sharedText) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.text)
}

func start(ctx context.Context, path string, args []string) (*process, error) {
	running, kill := context.WithCancel(ctx)
	p := &process{command: exec.CommandContext(running, path, args...), kill: kill}
	p.command.Stderr = &p.complaints
	p.command.WaitDelay = 100 * time.Millisecond
	isolate(p.command)
	var inputErr, outputErr error
	p.input, inputErr = p.command.StdinPipe()
	p.output, outputErr = p.command.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr, p.command.Start()); err != nil {
		kill()
		return nil, diag.Usagef("cannot start %s: %v", path, err)
	}
	return p, nil
}

// An exitStatus is clasp's verdict. An interrupt adds one to any of them.
type exitStatus int

const (
	undecided     exitStatus = 0
	interrupted   exitStatus = 1
	satisfiable   exitStatus = 10
	unsatisfiable exitStatus = 20
	exhausted     exitStatus = 30 // satisfiable, and no answer set is left
	outOfMemory   exitStatus = 33
)

func (p *process) wait() exitStatus {
	_, _ = io.Copy(io.Discard, p.output) // a solver that cannot write does not end
	_ = p.command.Wait()                 // the status says what the error would
	return exitStatus(p.command.ProcessState.ExitCode())
}

var errUnfinished = &diag.Exceeded{What: "the solver stopped at one of its limits before it had finished"}

// conclude takes the verdict from the solver's status, and requires its report to agree.
func (p *process) conclude(s *search, r *report, status exitStatus, malformed error) (Result, error) {

	stoppedEarly := status == interrupted || status == satisfiable+interrupted || status == undecided && r.result == "UNKNOWN"
	switch {
	case status == outOfMemory || stoppedEarly && !strings.Contains(p.complaints.String(), "ERROR"):
		return Result{}, errUnfinished
	case status != satisfiable && status != unsatisfiable && status != exhausted:
		return Result{}, p.failure(cmp.Or(p.complaint(), "it gave no verdict ("+p.command.ProcessState.String()+")"))
	case malformed != nil:
		return Result{}, p.failure("its output is not clasp's JSON: " + malformed.Error())
	case status == unsatisfiable:
		return Result{}, nil
	case (r.summary.Brave != "") != (s.mode == Brave) || (r.summary.Cautious != "") != (s.mode == Cautious):
		return Result{}, p.failure("it did not search for what --solve=" + string(s.mode) + " asks")
	case !s.isFinished(status == exhausted, r.summary):
		return Result{}, errUnfinished
	}
	result := Result{Satisfiable: true, Optimal: r.result == "OPTIMUM FOUND", More: status == satisfiable}
	err := diag.Guard(func() {
		for _, answer := range r.cheapest() {
			if s.mode == Models {
				r.each(answer)
			} else {
				result.Consequences = answer
			}
		}
	})
	return result, err
}

func (p *process) pacedInput() io.Writer {
	if file, isFile := p.input.(*os.File); isFile {
		return pipe.Paced(file)
	}
	return p.input
}

// complaint returns the first line that the solver has written to standard error.
func (p *process) complaint() string {
	first, _, _ := strings.Cut(strings.TrimSpace(p.complaints.String()), "\n")
	return first
}

func (p *process) failure(why string) error {
	return diag.Usagef("the solver %s failed: %s", p.command.Path, why)
}
