package job

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/term"
)

// Limits bound a run. Zero is the default, and Unlimited switches a limit off.
type Limits struct {
	Timeout time.Duration
	Memory  int64 // bytes
	Atoms   int64 // in one component
	Depth   int64 // of a derived term, above the terms of the input
}

// Unlimited switches off a limit that has a default.
const Unlimited = -1

// The defaults for recursion that has no proof of termination. They stop an
// endless one within a few seconds.
const (
	DefaultAtoms = 5_000_000
	DefaultDepth = 10_000
	// stepsPerAtom bounds the matching that such a recursion may do, in units
	// of the atom limit: some endless ones derive ever more slowly.
	stepsPerAtom = 100
)

// A Budget counts what one recursion derives. Goroutines may share it.
type Budget struct {
	atoms, steps                 atomic.Int64
	maxAtoms, maxSteps, maxDepth int64
}

// NewBudget returns the budget of a component, or nil if no limit applies to it.
func (l Limits) NewBudget(unproved bool) *Budget {
	b := &Budget{
		maxAtoms: effective(l.Atoms, DefaultAtoms, unproved),
		maxDepth: effective(l.Depth, DefaultDepth, unproved),
		maxSteps: math.MaxInt64,
	}
	if b.maxAtoms == math.MaxInt64 && b.maxDepth == math.MaxInt64 {
		return nil
	}
	if unproved && b.maxAtoms < math.MaxInt64/stepsPerAtom {
		b.maxSteps = max(b.maxAtoms, DefaultAtoms) * stepsPerAtom
	}
	return b
}

func effective(chosen, fallback int64, unproved bool) int64 {
	switch {
	case chosen > 0:
		return chosen
	case chosen == 0 && unproved:
		return fallback
	}
	return math.MaxInt64
}

const boundHint = "bound the recursion with a comparison or a finite predicate, or raise %s"

// Atom counts a new atom or call, and aborts at a limit.
func (b *Budget) Atom(args []term.Term, depths *term.Depths) {
	if b.atoms.Add(1) > b.maxAtoms {
		diag.Abort(&diag.Exceeded{What: fmt.Sprintf("more than %d atoms", b.maxAtoms), Hint: fmt.Sprintf(boundHint, "--max-atoms")})
	}
	for _, arg := range args {
		if !arg.IsSmall() && b.maxDepth != math.MaxInt64 && int64(depths.Of(arg)) > b.maxDepth {
			diag.Abort(&diag.Exceeded{What: fmt.Sprintf("a term deeper than %d", b.maxDepth), Hint: fmt.Sprintf(boundHint, "--max-depth")})
		}
	}
}

// Steps counts matching work, and aborts at the limit. A nil budget has none.
func (b *Budget) Steps(n int64) {
	if b != nil && b.steps.Add(n) > b.maxSteps {
		diag.Abort(&diag.Exceeded{What: fmt.Sprintf("more than %d steps", b.maxSteps), Hint: fmt.Sprintf(boundHint, "--max-atoms")})
	}
}

// MemoryInUse returns the bytes that the process holds from the system.
func MemoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// BlameCurrent adds the rule being grounded to the error of a limit.
func (j *Job) BlameCurrent(err error) error {
	limit, ok := errors.AsType[*diag.Exceeded](err)
	rule := j.Meter.Current.Load()
	if !ok || limit.Blame != nil || rule == nil {
		return err
	}
	return &diag.Exceeded{What: limit.What, Hint: limit.Hint, Blame: diag.Errorf(rule.Span, "while grounding %s", rule.Subject())}
}

// watch stops the job when its context ends, or its time or memory runs out.
func (j *Job) watch(cancel context.CancelCauseFunc) {
	defer j.stopped.Store(true)
	var timeout, check <-chan time.Time
	if j.Limits.Timeout > 0 {
		timeout = time.After(j.Limits.Timeout)
	}
	if j.Limits.Memory > 0 {
		check = time.Tick(20 * time.Millisecond)
	}
	for {
		select {
		case <-j.ctx.Done():
			return
		case <-timeout:
			cancel(&diag.Exceeded{
				What: fmt.Sprintf("the time limit of %v ran out", j.Limits.Timeout),
				Hint: "raise --timeout, or use --profile to see where the time goes",
			})
		case <-check:
			if MemoryInUse() > j.Limits.Memory {
				cancel(&diag.Exceeded{
					What: fmt.Sprintf("the memory limit of %d MiB ran out", j.Limits.Memory>>20),
					Hint: "raise --max-memory, or use --profile to see which rule grows",
				})
			}
		}
	}
}
