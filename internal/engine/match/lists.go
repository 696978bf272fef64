package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxListWork bounds the literals in the ways to form the values of one #list. Each open tuple doubles them.
const maxListWork = 1 << 26

// A listItem is a tuple of a #list.
type listItem struct {
	condition relation.Condition
	tuple     []term.Term
}

// A gathering finds the values of a #list, and for each the sets of open tuples that give it.
type gathering struct {
	*Machine
	items []listItem
	// wanted is the only value to find, or term.None.
	wanted term.Term

	values     relation.Table
	bodies     support.Bodies
	conditions []relation.Condition
	work       int
}

// gatherList evaluates "V = #list { ... }", which is the only form that rewriting leaves.
// Its conditions are made anew for each instance, so that they do not depend on which worker has met them before.
func (m *Machine) gatherList(f *Frame, s *loop, tuples support.Answers) {
	wanted := f.registers[s.guards[0]]
	if s.width > 1 {
		wanted = term.None
	}
	if list, known := m.tallies.lists[tuples]; known {
		m.assumeValue(f, wanted, relation.Certain, list)
		return
	}
	g := &gathering{Machine: m, items: m.sortedItems(s.literal, tuples), wanted: wanted}
	g.values.Arity = 1
	isDecided := !slices.ContainsFunc(g.items, func(i listItem) bool { return i.condition != relation.Certain })
	if isDecided {
		g.wanted = term.None
	}
	g.search(len(g.items), m.Terms.Nil)
	if isDecided {
		if m.tallies.lists == nil || len(m.tallies.lists) == maxLargeTallies {
			m.tallies.lists = map[support.Answers]term.Term{}
		}
		m.tallies.lists[tuples] = g.values.At(0)[0]
		m.assumeValue(f, wanted, relation.Certain, g.values.At(0)[0])
		return
	}

	count := int(g.values.Len())
	answers, words := m.Nodes.NewAnswers(count, s.width-1)
	for row := range g.values.Len() {
		words[0] = m.Nodes.Seal(s.literal.Pred, true, nil, &g.bodies, row).Word()
		copy(words[1:s.width], g.values.At(row))
		words = words[s.width:]
	}
	f.loopOver(s, answers, count)
}

func (m *Machine) assumeValue(f *Frame, wanted term.Term, condition relation.Condition, value term.Term) {
	if wanted != term.None && wanted != value {
		condition = relation.Impossible
	}
	m.Assume(f, condition, []term.Term{value})
}

func (m *Machine) sortedItems(literal *core.Literal, tuples support.Answers) (items []listItem) {
	count, words := m.Nodes.Rows(tuples)
	width := 1 + support.TalliedColumns(literal)
	for row := range slices.Chunk(words[:count*width], width) {
		if row[1] != m.Terms.Filler {
			items = append(items, listItem{relation.ConditionIn(row[0]), row[1:]})
		}
	}
	if literal.Pred.Search.Keep.HasPath() {
		return items // they come in the order of their paths
	}
	slices.SortFunc(items, func(a, b listItem) int { return slices.CompareFunc(a.tuple, b.tuple, m.Terms.Compare) })
	return items
}

// search puts each choice among the first count items in front of a list.
func (g *gathering) search(count int, list term.Term) {
	g.work += 1 + len(g.conditions)
	if g.work > maxListWork {
		diag.Abort(&diag.Exceeded{
			What: "a #list can take too many values",
			Hint: "it has one for each set of the atoms that the solver chooses; let it range over fewer",
		})
	}
	for ; count > 0 && g.items[count-1].condition == relation.Certain; count-- {
		list = g.Terms.List(g.items[count-1].tuple[:1], list)
	}
	switch {
	case g.wanted != term.None && !g.endsWanted(list):
	// Repeated solutions of a Prolog goal share their conditions, and those are decided only once.
	case count > 0 && slices.Contains(g.conditions, g.items[count-1].condition):
		g.search(count-1, g.Terms.List(g.items[count-1].tuple[:1], list))
	case count > 0 && slices.Contains(g.conditions, g.items[count-1].condition.Under(core.Not)):
		g.search(count-1, list)
	case count > 0:
		item := g.items[count-1]
		last := len(g.conditions)
		g.conditions = append(g.conditions, item.condition.Under(core.Not))
		g.search(count-1, list)
		g.conditions = append(g.conditions[:last], item.condition)
		g.search(count-1, g.Terms.List(item.tuple[:1], list))
		g.conditions = g.conditions[:last]
	case g.wanted == term.None || g.wanted == list:
		row, _ := g.values.Insert([]term.Term{list})
		g.bodies.Add(row, support.Body{Conditions: g.conditions})
	}
}

func (g *gathering) endsWanted(list term.Term) bool {
	for rest := g.wanted; rest != list; {
		cell := g.Terms.Match(rest, g.Terms.Cons)
		if cell == nil {
			return false
		}
		rest = cell[1]
	}
	return true
}
