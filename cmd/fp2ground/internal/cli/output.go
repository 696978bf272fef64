package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// outputs are the streams that the ground program and the depfile go to. Each is nil if it goes to a regular file.
type outputs struct {
	program, depFile *stream
}

// openOutputs opens the streams. It comes first in every run, even a wrong
// one, so that no reader of a FIFO is left waiting.
func (c *command) openOutputs() (o outputs, err error) {
	o.program = c.stdout
	if c.outputFile != "" {
		o.program, err = c.openStream(c.outputFile)
	}
	if c.depFile != "" && err == nil {
		o.depFile, err = c.openStream(c.depFile)
	}
	return o, err
}

// deliver lets write fill the program's stream or file, and writes the depfile with it.
func (c *command) deliver(inputs func() []string, write func(io.Writer) error) error {
	o, _ := c.outputs() // its error has ended the run by now
	known := inputs()
	// The depfile comes first, so that a fault in it costs no grounding, and leaves no whole program on a stream.
	if err := c.deliverDepFile(o.depFile, known); err != nil {
		return err
	}
	if err := c.fill(o.program, c.outputFile, write); err != nil {
		return err
	}
	// A function may import a module only when it is called. Make adds up the two rules that a stream then has.
	if all := inputs(); len(all) > len(known) {
		if err := cmp.Or(c.protectInputs(all), c.deliverDepFile(o.depFile, all)); err != nil {
			return err
		}
	}
	return c.pending.commit()
}

func (c *command) deliverDepFile(to *stream, inputs []string) error {
	if c.depFile == "" {
		return nil
	}
	return c.fill(to, c.depFile, func(w io.Writer) error { return writeDependencies(w, c.outputFile, inputs) })
}

// fill lets write fill a stream, or with none, the file at path.
func (c *command) fill(to *stream, path string, write func(io.Writer) error) error {
	if to != nil {
		return write(to)
	}
	return c.pending.write(path, write)
}

// protectInputs refuses to write over a file that was read.
func (c *command) protectInputs(inputs []string) error {
	if c.depFile != "" && samePath(c.depFile, c.outputFile) {
		return diag.Usagef("-o and --depfile name the same file, %s", c.depFile)
	}
	for _, target := range []string{c.outputFile, c.depFile} {
		written, err := os.Stat(target)
		if _, isOpen := descriptorOf(target); err != nil || isOpen || !written.Mode().IsRegular() {
			continue
		}
		read, err := c.streams.In.Stat()
		isInput := err == nil && os.SameFile(written, read)
		for _, input := range inputs {
			read, err := os.Stat(input)
			isInput = isInput || err == nil && os.SameFile(written, read)
		}
		if isInput {
			return diag.Usagef("%s is an input, and will not be overwritten", target).
				Hintf("write to a file that no argument, glob or #include names")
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
