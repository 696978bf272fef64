package reify

import (
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/theory"
)

func (s *sink) TheoryAtom(a emit.TheoryAtom) error {
	numbered := s.theory.Number(a)
	elements := s.tuple("theory_element_tuple", set(numbered.Elements))
	if a.Guard == "" {
		return s.fact("theory_atom", "%d,%d,%d", a.Atom, numbered.Name, elements)
	}
	return s.fact("theory_atom", "%d,%d,%d,%d,%d", a.Atom, numbered.Name, elements, numbered.Guard, numbered.Right)
}

func (s *sink) sequence(terms []theory.ID) int {
	members := make([]string, len(terms))
	for i, id := range terms {
		members[i] = fmt.Sprintf("%d,%d", i, id)
	}
	return s.tuple("theory_tuple", members)
}

var (
	brackets = map[emit.TheoryKind]string{emit.TheoryTuple: "tuple", emit.TheorySet: "set", emit.TheoryList: "list"}
	escaper  = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
)

func (s *sink) theoryTerm(id theory.ID, t emit.TheoryTerm, name theory.ID, args []theory.ID) {
	switch t.Kind {
	case emit.TheoryNumber:
		s.part("theory_number", "%d,%d", id, t.Number)
	case emit.TheorySymbol:
		s.part("theory_string", "%d,\"%s\"", id, escaper.Replace(t.Name))
	case emit.TheoryFunction:
		s.part("theory_function", "%d,%d,%d", id, name, s.sequence(args))
	default:
		s.part("theory_sequence", "%d,%s,%d", id, brackets[t.Kind], s.sequence(args))
	}
}

func (s *sink) theoryElement(id theory.ID, tuple []theory.ID, condition emit.Literal) {
	s.part("theory_element", "%d,%d,%d", id, s.sequence(tuple), s.literals(condition))
}
