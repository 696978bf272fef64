package cli

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/formats"
	"github.com/fp2ground/fp2ground/internal/formats/compact"
	"github.com/fp2ground/fp2ground/internal/solver"
)

// A sinkMaker returns the sink for the ground program, given where that goes.
type sinkMaker func(to io.Writer, program *frontend.Program) emit.Sink

// openFormat chooses the format. On a stream, it writes the format's opening
// right away: from then on, a run that is killed leaves no whole program.
func (c *command) openFormat(ctx context.Context, to *stream) (sinkMaker, error) {
	chosen := formats.Aspif
	switch {
	case c.reifies():
		chosen = &formats.Format{New: c.reify.New}
	case c.format != "":
		chosen = formats.Named(c.format)
	case c.text:
		chosen = formats.Text
	case c.outputFile != "":
		chosen = formats.ForFile(c.outputFile)
	case isTerminal(to.file):
		chosen = formats.Text
	case isPipe(to.file):
		return c.openForClingo(ctx, to)
	}
	if to == nil || isTerminal(to.file) || c.isAlsoInput(to.file) {
		return func(w io.Writer, _ *frontend.Program) emit.Sink { return chosen.New(w) }, nil
	}
	sink := chosen.New(to)
	return func(io.Writer, *frontend.Program) emit.Sink { return sink }, formats.Open(sink)
}

// eitherOpening starts aspif, and is the head of a rule in text. As it stands, it is neither.
const eitherOpening = "asp"

// openForClingo chooses by the version of the clingo on PATH, which it asks for while the run goes on.
func (c *command) openForClingo(ctx context.Context, to *stream) (sinkMaker, error) {
	if _, err := io.WriteString(to, eitherOpening); err != nil {
		return nil, err
	}
	var needsText bool
	var plain emit.Sink
	chosen := sync.OnceValue(func() emit.Sink {
		needsText = solver.ClingoNeedsText(ctx)
		sink := formats.Aspif.New(&reopened{to: to, skip: len(eitherOpening)})
		if needsText {
			text := &reopened{to: to, insert: " :- #false.\n"}
			plain = formats.Text.New(text)
			sink = compact.New(text, plain)
		}
		_ = formats.Open(sink) // if the stream is broken, the next write says so
		return sink
	})
	go chosen()
	// Under 2>&1, a message must not land on the opening's line.
	c.console.waitFor(func() { chosen() })
	return func(_ io.Writer, program *frontend.Program) emit.Sink {
		sink := chosen()
		if _, hasTheory := program.Theory(); needsText && hasTheory {
			sink = plain // facts cannot stand for theory atoms
		}
		if needsText && !c.isMuted(diag.Other) {
			c.console.note(oldClingoNote(program))
		}
		return sink
	}, nil
}

// oldClingoNote says why a pipe is sent text, and what to type instead.
func oldClingoNote(program *frontend.Program) string {
	included, hasTheory := program.Theory()
	drawback := "which is slow"
	if hasTheory {
		drawback = "in which it gives theory atoms no meaning"
	}
	const old = "this clingo is older than 5.6 and must be sent text, %s; type %s"
	return fmt.Sprintf(old, drawback, solver.Pipeline(included, hasTheory))
}

// reopened fits the first write of a format to the opening that has gone out before it.
type reopened struct {
	to     io.Writer
	skip   int
	insert string
}

func (r *reopened) Write(data []byte) (int, error) {
	if r.skip == 0 && r.insert == "" {
		return r.to.Write(data)
	}
	_, err := r.to.Write(append([]byte(r.insert), data[r.skip:]...))
	r.skip = 0
	r.insert = ""
	return len(data), err
}

func isPipe(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
}

// isAlsoInput finds "fp2ground *.lp > all.lp". The shell has emptied
// that file, and it must still be empty when it is read.
func (c *command) isAlsoInput(file *os.File) bool {
	written, err := file.Stat()
	if err != nil || !written.Mode().IsRegular() {
		return false
	}
	for _, pattern := range c.files {
		matches, _ := doublestar.FilepathGlob(pattern) // reading the files reports a bad pattern
		for _, path := range append(matches, pattern) {
			if read, err := os.Stat(path); err == nil && os.SameFile(written, read) {
				return true
			}
		}
	}
	return false
}

func (c *command) isMuted(topic diag.Topic) bool {
	log, err := diag.NewLog(nil, c.Warnings, nil)
	return err == nil && log.Muted(topic)
}
