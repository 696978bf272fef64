// Package syntax writes the statements that clingo's language and ASP-Core-2 have in common.
package syntax

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/digits"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// Hidden is the predicate of the atoms that have no name.
const Hidden = "fp2_aux"

// A Writer writes rules as text.
type Writer struct {
	lines.Writer
	// Spell appends an atom.
	Spell func(line []byte, atom emit.Atom) []byte
	// True is a body that always holds.
	True  string
	costs int32
}

// NewWriter returns a writer that hides all atoms.
func NewWriter(w lines.Writer, alwaysTrue string) Writer {
	return Writer{Writer: w, Spell: AppendHidden, True: alwaysTrue}
}

// AppendHidden appends an atom by its number.
func AppendHidden(line []byte, atom emit.Atom) []byte {
	return append(digits.Append(append(line, Hidden+"("...), int32(atom)), ')')
}

// Literal appends a literal.
func (w *Writer) Literal(line []byte, l emit.Literal) []byte {
	if l < 0 {
		line = append(line, "not "...)
	}
	return w.Spell(line, l.Atom())
}

// Head appends atoms with a separator between them.
func (w *Writer) Head(line []byte, head []emit.Atom, separator string) []byte {
	for i, atom := range head {
		if i > 0 {
			line = append(line, separator...)
		}
		line = w.Spell(line, atom)
	}
	return line
}

// Neck appends the ":-" that follows a head, or that starts a constraint.
func Neck(line []byte, head []emit.Atom) []byte {
	if len(head) > 0 {
		line = append(line, ' ')
	}
	return append(line, ":- "...)
}

func (w *Writer) body(line []byte, head []emit.Atom, body []emit.Literal) error {
	for i, l := range body {
		if i == 0 {
			line = Neck(line, head)
		} else {
			line = append(line, ", "...)
		}
		line = w.Literal(line, l)
	}
	if len(head)+len(body) == 0 {
		line = append(Neck(line, head), w.True...)
	}
	return w.End(append(line, '.'))
}

// Rule implements emit.Sink.
func (w *Writer) Rule(head []emit.Atom, body []emit.Literal) error {
	return w.body(w.Head(w.Buffer, head, " | "), head, body)
}

// Choice implements emit.Sink.
func (w *Writer) Choice(head []emit.Atom, body []emit.Literal) error {
	return w.body(append(w.Head(append(w.Buffer, "{ "...), head, "; "), " }"...), head, body)
}

// Minimize implements emit.Sink. It numbers the terms, as equal ones would count once.
func (w *Writer) Minimize(priority int32, terms []emit.Weighted) error {
	for _, t := range terms {
		w.costs++
		line := append(w.Literal(append(w.Buffer, ":~ "...), t.Literal), ". ["...)
		line = append(digits.Append(append(digits.Append(line, t.Weight), '@'), priority), ',')
		if err := w.End(append(digits.Append(line, w.costs), ']')); err != nil {
			return err
		}
	}
	return nil
}
