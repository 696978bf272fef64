//go:build unix

package solver

import (
	"io"
	"os/exec"
	"syscall"
)

// A family is the solver with all that it starts, as it may be a script. Here it is a process group.
type family struct {
	group int
	// The guard is a member that kills them all when its input ends, which it does with us, however we die.
	// Linux's Pdeathsig would reach a script but not the solver below it, and other systems lack it.
	guard    *exec.Cmd
	lifeline io.Closer
}

// guardScript must outlast the signal that interrupts the solver.
const guardScript = "trap '' HUP INT TERM; read line; kill -s KILL 0"

// startFamily starts the solver and its guard. If we die between the two, the solver ends at its empty input.
func startFamily(solver *exec.Cmd) (*family, error) {
	// In a group of its own, it gets no Ctrl-C but through us.
	solver.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := solver.Start(); err != nil {
		return nil, err
	}
	f := &family{group: solver.Process.Pid}
	guard := exec.Command("/bin/sh", "-c", guardScript)
	guard.Env = []string{} // nothing of the user's must change what the shell does
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.group}
	// A system with no shell can still solve.
	if lifeline, err := guard.StdinPipe(); err == nil && guard.Start() == nil {
		f.guard = guard
		f.lifeline = lifeline
	}
	return f, nil
}

// interrupt asks the solver to report what it has, and to end.
func (f *family) interrupt() {
	_ = syscall.Kill(-f.group, syscall.SIGTERM) // they may have ended already
}

func (f *family) kill() {
	_ = syscall.Kill(-f.group, syscall.SIGKILL) // they may have ended already
	if f.guard != nil {
		_ = f.lifeline.Close()
		_ = f.guard.Wait() // it has been killed
	}
}
