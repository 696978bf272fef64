package ranking

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
)

// An arrow reads the atoms of a predicate as edges, from one argument to another.
type arrow struct {
	pred     *core.Predicate
	from, to int
}

// maxArrowArity bounds the pairs of arguments that are tried.
const maxArrowArity = 6

// arrowsBetween returns the arrows of the positive atoms in a body that lead from one term to another.
func arrowsBetween(body []*core.Literal, from, to *core.Expr) (arrows []arrow) {
	for _, l := range body {
		for i := 0; l.Generates() && l.Pred.Arity <= maxArrowArity && i < len(l.Args)*len(l.Args); i++ {
			edge := arrow{l.Pred, i / len(l.Args), i % len(l.Args)}
			if edge.from != edge.to && l.Args[edge.from].Same(from) && l.Args[edge.to].Same(to) {
				arrows = append(arrows, edge)
			}
		}
	}
	return arrows
}

// alongArrows offers clocks that follow the edges of a graph which has no
// cycle, as in "cost(Y,C+W) :- cost(X,C), road(X,Y,W)."
func (a *attempt) alongArrows(cycle []*Use) (clocks []clock) {
	seen := map[arrow]bool{}
	// The arrows that meet in one column of the heads may together have no cycle either, as the two
	// operands of an expression tree do.
	var byColumn []arrows
	for _, use := range cycle {
		for j := range use.flow.Head.Args {
			for len(byColumn) <= j {
				byColumn = append(byColumn, nil)
			}
			for i := range use.Args {
				literals := plan.Literals(use.flow.goals())
				for _, edge := range arrowsBetween(literals, &use.Args[i], &use.flow.Head.Args[j]) {
					if !a.isAcyclic(edge) {
						continue
					}
					if !seen[edge] {
						clocks = append(clocks, arrows{edge}.clock())
					}
					seen[edge] = true
					if !slices.Contains(byColumn[j], edge) {
						byColumn[j] = append(byColumn[j], edge)
					}
				}
			}
		}
	}
	for _, edges := range byColumn {
		if len(edges) > 1 && a.haveNoCycle(edges) {
			clocks = append(clocks, edges.clock())
		}
	}
	return clocks
}

// arrows are read as one graph.
type arrows []arrow

func (edges arrows) clock() clock {
	var names []string
	for _, edge := range edges {
		names = append(names, edge.pred.Name)
	}
	verb := "follows " + strings.Join(slices.Compact(names), " with ") + ", which has no cycle"
	return clock{verb: verb, moves: edges.moves}
}

func (edges arrows) moves(flow *Flow, head, body *core.Expr) descent.Change {
	isEdge := func(edge arrow) bool { return slices.Contains(edges, edge) }
	if slices.ContainsFunc(arrowsBetween(plan.Literals(flow.goals()), body, head), isEdge) {
		return descent.Shrinks
	}
	return descent.MayGrow
}

type factEdge [2]term.Term

func (e factEdge) Ends() (from, to term.Term) { return e[0], e[1] }

// A lineage is where the edges of an arrow come from: facts, and rules that compare their ends.
type lineage struct {
	seen  map[arrow]bool
	facts []factEdge
	// directions holds term.Greater if some rule gives rising edges, and term.Less if some gives falling ones.
	directions term.Comparison
}

// follow reports whether each rule of an arrow compares its ends, or copies them from an arrow that can be followed.
func (l *lineage) follow(edge arrow) bool {
	if l.seen[edge] || len(l.seen) > MaxRelatedDepth {
		return l.seen[edge]
	}
	l.seen[edge] = true
	edge.pred.EachFact(func(row []term.Term) { l.facts = append(l.facts, factEdge{row[edge.from], row[edge.to]}) })
	for _, rule := range edge.pred.Rules {
		for _, head := range rule.Head {
			if head.Pred == edge.pred && !l.followRule(rule.Literals(), &head.Args[edge.from], &head.Args[edge.to]) {
				return false
			}
		}
	}
	return true
}

func (l *lineage) followRule(body []*core.Literal, from, to *core.Expr) bool {
	switch {
	case slices.ContainsFunc(body, func(c *core.Literal) bool { return saysGreater(c, to, from) }):
		l.directions |= term.Greater
	case slices.ContainsFunc(body, func(c *core.Literal) bool { return saysGreater(c, from, to) }):
		l.directions |= term.Less
	default:
		sources := arrowsBetween(body, from, to)
		return len(sources) > 0 && l.follow(sources[0])
	}
	return true
}

func (p *Prover) isAcyclic(edge arrow) bool {
	if _, known := p.acyclic[edge]; !known {
		p.acyclic[edge] = p.haveNoCycle(arrows{edge})
	}
	return p.acyclic[edge]
}

func (p *Prover) haveNoCycle(edges arrows) bool {
	l := lineage{seen: map[arrow]bool{}}
	switch {
	case slices.ContainsFunc(edges, func(edge arrow) bool { return !l.follow(edge) }) || l.directions == term.NotEqual:
		return false
	case l.directions == 0:
		return len(graph.Cycles[term.Term](l.facts)) == 0
	}
	return !slices.ContainsFunc(l.facts, func(e factEdge) bool {
		return !l.directions.Accepts(p.Program.Terms.Compare(e[1], e[0]))
	})
}
