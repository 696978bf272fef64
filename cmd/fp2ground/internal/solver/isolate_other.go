//go:build !unix

package solver

import "os/exec"

// isolate leaves the default, which ends the solver's own process.
func isolate(*exec.Cmd) {}
