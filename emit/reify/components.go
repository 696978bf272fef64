package reify

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/graph"
)

// dependencies is the positive dependency graph. Its methods do nothing on nil.
//
// A rule is a node too, between its heads and its body. That keeps the components
// of the atoms as they are, and the edges from being as many as heads times literals.
type dependencies struct {
	graph graph.Graph
	// atoms holds the atom of each node, or 0 for a rule. nodes holds the node of each atom that has one.
	atoms []emit.Atom
	nodes map[emit.Atom]int
}

func (d *dependencies) newNode(atom emit.Atom) int {
	d.graph = append(d.graph, nil)
	d.atoms = append(d.atoms, atom)
	return len(d.graph) - 1
}

func (d *dependencies) nodeOf(atom emit.Atom) int {
	node, known := d.nodes[atom]
	if !known {
		node = d.newNode(atom)
		d.nodes[atom] = node
	}
	return node
}

func (d *dependencies) add(head []emit.Atom, body []emit.Literal) {
	if d == nil || len(head) == 0 || len(body) == 0 {
		return
	}
	rule := d.newNode(0)
	for _, atom := range head {
		from := d.nodeOf(atom)
		d.graph.Add(from, rule)
	}
	for _, literal := range body {
		if literal > 0 {
			to := d.nodeOf(literal.Atom())
			d.graph.Add(rule, to)
		}
	}
}

func (d *dependencies) addWeighted(head []emit.Atom, body []emit.Weighted) {
	if d == nil {
		return
	}
	literals := make([]emit.Literal, len(body))
	for i, term := range body {
		literals[i] = term.Literal
	}
	d.add(head, literals)
}

// components returns those with several atoms. As in gringo, an atom that depends only on itself is in none.
func (d *dependencies) components() (several [][]emit.Atom) {
	if d == nil {
		return nil
	}
	all, _ := d.graph.Components()
	for _, nodes := range all {
		var atoms []emit.Atom
		for _, node := range nodes {
			if d.atoms[node] != 0 {
				atoms = append(atoms, d.atoms[node])
			}
		}
		if len(atoms) > 1 {
			several = append(several, atoms)
		}
	}
	return several
}
