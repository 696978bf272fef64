package planner

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxCompared is how many heads of one predicate an atom is compared with.
// Beyond that, it is taken to depend on all of them.
const maxCompared = 1024

// providers finds the clauses whose heads may match an atom. They are the first
// nodes of a graph; each further node stands for a set of them.
type providers struct {
	terms *term.Store
	sets  graph.Graph
	heads map[*core.Predicate]*heads
}

type heads struct {
	all int // the node of all of them
	// general holds those with variables, and ground the node for each hash of those without.
	each, general []head
	ground        map[uint64]int
}

type head struct {
	clause int
	args   []core.Expr
}

func groundHash(args []core.Expr) (uint64, bool) {
	terms, isGround := core.GroundTerms(args)
	return term.Hash(0, terms), isGround
}

func (p *providers) newSet() int {
	p.sets = append(p.sets, nil)
	return len(p.sets) - 1
}

func (p *providers) add(clause int, atom core.Atom) {
	h := p.heads[atom.Pred]
	if h == nil {
		h = &heads{all: p.newSet(), ground: map[uint64]int{}}
		p.heads[atom.Pred] = h
	}
	p.sets.Add(h.all, clause)
	h.each = append(h.each, head{clause, atom.Args})
	hash, isGround := groundHash(atom.Args)
	if !isGround {
		h.general = append(h.general, head{clause, atom.Args})
		return
	}
	if h.ground[hash] == 0 {
		h.ground[hash] = p.newSet()
	}
	p.sets.Add(h.ground[hash], clause)
}

func (p *providers) of(atom core.Atom) (nodes []int) {
	h := p.heads[atom.Pred]
	if h == nil {
		return nil
	}
	compared := h.each
	if hash, isGround := groundHash(atom.Args); isGround {
		compared = h.general
		if h.ground[hash] != 0 {
			nodes = append(nodes, h.ground[hash])
		}
	}
	if len(compared) > maxCompared {
		return []int{h.all}
	}
	for _, other := range compared {
		if core.MayUnify(p.terms, atom.Args, other.args) {
			nodes = append(nodes, other.clause)
		}
	}
	return nodes
}

// A reading is a literal of a clause with the nodes that may provide its atoms.
type reading struct {
	clause  int
	literal *core.Literal
	nodes   []int
}

// stratify orders the clauses of a component so that each atom is complete as
// early as it can be, and marks the goals that are open all the same. It looks
// at arguments too, so "v(a) :- not v(b)." is no recursion. A stratum is a
// cycle of positive atoms and aggregates, or a single clause.
func stratify(terms *term.Store, clauses []*plan.Clause) []*plan.Stratum {
	if len(clauses) == 0 {
		return nil
	}
	if !readsItself(clauses) {
		return []*plan.Stratum{{Clauses: clauses}}
	}
	p, readings := findReadings(terms, clauses)
	all := slices.Clone(p.sets)
	positive := slices.Clone(p.sets)
	for _, r := range readings {
		all[r.clause] = append(all[r.clause], r.nodes...)
		if r.literal.Kind == core.Aggregates || r.literal.Sign == core.Positive {
			positive[r.clause] = append(positive[r.clause], r.nodes...)
		}
	}
	// Strata follow all dependencies where they can. Within a cycle through negation, they follow the positive ones.
	_, outer := all.Components()
	groups, inner := positive.Components()
	slices.SortStableFunc(groups, func(a, b []int) int {
		return cmp.Or(cmp.Compare(outer[a[0]], outer[b[0]]), cmp.Compare(inner[a[0]], inner[b[0]]))
	})

	var strata []*plan.Stratum
	latest := make([]int, len(p.sets)) // the last stratum that derives a node's atoms
	for _, group := range groups {
		stratum := &plan.Stratum{}
		for _, node := range group {
			if node < len(clauses) {
				stratum.Clauses = append(stratum.Clauses, clauses[node])
				latest[node] = len(strata)
			}
		}
		if len(stratum.Clauses) > 0 {
			strata = append(strata, stratum)
		}
	}
	for node := len(clauses); node < len(p.sets); node++ {
		for _, clause := range p.sets[node] {
			latest[node] = max(latest[node], latest[clause])
		}
	}
	markOpen(clauses, readings, latest)
	return strata
}

// readsItself reports false if no body can read what a head derives. Helpers that belong to no component yet may.
func readsItself(clauses []*plan.Clause) (found bool) {
	for _, clause := range clauses {
		clause.Rule.EachAtom(func(atom, _ *core.Literal) {
			head := clause.Rule.Head
			found = found || len(head) > 0 && (atom.Pred.Component == nil || head[0].Pred.Component == nil ||
				atom.Pred.Component == head[0].Pred.Component)
		})
	}
	return found
}

func findReadings(terms *term.Store, clauses []*plan.Clause) (*providers, []reading) {
	p := &providers{terms: terms, sets: make(graph.Graph, len(clauses)), heads: map[*core.Predicate]*heads{}}
	for i, clause := range clauses {
		for _, atom := range clause.Rule.Head {
			p.add(i, atom)
		}
	}
	var readings []reading
	for i, clause := range clauses {
		clause.Rule.EachAtom(func(atom, outer *core.Literal) {
			if nodes := p.of(atom.Atom); len(nodes) > 0 {
				readings = append(readings, reading{i, outer, nodes})
			}
		})
	}
	return p, readings
}

func markOpen(clauses []*plan.Clause, readings []reading, latest []int) {
	open := map[*core.Literal]bool{}
	for _, r := range readings {
		if slices.ContainsFunc(r.nodes, func(node int) bool { return latest[node] >= latest[r.clause] }) {
			open[r.literal] = true
		}
	}
	for _, clause := range clauses {
		for i := range clause.Goals {
			clause.Goals[i].Open = open[clause.Goals[i].Literal]
		}
	}
}
