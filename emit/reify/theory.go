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
		return s.fact("theory_atom(%d,%d,%d)", a.Atom, numbered.Name, elements)
	}
	return s.fact("theory_atom(%d,%d,%d,%d,%d)", a.Atom, numbered.Name, elements, numbered.Guard, numbered.Right)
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
	var fact string
	switch t.Kind {
	case emit.TheoryNumber:
		fact = fmt.Sprintf("theory_number(%d,%d).\n", id, t.Number)
	case emit.TheorySymbol:
		fact = fmt.Sprintf("theory_string(%d,\"%s\").\n", id, escaper.Replace(t.Name))
	case emit.TheoryFunction:
		fact = fmt.Sprintf("theory_function(%d,%d,%d).\n", id, name, s.sequence(args))
	default:
		fact = fmt.Sprintf("theory_sequence(%d,%s,%d).\n", id, brackets[t.Kind], s.sequence(args))
	}
	s.Buffer = append(s.Buffer, fact...)
}

func (s *sink) theoryElement(id theory.ID, tuple []theory.ID, condition emit.Literal) {
	fact := fmt.Sprintf("theory_element(%d,%d,%d).\n", id, s.sequence(tuple), s.literals(condition))
	s.Buffer = append(s.Buffer, fact...)
}
