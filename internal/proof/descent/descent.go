// Package descent looks for a measure that no edge of a recursion increases and
// that some edge decreases. Such an edge can be taken only finitely often, so it
// may be left out of the rest of the proof. Repeating that gives a
// lexicographic order.
package descent

import (
	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/base/linear"
)

// A Change is what an edge does to a measure.
type Change uint8

// The changes.
const (
	MayGrow Change = iota
	NeverGrows
	Shrinks
)

// A Method offers measures of one well-founded kind for the nodes of a recursion.
type Method[N comparable, E any] interface {
	// Measures returns how many measures a node has. They are numbered from zero, the plainest first.
	Measures(node N) int
	// Judge compares a measure of an edge's start with one of its end.
	Judge(edge E, from, to int) Change
	// Describe says in words what a measure of a node is.
	Describe(node N, measure int) string
}

// A Descent is a measure for each node.
type Descent[E any] struct {
	// Text describes the measure of the first shrinking edge's start.
	Text string
	// Shrinking and Rest divide the edges.
	Shrinking, Rest []E
}

type search[N comparable, E graph.Edge[N]] struct {
	method   Method[N, E]
	edges    []E
	work     *linear.Work
	touching map[N][]int // the edges at each node
	judged   map[[3]int]Change
	chosen   map[N]int
	order    []N
}

// Find looks for a descent among strongly connected edges.
func Find[N comparable, E graph.Edge[N]](method Method[N, E], edges []E, work *linear.Work) (Descent[E], bool) {
	s := &search[N, E]{method: method, edges: edges, work: work, touching: map[N][]int{}, judged: map[[3]int]Change{}}
	for i, edge := range edges {
		from, to := edge.Ends()
		s.touching[from], s.touching[to] = append(s.touching[from], i), append(s.touching[to], i)
	}
	for i := range edges {
		if s.seed(i) {
			return s.result(), true
		}
	}
	return Descent[E]{}, false
}

func (s *search[N, E]) judge(edge, from, to int) Change {
	change, known := s.judged[[3]int{edge, from, to}]
	if s.work.Spend(20) && !known {
		change = s.method.Judge(s.edges[edge], from, to)
		s.judged[[3]int{edge, from, to}] = change
	}
	return change
}

// seed tries every pair of measures under which one edge shrinks.
func (s *search[N, E]) seed(edge int) bool {
	from, to := s.edges[edge].Ends()
	for a := range s.method.Measures(from) {
		for b := range s.method.Measures(to) {
			if from == to && a != b || s.judge(edge, a, b) != Shrinks {
				continue
			}
			s.chosen = map[N]int{from: a, to: b}
			if s.consistent(from) && s.consistent(to) && s.extend(s.neighboursFirst(from)) {
				return true
			}
		}
	}
	return false
}

// neighboursFirst orders the nodes so that each touches an earlier one, which makes a wrong choice fail early.
func (s *search[N, E]) neighboursFirst(start N) []N {
	seen := map[N]bool{start: true}
	s.order = append(s.order[:0], start)
	for i := 0; i < len(s.order) && s.work.Spend(20); i++ {
		for _, edge := range s.touching[s.order[i]] {
			from, to := s.edges[edge].Ends()
			for _, node := range [...]N{from, to} {
				if !seen[node] {
					seen[node] = true
					s.order = append(s.order, node)
				}
			}
		}
	}
	return s.order
}

func (s *search[N, E]) extend(nodes []N) bool {
	if len(nodes) == 0 || s.work.Left < 0 {
		return s.work.Left >= 0
	}
	node := nodes[0]
	if _, seeded := s.chosen[node]; seeded {
		return s.extend(nodes[1:])
	}
	for measure := range s.method.Measures(node) {
		s.chosen[node] = measure
		if s.consistent(node) && s.extend(nodes[1:]) {
			return true
		}
	}
	delete(s.chosen, node)
	return false
}

// consistent reports whether no edge between node and the other chosen nodes may grow.
func (s *search[N, E]) consistent(node N) bool {
	for _, edge := range s.touching[node] {
		from, to := s.edges[edge].Ends()
		a, hasFrom := s.chosen[from]
		b, hasTo := s.chosen[to]
		if hasFrom && hasTo && s.judge(edge, a, b) == MayGrow {
			return false
		}
	}
	return true
}

func (s *search[N, E]) result() Descent[E] {
	var d Descent[E]
	for i, edge := range s.edges {
		from, to := edge.Ends()
		if s.judged[[3]int{i, s.chosen[from], s.chosen[to]}] != Shrinks {
			d.Rest = append(d.Rest, edge)
			continue
		}
		d.Shrinking = append(d.Shrinking, edge)
		if d.Text == "" {
			d.Text = s.method.Describe(from, s.chosen[from])
		}
	}
	return d
}
