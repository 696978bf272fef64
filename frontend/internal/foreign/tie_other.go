//go:build !linux

package foreign

import "os/exec"

// startTied has no help from the kernel here. Python ends itself when its input does.
func startTied(command *exec.Cmd, _ <-chan struct{}) error { return command.Start() }
