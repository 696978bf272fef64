package rounds

import (
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/solver"
)

// mostFound bounds the answer sets that are found in rounds under --lazy=always, which no time ends.
// Each takes a call, and a constraint that all later calls carry, where the solver alone needs microseconds.
const mostFound = 1000

// A goal is what the answer sets are wanted for.
type goal interface {
	// watched returns the atoms that it and the grounder need to know of a candidate.
	watched() []emit.Atom
	// take is given an optimal answer set, and whether there may be more. If it wants
	// another, it adds a constraint that rules out those which would tell it nothing.
	// That is off the record, as a solver that takes over searches afresh.
	take(answer solver.Answer, more bool) (goesOn bool, err error)
}

func (s *search) newGoal() goal {
	if s.mode == solver.Models {
		return &listing{search: s, atoms: s.lazy.LastAtom()}
	}
	return newCensus(s)
}

// A listing is the goal of mode Models.
type listing struct {
	*search
	// atoms is how many tell answer sets apart. Those of later rounds only stand for conditions.
	atoms emit.Atom
}

func (l *listing) watched() (atoms []emit.Atom) {
	if l.Solver.Wanted() == 1 {
		return l.lazy.Watched()
	}
	for atom := range l.atoms {
		atoms = append(atoms, 1+atom)
	}
	return atoms
}

func (l *listing) take(answer solver.Answer, more bool) (goesOn bool, err error) {
	l.listed[lookOf(answer)]++
	if err := diag.Guard(func() { l.each(answer) }); err != nil || !more || l.count == l.Solver.Wanted() {
		return false, err
	}
	same := make([]emit.Literal, l.atoms)
	for i := range same {
		same[i] = -emit.Literal(1 + i)
	}
	for _, atom := range answer.True {
		same[atom-1] = emit.Literal(atom)
	}
	return true, l.Solver.OffRecord(func(sink emit.Sink) error { return sink.Rule(nil, same) })
}

// A census is the goal of the modes Brave and Cautious. It counts the answer sets that show each name.
type census struct {
	*search
	// names holds what the program shows, in its order.
	names []*name
}

type name struct {
	text string
	// conditions holds the literals under any of which it is shown.
	conditions []emit.Literal
	// answerSets counts those that have shown it.
	answerSets int
}

func newCensus(s *search) *census {
	c := &census{search: s}
	byText := map[string]*name{}
	for text, condition := range s.Solver.Shown() {
		if byText[text] == nil {
			byText[text] = &name{text: text}
			c.names = append(c.names, byText[text])
		}
		byText[text].conditions = append(byText[text].conditions, condition)
	}
	return c
}

func (c *census) watched() []emit.Atom { return c.lazy.Watched() }

func (c *census) take(answer solver.Answer, more bool) (goesOn bool, err error) {
	sofar := &solver.Answer{Atoms: []string{}, Costs: answer.Costs}
	// open holds the names that another answer set could add to the consequences, or take from them.
	var open []*name
	shown := answer.Atoms
	for _, n := range c.names {
		if len(shown) > 0 && shown[0] == n.text { // they are in the same order
			n.answerSets++
			shown = shown[1:]
		}
		isConsequence := n.answerSets == c.count || n.answerSets > 0 && c.mode == solver.Brave
		if isConsequence {
			sofar.Atoms = append(sofar.Atoms, n.text)
		}
		if isConsequence == (c.mode == solver.Cautious) && !slices.Contains(n.conditions, emit.Always) {
			open = append(open, n)
		}
	}
	c.consequences = sofar
	if len(open) == 0 || !more {
		return false, nil
	}
	return true, c.Solver.OffRecord(func(sink emit.Sink) error { return c.demandChange(sink, open) })
}

// demandChange rules out the answer sets that would leave all of some names as they are.
func (c *census) demandChange(sink emit.Sink, open []*name) error {
	var unchanged []emit.Literal
	for _, n := range open {
		if c.mode == solver.Brave {
			for _, condition := range n.conditions {
				unchanged = append(unchanged, -condition)
			}
			continue
		}
		if err := c.unite(sink, n); err != nil {
			return err
		}
		unchanged = append(unchanged, n.conditions[0])
	}
	return sink.Rule(nil, unchanged)
}

// unite leaves a name one condition.
func (c *census) unite(sink emit.Sink, n *name) error {
	if len(n.conditions) == 1 {
		return nil
	}
	either := c.lazy.NewAtom()
	for _, condition := range n.conditions {
		if err := sink.Rule([]emit.Atom{either}, []emit.Literal{condition}); err != nil {
			return err
		}
	}
	n.conditions = []emit.Literal{emit.Literal(either)}
	return nil
}
