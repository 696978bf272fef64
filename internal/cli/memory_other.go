//go:build !linux

package cli

import "math"

func addressSpace() uint64 { return math.MaxUint64 }
