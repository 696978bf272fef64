package tabling

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A completion is the ground program of one loop. Its atoms are the answers of
// all members, numbered in a row, and placeholders refer to them by that number.
type completion struct {
	atoms []loopAtom
	// decided holds the atoms whose value has yet to reach the rules that use them.
	decided []int
}

type loopAtom struct {
	// ref is relation.Certain, relation.Impossible, or a placeholder until the atom has its node.
	ref   relation.Condition
	rules []*loopRule
	alive int // how many of those can still apply
	uses  []use
}

type loopRule struct {
	support.Body
	head int
	open int // how many conditions are not known to hold
	dead bool
}

type use struct {
	rule *loopRule
	sign core.Sign
}

// completeLoop is completion as in SLG resolution. It simplifies what the members of a loop have derived, puts it in
// an order that does not depend on where the loop was entered, and solves them all.
func (s *Evaluator) completeLoop(members []subgoal, leader int32) support.Answers {
	firsts := make([]int, len(members)+1)
	for i := range members {
		firsts[i+1] = firsts[i] + int(s.answersOf(&members[i]).Len())
	}
	c := &completion{atoms: make([]loopAtom, firsts[len(members)])}
	for i := range c.atoms {
		c.atoms[i].ref = relation.Placeholder(i)
	}
	renumber := func(index int) relation.Condition {
		a := s.placeholders[index]
		if a.row >= s.subgoals[a.subgoal].answers.Len() {
			return relation.Impossible
		}
		return relation.Placeholder(firsts[a.subgoal-leader] + int(a.row))
	}
	for i := range members {
		c.addRules(members[i].answers, firsts[i], s.env.Terms.Store, renumber)
	}
	c.propagate()
	s.placeholders = s.placeholders[:members[0].placeholders]

	for i := range members {
		s.makeNodes(c, &members[i], firsts[i])
	}
	calls := make([]call, len(members))
	answers := make([]support.Answers, len(members))
	for i := range members {
		calls[i] = members[i].call
		answers[i] = s.listAnswers(c, &members[i], firsts[i])
	}
	s.publishLoop(calls, answers)
	return s.state(calls[0]).answers()
}

// substitute replaces a placeholder, keeping its sign.
func substitute(ref relation.Condition, replace func(index int) relation.Condition) relation.Condition {
	if index, ok := ref.PlaceholderIndex(); ok {
		return replace(index).Under(ref.Sign())
	}
	return ref
}

func (c *completion) addRules(set *answerSet, first int, terms *term.Store, renumber func(int) relation.Condition) {
	for row := range set.Len() {
		if set.bodies.IsCertain(row) {
			c.decide(first+int(row), relation.Certain)
			continue
		}
		for _, body := range slices.Backward(slices.Collect(set.bodies.Of(row))) {
			c.addRule(first+int(row), body, renumber)
		}
	}
	slices.SortFunc(set.late, func(a, b lateBody) int {
		if a.clause != b.clause {
			return cmp.Compare(a.clause, b.clause)
		}
		return slices.CompareFunc(a.variables, b.variables, terms.Compare)
	})
	for _, late := range set.late {
		c.addRule(first+int(late.row), late.Body, renumber)
	}
}

func (c *completion) addRule(head int, body support.Body, renumber func(int) relation.Condition) {
	rule := &loopRule{Body: body, head: head}
	for i, written := range body.Conditions {
		ref := substitute(written, renumber)
		body.Conditions[i] = ref
		if index, ok := ref.PlaceholderIndex(); ok {
			c.atoms[index].uses = append(c.atoms[index].uses, use{rule, ref.Sign()})
		}
		rule.dead = rule.dead || ref == relation.Impossible
		if ref != relation.Certain {
			rule.open++
		}
	}
	if atom := &c.atoms[head]; !rule.dead {
		atom.rules = append(atom.rules, rule)
		atom.alive++
		c.fire(rule)
	}
}

func (c *completion) decide(atom int, value relation.Condition) {
	if _, open := c.atoms[atom].ref.PlaceholderIndex(); open {
		c.atoms[atom].ref = value
		c.decided = append(c.decided, atom)
	}
}

func (c *completion) fire(rule *loopRule) {
	if rule.open == 0 && !rule.Choice {
		c.decide(rule.head, relation.Certain)
	}
}

// propagate makes an atom certain when a rule surely applies, and impossible when none can.
func (c *completion) propagate() {
	for i := range c.atoms {
		if c.atoms[i].alive == 0 {
			c.decide(i, relation.Impossible)
		}
	}
	for i := 0; i < len(c.decided); i++ {
		atom := &c.atoms[c.decided[i]]
		for _, u := range atom.uses {
			switch {
			case u.rule.dead:
			case atom.ref.Under(u.sign) == relation.Certain:
				u.rule.open--
				c.fire(u.rule)
			default:
				u.rule.dead = true
				c.atoms[u.rule.head].alive--
				if c.atoms[u.rule.head].alive == 0 {
					c.decide(u.rule.head, relation.Impossible)
				}
			}
		}
	}
}

func (c *completion) conditionOf(index int) relation.Condition { return c.atoms[index].ref }

// makeNodes gives the undecided answers of a member their nodes.
func (s *Evaluator) makeNodes(c *completion, g *subgoal, first int) {
	var bodies support.Bodies
	for row := range g.answers.Len() {
		atom := &c.atoms[first+int(row)]
		if _, open := atom.ref.PlaceholderIndex(); !open {
			continue
		}
		bodies.Reset()
		for _, rule := range atom.rules {
			if !rule.dead {
				rule.Conditions = slices.DeleteFunc(rule.Conditions, func(condition relation.Condition) bool {
					return substitute(condition, c.conditionOf) == relation.Certain
				})
				bodies.Add(0, rule.Body)
			}
		}
		atom.ref = s.machine.Nodes.NewNode(g.procedure.Pred, s.arguments(g, g.answers.At(row)), &bodies, 0)
	}
}

// listAnswers links a member's nodes to the others, and returns its answers, sorted.
func (s *Evaluator) listAnswers(c *completion, g *subgoal, first int) support.Answers {
	var rows []relation.Row
	for row := range g.answers.Len() {
		ref := c.conditionOf(first + int(row))
		if ref != relation.Impossible && !g.answers.isBeaten(row) {
			rows = append(rows, row)
		}
		if ref.IsNode() {
			s.nodes.At(ref).Relink(func(condition relation.Condition) relation.Condition {
				return substitute(condition, c.conditionOf)
			})
		}
	}
	slices.SortFunc(rows, func(a, b relation.Row) int {
		return slices.CompareFunc(g.answers.At(a), g.answers.At(b), s.env.Terms.Compare)
	})
	answers, words := s.machine.Nodes.NewAnswers(len(rows), g.procedure.outputs)
	width := 1 + g.procedure.outputs
	for i, row := range rows {
		words[i*width] = c.conditionOf(first + int(row)).Word()
		copy(words[i*width+1:], g.answers.At(row))
	}
	if g.procedure.keep.HasPath() {
		rankAsSet(words, len(rows), width)
	}
	return answers
}
