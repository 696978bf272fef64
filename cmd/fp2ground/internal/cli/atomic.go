package cli

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// pendingFiles are written under other names, and take their own only when all are complete.
type pendingFiles struct {
	mu        sync.Mutex
	files     []pendingFile
	discarded bool
}

type pendingFile struct{ temporary, final string }

// resolve follows symbolic links, so that the file is replaced and not the link.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

func samePath(a, b string) bool { return resolve(a) == resolve(b) }

func (p *pendingFiles) write(path string, fill func(io.Writer) error) error {
	file, err := p.open(path)
	if err != nil {
		return writeError(path, err)
	}
	err = fill(namedWriter{file, path})
	return cmp.Or(err, writeError(path, file.Close()))
}

func (p *pendingFiles) open(path string) (*os.File, error) {
	old, statErr := os.Stat(path)

	p.mu.Lock()
	defer p.mu.Unlock()
	if p.discarded {
		return nil, fs.ErrClosed
	}
	final := resolve(path)
	temporary := filepath.Join(filepath.Dir(final), fmt.Sprintf(".fp2ground-%016x", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	p.files = append(p.files, pendingFile{temporary, final})
	if statErr == nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	return file, nil
}

func (p *pendingFiles) commit() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for ; len(p.files) > 0; p.files = p.files[1:] {
		if err := os.Rename(p.files[0].temporary, p.files[0].final); err != nil {
			return writeError(p.files[0].final, err)
		}
	}
	return nil
}

func (p *pendingFiles) discard() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, file := range p.files {
		_ = os.Remove(file.temporary) // the run has failed already
	}
	p.files = nil
	p.discarded = true
}

type namedWriter struct {
	file *os.File
	name string
}

func (w namedWriter) Write(data []byte) (int, error) {
	n, err := w.file.Write(data)
	return n, writeError(w.name, err)
}
