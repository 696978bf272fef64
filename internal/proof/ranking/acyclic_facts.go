package ranking

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/graph"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/term"
)

// An arrow reads the facts of a predicate as edges, from one argument to another.
type arrow struct {
	pred     *core.Predicate
	from, to int
}

// maxArrowArity bounds the pairs of arguments that are tried.
const maxArrowArity = 6

// alongFacts offers stages that follow the edges of a graph which is given as
// facts and has no cycle, as in "cost(Y,C+W) :- cost(X,C), road(X,Y,W)."
func (a *attempt) alongFacts(cycle []*Use) (arguments []stages) {
	seen := map[*core.Predicate]bool{}
	for _, use := range cycle {
		for _, goal := range use.flow.goals() {
			if !goal.Generates() || len(goal.Pred.Rules) > 0 || goal.Pred.Arity > maxArrowArity || seen[goal.Pred] {
				continue
			}
			seen[goal.Pred] = true
			for i := range goal.Pred.Arity * goal.Pred.Arity {
				if edge := (arrow{goal.Pred, i / goal.Pred.Arity, i % goal.Pred.Arity}); edge.from != edge.to {
					arguments = append(arguments, stages{"follows the facts of " + goal.Pred.Name + ", which have no cycle", a.follower(edge)})
				}
			}
		}
	}
	return arguments
}

func (a *attempt) follower(edge arrow) func(*Flow, *core.Expr, *core.Expr) descent.Change {
	return func(flow *Flow, head, body *core.Expr) descent.Change {
		follows := slices.ContainsFunc(flow.goals(), func(g core.Goal) bool {
			return g.Generates() && g.Pred == edge.pred && g.Args[edge.from].Same(body) && g.Args[edge.to].Same(head)
		})
		if follows && a.isAcyclic(edge) {
			return descent.Shrinks
		}
		return descent.MayGrow
	}
}

type factEdge [2]term.Term

func (e factEdge) Ends() (from, to term.Term) { return e[0], e[1] }

func (p *Prover) isAcyclic(edge arrow) bool {
	if _, known := p.acyclic[edge]; !known {
		var edges []factEdge
		edge.pred.EachFact(func(row []term.Term) { edges = append(edges, factEdge{row[edge.from], row[edge.to]}) })
		p.acyclic[edge] = len(graph.Cycles[term.Term](edges)) == 0
	}
	return p.acyclic[edge]
}
