package aspif

import (
	"cmp"
	"fmt"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/theory"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

var bracketCodes = map[emit.TheoryKind]theory.ID{emit.TheoryTuple: -1, emit.TheorySet: -2, emit.TheoryList: -3}

func (s *sink) TheoryAtom(a emit.TheoryAtom) error {
	s.theory.Term = s.theoryTerm
	s.theory.Element = s.theoryElement
	numbered := s.theory.Number(a)
	kind := "9 6"
	if a.Guard == "" {
		kind = "9 5"
	}
	line := lines.Number(lines.Number(append(s.Buffer, kind...), a.Atom), numbered.Name)
	line = lines.Numbers(line, numbered.Elements)
	if a.Guard != "" {
		line = lines.Number(lines.Number(line, numbered.Guard), numbered.Right)
	}
	return s.End(line)
}

func (s *sink) theoryTerm(id theory.ID, t emit.TheoryTerm, name theory.ID, args []theory.ID) {
	switch t.Kind {
	case emit.TheoryNumber:
		s.Buffer = fmt.Appendf(s.Buffer, "9 0 %d %d\n", id, t.Number)
	case emit.TheorySymbol:
		s.Buffer = fmt.Appendf(s.Buffer, "9 1 %d %d %s\n", id, len(t.Name), t.Name)
	default:
		line := fmt.Appendf(s.Buffer, "9 2 %d %d", id, cmp.Or(bracketCodes[t.Kind], name))
		s.Buffer = append(lines.Numbers(line, args), '\n')
	}
}

func (s *sink) theoryElement(id theory.ID, tuple []theory.ID, when emit.Literal) {
	line := lines.Numbers(lines.Number(append(s.Buffer, "9 4"...), id), tuple)
	s.Buffer = append(condition(line, when), '\n')
}
