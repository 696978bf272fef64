package tabling

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// An answerSet holds the answers of a goal in progress, and their bodies.
type answerSet struct {
	relation.Table
	bodies ground.Bodies

	// awaited says that the goal was called again while in progress. The rest is for that case.
	awaited   bool
	consumers []*consumer
	late      []lateBody
}

func (s *Solver) answersOf(g *goal) *answerSet {
	if g.answers != nil {
		return g.answers
	}
	if last := len(s.spare) - 1; last >= 0 {
		g.answers, s.spare = s.spare[last], s.spare[:last]
	} else {
		g.answers = &answerSet{}
	}
	g.answers.Reset(g.procedure.outputs)
	return g.answers
}

func (s *Solver) release(g *goal) {
	if len(s.unclaimed) > 0 {
		delete(s.unclaimed, g.call)
	}
	if a := g.answers; a != nil {
		a.bodies.Reset()
		if a.awaited || a.late != nil {
			a.awaited, a.consumers, a.late = false, nil, nil
		}
		s.spare = append(s.spare, a)
	}
}

// seal returns the answers of a goal that is in no loop.
func (s *Solver) seal(g *goal) ground.Answers {
	set, p, nodes := g.answers, g.procedure, s.machine.Nodes
	switch {
	case set == nil:
		return nodes.None
	case p.outputs == 0 && set.bodies.IsCertain(0):
		return nodes.Yes
	}
	answers, words := nodes.NewAnswers(int(set.Len()), p.kept)
	for row := range set.Len() {
		outputs := set.At(row)
		if !set.bodies.IsCertain(row) {
			words[0] = term.Term(nodes.Seal(p.Pred, s.arguments(g, outputs), &set.bodies, row))
		}
		for i, t := range outputs[:p.kept] {
			words[1+i] = t
		}
		words = words[1+p.kept:]
	}
	return answers
}

// arguments returns those of an answer's atom, if its node keeps them.
func (s *Solver) arguments(g *goal, outputs []term.Term) []term.Term {
	if !s.nodes.KeepsArguments(g.procedure.Pred) {
		return nil
	}
	return s.interleave(g, outputs)
}

func (s *Solver) interleave(g *goal, outputs []term.Term) []term.Term {
	inputs, pattern := s.inputs(g.call, g.procedure), g.procedure.Pattern
	s.args = s.args[:0]
	for i := range len(pattern) {
		from := &inputs
		if pattern.Mode(i) == core.Free {
			from = &outputs
		}
		s.args, *from = append(s.args, (*from)[0]), (*from)[1:]
	}
	return s.args
}
