package output

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A batch holds statements as words: each has its kind, then its parts. A list has its length in front.
type batch []emit.Literal

func (b batch) with(word int32) batch { return append(b, emit.Literal(word)) }

func withList[N ~int32 | ~uint32](b batch, numbers []N) batch {
	b = append(b, emit.Literal(len(numbers)))
	for _, n := range numbers {
		b = append(b, emit.Literal(n))
	}
	return b
}

func (b batch) withWeighted(terms []emit.Weighted) batch {
	b = append(b, emit.Literal(len(terms)))
	for _, t := range terms {
		b = append(b, t.Literal, emit.Literal(t.Weight))
	}
	return b
}

// A reader takes the parts of statements from a batch. A list that it returns is good until the next of its kind.
type reader struct {
	words batch
	next  int

	atomList     []emit.Atom
	termList     []term.Term
	weightedList []emit.Weighted
}

func (r *reader) literal() emit.Literal {
	r.next++
	return r.words[r.next-1]
}

func (r *reader) int() int32      { return int32(r.literal()) }
func (r *reader) atom() emit.Atom { return emit.Atom(r.literal()) }

func (r *reader) literals() []emit.Literal {
	count := int(r.literal())
	r.next += count
	return r.words[r.next-count : r.next]
}

func (r *reader) atoms() []emit.Atom {
	atoms := r.atomList[:0]
	for _, word := range r.literals() {
		atoms = append(atoms, emit.Atom(word))
	}
	r.atomList = atoms
	return atoms
}

func (r *reader) terms() []term.Term {
	terms := r.termList[:0]
	for _, word := range r.literals() {
		terms = append(terms, term.Term(word))
	}
	r.termList = terms
	return terms
}

func (r *reader) weighted() []emit.Weighted {
	terms := r.weightedList[:0]
	for range r.int() {
		literal := r.literal()
		terms = append(terms, emit.Weighted{Literal: literal, Weight: r.int()})
	}
	r.weightedList = terms
	return terms
}
