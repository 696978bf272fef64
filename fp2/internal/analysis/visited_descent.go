package analysis

import (
	"fmt"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
)

// visitedDescent is the method for a search that keeps a list of where it has
// been. Its measure is how many of finitely many nodes that list lacks.
//
// The list may also lag one step, and get a node when the search leaves it. Then the
// measure counts that node as in the list, and among equals is greater if it is not.
type visitedDescent struct{ *Analysis }

// Measure i*n+j, of n known arguments, has argument i for the list.
// Argument j is the node that it lags behind, unless it is i.
func (d visitedDescent) Measures(p *plan.Procedure) int {
	known := len(p.Pattern.Positions(true))
	return known * known
}

func listAndNode(p *plan.Procedure, args []core.Expr, measure int) (list, node *core.Expr) {
	known := p.Pattern.Positions(true)
	return &args[known[measure/len(known)]], &args[known[measure%len(known)]]
}

func (d visitedDescent) Judge(s *edge, from, to int) descent.Change {
	list, node := listAndNode(s.from, s.head(), from)
	nextList, nextNode := listAndNode(s.to, s.goal.Args, to)
	lags := node != list
	switch {
	case lags != (nextNode != nextList):
		return descent.MayGrow
	case list.Same(nextList) && node.Same(nextNode):
		return descent.NeverGrows
	}
	visited := d.Pushed(nextList, list)
	if visited == nil || lags && !visited.Same(node) {
		return descent.MayGrow
	}
	if lags {
		visited = nextNode
	}
	if d.storedVariables(s).Knows(visited) &&
		d.IsUnvisited(s.clause.Goals[:s.given], visited, list, s.from.Pred.Component) {
		return descent.Shrinks
	}
	return descent.MayGrow
}

func (d visitedDescent) Describe(p *plan.Procedure, measure int) string {
	known := p.Pattern.Positions(true)
	argument := known[measure/len(known)] + 1
	return fmt.Sprintf("the number of nodes that argument %d of %s does not list yet", argument, p.Pred.Name)
}
