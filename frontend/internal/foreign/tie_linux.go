package foreign

import (
	"os/exec"
	"runtime"
	"syscall"
)

// startTied starts a command that the kernel kills when this process dies. Python cannot
// end itself while one long operation, such as a regular expression, holds its global lock.
func startTied(command *exec.Cmd, ended <-chan struct{}) error {
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	started := make(chan error)
	go func() {
		// The signal comes when the thread that started the command ends, so nobody else may have that thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := command.Start()
		started <- err
		if err == nil {
			<-ended
		}
	}()
	return <-started
}
