package ground

import (
	"iter"

	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// Bodies collects the ways to derive the rows of a table, until all are known.
type Bodies struct {
	// newest holds for each row where its newest body starts in words, or a mark.
	newest []term.Term
	// words holds the bodies, each after the start of its row's previous one.
	words bodyWords
}

// The marks. No body starts at either.
const noBody, certainRow = 0, ^term.Term(0)

// Reset forgets all rows.
func (b *Bodies) Reset() { b.newest, b.words = b.newest[:0], b.words[:0] }

// Add records a body for a known row or for the next one. Its conditions must not be certain.
func (b *Bodies) Add(row relation.Row, body Body) {
	if int(row) == len(b.newest) {
		b.newest = append(b.newest, noBody)
	}
	switch previous := b.newest[row]; {
	case previous == certainRow:
	case len(body.Conditions) == 0 && !body.Choice:
		b.newest[row] = certainRow
	default:
		b.newest[row] = term.Term(len(b.words) + 1)
		b.words = append(append(b.words, previous, body.header()), body.Conditions...)
	}
}

// AddRow records the next row, with no body.
func (b *Bodies) AddRow() { b.newest = append(b.newest, noBody) }

// IsCertain reports whether a row has a body with no conditions.
func (b *Bodies) IsCertain(row relation.Row) bool { return b.newest[row] == certainRow }

// Of returns the bodies of a row that is not certain, newest first.
func (b *Bodies) Of(row relation.Row) iter.Seq[Body] {
	return func(yield func(Body) bool) {
		for start := b.newest[row]; start != noBody; start = b.words[start-1] {
			if body, _ := b.words[start:].first(); !yield(body) {
				return
			}
		}
	}
}

// sole returns the condition of a row that has one body of one condition.
func (b *Bodies) sole(row relation.Row) (relation.Ref, bool) {
	start := b.newest[row]
	body, _ := b.words[start:].first()
	if b.words[start-1] != noBody || body.Choice || len(body.Conditions) != 1 {
		return 0, false
	}
	return relation.Ref(body.Conditions[0]), true
}
