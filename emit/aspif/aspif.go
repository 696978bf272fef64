// Package aspif writes the intermediate format of clingo 5 and clasp.
package aspif

import (
	"io"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/theory"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

type sink struct {
	lines.Writer
	theory theory.Numbering
}

// New returns a sink that writes aspif to w.
func New(w io.Writer) emit.Sink { return &sink{Writer: lines.NewWriter(w, "asp 1 0 0\n")} }

func (s *sink) Rule(head []emit.Atom, body []emit.Literal) error {
	line := lines.Numbers(append(s.Buffer, "1 0"...), head)
	return s.End(lines.Numbers(append(line, " 0"...), body))
}

func (s *sink) Choice(head []emit.Atom, body []emit.Literal) error {
	line := lines.Numbers(append(s.Buffer, "1 1"...), head)
	return s.End(lines.Numbers(append(line, " 0"...), body))
}

func (s *sink) WeightRule(head []emit.Atom, bound int32, body []emit.Weighted) error {
	line := lines.Numbers(append(s.Buffer, "1 0"...), head)
	return s.End(weighted(lines.Number(append(line, " 1"...), bound), body))
}

func (s *sink) Minimize(priority int32, terms []emit.Weighted) error {
	return s.End(weighted(lines.Number(append(s.Buffer, '2'), priority), terms))
}

func (s *sink) Project(atoms []emit.Atom) error {
	return s.End(lines.Numbers(append(s.Buffer, '3'), atoms))
}

func (s *sink) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	return s.ShowTerm(name, emit.Literal(atom))
}

func (s *sink) ShowTerm(name []byte, when emit.Literal) error {
	line := lines.Number(append(s.Buffer, '4'), len(name))
	return s.End(condition(append(append(line, ' '), name...), when))
}

func (s *sink) External(atom emit.Atom, value emit.ExternalValue) error {
	return s.End(lines.Number(lines.Number(append(s.Buffer, '5'), atom), value))
}

func (s *sink) Heuristic(h emit.Heuristic) error {
	line := lines.Number(lines.Number(append(s.Buffer, '7'), h.Modifier), h.Atom)
	return s.End(condition(lines.Number(lines.Number(line, h.Bias), h.Priority), h.Condition))
}

func (s *sink) Edge(from, to int32, when emit.Literal) error {
	return s.End(condition(lines.Number(lines.Number(append(s.Buffer, '8'), from), to), when))
}

func (s *sink) Close() error { return s.Finish("0\n") }

func weighted(line []byte, terms []emit.Weighted) []byte {
	line = lines.Number(line, len(terms))
	for _, t := range terms {
		line = lines.Number(lines.Number(line, t.Literal), t.Weight)
	}
	return line
}

func condition(line []byte, when emit.Literal) []byte {
	if when == emit.Always {
		return append(line, " 0"...)
	}
	return lines.Number(append(line, " 1"...), when)
}
