// Package lparse writes the numeric format of lparse and smodels, which clasp and WASP read.
package lparse

import (
	"bytes"
	"io"
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/digits"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// The format has no constraints: they derive atom 1, which is declared false.
// So each atom is written one higher than it is numbered, and this is atom 0.
var falseHead = []emit.Atom{0}

type sink struct {
	lines.Writer
	highest emit.Atom
	// Costs and names come last in the format, so they wait for Close.
	costs map[int32][]emit.Weighted
	shown []shown
	names []byte
}

type shown struct {
	nameEnd   int
	condition emit.Literal
	// own says that the condition is an atom which has no other name.
	own bool
}

// New returns a sink that writes the lparse format to w.
func New(w io.Writer) emit.Sink {
	const opening = "1 1 1 0 1\n" // false if false: any rule will do to make the output not empty
	return &sink{Writer: lines.NewWriter(w, opening), costs: map[int32][]emit.Weighted{}}
}

func (s *sink) atom(line []byte, atom emit.Atom) []byte {
	s.highest = max(s.highest, atom)
	return lines.Number(line, atom+1)
}

func (s *sink) atoms(line []byte, atoms []emit.Atom) []byte {
	line = lines.Number(line, len(atoms))
	for _, atom := range atoms {
		line = s.atom(line, atom)
	}
	return line
}

// bySign appends the length of a body, how many of its literals are negative,
// and then their atoms, the negative ones first.
func bySign[T any](s *sink, line []byte, body []T, literal func(T) emit.Literal) []byte {
	negatives := 0
	for _, item := range body {
		if literal(item) < 0 {
			negatives++
		}
	}
	line = lines.Number(lines.Number(line, len(body)), negatives)
	for _, negative := range [...]bool{true, false} {
		for _, item := range body {
			if l := literal(item); l < 0 == negative {
				line = s.atom(line, l.Atom())
			}
		}
	}
	return line
}

func (s *sink) body(line []byte, body []emit.Literal) error {
	return s.End(bySign(s, line, body, func(l emit.Literal) emit.Literal { return l }))
}

func (s *sink) weighted(line []byte, body []emit.Weighted) error {
	line = bySign(s, line, body, func(w emit.Weighted) emit.Literal { return w.Literal })
	for _, negative := range [...]bool{true, false} {
		for _, w := range body {
			if w.Literal < 0 == negative {
				line = lines.Number(line, w.Weight)
			}
		}
	}
	return s.End(line)
}

func (s *sink) Rule(head []emit.Atom, body []emit.Literal) error {
	if len(head) > 1 {
		return s.body(s.atoms(append(s.Buffer, '8'), head), body)
	}
	return s.body(s.atom(append(s.Buffer, '1'), orFalse(head)), body)
}

func orFalse(head []emit.Atom) emit.Atom {
	if len(head) == 0 {
		head = falseHead
	}
	return head[0]
}

func (s *sink) Choice(head []emit.Atom, body []emit.Literal) error {
	return s.body(s.atoms(append(s.Buffer, '3'), head), body)
}

func (s *sink) WeightRule(head []emit.Atom, bound int32, body []emit.Weighted) error {
	return s.weighted(lines.Number(s.atom(append(s.Buffer, '5'), orFalse(head)), bound), body)
}

// Minimize flips the literal of a negative weight, which shifts all costs alike.
func (s *sink) Minimize(priority int32, terms []emit.Weighted) error {
	s.costs[priority] = lines.AppendPositive(s.costs[priority], terms)
	return nil
}

func (s *sink) show(name []byte, condition emit.Literal, own bool) error {
	if bytes.IndexByte(name, '\r') >= 0 {
		return lines.Unsupported("lparse", "a carriage return in a shown string") // it would end the name's line
	}
	s.names = append(s.names, name...)
	s.highest = max(s.highest, condition.Atom())
	s.shown = append(s.shown, shown{len(s.names), condition, own})
	return nil
}

func (s *sink) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	return s.show(name, emit.Literal(atom), atom != 0)
}

func (s *sink) ShowTerm(name []byte, condition emit.Literal) error {
	return s.show(name, condition, false)
}

// externalCodes holds the values of an external in clasp's extension of the format, which gringo writes too.
var externalCodes = map[emit.ExternalValue]int{emit.False: 0, emit.True: 1, emit.Free: 2}

func (s *sink) External(atom emit.Atom, value emit.ExternalValue) error {
	if value == emit.Release {
		return s.End(s.atom(append(s.Buffer, "92"...), atom))
	}
	return s.End(lines.Number(s.atom(append(s.Buffer, "91"...), atom), externalCodes[value]))
}

func (s *sink) Heuristic(emit.Heuristic) error { return lines.Unsupported("lparse", "#heuristic") }

func (s *sink) Edge(_, _ int32, _ emit.Literal) error { return lines.Unsupported("lparse", "#edge") }

func (s *sink) TheoryAtom(emit.TheoryAtom) error { return lines.Unsupported("lparse", "theory atoms") }

func (s *sink) Project([]emit.Atom) error { return lines.Unsupported("lparse", "#project") }

func (s *sink) Close() error {
	// The last statement has the highest priority.
	for _, priority := range slices.Sorted(maps.Keys(s.costs)) {
		if err := s.weighted(append(s.Buffer, "6 0"...), s.costs[priority]); err != nil {
			return err
		}
	}
	if err := s.defineShown(); err != nil {
		return err
	}
	s.Buffer = append(s.Buffer, "0\n"...)
	start := 0
	for _, entry := range s.shown {
		line := append(digits.Append(s.Buffer, int32(entry.condition)+1), ' ')
		if err := s.End(append(line, s.names[start:entry.nameEnd]...)); err != nil {
			return err
		}
		start = entry.nameEnd
	}
	return s.Finish("0\nB+\n0\nB-\n1\n0\n1\n")
}

// defineShown gives each name that has no atom of its own a new one.
func (s *sink) defineShown() error {
	for i := range s.shown {
		entry := &s.shown[i]
		if entry.own {
			continue
		}
		body := []emit.Literal{entry.condition}
		if entry.condition == emit.Always {
			body = nil
		}
		entry.condition = emit.Literal(s.highest + 1)
		if err := s.Rule([]emit.Atom{s.highest + 1}, body); err != nil {
			return err
		}
	}
	return nil
}
