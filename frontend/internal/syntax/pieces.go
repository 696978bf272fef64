package syntax

import (
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// pieceSize is about how many bytes of a file one worker reads at a time.
const pieceSize = 256 << 10

// A Piece is a stretch of a file that can be parsed beside the others. It starts
// after a full stop at the end of a line. That is only a guess at the start of a
// statement, as it may lie in a comment: Join checks it.
type Piece struct {
	file       *diag.File
	start, end int

	units []*Unit
	next  int // where the statement after the piece's last one starts
}

// Cut divides a file into pieces.
func Cut(file *diag.File) []*Piece {
	s := scanner{src: file.Text}
	var pieces []*Piece
	for start := 0; start < len(file.Text); {
		end := min(start+pieceSize, len(file.Text))
		if n := strings.Index(file.Text[end:], ".\n"); n >= 0 {
			end, _ = s.skipBlanks(end + n + 1)
		} else {
			end = len(file.Text)
		}
		pieces = append(pieces, &Piece{file: file, start: start, end: end})
		start = end
	}
	return pieces
}

// Parse reads the statements that start in the piece.
func (piece *Piece) Parse(symbols *Symbols) {
	p := newParser(piece.file, symbols)
	piece.next = p.parse(piece.start, piece.end)
	piece.units = append(p.ended, p.unit)
}

// Join returns the units of a file's parsed pieces. A piece that did not start
// where the one before it ended is read again from there.
func Join(pieces []*Piece, symbols *Symbols) []*Unit {
	var units []*Unit
	next, errors := 0, 0
	for _, piece := range pieces {
		if piece.start != next {
			piece.start = next
			piece.Parse(symbols)
		}
		units = append(units, piece.units...)
		next = piece.next
		for _, unit := range piece.units {
			errors += len(unit.Errors)
		}
		if errors > diag.MaxMessages {
			break
		}
	}
	return units
}
