package syntax

import (
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// partSize is about how many bytes of a file one worker reads at a time.
const partSize = 256 << 10

// A Part is a stretch of a file that can be parsed beside the others. It starts
// after a full stop at the end of a line. That is only a guess at the start of a
// statement, as it may lie in a comment: Join checks it.
type Part struct {
	file       *diag.File
	start, end int

	unit *Unit
	next int // where the statement after the part's last one starts
}

// Cut divides a file into parts.
func Cut(file *diag.File) []*Part {
	s := scanner{src: file.Text}
	var parts []*Part
	for start := 0; start < len(file.Text); {
		end := min(start+partSize, len(file.Text))
		if n := strings.Index(file.Text[end:], ".\n"); n >= 0 {
			end, _ = s.skipBlanks(end + n + 1)
		} else {
			end = len(file.Text)
		}
		parts = append(parts, &Part{file: file, start: start, end: end})
		start = end
	}
	return parts
}

// Parse reads the statements that start in the part.
func (part *Part) Parse(symbols *Symbols) {
	p := newParser(part.file, symbols)
	part.next = p.parse(part.start, part.end)
	part.unit = p.unit
}

// Join returns the units of a file's parsed parts. A part that did not start
// where the one before it ended is read again from there.
func Join(parts []*Part, symbols *Symbols) []*Unit {
	var units []*Unit
	next, errors := 0, 0
	for _, part := range parts {
		if part.start != next {
			part.start = next
			part.Parse(symbols)
		}
		units = append(units, part.unit)
		next = part.next
		errors += len(part.unit.Errors)
		if errors > diag.MaxMessages {
			break
		}
	}
	return units
}
