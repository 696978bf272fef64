package ranking

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

// A clock is a column, such as a time step, that has finitely
// many values and only ever moves one way in some order. Whatever the other
// columns compute, a rule that moves it applies only finitely often in a row.
type clock struct {
	// verb says how the column moves.
	verb string
	// moves says how, in a flow, the head's clock relates to that of a body atom.
	moves func(flow *Flow, head, body *core.Expr) descent.Change
	// endsByItself says that it can move only finitely often, however many values its column has.
	endsByItself bool
	// looksInside says that it may also be one of the first arguments of the term in a column.
	looksInside bool
}

// innerPlaces is how many arguments of a term a clock may look at.
const innerPlaces = 3

// place returns the term that a measure looks at, or nil if a pattern does not show it.
func (u *Use) place(measure int) *core.Expr {
	column := &u.Args[measure%len(u.Args)]
	inner := measure/len(u.Args) - 1
	switch {
	case inner < 0:
		return column
	case column.Kind == core.Compound && inner < len(column.Args):
		return &column.Args[inner]
	}
	return nil
}

func (s clock) reversed(verb string) clock {
	moves := func(flow *Flow, head, body *core.Expr) descent.Change { return s.moves(flow, body, head) }
	return clock{verb: verb, moves: moves}
}

func (a *attempt) findClock() (reason string, found bool) {
	rises := clock{verb: "rises", moves: a.exceeds}
	grows := clock{verb: "gets larger", moves: a.encloses}
	visits := clock{verb: "gains nodes that it does not list yet", moves: a.visits, endsByItself: true}
	plain := []clock{rises, rises.reversed("falls"), grows, grows.reversed("gets smaller"), visits}
	current := slices.DeleteFunc(slices.Clone(a.uses), func(u *Use) bool { return u.earlier })
	for _, cycle := range graph.Cycles[*Node](current) {
		for _, method := range slices.Concat(plain, a.alongArrows(cycle), a.alongRanks(cycle)) {
			if d, ok := descent.Find[*Node](method, cycle, a.Work); ok {
				for _, use := range d.Shrinking {
					use.earlier = true
				}
				return d.Text, true
			}
		}
	}
	return "", false
}

func (s clock) Measures(node *Node) int {
	if s.looksInside {
		return len(node.Arguments) * (1 + innerPlaces)
	}
	return len(node.Arguments)
}

func (s clock) Describe(node *Node, measure int) string {
	argument := node.Arguments[measure%len(node.Arguments)] + 1
	if s.endsByItself {
		return fmt.Sprintf("argument %d of %s only %s, which are finitely many", argument, node.Pred.Name, s.verb)
	}
	return fmt.Sprintf("argument %d of %s has finitely many values and only %s", argument, node.Pred.Name, s.verb)
}

func (s clock) Judge(use *Use, from, to int) descent.Change {
	head := use.flow.Head.place(from)
	body := use.place(to)
	switch {
	case head == nil || body == nil:
		return descent.MayGrow
	case !s.endsByItself && (!use.flow.Head.Node.Finite[from] || !use.Node.Finite[to]):
		return descent.MayGrow
	case head.Same(body):
		return descent.NeverGrows
	default:
		return s.moves(use.flow, head, body)
	}
}

// encloses is the order of terms and their proper subterms.
func (a *attempt) encloses(_ *Flow, outer, inner *core.Expr) descent.Change {
	if a.occursIn(inner, outer) {
		return descent.Shrinks
	}
	return descent.MayGrow
}

// exceeds is the order of comparisons.
func (a *attempt) exceeds(flow *Flow, high, low *core.Expr) descent.Change {
	if slices.ContainsFunc(flow.goals(), func(g plan.Goal) bool { return saysGreater(g.Literal, high, low) }) {
		return descent.Shrinks
	}
	arithmetic := a.arithmetic(flow)
	if max(arithmetic.Of(high), arithmetic.Of(low)) > integers.Integer {
		return descent.MayGrow
	}
	if !flow.ordered {
		flow.ordered = true
		arithmetic.AssumeOrders(plan.Literals(flow.goals()))
	}
	switch rise := arithmetic.Value(high).Minus(arithmetic.Value(low)); {
	case arithmetic.Entails(rise.Shift(-1)):
		return descent.Shrinks
	case arithmetic.Entails(rise):
		return descent.NeverGrows
	}
	return descent.MayGrow
}

func saysGreater(l *core.Literal, high, low *core.Expr) bool {
	return l.Kind == core.Compare && (l.Comparison == term.Greater && l.Args[0].Same(high) && l.Args[1].Same(low) ||
		l.Comparison == term.Less && l.Args[0].Same(low) && l.Args[1].Same(high))
}
