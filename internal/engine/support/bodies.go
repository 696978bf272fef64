package support

import (
	"iter"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Body is one way to derive an atom.
type Body struct {
	Choice     bool
	Conditions []relation.Condition
}

// header packs the length of a body with whether it is a choice.
func (b Body) header() term.Term {
	if b.Choice {
		return term.Term(2*len(b.Conditions) + 1)
	}
	return term.Term(2 * len(b.Conditions))
}

// bodyWords holds bodies one after another, each a header and its conditions.
type bodyWords []term.Term

func (words bodyWords) first() (Body, bodyWords) {
	end := 1 + words[0]/2
	return Body{words[0]%2 == 1, relation.ConditionsIn(words[1:end])}, words[end:]
}

// Bodies collects the ways to derive the rows of a table, until all are known.
type Bodies struct {
	rows relation.Row
	// newest holds for each row the link to its newest body, or a mark.
	newest relation.Segments[link]
	// The pages hold the bodies, each after the link to its row's previous one.
	full    []bodyWords
	current bodyWords
}

// A link is the page of a body, and its place there.
type link uint32

const (
	pageBits = 14
	// No body starts at either of these marks.
	noBody, certainRow link = 0, ^link(0)
)

// Reset forgets all rows.
func (b *Bodies) Reset() {
	b.rows = 0
	b.full = b.full[:0]
	b.current = b.current[:0]
}

// AddRow records the next row, with no body.
func (b *Bodies) AddRow() {
	b.newest.Extend(b.rows, 1)[0] = noBody
	b.rows++
}

// Add records a body for a known row or for the next one. Its conditions must not be certain.
func (b *Bodies) Add(row relation.Row, body Body) {
	if row == b.rows {
		b.AddRow()
	}
	switch previous := b.newest.Get(row); {
	case previous == certainRow:
	case len(body.Conditions) == 0 && !body.Choice:
		b.newest.Set(row, certainRow)
	default:
		if len(b.current)+2+len(body.Conditions) > 1<<pageBits {
			b.full = append(b.full, b.current)
			b.current = make(bodyWords, 0, 1<<pageBits)
		}
		b.newest.Set(row, link(len(b.full)<<pageBits+len(b.current)+1))
		b.current = append(b.current, term.Term(previous), body.header())
		for _, condition := range body.Conditions {
			b.current = append(b.current, condition.Word())
		}
	}
}

// IsCertain reports whether a row has a body with no conditions.
func (b *Bodies) IsCertain(row relation.Row) bool { return b.newest.Get(row) == certainRow }

func (b *Bodies) follow(l link) (body Body, previous link) {
	page, start := b.current, l%(1<<pageBits)
	if number := int(l >> pageBits); number < len(b.full) {
		page = b.full[number]
	}
	body, _ = page[start:].first()
	return body, link(page[start-1])
}

// Of returns the bodies of a row that is not certain, newest first.
func (b *Bodies) Of(row relation.Row) iter.Seq[Body] {
	return func(yield func(Body) bool) {
		for l := b.newest.Get(row); l != noBody; {
			var body Body
			body, l = b.follow(l)
			if !yield(body) {
				return
			}
		}
	}
}

// sole returns the condition of a row that has one body of one condition.
func (b *Bodies) sole(row relation.Row) (relation.Condition, bool) {
	body, previous := b.follow(b.newest.Get(row))
	if previous != noBody || body.Choice || len(body.Conditions) != 1 {
		return 0, false
	}
	return body.Conditions[0], true
}
