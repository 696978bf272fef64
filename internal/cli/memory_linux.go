package cli

import (
	"math"
	"syscall"
)

// addressSpace returns the memory that ulimit -v leaves room for. The runtime
// reserves some addresses, and a table that doubles needs them for both copies.
func addressSpace() uint64 {
	const reserved = 1 << 30
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &limit); err != nil {
		return math.MaxUint64
	}
	return (limit.Cur - min(reserved, limit.Cur/4*3)) / 2
}
