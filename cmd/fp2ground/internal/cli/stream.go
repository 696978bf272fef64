package cli

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/pipe"
	"github.com/fp2ground/fp2ground/internal/formats"
)

// A stream is standard output, a device or a FIFO: its reader sees what is
// written at once, so a failure cannot be undone, only marked.
type stream struct {
	file *os.File
	name string
	// beforeWrite, if set, clears the screen's last line.
	beforeWrite func()

	closed  atomic.Bool
	writing sync.Mutex
	ending  formats.Ending
}

func newStream(file *os.File, name string) *stream {
	return &stream{file: file, name: name, ending: formats.Ending{To: pipe.Paced(file)}}
}

func (s *stream) Write(data []byte) (int, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.closed.Load() {
		return 0, fs.ErrClosed
	}
	if s.beforeWrite != nil {
		s.beforeWrite()
	}
	n, err := s.ending.Write(data)
	return n, writeError(s.name, err)
}

// markFailure writes the line that makes the solver fail. It gives up on a reader that does not read.
func (s *stream) markFailure() {
	s.closed.Store(true)
	within(grace, func() {
		s.writing.Lock()
		defer s.writing.Unlock()
		s.ending.MarkFailure()
	})
}

// within waits for work, but no longer than a time. The process is about to exit, so work may be left behind.
func within(patience time.Duration, work func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
	case <-time.After(patience):
	}
}

var descriptorPath = regexp.MustCompile(`^/(?:dev|proc/self)/fd/(\d+)$`)

// descriptorOf returns the open file that a path such as /dev/stdout stands
// for. Opening that path anew would start at the beginning of the file.
func descriptorOf(path string) (descriptor uintptr, found bool) {
	const mostLinks = 40 // as in the kernel
	for range mostLinks {
		if match := descriptorPath.FindStringSubmatch(path); match != nil {
			number, err := strconv.Atoi(match[1])
			return uintptr(number), err == nil
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	return 0, false
}

// openStream opens a path that cannot be replaced by a new file. It returns nil for any other.
// A FIFO makes it wait for a reader.
func (c *command) openStream(path string) (*stream, error) {
	if descriptor, found := descriptorOf(path); found {
		if descriptor == uintptr(syscall.Stdout) {
			return c.stdout, nil
		}
		return newStream(os.NewFile(descriptor, path), path), nil
	}
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		return nil, nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, writeError(path, err)
	}
	return newStream(file, path), nil
}
