package family

import (
	"os"
	"os/exec"
	"unsafe"

	"golang.org/x/sys/windows"
)

// A Family is a process with all that it starts, as it may be a script. Here it is a job
// object, which kills them all when its handle is closed. That happens with us, however we die.
type Family struct {
	head *os.Process
	job  windows.Handle
}

// Start starts a command as the head of a family.
func Start(head *exec.Cmd) (*Family, error) {
	if err := head.Start(); err != nil {
		return nil, err
	}
	f := &Family{head: head.Process}
	_ = f.makeJob() // a system that grants no job can still run it
	return f, nil
}

func (f *Family) makeJob() (err error) {
	f.job, err = windows.CreateJobObject(nil, nil)
	if err != nil {
		return err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	const class, size = windows.JobObjectExtendedLimitInformation, uint32(unsafe.Sizeof(limits))
	if _, err := windows.SetInformationJobObject(f.job, class, uintptr(unsafe.Pointer(&limits)), size); err != nil {
		return err
	}
	const rights = windows.PROCESS_SET_QUOTA | windows.PROCESS_TERMINATE
	head, err := windows.OpenProcess(rights, false, uint32(f.head.Pid))
	if err != nil {
		return err
	}
	defer windows.CloseHandle(head)
	return windows.AssignProcessToJobObject(f.job, head)
}

// Interrupt has no signal to send. Ctrl-C reaches the process through the console, so it is given time for that.
func (*Family) Interrupt() {}

// Kill ends them all. It must be called once, also if the process has ended by itself.
func (f *Family) Kill() {
	_ = f.head.Kill() // it may have ended already
	if f.job != 0 {
		_ = windows.CloseHandle(f.job)
	}
}
