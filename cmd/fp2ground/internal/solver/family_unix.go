//go:build unix

package solver

import (
	"io"
	"os/exec"
	"strconv"
	"syscall"
)

// A family is the solver with all that it starts, as it may be a script. Here it is a process group.
type family struct {
	group int
	// The guard is a member that kills them all when its input ends, which it does with us, however we die.
	// Linux's Pdeathsig would reach a script but not the solver below it, and other systems lack it.
	guard    *exec.Cmd
	lifeline io.WriteCloser
}

// guardScript is given the solver's number as $0. It interrupts the family at each
// line of its input, and must outlast that signal. It also follows the tree of
// processes, since a script may run the solver under timeout, which leaves the group.
const guardScript = `
trap '' HUP INT TERM
tree() {
	for child in $(cat /proc/$2/task/*/children || pgrep -P $2); do tree $1 $child; done
	kill -s $1 $2
}
while read line; do tree TERM $0; kill -s TERM 0; done
tree KILL $0
kill -s KILL 0
`

// startFamily starts the solver and its guard. If we die between the two, the solver ends at its empty input.
func startFamily(solver *exec.Cmd) (*family, error) {
	// In a group of its own, it gets no Ctrl-C but through us.
	solver.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := solver.Start(); err != nil {
		return nil, err
	}
	f := &family{group: solver.Process.Pid}
	guard := exec.Command("/bin/sh", "-c", guardScript, strconv.Itoa(f.group))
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
	if f.guard != nil {
		if _, err := io.WriteString(f.lifeline, "\n"); err == nil {
			return
		}
	}
	_ = syscall.Kill(-f.group, syscall.SIGTERM) // they may have ended already
}

func (f *family) kill() {
	_ = syscall.Kill(-f.group, syscall.SIGKILL) // they may have ended already
	if f.guard != nil {
		_ = f.lifeline.Close()
		_ = f.guard.Wait() // it has been killed
	}
}
