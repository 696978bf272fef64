//go:build !unix && !windows

package solver

import (
	"os"
	"os/exec"
)

// A family is the solver alone, as this system has no way to find what that starts.
type family struct{ solver *os.Process }

func startFamily(solver *exec.Cmd) (*family, error) {
	err := solver.Start()
	return &family{solver.Process}, err
}

func (f *family) interrupt() { _ = f.solver.Signal(os.Interrupt) }

func (f *family) kill() { _ = f.solver.Kill() }
