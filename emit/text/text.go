// Package text writes a ground program in clingo's own language, such that
// clingo reads it back with the same answer sets.
package text

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/digits"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

type sink struct {
	syntax.Writer
	// spellings holds, for each atom that has a name, its part of names.
	spellings []spelling
	names     []byte
	// signatures holds the predicates to show, in the order they came.
	signatures []signature
	seen       map[signature]bool
	latest     signature
	theory     theory
}

type spelling struct{ start, end int }

type signature struct {
	name  string
	arity int
}

// New returns a sink that writes ground text to w.
func New(w io.Writer) emit.Sink {
	s := &sink{Writer: syntax.NewWriter(lines.NewClingoWriter(w), "#true"), seen: map[signature]bool{}}
	s.Spell = s.spell
	return s
}

func isReserved(name []byte) bool { return bytes.HasPrefix(name, []byte(syntax.Hidden+"(")) }

// Name gives an atom its name. The grounder calls it before the atom's first use.
func (s *sink) Name(atom emit.Atom, name []byte) {
	if isReserved(name) {
		return
	}
	for len(s.spellings) <= int(atom) {
		s.spellings = append(s.spellings, spelling{})
	}
	s.spellings[atom] = spelling{len(s.names), len(s.names) + len(name)}
	s.names = append(s.names, name...)
}

func (s *sink) nameOf(atom emit.Atom) []byte {
	if int(atom) >= len(s.spellings) {
		return nil
	}
	return s.names[s.spellings[atom].start:s.spellings[atom].end]
}

func (s *sink) spell(line []byte, atom emit.Atom) []byte {
	if name := s.nameOf(atom); len(name) > 0 {
		return append(line, name...)
	}
	return syntax.AppendHidden(line, atom)
}

func (s *sink) WeightRule(head []emit.Atom, bound int32, body []emit.Weighted) error {
	line := append(syntax.Neck(s.Head(s.Buffer, head, ""), head), "#sum { "...)
	for i, w := range body {
		if i > 0 {
			line = append(line, "; "...)
		}
		line = append(digits.Append(append(digits.Append(line, w.Weight), ','), int32(i)), " : "...)
		line = s.Literal(line, w.Literal)
	}
	return s.End(append(digits.Append(append(line, " } >= "...), bound), '.'))
}

func (s *sink) ShowAtom(name []byte, arity int, atom emit.Atom) error {
	if isReserved(name) || atom != 0 && !bytes.Equal(name, s.nameOf(atom)) {
		return s.ShowTerm(name, emit.Literal(atom))
	}
	if predicate, _, _ := bytes.Cut(name, []byte("(")); s.latest.arity != arity || s.latest.name != string(predicate) {
		s.latest = (signature{string(predicate), arity})
		if !s.seen[s.latest] {
			s.seen[s.latest] = true
			s.signatures = append(s.signatures, s.latest)
		}
	}
	if atom != 0 {
		return nil
	}
	return s.End(append(append(s.Buffer, name...), '.'))
}

// directive appends " : condition." or ".".
func (s *sink) directive(line []byte, condition emit.Literal) []byte {
	if condition != emit.Always {
		line = s.Literal(append(line, " : "...), condition)
	}
	return append(line, '.')
}

func (s *sink) ShowTerm(name []byte, condition emit.Literal) error {
	return s.End(s.directive(append(append(s.Buffer, "#show "...), name...), condition))
}

func (s *sink) External(atom emit.Atom, value emit.ExternalValue) error {
	return s.End(fmt.Appendf(s.spell(append(s.Buffer, "#external "...), atom), ". [%v]", value))
}

func (s *sink) Heuristic(h emit.Heuristic) error {
	line := s.directive(s.spell(append(s.Buffer, "#heuristic "...), h.Atom), h.Condition)
	return s.End(fmt.Appendf(line, " [%d@%d,%v]", h.Bias, h.Priority, h.Modifier))
}

func (s *sink) Edge(from, to int32, condition emit.Literal) error {
	return s.End(s.directive(fmt.Appendf(s.Buffer, "#edge (%d,%d)", from, to), condition))
}

func (s *sink) Project(atoms []emit.Atom) error {
	for _, atom := range atoms {
		if err := s.End(append(s.spell(append(s.Buffer, "#project "...), atom), '.')); err != nil {
			return err
		}
	}
	return nil
}

func (s *sink) Close() error {
	s.Buffer = append(s.Buffer, s.theory.definition()...)
	if len(s.signatures) == 0 {
		return s.Finish("#show.\n")
	}
	var shows strings.Builder
	for _, sig := range s.signatures {
		fmt.Fprintf(&shows, "#show %s/%d.\n", sig.name, sig.arity)
	}
	return s.Finish(shows.String())
}
