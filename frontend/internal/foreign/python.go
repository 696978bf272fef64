package foreign

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/function"
)

//go:embed host.py
var host string

// pythonBatch is how many calls go to Python at once. The round trip costs as much as some twenty calls.
const pythonBatch = 512

// A Script is Python code.
type Script struct {
	File string `json:"file"`
	// Line is where Code starts in File.
	Line int    `json:"line"`
	Code string `json:"code"`
	// Inline says that it is a #script.
	Inline bool      `json:"inline"`
	Span   diag.Span `json:"-"`
}

// Python is the one interpreter of a program. It starts when it is needed, also again after Close.
type Python struct {
	scripts []Script
	running sync.Mutex

	// These are nil while no process runs.
	command *exec.Cmd
	input   io.WriteCloser
	output  *json.Decoder
}

// StartPython runs scripts, and adds the descriptors of the functions that they define.
func StartPython(ctx context.Context, all map[string]*function.Descriptor, scripts []Script) (*Python, error) {
	p := &Python{scripts: scripts}
	names, err := p.start(ctx)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		run := func(ctx context.Context, calls [][]config.Term) ([]reply, error) { return p.call(ctx, name, calls) }
		all[name] = describe(name, run, pythonBatch, &p.running)
	}
	return p, nil
}

func (p *Python) start(ctx context.Context) (names []string, err error) {
	// With -c, Python would import from the working folder first, even for the host's own modules.
	const ownPath = "import sys; sys.path = [folder for folder in sys.path if folder]\n"
	command := exec.Command("python3", "-B", "-c", ownPath+host)
	command.Stderr = os.Stderr
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr, command.Start()); err != nil {
		return nil, diag.Usagef("cannot start python3: %v", err).Hintf("install Python 3, or use the built-in functions")
	}
	p.command = command
	p.input = input
	p.output = json.NewDecoder(output)

	var loaded struct {
		Names   []string
		Script  int
		Failure string
	}
	request, _ := json.Marshal(p.scripts) // strings and integers always encode
	err = p.exchange(ctx, request, &loaded)
	if ctx.Err() == nil && err != nil {
		return nil, diag.Errorf(p.scripts[0].Span, "cannot load %s: %v", p.scripts[0].File, err)
	}
	if loaded.Failure != "" {
		p.stop()
		script := p.scripts[loaded.Script]
		return nil, diag.Errorf(script.Span, "cannot load the Python code of %s: %s", script.File, loaded.Failure)
	}
	return loaded.Names, err
}

func (p *Python) call(ctx context.Context, name string, calls [][]config.Term) ([]reply, error) {
	if p.command == nil {
		if _, err := p.start(ctx); err != nil {
			return nil, err
		}
	}
	var request []byte
	for _, args := range calls {
		request = appendWire(append(request, ','), config.Term{Kind: config.Compound, Text: name, Args: args})
	}
	request[0] = '['
	// Each is an array of values, or the text of an exception.
	var results []any
	if err := p.exchange(ctx, append(request, ']'), &results); err != nil {
		return nil, err
	}
	if len(results) != len(calls) {
		return nil, errors.New("the Python process answered out of turn")
	}
	replies := make([]reply, len(results))
	for i, result := range results {
		list, isList := result.([]any)
		values, ok := allFromWire(list)
		replies[i].values = values
		if !isList || !ok {
			replies[i].failure = fmt.Sprint(result)
		}
	}
	return replies, nil
}

// exchange sends a line and reads the answer. After an error, the process is gone.
func (p *Python) exchange(ctx context.Context, request []byte, answer any) error {
	process := p.command.Process
	defer context.AfterFunc(ctx, func() { _ = process.Kill() })() // it may have ended by itself
	_, err := p.input.Write(append(request, '\n'))
	if err == nil {
		err = p.output.Decode(answer)
	}
	if err == nil {
		return nil
	}
	state := p.stop()
	return cmp.Or(context.Cause(ctx), fmt.Errorf("the Python process ended (%v)", state))
}

// stop lets the process end by itself, so that its files are flushed, but waits only a little.
func (p *Python) stop() *os.ProcessState {
	const patience = 200 * time.Millisecond
	command := p.command
	p.command = nil
	_ = p.input.Close() // these errors all mean that it has ended
	defer time.AfterFunc(patience, func() { _ = command.Process.Kill() }).Stop()
	_ = command.Wait()
	return command.ProcessState
}

// Close ends the process.
func (p *Python) Close() {
	p.running.Lock()
	defer p.running.Unlock()
	if p.command != nil {
		p.stop()
	}
}
