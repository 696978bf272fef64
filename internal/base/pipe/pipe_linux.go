package pipe

import (
	"io"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// capacity is the most that Linux grants any user by default.
const capacity = 1 << 20

// A paced writer keeps a pipe from getting full.
type paced struct {
	file *os.File
	// room is how much may be written before it looks at the pipe again.
	room int
}

// Paced returns a writer for a file, which waits in few long pauses if that is a pipe.
func Paced(file *os.File) io.Writer {
	p := &paced{file: file}
	if p.ask(func(fd uintptr) (int, error) { return unix.FcntlInt(fd, unix.F_SETPIPE_SZ, capacity) }) < capacity {
		return file
	}
	return p
}

// ask returns the result of a call on the file's descriptor, or 0 if it fails.
func (p *paced) ask(call func(fd uintptr) (int, error)) (result int) {
	if raw, err := p.file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { result, _ = call(fd) }) // the next write reports what is wrong
	}
	return max(result, 0)
}

func (p *paced) unread() int {
	return p.ask(func(fd uintptr) (int, error) { return unix.IoctlGetInt(int(fd), unix.TIOCINQ) })
}

func (p *paced) Write(data []byte) (int, error) {
	if p.room < len(data) {
		p.wait()
	}
	p.room -= len(data)
	return p.file.Write(data)
}

// wait returns once the pipe is half empty. It gives up on a reader
// that takes nothing, as that may be gone, which only a write can tell.
func (p *paced) wait() {
	const pause = time.Millisecond
	unread := p.unread()
	for before := capacity + 1; unread > capacity/2 && unread < before; unread = p.unread() {
		before = unread
		time.Sleep(pause)
	}
	// The pipe counts whole pages, so it is full somewhat sooner than its bytes say.
	p.room = capacity*7/8 - unread
}
