//go:build !linux

package pipe

import (
	"io"
	"os"
)

// Paced has work to do only on Linux.
func Paced(file *os.File) io.Writer { return file }
