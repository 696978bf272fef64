package tabling

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function/swi"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file has the ways to keep answers that Prolog needs. See core.Keep.

// noPath stands for the path of an answer in a loop, where only the other arguments tell answers apart.
var noPath = term.SmallInt(0)

// readList answers a call of member/2 or of core.KeepElements, without a subgoal for each tail.
func (s *Evaluator) readList(inputs []term.Term, p *procedure) support.Answers {
	list := inputs[len(inputs)-1]
	if p.outputs > 0 {
		return s.elements(list, p)
	}
	terms := s.env.Terms
	for cell := terms.Match(list, terms.Cons); cell != nil; cell = terms.Match(cell[1], terms.Cons) {
		if cell[0] == inputs[0] {
			return s.nodes.Yes
		}
	}
	return s.nodes.None
}

// elements answers a call from its list: with each element and its place, or else with the distinct elements.
func (s *Evaluator) elements(list term.Term, p *procedure) support.Answers {
	items, _ := s.env.Terms.Items(list)
	if !p.keep.HasPath() {
		seen := relation.Table{Arity: 1}
		items = slices.DeleteFunc(items, func(item term.Term) bool {
			_, isNew := seen.Insert([]term.Term{item})
			return !isNew
		})
	}
	width := 1 + p.outputs
	answers, words := s.machine.Nodes.NewAnswers(len(items), p.outputs)
	for place, item := range items {
		row := [...]term.Term{relation.Certain.Word(), item, term.SmallInt(int32(place))}
		copy(words[place*width:], row[:width])
	}
	return answers
}

// afterEarlier returns the body of a derivation under core.KeepFirst: it counts only
// if no earlier one holds. That is open only where those rest on the solver's choices.
func (s *Evaluator) afterEarlier(g *subgoal, body support.Body) support.Body {
	answers := g.answers
	if answers.Len() == 0 && len(body.Conditions) == 0 {
		return body
	}
	// One node stands for all derivations so far, so that each further one adds a single condition.
	var soFar support.Bodies
	soFar.Add(0, body)
	if answers.Len() > 0 {
		soFar.Add(0, support.Body{Conditions: []relation.Condition{answers.earlier}})
		body.Conditions = append(body.Conditions, answers.earlier.Under(core.Not))
	}
	if !soFar.IsCertain(0) {
		answers.earlier = s.machine.Nodes.NewNode(g.procedure.Pred, nil, &soFar, 0)
	}
	return body
}

// optima holds the best answer so far for each value of the other arguments.
type optima struct {
	keys relation.Table
	rows []relation.Row
}

// improves reports whether an answer is better than all before it. If so, it must become the next row.
func (s *Evaluator) improves(t *task, g *subgoal, outputs []term.Term, certain bool) bool {
	if !certain {
		const problem = "a table with min or max is not supported over atoms that the solver chooses"
		diag.Abort(diag.Errorf(t.frame.Join.Clause.Rule.Span, problem).
			Hintf("bound the recursion, and take the best value with #min or #max"))
	}
	answers := g.answers
	last := len(outputs) - 1
	if answers.optima == nil {
		answers.optima = &optima{keys: relation.Table{Arity: last}}
	}
	best := answers.optima
	key, isNew := best.keys.Insert(outputs[:last])
	if isNew {
		best.rows = append(best.rows, answers.Len())
		return true
	}
	order := swi.StandardOrder(s.machine.Terms, outputs[last], answers.At(best.rows[key])[last])
	if order == 0 || (order < 0) != (g.procedure.keep == core.KeepLeast) {
		return false
	}
	best.rows[key] = answers.Len()
	return true
}

// isBeaten reports whether a better answer has replaced that of a row.
func (a *answerSet) isBeaten(row relation.Row) bool {
	if a.optima == nil {
		return false
	}
	key, _ := a.optima.keys.Find(a.At(row)[:a.Arity-1])
	return a.optima.rows[key] != row
}

// keptRows returns the rows of a subgoal in no loop that count, in their order.
func (s *Evaluator) keptRows(g *subgoal) []relation.Row {
	set := g.answers
	s.rows = s.rows[:0]
	for row := range set.Len() {
		if !set.isBeaten(row) {
			s.rows = append(s.rows, row)
		}
	}
	if g.procedure.keep.HasPath() {
		last := set.Arity - 1
		slices.SortStableFunc(s.rows, func(a, b relation.Row) int {
			return s.env.Terms.Compare(set.At(a)[last], set.At(b)[last])
		})
	}
	return s.rows
}

// rankAsSet gives the sorted answers of a loop their ranks. Those that differ only in their paths share one.
func rankAsSet(words []term.Term, count, width int) {
	var previous []term.Term
	rank := int32(-1)
	for row := range slices.Chunk(words[:count*width], width) {
		values := row[1 : width-1]
		if rank < 0 || !slices.Equal(values, previous) {
			rank++
		}
		previous = values
		row[width-1] = term.SmallInt(rank)
	}
}

// refuseLoop ends the run if the top task's call, which lies on a loop, needs all answers before it can go on.
func (s *Evaluator) refuseLoop(f *match.Frame) {
	caller := s.subgoals[s.tasks[len(s.tasks)-1].subgoal].procedure
	goal := f.Called()
	switch {
	case caller.keep == core.KeepFirst || caller.keep == core.KeepRankedStrictly:
		const problem = "this call leads back to itself, so there may be endlessly many solutions before a cut"
		diag.Abort(diag.Errorf(goal.Span, problem).
			Hintf("all solutions of a goal are found before a cut, -> or once takes the first; " +
				"bound the goal, or declare its predicate with :- table"))
	case caller.acyclic && !goal.Generates():
		const problem = "this call leads back to itself through a cut, a negation or findall, so Prolog may not end"
		diag.Abort(diag.Errorf(goal.Span, problem).
			Hintf("let an argument shrink in the recursion, or keep a list of what has been visited"))
	}
}
