// Package solver runs clingo or clasp on a ground program, and reads its answers.
package solver

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
	"github.com/fp2ground/fp2ground/internal/diag"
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

// Solve starts the solver, lets ground write to it, and waits for it. The
// solver is gone when Solve returns, whatever happens.
func Solve(ctx context.Context, request Request, ground func(emit.Sink) error) (Result, error) {
	running, kill := context.WithCancel(ctx)
	defer kill()
	command := exec.CommandContext(running, request.Path, request.arguments()...)
	var complaints bytes.Buffer
	command.Stderr, command.WaitDelay = &complaints, 100*time.Millisecond
	isolate(command)
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr, command.Start()); err != nil {
		return Result{}, diag.Usagef("cannot start %s: %v", request.Path, err)
	}

	sink := &numbering{Sink: aspif.New(input), numbers: map[string]int{}}
	groundErr := ground(sink)
	solverQuit := groundErr != nil && diag.Classify(groundErr) == diag.Foreign
	if groundErr != nil && !solverQuit {
		kill()
	}
	_ = input.Close() // the solver's status tells if it missed anything
	var result Result
	readErr := diag.Guard(func() { result = readAnswers(output, sink.names, request) })
	if readErr != nil {
		kill()
	}
	_, _ = io.Copy(io.Discard, output)
	waitErr := command.Wait()
	switch {
	case groundErr != nil && (!solverQuit || errors.As(groundErr, new(*diag.Internal))):
		return Result{}, groundErr
	case ctx.Err() != nil || readErr != nil:
		return Result{}, cmp.Or(context.Cause(ctx), readErr)
	}
	return result, judge(request.Path, command.ProcessState.ExitCode(), waitErr, complaints.String())
}

func (r Request) arguments() []string {
	var args []string
	if !strings.HasPrefix(filepath.Base(r.Path), "clasp") {
		args = append(args, "--mode=clasp")
	}
	if r.Mode != Models {
		args = append(args, "--enum-mode="+string(r.Mode))
		// The consequences of a program with costs are those of its optimal answer sets.
		if !strings.Contains(strings.Join(r.Args, " "), "--opt-mode") {
			args = append(args, "--opt-mode=optN")
		}
	}
	return append(args, r.Args...)
}

// judge reads clasp's exit status.
func judge(path string, status int, err error, complaints string) error {
	const satisfiable, unsatisfiable, exhausted, interrupted, outOfMemory = 10, 20, 30, 1, 33
	switch status {
	case satisfiable, unsatisfiable, exhausted:
		return nil
	case interrupted, satisfiable + interrupted, outOfMemory:
		if !strings.Contains(complaints, "ERROR") || status == outOfMemory {
			return &diag.Exceeded{What: "the solver stopped at one of its limits before it had finished"}
		}
	}
	complaint, _, _ := strings.Cut(strings.TrimSpace(complaints), "\n")
	return diag.Usagef("the solver %s failed: %s", path, cmp.Or(complaint, fmt.Sprint(cmp.Or(err, errors.New("it gave no verdict")))))
}

// numbering shows numbers in place of names, so that no name can be misread in the solver's output.
type numbering struct {
	emit.Sink
	names   []string
	numbers map[string]int
}

func (n *numbering) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	return n.ShowTerm(name, emit.Literal(atom))
}

func (n *numbering) ShowTerm(name []byte, condition emit.Literal) error {
	number, known := n.numbers[string(name)]
	if !known {
		number = len(n.names)
		n.names = append(n.names, string(name))
		n.numbers[n.names[number]] = number
	}
	return n.Sink.ShowTerm(strconv.AppendInt(nil, int64(number), 10), condition)
}
