package cli

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"syscall"
)

// tightAddressSpace is the ulimit -v below which the C library's threads could take most of it.
const tightAddressSpace = 8 << 30

func addressLimit() uint64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &limit); err != nil {
		return math.MaxUint64
	}
	return limit.Cur
}

// FitAddressSpace starts the process anew, with small threads, if ulimit -v is tight.
//
// Where a C compiler is installed, "go install" links the C library in, for a
// name resolver that the flag parser pulls in and nothing uses. Each thread then
// reserves 72 MiB of addresses, and the runtime dies when it cannot start one.
// Both sizes are read only at start-up.
func FitAddressSpace() {
	const arenas, threadStack = "MALLOC_ARENA_MAX", 1 << 20
	if addressLimit() >= tightAddressSpace || os.Getenv(arenas) != "" || !linksC() {
		return
	}
	var stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) != nil {
		return
	}
	usual := stack
	stack.Cur = min(stack.Cur, threadStack)
	_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &stack) // lowering a limit cannot fail
	environment := append(os.Environ(), arenas+"=1", fmt.Sprintf("%s=%d", usualStack, usual.Cur))
	_ = syscall.Exec("/proc/self/exe", os.Args, environment) // without /proc, go on as it is
	_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &usual)
}

// usualStack carries the limit on the stack across that start, so that a solver gets it back.
const usualStack = "FP2GROUND_USUAL_STACK"

func restoreStackLimit() {
	var stack syscall.Rlimit
	usual, err := strconv.ParseUint(os.Getenv(usualStack), 10, 64)
	if err == nil && syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) == nil {
		stack.Cur = usual
		_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &stack) // it was allowed before
	}
}

func linksC() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"})
}

// addressSpace returns the memory that ulimit -v leaves room for.
func addressSpace() uint64 {
	restoreStackLimit()
	limit := addressLimit()
	statm, err := os.ReadFile("/proc/self/statm")
	var pages uint64
	if _, scanErr := fmt.Sscan(string(statm), &pages); err != nil || scanErr != nil {
		return limit / 2
	}
	// The heap grows by arenas, and has one already. Threads need some addresses too.
	const arena, threads = 64 << 20, 32 << 20
	free := limit - min(limit, pages*uint64(os.Getpagesize())+threads)
	// Addresses are never given back, and a table that doubles needs them for all its sizes.
	// In a small space, the gaps between arenas count too.
	room := (free/arena + 1) * arena
	return max(room/3, room/2-min(room/2, 256<<20))
}
