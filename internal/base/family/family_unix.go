//go:build unix

package family

import (
	"io"
	"os/exec"
	"strconv"
	"syscall"
)

// A Family is a process with all that it starts, as it may be a script. Here it is a process group.
type Family struct {
	group int
	// The guard is a member that kills them all when its input ends, which it does with us, however we die.
	// Linux's Pdeathsig would reach a script but not the process below it, and other systems lack it.
	guard    *exec.Cmd
	lifeline io.WriteCloser
}

// guardScript is given the process's number as $0. It interrupts the family at each
// line of its input, and must outlast that signal. It also follows the tree of
// processes, since a script may run the process under timeout, which leaves the group.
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

// Start starts the process and its guard. If we die between the two, the process ends at its empty input.
func Start(head *exec.Cmd) (*Family, error) {
	// In a group of its own, it gets no Ctrl-C but through us.
	head.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := head.Start(); err != nil {
		return nil, err
	}
	f := &Family{group: head.Process.Pid}
	guard := exec.Command("/bin/sh", "-c", guardScript, strconv.Itoa(f.group))
	guard.Env = []string{} // nothing of the user's must change what the shell does
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.group}
	// A system with no shell can still run it.
	if lifeline, err := guard.StdinPipe(); err == nil && guard.Start() == nil {
		f.guard = guard
		f.lifeline = lifeline
	}
	return f, nil
}

// Interrupt asks the process to end.
func (f *Family) Interrupt() {
	if f.guard != nil {
		if _, err := io.WriteString(f.lifeline, "\n"); err == nil {
			return
		}
	}
	_ = syscall.Kill(-f.group, syscall.SIGTERM) // they may have ended already
}

// Kill ends them all. It must be called once, also if the process has ended by itself.
func (f *Family) Kill() {
	_ = syscall.Kill(-f.group, syscall.SIGKILL) // they may have ended already
	if f.guard != nil {
		_ = f.lifeline.Close()
		_ = f.guard.Wait() // it has been killed
	}
}
