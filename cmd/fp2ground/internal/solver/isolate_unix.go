//go:build unix

package solver

import (
	"os/exec"
	"syscall"
)

// isolate gives the solver a process group of its own, and ends all of that: the solver may be a script.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
