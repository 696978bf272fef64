package cli

import (
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/fp2ground/fp2ground/internal/base/limits"
)

// tuneMemory sets up the Go runtime for one short run, and returns the limit to
// apply: the chosen one, or else most of what the machine or the cgroup allows.
func tuneMemory(limit int64) int64 {

	if limit == 0 {
		allowed := addressSpace()
		for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
			if bytes, err := source(); err == nil && bytes > 0 {
				allowed = min(allowed, bytes)
			}
		}
		limit = int64(min(allowed, math.MaxInt64) / 100 * 85)
	}
	if limit != limits.Unlimited {
		debug.SetMemoryLimit(limit / 100 * 90) // so that garbage does not count
	}
	return limit
}
