package solver

import (
	"cmp"
	"context"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/family"
	"github.com/fp2ground/fp2ground/internal/base/pipe"
)

// patience is how long a solver that is on its way out may take, before it is killed.
const patience = 2 * time.Second

// A process is a running solver.
type process struct {
	command    *exec.Cmd
	input      io.WriteCloser
	output     io.ReadCloser
	complaints sharedText
	// kill ends the solver with all that it has started, and gone is closed once that is done.
	kill context.CancelFunc
	gone chan struct{}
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

// start runs a solver, which is interrupted when ctx ends.
func start(ctx context.Context, path string, args []string) (*process, error) {
	p := &process{command: exec.Command(path, args...), gone: make(chan struct{})}
	p.command.Stderr = &p.complaints
	p.command.WaitDelay = 100 * time.Millisecond
	var inputErr, outputErr error
	p.input, inputErr = p.command.StdinPipe()
	p.output, outputErr = p.command.StdoutPipe()
	solvers, startErr := family.Start(p.command)
	if err := cmp.Or(inputErr, outputErr, startErr); err != nil {
		return nil, diag.Usagef("cannot start %s: %v", path, err)
	}
	wanted, kill := context.WithCancel(context.Background())
	p.kill = kill
	go p.watch(solvers, ctx.Done(), wanted.Done())
	return p, nil
}

// watch is all that sends signals, so none is sent once the family's number may be another's.
func (p *process) watch(solvers *family.Family, stopped, killed <-chan struct{}) {
	defer close(p.gone)
	select {
	case <-killed:
	case <-stopped:
		// clasp 3.3 keeps its latest answer sets in a buffer, which a kill would lose.
		solvers.Interrupt()
		select {
		case <-killed:
		case <-time.After(patience):
		}
	}
	solvers.Kill()
	// A process that has left the family may still hold the other ends.
	_ = p.input.Close()
	_ = p.output.Close()
}

// wait returns when the solver has ended, and ends what it has left behind.
func (p *process) wait() exitStatus {
	if p.command.ProcessState == nil {
		_, _ = io.Copy(io.Discard, p.output) // a solver that cannot write does not end
		_ = p.command.Wait()                 // the status says what the error would
	}
	p.kill()
	<-p.gone
	return exitStatus(p.command.ProcessState.ExitCode())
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

func (p *process) lackOfVerdict() error {
	return p.failure(cmp.Or(p.complaint(), "it gave no verdict ("+p.command.ProcessState.String()+")"))
}

func (p *process) failure(why string) error {
	return diag.Usagef("the solver %s failed: %s", p.command.Path, why)
}
