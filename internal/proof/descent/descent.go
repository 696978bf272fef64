// Package descent looks for a measure that no step of a recursion increases and
// that some step decreases. Such a step can be taken only finitely often, so it
// may be left out of the rest of the argument. Repeating that gives a
// lexicographic order.
package descent

import (
	"github.com/fp2ground/fp2ground/internal/graph"
	"github.com/fp2ground/fp2ground/internal/linear"
)

// A Change is what a step does to a measure.
type Change uint8

// The changes.
const (
	MayGrow Change = iota
	NeverGrows
	Shrinks
)

// An Argument offers measures of one well-founded kind for the nodes of a recursion.
type Argument[N comparable, E any] interface {
	// Measures returns how many measures a node has. They are numbered from zero, the plainest first.
	Measures(node N) int
	// Judge compares a measure of a step's start with one of its end.
	Judge(step E, from, to int) Change
	// Describe says in words what a measure of a node is.
	Describe(node N, measure int) string
}

// A Descent is a measure for each node.
type Descent[E any] struct {
	// Text describes the measure of the first shrinking step's start.
	Text string
	// Shrinking and Rest divide the steps.
	Shrinking, Rest []E
}

type search[N comparable, E graph.Edge[N]] struct {
	argument Argument[N, E]
	steps    []E
	work     *linear.Work
	touching map[N][]int // the steps at each node
	judged   map[[3]int]Change
	chosen   map[N]int
	order    []N
}

// Find looks for a descent among strongly connected steps.
func Find[N comparable, E graph.Edge[N]](argument Argument[N, E], steps []E, work *linear.Work) (Descent[E], bool) {
	s := &search[N, E]{argument: argument, steps: steps, work: work, touching: map[N][]int{}, judged: map[[3]int]Change{}}
	for i, step := range steps {
		from, to := step.Ends()
		s.touching[from], s.touching[to] = append(s.touching[from], i), append(s.touching[to], i)
	}
	for i := range steps {
		if s.seed(i) {
			return s.result(), true
		}
	}
	return Descent[E]{}, false
}

func (s *search[N, E]) judge(step, from, to int) Change {
	change, known := s.judged[[3]int{step, from, to}]
	if s.work.Spend(20) && !known {
		change = s.argument.Judge(s.steps[step], from, to)
		s.judged[[3]int{step, from, to}] = change
	}
	return change
}

// seed tries every pair of measures under which one step shrinks.
func (s *search[N, E]) seed(step int) bool {
	from, to := s.steps[step].Ends()
	for a := range s.argument.Measures(from) {
		for b := range s.argument.Measures(to) {
			if from == to && a != b || s.judge(step, a, b) != Shrinks {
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
		for _, step := range s.touching[s.order[i]] {
			from, to := s.steps[step].Ends()
			for _, node := range [...]N{from, to} {
				if !seen[node] {
					seen[node], s.order = true, append(s.order, node)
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
	for measure := range s.argument.Measures(node) {
		if s.chosen[node] = measure; s.consistent(node) && s.extend(nodes[1:]) {
			return true
		}
	}
	delete(s.chosen, node)
	return false
}

// consistent reports whether no step between node and the other chosen nodes may grow.
func (s *search[N, E]) consistent(node N) bool {
	for _, step := range s.touching[node] {
		from, to := s.steps[step].Ends()
		a, hasFrom := s.chosen[from]
		b, hasTo := s.chosen[to]
		if hasFrom && hasTo && s.judge(step, a, b) == MayGrow {
			return false
		}
	}
	return true
}

func (s *search[N, E]) result() Descent[E] {
	var d Descent[E]
	for i, step := range s.steps {
		from, to := step.Ends()
		if s.judged[[3]int{i, s.chosen[from], s.chosen[to]}] != Shrinks {
			d.Rest = append(d.Rest, step)
			continue
		}
		if d.Shrinking = append(d.Shrinking, step); d.Text == "" {
			d.Text = s.argument.Describe(from, s.chosen[from])
		}
	}
	return d
}
