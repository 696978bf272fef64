package ranking

import (
	"slices"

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
			if edge := (arrow{l.Pred, i / len(l.Args), i % len(l.Args)}); edge.from != edge.to && l.Args[edge.from].Same(from) && l.Args[edge.to].Same(to) {
				arrows = append(arrows, edge)
			}
		}
	}
	return arrows
}

// alongArrows offers clocks that follow the edges of a graph which has no
// cycle, as in "cost(Y,C+W) :- cost(X,C), road(X,Y,W)."
func (a *attempt) alongArrows(cycle []*Use) (methods []clock) {
	seen := map[arrow]bool{}
	for _, use := range cycle {
		for i := range use.Args {
			for j := range use.flow.Head.Args {
				for _, edge := range arrowsBetween(plan.Literals(use.flow.goals()), &use.Args[i], &use.flow.Head.Args[j]) {
					if !seen[edge] && a.isAcyclic(edge) {
						methods = append(methods, clock{"follows " + edge.pred.Name + ", which has no cycle", edge.moves})
					}
					seen[edge] = true
				}
			}
		}
	}
	return methods
}

func (edge arrow) moves(flow *Flow, head, body *core.Expr) descent.Change {
	if slices.Contains(arrowsBetween(plan.Literals(flow.goals()), body, head), edge) {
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

// trace reports whether each rule of an arrow compares its ends, or copies them from another arrow that can be traced.
func (l *lineage) trace(edge arrow) bool {
	if l.seen[edge] || len(l.seen) > MaxRelatedDepth {
		return l.seen[edge]
	}
	l.seen[edge] = true
	edge.pred.EachFact(func(row []term.Term) { l.facts = append(l.facts, factEdge{row[edge.from], row[edge.to]}) })
	for _, rule := range edge.pred.Rules {
		for _, head := range rule.Head {
			if head.Pred == edge.pred && !l.traceRule(rule.Literals(), &head.Args[edge.from], &head.Args[edge.to]) {
				return false
			}
		}
	}
	return true
}

func (l *lineage) traceRule(body []*core.Literal, from, to *core.Expr) bool {
	switch {
	case slices.ContainsFunc(body, func(c *core.Literal) bool { return saysGreater(c, to, from) }):
		l.directions |= term.Greater
	case slices.ContainsFunc(body, func(c *core.Literal) bool { return saysGreater(c, from, to) }):
		l.directions |= term.Less
	default:
		sources := arrowsBetween(body, from, to)
		return len(sources) > 0 && l.trace(sources[0])
	}
	return true
}

func (p *Prover) isAcyclic(edge arrow) bool {
	if _, known := p.acyclic[edge]; known {
		return p.acyclic[edge]
	}
	switch l := (lineage{seen: map[arrow]bool{}}); {
	case !l.trace(edge) || l.directions == term.NotEqual:
		p.acyclic[edge] = false
	case l.directions == 0:
		p.acyclic[edge] = len(graph.Cycles[term.Term](l.facts)) == 0
	default:
		p.acyclic[edge] = !slices.ContainsFunc(l.facts, func(e factEdge) bool { return !l.directions.Accepts(p.Program.Terms.Compare(e[1], e[0])) })
	}
	return p.acyclic[edge]
}
