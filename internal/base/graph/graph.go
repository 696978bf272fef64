// Package graph finds components and paths in directed graphs whose nodes are
// numbered from zero.
package graph

import "slices"

// A Graph lists each node's successors.
type Graph [][]int

// Add adds an edge.
func (g Graph) Add(from, to int) { g[from] = append(g[from], to) }

// Components returns the strongly connected components, each after all those
// that it reaches, and the index of each node's component.
func (g Graph) Components() (components [][]int, of []int) {
	type visit struct{ node, edge int }
	const unassigned = -1
	var (
		position = make([]int, len(g)) // place on the open stack, from 1
		open     []int
		roots    []int // positions that may yet start a component
		path     []visit
		members  = make([]int, 0, len(g))
	)
	of = slices.Repeat([]int{unassigned}, len(g))
	enter := func(node int) {
		open = append(open, node)
		position[node] = len(open)
		roots = append(roots, len(open))
		path = append(path, visit{node: node})
	}
	for start := range g {
		if position[start] == 0 {
			enter(start)
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			if v.edge < len(g[v.node]) {
				next := g[v.node][v.edge]
				v.edge++
				if position[next] == 0 {
					enter(next)
					continue
				}
				for of[next] == unassigned && roots[len(roots)-1] > position[next] {
					roots = roots[:len(roots)-1]
				}
				continue
			}
			path = path[:len(path)-1]
			if at := position[v.node]; roots[len(roots)-1] == at {
				members = append(members, open[at-1:]...)
				component := slices.Clip(members[len(members)-len(open[at-1:]):])
				slices.Sort(component)
				for _, node := range component {
					of[node] = len(components)
				}
				components = append(components, component)
				open = open[:at-1]
				roots = roots[:len(roots)-1]
			}
		}
	}
	return components, of
}

// Path returns a shortest path between two nodes, both included, or nil.
func (g Graph) Path(from, to int) []int {
	previous := map[int]int{from: from}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == to {
			path := []int{to}
			for node := to; node != from; node = previous[node] {
				path = append(path, previous[node])
			}
			slices.Reverse(path)
			return path
		}
		for _, next := range g[queue[0]] {
			if _, seen := previous[next]; !seen {
				previous[next] = queue[0]
				queue = append(queue, next)
			}
		}
	}
	return nil
}

// An Edge joins two values that stand for nodes.
type Edge[N comparable] interface{ Ends() (from, to N) }

// Number builds the graph of some edges, numbering their ends as they appear.
func Number[N comparable, E Edge[N]](edges []E) (Graph, map[N]int) {
	var g Graph
	numbers := map[N]int{}
	for _, e := range edges {
		from, to := e.Ends()
		for _, node := range [...]N{from, to} {
			if _, ok := numbers[node]; !ok {
				numbers[node] = len(g)
				g = append(g, nil)
			}
		}
		g.Add(numbers[from], numbers[to])
	}
	return g, numbers
}

// Cycles groups the edges that lie on a cycle by their component.
func Cycles[N comparable, E Edge[N]](edges []E) [][]E {
	if len(edges) == 0 {
		return nil
	}
	g, numbers := Number[N](edges)
	components, of := g.Components()
	groups := make([][]E, len(components))
	for _, e := range edges {
		from, to := e.Ends()
		if c := of[numbers[from]]; c == of[numbers[to]] {
			groups[c] = append(groups[c], e)
		}
	}
	return slices.DeleteFunc(groups, func(group []E) bool { return len(group) == 0 })
}
