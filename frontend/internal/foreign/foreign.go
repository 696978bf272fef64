// Package foreign runs the user's own functions, which are written in Go or in Python.
package foreign

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A reply is what one call returned.
type reply struct {
	values  []config.Term
	failure string
}

// A runner makes some calls of one function.
type runner func(ctx context.Context, calls [][]config.Term) ([]reply, error)

// A remembered function implements function.User.
type remembered struct {
	run       runner
	batchSize int
	// running is shared by all functions of a program, which run one at a time.
	running *sync.Mutex

	mu       sync.RWMutex
	outcomes map[string]function.Outcome
}

func describe(name string, run runner, batchSize int, running *sync.Mutex) *function.Descriptor {
	user := &remembered{run: run, batchSize: batchSize, running: running, outcomes: map[string]function.Outcome{}}
	return &function.Descriptor{Name: name, Most: function.Any, User: user}
}

// Go adds the descriptors of functions from the API.
func Go(all map[string]*function.Descriptor, functions map[string]config.Function) {
	var running sync.Mutex
	for name, f := range functions {
		run := func(_ context.Context, calls [][]config.Term) ([]reply, error) {
			replies := make([]reply, len(calls))
			for i, args := range calls {
				replies[i] = callGo(f, args)
			}
			return replies, nil
		}
		all[name] = describe(name, run, 1, &running)
	}
}

func callGo(f config.Function, args []config.Term) (r reply) {
	defer func() {
		if cause := recover(); cause != nil {
			r = reply{failure: fmt.Sprint("panic: ", cause)}
		}
	}()
	values, err := f(args)
	if err != nil {
		return reply{failure: cmp.Or(err.Error(), "an error with no text")}
	}
	return reply{values: values}
}

func keyOf(buffer []byte, args []term.Term) []byte {
	for _, arg := range args {
		buffer = binary.LittleEndian.AppendUint32(buffer, uint32(arg))
	}
	return buffer
}

func (r *remembered) BatchSize() int { return r.batchSize }

func (r *remembered) Recall(args []term.Term) (function.Outcome, bool) {
	var buffer [32]byte
	r.mu.RLock()
	defer r.mu.RUnlock()
	outcome, known := r.outcomes[string(keyOf(buffer[:0], args))]
	return outcome, known
}

func (r *remembered) Call(ctx context.Context, b *term.Builder, calls [][]term.Term) error {
	r.running.Lock()
	defer r.running.Unlock()

	var keys []string
	var fresh [][]config.Term
	taken := map[string]bool{}
	for _, args := range calls {
		key := string(keyOf(nil, args))
		if _, known := r.Recall(args); known || taken[key] {
			continue
		}
		taken[key] = true
		room := mostSymbols
		keys = append(keys, key)
		fresh = append(fresh, export(b.Store, args, &room))
	}
	if len(fresh) == 0 {
		return nil
	}
	replies, err := r.run(ctx, fresh)
	if err != nil {
		return err
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	for i, answer := range replies {
		r.outcomes[keys[i]] = answer.outcome(b)
	}
	return nil
}

func (r reply) outcome(b *term.Builder) function.Outcome {
	values, err := adopt(b, r.values)
	if err != nil {
		return function.Outcome{Failure: err.Error()}
	}
	return function.Outcome{Values: b.List(values, b.Nil), Failure: r.failure}
}
