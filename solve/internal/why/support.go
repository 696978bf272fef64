package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// reasonFor returns an instance that derives a true atom, such that following these never leads in a circle.
func (m *model) reasonFor(a atom) (instance, bool) {
	reasons := m.derivations
	if m.plan.Treatments.OnDemand(a.pred) {
		reasons = m.reasons
	} else if _, known := reasons[a.key()]; !known {
		m.orderComponent(a)
	}
	reason, known := reasons[a.key()]
	return reason, known
}

// A candidate is an instance for an atom, with the atoms of the same component that it waits for.
type candidate struct {
	instance
	head atomKey
	// waits counts those in its body, and counted those in its aggregates.
	waits, counted int
}

type waiting struct {
	*candidate
	inAggregate bool
}

// orderComponent collects the instances below an atom within its component,
// and then derives their heads from the bottom up.
func (m *model) orderComponent(top atom) {
	var candidates []*candidate
	waiters := map[atomKey][]waiting{}
	seen := map[atomKey]bool{top.key(): true}
	for open := []atom{top}; len(open) > 0; open = open[1:] {
		m.eachInstance(open[0], m.clausesFor(open[0]), nil, func(found instance, head atom) {
			c := &candidate{instance: found, head: head.key()}
			candidates = append(candidates, c)
			found.eachPremise(false, func(below atom, inAggregate bool) {
				_, hasReason := m.derivations[below.key()]
				_, isFact := m.factPlace(below)
				if hasReason || isFact || below.pred.Component != top.pred.Component {
					return
				}
				waiters[below.key()] = append(waiters[below.key()], waiting{c, inAggregate})
				*c.counter(inAggregate)++
				if !seen[below.key()] {
					seen[below.key()] = true
					open = append(open, below)
				}
			})
		})
	}

	// An aggregate may hold before all that it counts does. A declared atom is true only for want of another reason.
	isComplete := func(c *candidate) bool { return c.waits+c.counted == 0 && c.clause.Rule.Kind != core.Declare }
	for _, isReady := range []func(*candidate) bool{isComplete, func(c *candidate) bool { return c.waits == 0 }} {
		for ready := slices.Clone(candidates); len(ready) > 0; ready = ready[1:] {
			c := ready[0]
			if _, hasReason := m.derivations[c.head]; hasReason || !isReady(c) {
				continue
			}
			m.derivations[c.head] = c.instance
			for _, w := range waiters[c.head] {
				*w.counter(w.inAggregate)--
				ready = append(ready, w.candidate)
			}
		}
	}
}

func (c *candidate) counter(inAggregate bool) *int {
	if inAggregate {
		return &c.counted
	}
	return &c.waits
}

// eachPremise calls visit for the atoms of the user's that an instance needs to be true.
func (in instance) eachPremise(inAggregate bool, visit func(atom, bool)) {
	if in.clause == nil {
		return
	}
	for _, g := range in.clause.Goals {
		switch {
		case g.Sign != core.Positive || g.DomainOnly:
		case g.Kind == core.Aggregates:
			for _, row := range in.model.sorted(g, in.tuples(g)) {
				in.model.reasons[atom{g.Pred, row}.key()].eachPremise(true, visit)
			}
		case g.Kind == core.Holds && g.Pred.Role == core.User:
			visit(in.reading(g).atom(), inAggregate)
		}
	}
}

// factPlace returns where an atom is written as a fact.
func (s *answerSet) factPlace(a atom) (diag.Span, bool) {
	if s.facts[a.pred] == nil {
		places := map[string]diag.Span{}
		row := 0
		a.pred.EachFact(func(args []term.Term) {
			if _, known := places[keyOf(args)]; !known {
				places[keyOf(args)] = a.pred.FactPlace(row)
			}
			row++
		})
		s.facts[a.pred] = places
	}
	place, isFact := s.facts[a.pred][keyOf(a.args)]
	return place, isFact
}
