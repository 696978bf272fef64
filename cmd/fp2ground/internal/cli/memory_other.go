//go:build !linux

package cli

import "math"

// FitAddressSpace has work to do only on Linux.
func FitAddressSpace() {}

func addressSpace() uint64 { return math.MaxUint64 }
