package match

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A rowsKey identifies what Model.Atoms has returned. Its place and its length do, as rows never change.
type rowsKey struct {
	first *[]term.Term
	count int
}

// answers returns the atoms of an aggregate's helper as the answers to its call.
// The same rows give the same answers, so that the machine tallies a large aggregate only once.
func (t *Tracer) answers(literal *core.Literal, rows [][]term.Term) support.Answers {
	if len(rows) == 0 {
		return t.machine.Nodes.None
	}
	key := rowsKey{&rows[0], len(rows)}
	if answers, known := t.tuples[key]; known {
		return answers
	}
	columns := support.TalliedColumns(literal)
	answers, words := t.machine.Nodes.NewAnswers(len(rows), columns)
	for _, row := range rows {
		words[0] = relation.Certain.Word()
		copy(words[1:1+columns], row[len(literal.Args):])
		words = words[1+columns:]
	}
	t.tuples[key] = answers
	return answers
}

// Value returns that of an aggregate, given what Model.Atoms returns for it.
// A conditional literal has term.None, and so has a sum that overflows.
func (t *Tracer) Value(literal *core.Literal, rows [][]term.Term) term.Term {
	m, answers := t.machine, t.answers(literal, rows)
	switch literal.Aggregate.Function {
	case core.All:
		return term.None
	case core.List:
		var firsts []term.Term
		for _, item := range m.sortedItems(literal, answers) {
			firsts = append(firsts, item.tuple[0])
		}
		return m.Terms.List(firsts, m.Terms.Nil)
	}
	if t.overflows(literal, answers) {
		return term.None
	}
	return m.tally(literal, answers).Values(literal.Span)[0]
}

func (t *Tracer) overflows(literal *core.Literal, answers support.Answers) bool {
	isSum := literal.Aggregate.Function == core.Sum || literal.Aggregate.Function == core.SumPlus
	return isSum && !t.machine.tally(literal, answers).Scale().Fits()
}

// aggregate reports whether the aggregate of a loop holds. All its tuples are certain, so it does in one way at most.
func (r *tracing) aggregate(s *loop, rows [][]term.Term) bool {
	answers := r.answers(s.literal, rows)
	if assigns := s.width > 1; assigns && r.overflows(s.literal, answers) {
		return false
	}
	r.frame.at = int32(s.number)
	r.machine.Answer(&r.frame, answers)
	return r.frame.at > int32(s.number)
}
