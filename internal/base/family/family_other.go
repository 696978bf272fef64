//go:build !unix && !windows

package family

import (
	"os"
	"os/exec"
)

// A Family is a process alone, as this system has no way to find what that starts.
type Family struct{ head *os.Process }

// Start starts a command as the head of a family.
func Start(head *exec.Cmd) (*Family, error) {
	err := head.Start()
	return &Family{head.Process}, err
}

// Interrupt asks the process to end.
func (f *Family) Interrupt() { _ = f.head.Signal(os.Interrupt) }

// Kill ends them all. It must be called once, also if the process has ended by itself.
func (f *Family) Kill() { _ = f.head.Kill() }
