// Package lines is the output buffer that the formats share.
package lines

import (
	"bytes"
	"io"
	"math"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/digits"
)

// flushSize is what a pipe holds on Linux.
const flushSize = 64 << 10

// A Writer buffers a format's lines. What it has passed on is never a whole
// program until Finish, so a solver fails on the output of a run that was killed.
type Writer struct {
	// Buffer holds what is not written yet. Append a line to it, and pass it to End.
	Buffer []byte
	to     io.Writer
	// opening is how many bytes at the start of Buffer make up the format's opening.
	opening int
	// unframed says that the format has no closing line, so that any of its statements could be the last.
	unframed bool
}

// NewWriter returns a writer for a format that has a closing line. It starts with opening.
func NewWriter(to io.Writer, opening string) Writer {
	return Writer{Buffer: append(make([]byte, 0, flushSize+flushSize/8), opening...), to: to, opening: len(opening)}
}

// NewUnframedWriter returns a writer for a format with no closing line. It
// starts with opening, which must be no whole program, and the rest that completes it.
func NewUnframedWriter(to io.Writer, opening, rest string) Writer {
	w := NewWriter(to, opening)
	w.Buffer = append(w.Buffer, rest...)
	w.unframed = true
	return w
}

// NewClingoWriter returns a writer for clingo's language. A comment that is not closed is an error there.
func NewClingoWriter(to io.Writer) Writer {
	return NewUnframedWriter(to, "%* ground by fp2ground\n", "*%\n")
}

// ContinueClingoWriter is NewClingoWriter for an output whose opening has been written.
func ContinueClingoWriter(to io.Writer) Writer { return NewUnframedWriter(to, "", "*%\n") }

// Open implements emit.Opener.
func (w *Writer) Open() error { return w.pass(w.opening) }

// End ends the line that has been appended to Buffer.
func (w *Writer) End(buffer []byte) error {
	w.Buffer = append(buffer, '\n')
	if len(buffer) < flushSize {
		return nil
	}
	return w.Flush()
}

// Flush passes on as much as it safely can.
func (w *Writer) Flush() error {
	if !w.unframed {
		return w.pass(len(w.Buffer))
	}
	passed := 0
	for len(w.Buffer)-passed > atomicSize {
		piece := insideStatement(w.Buffer[passed:][:atomicSize])
		if _, err := w.to.Write(piece); err != nil {
			return err
		}
		passed += len(piece)
	}
	w.drop(passed)
	return nil
}

// atomicSize is how much a pipe takes whole or not at all, whatever becomes of the writer.
const atomicSize = 4096

// insideStatement shortens text so that it ends where no statement does.
func insideStatement(text []byte) []byte {
	if inside := bytes.TrimRight(text, ".] \n"); len(inside) > 0 {
		return inside
	}
	return text // it is all part of one string
}

// Finish writes what is left, and then trailer.
func (w *Writer) Finish(trailer string) error {
	w.Buffer = append(w.Buffer, trailer...)
	if err := w.Flush(); err != nil {
		return err
	}
	return w.pass(len(w.Buffer))
}

func (w *Writer) pass(count int) error {
	if count == 0 {
		return nil
	}
	_, err := w.to.Write(w.Buffer[:count])
	w.drop(count)
	return err
}

func (w *Writer) drop(count int) {
	w.Buffer = append(w.Buffer[:0], w.Buffer[count:]...)
	w.opening = 0
}

// Number appends a space and n.
func Number[N ~int32 | int](buffer []byte, n N) []byte {
	return digits.Append(append(buffer, ' '), int32(n))
}

// Numbers appends the count of some numbers, then the numbers.
func Numbers[N ~int32](buffer []byte, numbers []N) []byte {
	buffer = Number(buffer, len(numbers))
	for _, n := range numbers {
		buffer = Number(buffer, n)
	}
	return buffer
}

// Unsupported returns the error for a construct that a format cannot express.
func Unsupported(format, construct string) error {
	return diag.Errorf(diag.Span{}, "the %s format cannot express %s", format, construct).Hintf("use --output=aspif")
}

// AppendPositive appends costs with no negative weights: such a one goes to the opposite literal.
func AppendPositive(costs, more []emit.Weighted) []emit.Weighted {
	for _, cost := range more {
		switch {
		case cost.Weight == math.MinInt32: // its opposite does not fit
			half := emit.Weighted{Literal: -cost.Literal, Weight: -(math.MinInt32 / 2)}
			costs = append(costs, half, half)
		case cost.Weight < 0:
			costs = append(costs, emit.Weighted{Literal: -cost.Literal, Weight: -cost.Weight})
		default:
			costs = append(costs, cost)
		}
	}
	return costs
}
