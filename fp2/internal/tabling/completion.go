package tabling

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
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
	ref   relation.Ref
	rules []*loopRule
	alive int // how many of those can still apply
	uses  []use
}

type loopRule struct {
	ground.Body
	head int
	open int // how many conditions are not known to hold
	dead bool
}

type use struct {
	rule *loopRule
	sign core.Sign
}

// completeLoop simplifies what the members of a loop have derived, puts it in
// an order that does not depend on where the loop was entered, and solves them all.
func (s *Solver) completeLoop(members []goal, leader int32) ground.Answers {
	firsts := make([]int, len(members)+1)
	for i := range members {
		firsts[i+1] = firsts[i] + int(s.answersOf(&members[i]).Len())
	}
	c := &completion{atoms: make([]loopAtom, firsts[len(members)])}
	for i := range c.atoms {
		c.atoms[i].ref = relation.Placeholder(i)
	}
	renumber := func(index int) relation.Ref {
		a := s.placeholders[index]
		if a.row >= s.goals[a.goal].answers.Len() {
			return relation.Impossible
		}
		return relation.Placeholder(firsts[a.goal-leader] + int(a.row))
	}
	for i := range members {
		c.addRules(members[i].answers, firsts[i], s.env.Terms.Store, renumber)
	}
	c.propagate()
	s.placeholders = s.placeholders[:members[0].placeholders]

	for i := range members {
		s.makeNodes(c, &members[i], firsts[i])
	}
	calls, answers := make([]call, len(members)), make([]ground.Answers, len(members))
	for i := range members {
		calls[i], answers[i] = members[i].call, s.listAnswers(c, &members[i], firsts[i])
	}
	s.publishLoop(calls, answers)
	return s.state(calls[0]).answers()
}

// substitute replaces a placeholder, keeping its sign.
func substitute(ref relation.Ref, replace func(index int) relation.Ref) relation.Ref {
	if index, ok := ref.PlaceholderIndex(); ok {
		return replace(index).Under(ref.Sign())
	}
	return ref
}

func (c *completion) addRules(set *answerSet, first int, terms *term.Store, renumber func(int) relation.Ref) {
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

func (c *completion) addRule(head int, body ground.Body, renumber func(int) relation.Ref) {
	rule := &loopRule{Body: body, head: head}
	for i, word := range body.Conditions {
		ref := substitute(relation.Ref(word), renumber)
		body.Conditions[i] = term.Term(ref)
		if index, ok := ref.PlaceholderIndex(); ok {
			c.atoms[index].uses = append(c.atoms[index].uses, use{rule, ref.Sign()})
		}
		if rule.dead = rule.dead || ref == relation.Impossible; ref != relation.Certain {
			rule.open++
		}
	}
	if atom := &c.atoms[head]; !rule.dead {
		atom.rules, atom.alive = append(atom.rules, rule), atom.alive+1
		c.fire(rule)
	}
}

func (c *completion) decide(atom int, value relation.Ref) {
	if _, open := c.atoms[atom].ref.PlaceholderIndex(); open {
		c.atoms[atom].ref, c.decided = value, append(c.decided, atom)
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
				if c.atoms[u.rule.head].alive--; c.atoms[u.rule.head].alive == 0 {
					c.decide(u.rule.head, relation.Impossible)
				}
			}
		}
	}
}

func (c *completion) refOf(index int) relation.Ref { return c.atoms[index].ref }

// makeNodes gives the undecided answers of a member their nodes.
func (s *Solver) makeNodes(c *completion, g *goal, first int) {
	var bodies ground.Bodies
	for row := range g.answers.Len() {
		atom := &c.atoms[first+int(row)]
		if _, open := atom.ref.PlaceholderIndex(); !open {
			continue
		}
		bodies.Reset()
		for _, rule := range atom.rules {
			if !rule.dead {
				rule.Conditions = slices.DeleteFunc(rule.Conditions, func(word term.Term) bool {
					return substitute(relation.Ref(word), c.refOf) == relation.Certain
				})
				bodies.Add(0, rule.Body)
			}
		}
		atom.ref = s.machine.Nodes.NewNode(g.procedure.Pred, s.arguments(g, g.answers.At(row)), &bodies, 0)
	}
}

// listAnswers links a member's nodes to the others, and returns its answers, sorted.
func (s *Solver) listAnswers(c *completion, g *goal, first int) ground.Answers {
	var rows []relation.Row
	for row := range g.answers.Len() {
		ref := c.refOf(first + int(row))
		if ref != relation.Impossible {
			rows = append(rows, row)
		}
		if ref.IsNode() {
			s.nodes.Relink(ref, func(condition relation.Ref) relation.Ref { return substitute(condition, c.refOf) })
		}
	}
	slices.SortFunc(rows, func(a, b relation.Row) int {
		return slices.CompareFunc(g.answers.At(a), g.answers.At(b), s.env.Terms.Compare)
	})
	answers, words := s.machine.Nodes.NewAnswers(len(rows), g.procedure.outputs)
	for _, row := range rows {
		words[0] = term.Term(c.refOf(first + int(row)))
		words = words[1+copy(words[1:], g.answers.At(row)):]
	}
	return answers
}
