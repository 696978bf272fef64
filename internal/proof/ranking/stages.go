package ranking

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/graph"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
	"github.com/fp2ground/fp2ground/internal/term"
)

// stages is the argument from a column, such as a time step, that has finitely
// many values and only ever moves one way. Whatever the other columns compute,
// a rule that moves it applies only finitely often in a row.
//
// A measure is a finite column, and all of them move in one direction.
type stages struct {
	*attempt
	// direction is how a head's stage relates to that of its body.
	direction term.Relation
	// structural orders stages by the subterm relation rather than by comparison.
	structural bool
}

func (a *attempt) findStage() (reason string, found bool) {
	current := slices.DeleteFunc(slices.Clone(a.uses), func(u *Use) bool { return u.earlier })
	for _, cycle := range graph.Cycles[*Node](current) {
		for _, argument := range []stages{{a, term.Greater, false}, {a, term.Less, false}, {a, term.Greater, true}, {a, term.Less, true}} {
			if d, ok := descent.Find[*Node](argument, cycle, a.Work); ok {
				for _, use := range d.Shrinking {
					use.earlier = true
				}
				return d.Text, true
			}
		}
	}
	return "", false
}

func (s stages) Measures(node *Node) int { return len(node.Arguments) }

func (s stages) Describe(node *Node, column int) string {
	verb := map[term.Relation]string{term.Greater: "rises", term.Less: "falls"}[s.direction]
	return fmt.Sprintf("argument %d of %s has finitely many values and only %s", node.Arguments[column]+1, node.Pred.Name, verb)
}

func (s stages) Judge(use *Use, from, to int) descent.Change {
	flow := use.flow
	later, earlier := &flow.Head.Args[from], &use.Args[to]
	switch {
	case !flow.Head.Node.Finite[from] || !use.Node.Finite[to]:
		return descent.MayGrow
	case later.Same(earlier):
		return descent.NeverGrows
	case s.direction == term.Less:
		later, earlier = earlier, later
	}
	switch {
	case s.structural && s.occursIn(earlier, later):
		return descent.Shrinks
	case s.structural:
		return descent.MayGrow
	}
	for _, goal := range flow.goals() {
		if compares(goal.Literal, later, term.Greater, earlier) {
			return descent.Shrinks
		}
	}
	arithmetic := s.arithmetic(flow)
	rise := arithmetic.Value(later).Minus(arithmetic.Value(earlier))
	switch {
	case max(arithmetic.Of(later), arithmetic.Of(earlier)) > integers.Integer:
	case arithmetic.Entails(rise.Shift(-1)):
		return descent.Shrinks
	case arithmetic.Entails(rise):
		return descent.NeverGrows
	}
	return descent.MayGrow
}

// compares reports whether l says "x relation y", either way round.
func compares(l *core.Literal, x *core.Expr, relation term.Relation, y *core.Expr) bool {
	return l.Kind == core.Compare && (l.Relation == relation && l.Args[0].Same(x) && l.Args[1].Same(y) ||
		l.Relation == relation.Flip() && l.Args[0].Same(y) && l.Args[1].Same(x))
}
