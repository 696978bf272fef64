package solver

import (
	"io"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
	"github.com/fp2ground/fp2ground/internal/job"
)

// An input is the ground program on its way to a solver.
type input struct {
	// to is nil while what is written is to be dropped.
	to io.Writer
	// waiting times the writes. One takes long only if the solver has not yet read the ones before.
	waiting *job.Stopwatch
	// quit is called when the solver takes no more.
	quit func() error
	// transcript is nil unless the statements are recorded.
	transcript *transcript
}

// Write takes statements.
func (in *input) Write(data []byte) (int, error) {
	if in.transcript != nil && !in.transcript.add(data) {
		in.transcript = nil
	}
	return len(data), in.pass(data)
}

// pass writes to the solver alone.
func (in *input) pass(data []byte) error {
	if in.to == nil {
		return nil
	}
	defer in.waiting.Start()()
	if _, err := in.to.Write(data); err != nil {
		in.to = nil
		return in.quit()
	}
	return nil
}

// A statementWriter is the sink of package aspif. It is never closed, as a solver's calls have frames of their own.
type statementWriter interface {
	emit.Sink
	emit.TheorySink
	emit.Opener
	Flush() error
}

// newStatementWriter returns one that has dropped its header. The input must have no solver yet.
func newStatementWriter(in *input) statementWriter {
	w := aspif.New(in).(statementWriter)
	_ = w.Open() // dropping cannot fail
	return w
}

func header(calls Calls) string {
	if calls == OneCall {
		return "asp 1 0 0\n"
	}
	return "asp 1 0 0 incremental\n"
}

// padding is a comment that makes the solver start on a call. It reads blocks of
// 4096 bytes, and first looks whether anything follows.
var padding = "10 " + strings.Repeat(".", 2*4096) + "\n"

// ending returns the lines that follow the statements of a call.
func ending(calls Calls, assumed []emit.Literal) (text []byte) {
	if len(assumed) > 0 {
		text = append(lines.Numbers([]byte("6"), assumed), '\n')
	}
	text = append(text, "0\n"...)
	if calls == OneCall {
		return text
	}
	return append(text, padding...)
}
