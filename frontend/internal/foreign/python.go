package foreign

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/function"
)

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
	// process is nil while none runs.
	process *process

	// mu guards imported, which may be asked for while a function runs.
	mu       sync.Mutex
	imported []string
}

// An answer is a line from host/server.py.
type answer struct {
	// Failure is that of the whole request. While the scripts load, Script is the index of the one to blame.
	Failure string
	Script  int
	// Names holds the functions of the scripts.
	Names []string
	// Results holds an array of values, or the text of an exception, for each call.
	Results []any
	// Imported holds the files of the user's modules that are new since the last answer.
	Imported []string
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
	p.process, err = startProcess()
	if err != nil {
		return nil, diag.Usagef("cannot start python3: %v", err).
			Hintf("install Python 3, or use the built-in functions")
	}
	scripts, _ := json.Marshal(p.scripts) // strings and integers always encode
	loaded, err := p.exchange(ctx, slices.Concat(hostModules(), []byte("\n"), scripts))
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
	if p.process == nil {
		if _, err := p.start(ctx); err != nil {
			return nil, err
		}
	}
	var request []byte
	for _, args := range calls {
		request = appendWire(append(request, ','), config.Term{Kind: config.Compound, Text: name, Args: args})
	}
	request[0] = '['
	answered, err := p.exchange(ctx, append(request, ']'))
	if err != nil {
		return nil, err
	}
	if answered.Failure != "" {
		return nil, errors.New(answered.Failure)
	}
	if len(answered.Results) != len(calls) {
		return nil, errors.New("the Python process answered out of turn")
	}
	replies := make([]reply, len(calls))
	for i, result := range answered.Results {
		list, isList := result.([]any)
		values, ok := allFromWire(list)
		replies[i].values = values
		if !isList || !ok {
			replies[i].failure = fmt.Sprint(result)
		}
	}
	return replies, nil
}

// exchange sends a request and reads the answer. After an error, the process is gone.
func (p *Python) exchange(ctx context.Context, request []byte) (answer, error) {
	answered, err := p.process.ask(ctx, request)
	if err != nil {
		state := p.process.stop()
		p.process = nil
		return answer{}, cmp.Or(context.Cause(ctx), fmt.Errorf("the Python process ended (%v)", state))
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.imported = append(p.imported, answered.Imported...)
	return answered, nil
}

// Imported returns the files of the user's modules that the scripts and their functions have imported so far.
func (p *Python) Imported() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	// Functions are called in no fixed order, and a process that starts again imports again.
	return slices.Compact(slices.Sorted(slices.Values(p.imported)))
}

func (p *Python) stop() {
	p.process.stop()
	p.process = nil
}

// Close ends the process.
func (p *Python) Close() {
	p.running.Lock()
	defer p.running.Unlock()
	if p.process != nil {
		p.stop()
	}
}
