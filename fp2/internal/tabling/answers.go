package tabling

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An answerSet holds the answers of a subgoal in progress, and their bodies.
type answerSet struct {
	relation.Table
	bodies support.Bodies

	// consumed says that the subgoal was called again while in progress. The rest is for that case.
	consumed  bool
	consumers []*consumer
	late      []lateBody

	// earlier is the condition that some derivation so far holds, under core.KeepFirst.
	earlier relation.Condition
	optima  *optima
}

func (s *Evaluator) answersOf(g *subgoal) *answerSet {
	if g.answers != nil {
		return g.answers
	}
	if last := len(s.spare) - 1; last >= 0 {
		g.answers = s.spare[last]
		s.spare = s.spare[:last]
	} else {
		g.answers = &answerSet{}
	}
	g.answers.Reset(g.procedure.outputs)
	return g.answers
}

func (s *Evaluator) release(g *subgoal) {
	if len(s.unclaimed) > 0 {
		delete(s.unclaimed, g.call)
	}
	if a := g.answers; a != nil {
		a.bodies.Reset()
		a.optima = nil
		if a.consumed || a.late != nil {
			a.consumed = false
			a.consumers = nil
			a.late = nil
		}
		s.spare = append(s.spare, a)
	}
}

// seal returns the answers of a subgoal that is in no loop.
func (s *Evaluator) seal(g *subgoal) support.Answers {
	set := g.answers
	p := g.procedure
	nodes := s.machine.Nodes
	switch {
	case set == nil:
		return nodes.None
	case p.outputs == 0 && set.bodies.IsCertain(0):
		return nodes.Yes
	}
	if p.keep != core.KeepAll {
		return s.sealKept(g)
	}
	answers, words := nodes.NewAnswers(int(set.Len()), p.kept)
	for row := range set.Len() {
		s.fillAnswer(g, row, words)
		words = words[1+p.kept:]
	}
	return answers
}

// sealKept is seal where not all answers count, or where their order does.
func (s *Evaluator) sealKept(g *subgoal) support.Answers {
	p := g.procedure
	rows := s.keptRows(g)
	answers, words := s.machine.Nodes.NewAnswers(len(rows), p.kept)
	for rank, row := range rows {
		s.fillAnswer(g, row, words)
		if p.keep.HasPath() {
			words[p.kept] = term.SmallInt(int32(rank))
		}
		words = words[1+p.kept:]
	}
	return answers
}

// fillAnswer writes the condition and the outputs of a row to the start of words.
func (s *Evaluator) fillAnswer(g *subgoal, row relation.Row, words []term.Term) {
	set := g.answers
	p := g.procedure
	outputs := set.At(row)
	if !set.bodies.IsCertain(row) {
		isHidden := p.Pred.Role != core.User || p.keep != core.KeepAll
		words[0] = s.machine.Nodes.Seal(p.Pred, isHidden, s.arguments(g, outputs), &set.bodies, row).Word()
	}
	for i, t := range outputs[:p.kept] {
		words[1+i] = t
	}
}

// arguments returns those of an answer's atom, if its node keeps them.
func (s *Evaluator) arguments(g *subgoal, outputs []term.Term) []term.Term {
	if !s.nodes.KeepsArguments(g.procedure.Pred) {
		return nil
	}
	return s.interleave(g, outputs)
}

func (s *Evaluator) interleave(g *subgoal, outputs []term.Term) []term.Term {
	inputs := s.inputs(g.call, g.procedure)
	pattern := g.procedure.Pattern
	s.args = s.args[:0]
	for i := range len(pattern) {
		from := &inputs
		if pattern.Mode(i) == plan.Free {
			from = &outputs
		}
		s.args = append(s.args, (*from)[0])
		*from = (*from)[1:]
	}
	return s.args
}
