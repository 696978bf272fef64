package solver

import (
	"os"
	"os/exec"
	"unsafe"

	"golang.org/x/sys/windows"
)

// A family is the solver with all that it starts, as it may be a script. Here it is a job
// object, which kills them all when its handle is closed. That happens with us, however we die.
type family struct {
	solver *os.Process
	job    windows.Handle
}

func startFamily(solver *exec.Cmd) (*family, error) {
	if err := solver.Start(); err != nil {
		return nil, err
	}
	f := &family{solver: solver.Process}
	_ = f.makeJob() // a system that grants no job can still solve
	return f, nil
}

func (f *family) makeJob() (err error) {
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
	solver, err := windows.OpenProcess(rights, false, uint32(f.solver.Pid))
	if err != nil {
		return err
	}
	defer windows.CloseHandle(solver)
	return windows.AssignProcessToJobObject(f.job, solver)
}

// interrupt has no signal to send. Ctrl-C reaches the solver through the console, so it is given time for that.
func (*family) interrupt() {}

func (f *family) kill() {
	_ = f.solver.Kill() // it may have ended already
	if f.job != 0 {
		_ = windows.CloseHandle(f.job)
	}
}
