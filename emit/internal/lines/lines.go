// Package lines is the output buffer that the formats share.
package lines

import (
	"io"

	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/digits"
)

// flushSize is what a pipe holds on Linux.
const flushSize = 64 << 10

// A Writer passes on only whole lines, so that a run can be cut short with a line of its own.
type Writer struct {
	// Buffer holds what is not written yet. Append a line to it, and pass it to End.
	Buffer []byte
	to     io.Writer
}

// NewWriter returns a writer whose output starts with header.
func NewWriter(to io.Writer, header string) Writer {
	return Writer{Buffer: append(make([]byte, 0, flushSize+flushSize/8), header...), to: to}
}

// End ends the line that has been appended to Buffer.
func (w *Writer) End(buffer []byte) error {
	if w.Buffer = append(buffer, '\n'); len(buffer) < flushSize {
		return nil
	}
	return w.flush()
}

// Finish writes what is left, and then trailer.
func (w *Writer) Finish(trailer string) error {
	w.Buffer = append(w.Buffer, trailer...)
	return w.flush()
}

func (w *Writer) flush() error {
	_, err := w.to.Write(w.Buffer)
	w.Buffer = w.Buffer[:0]
	return err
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
