package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/format"
	"github.com/fp2ground/fp2ground/internal/solver"
)

// chooseFormat returns a function that gives the output format. Asking clingo
// for its version goes on meanwhile.
func (c *command) chooseFormat() func() *format.Format {
	chosen := format.Aspif
	switch {
	case c.format != "":
		chosen = format.Named(c.format)
	case c.text:
		chosen = format.Text
	case c.outputFile != "":
		chosen = format.ForFile(c.outputFile)
	case isTerminal(c.streams.Out):
		chosen = format.Text
	case c.groundsToStdout() && isPipe(c.streams.Out):
		needsText := make(chan bool, 1)
		go func() { needsText <- solver.ClingoNeedsText(c.job.Context()) }()
		return func() *format.Format {
			if !<-needsText {
				return format.Aspif
			}
			if !c.job.Log.Muted(diag.Other) {
				c.console.note("writing text for a clingo before 5.6; it is faster to use --output=aspif with clingo --mode=clasp")
			}
			return format.Text
		}
	}
	return func() *format.Format { return chosen }
}

func isPipe(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
}

// deliver lets write fill standard output, or the file of -o and then that of --depfile.
func (c *command) deliver(inputs []string, write func(io.Writer) error) error {
	if c.outputFile == "" {
		return write(c.stdout)
	}
	if c.depFile != "" {
		if err := c.pending.write(c.depFile, func(w io.Writer) error { return writeDependencies(w, c.outputFile, inputs) }); err != nil {
			return err
		}
	}
	if err := c.pending.write(c.outputFile, write); err != nil {
		return err
	}
	return c.pending.commit()
}

// protectInputs refuses to write over a file that was read.
func (c *command) protectInputs(inputs []string) error {
	if c.depFile != "" && samePath(c.depFile, c.outputFile) {
		return diag.Usagef("-o and --depfile name the same file, %s", c.depFile)
	}
	for _, target := range []string{c.outputFile, c.depFile} {
		written, err := os.Stat(target)
		if err != nil || !written.Mode().IsRegular() {
			continue
		}
		read, err := c.streams.In.Stat()
		isInput := err == nil && os.SameFile(written, read)
		for _, input := range inputs {
			read, err := os.Stat(input)
			isInput = isInput || err == nil && os.SameFile(written, read)
		}
		if isInput {
			return diag.Usagef("%s is an input, and will not be overwritten", target).Hintf("write to a file that no argument, glob or #include names")
		}
	}
	return nil
}

// writeError says what could not be written, and why.
func writeError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	return nil
}

// stdout is standard output, which takes nothing more once a failure is marked.
type stdout struct {
	file    *os.File
	writing sync.Mutex
	closed  atomic.Bool
	// beforeWrite, if set, clears the screen's last line.
	beforeWrite func()
}

func (s *stdout) Write(data []byte) (int, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.closed.Load() {
		return 0, fs.ErrClosed
	}
	if s.beforeWrite != nil {
		s.beforeWrite()
	}
	n, err := s.file.Write(data)
	return n, writeError("the output", err)
}

// markFailure writes the line that makes the solver fail. It gives up on a reader that does not read.
func (s *stdout) markFailure() {
	s.closed.Store(true)
	written := make(chan struct{})
	go func() {
		defer close(written)
		s.writing.Lock()
		defer s.writing.Unlock()
		_, _ = s.file.WriteString(format.FailureMarker) // there is nowhere left to report to
	}()
	select {
	case <-written:
	case <-time.After(grace):
		// A program that was cut off inside a write ends in the middle of a statement.
	}
}
