// Package limits holds what the command and the stages share of the limits on a run.
package limits

import (
	"context"
	"fmt"
	"runtime/metrics"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// Unlimited switches off a limit that has a default.
const Unlimited = -1

// DefaultDepth stops a growing term in a recursion that has no proof of termination.
const DefaultDepth = 10_000

// MemoryInUse returns the bytes that the process holds from the system.
func MemoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// WithTime returns a context that ends after some time, if that is not zero, with a cause that says so.
func WithTime(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, limit, &diag.Exceeded{
		What: fmt.Sprintf("the time limit of %v ran out", limit),
		Hint: "raise --timeout, or use --profile to see where the time goes",
	})
}
