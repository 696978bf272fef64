package job

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/limits"
)

// Limits bound a run. Zero is the default, and limits.Unlimited switches a limit off.
type Limits struct {
	Memory int64 // bytes
	Atoms  int64 // in one component
	Depth  int64 // of a derived term, above the terms of the input
}

// watch stops the job when its context ends, or its memory runs out.
func (j *Job) watch(cancel context.CancelCauseFunc) {
	defer close(j.watched)
	defer j.stopped.Store(true)
	j.Limits.watchMemory(j.ctx, cancel)
}

// watchMemory returns when a context has ended.
func (l Limits) watchMemory(ctx context.Context, cancel context.CancelCauseFunc) {
	var check <-chan time.Time
	if l.Memory > 0 {
		// A run can take a gigabyte a second, and must be stopped before it is far past a small limit.
		const checksUntilLimit, bytesPerMillisecond = 16, 1 << 20
		milliseconds := min(20, 1+l.Memory/checksUntilLimit/bytesPerMillisecond)
		check = time.Tick(time.Duration(milliseconds) * time.Millisecond)
	}
	for {
		select {
		case <-ctx.Done():
			return
		case <-check:
			if limits.MemoryInUse() > l.Memory {
				cancel(l.outOfMemory())
			}
		}
	}
}

func (l Limits) outOfMemory() error {
	return &diag.Exceeded{
		What: fmt.Sprintf("the memory limit of %d MiB ran out", l.Memory>>20),
		Hint: "raise --max-memory, or use --profile to see which rule grows",
	}
}

// AllowNesting makes room for the passes that recurse over a term of a rule, or says that it is too deep.
// Go cannot recover from a stack that overflows or finds no memory, so both must be ruled out beforehand.
func (j *Job) AllowNesting(depth int, term diag.Span) error {
	// A stack doubles, so it needs up to three times what its frames take.
	const bytesPerLevel, harmless = 3 << 10, 20_000
	if depth < harmless {
		return nil
	}
	if deepest := j.Limits.Memory / bytesPerLevel; j.Limits.Memory > 0 && int64(depth) > deepest {
		return &diag.Exceeded{
			What:  fmt.Sprintf("this term is nested more than %d deep,", max(deepest, harmless-1)),
			Blame: diag.Errorf(term, "which is too deep for a limit of %d MiB", j.Limits.Memory>>20),
			Hint:  "write long sequences as facts, or raise --max-memory and any ulimit -v",
		}
	}
	// This concerns the whole process, so it is done only for a program that needs it.
	debug.SetMaxStack(math.MaxInt32)
	return nil
}
