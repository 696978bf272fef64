package dlv

import (
	"cmp"
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/digits"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// maxNodes bounds the diagram of one weight rule, which large weights can make exponential.
const maxNodes = 4_000_000

// A diagram turns a weight rule into normal rules. DLV2 crashes on a recursive
// aggregate, and with one predicate for all atoms, any aggregate looks recursive.
//
// A node says that the literals from some position on reach some bound. Its
// rules use the literals with their own signs, so positive loops stay as they are.
type diagram struct {
	body []emit.Weighted
	// rest[i] is the total weight from position i on.
	rest []int64
	// levels[i] holds the nodes of position i, by ascending bounds.
	levels [][]node
	count  int32
}

// A node serves all bounds from low to high: they give the same condition.
type node struct {
	low, high int64
	number    int32
}

// The numbers of the two nodes that need no atom.
const reached, outOfReach = 0, -1

func (d *diagram) find(position int, bound int64) (node, bool) {
	switch {
	case bound <= 0:
		return node{math.MinInt32, 0, reached}, true
	case bound > d.rest[position]:
		return node{d.rest[position] + 1, math.MaxInt32 + 1, outOfReach}, true
	}
	level := d.levels[position]
	if i := d.place(position, bound); i < len(level) && level[i].low <= bound {
		return level[i], true
	}
	return node{}, false
}

func (d *diagram) place(position int, bound int64) int {
	byHigh := func(n node, bound int64) int { return cmp.Compare(n.high, bound) }
	i, _ := slices.BinarySearchFunc(d.levels[position], bound, byHigh)
	return i
}

func (s *sink) WeightRule(head []emit.Atom, bound int32, body []emit.Weighted) error {
	d := &s.diagram
	heaviestFirst := func(a, b emit.Weighted) int { return cmp.Compare(b.Weight, a.Weight) }
	d.body = slices.SortedStableFunc(slices.Values(body), heaviestFirst)
	d.rest = make([]int64, len(body)+1)
	d.levels = make([][]node, len(body)+1)
	for i, w := range slices.Backward(d.body) {
		d.rest[i] = d.rest[i+1] + int64(w.Weight)
	}
	if err := s.build(int64(bound)); err != nil {
		return err
	}
	switch root, _ := d.find(0, int64(bound)); root.number {
	case outOfReach:
		return nil
	case reached:
		return s.Rule(head, nil)
	default:
		return s.End(append(appendNode(syntax.Neck(s.Head(s.Buffer, head, ""), head), root), '.'))
	}
}

// build writes the nodes that a bound needs. The stack holds one bound for each position.
func (s *sink) build(bound int64) error {
	d := &s.diagram
	if _, known := d.find(0, bound); known {
		return nil
	}
	for stack, first := []int64{bound}, d.count; len(stack) > 0; {
		position := len(stack) - 1
		bound := stack[position]
		weight := int64(d.body[position].Weight)
		without, knowsWithout := d.find(position+1, bound)
		with, knowsWith := d.find(position+1, bound-weight)
		switch {
		case !knowsWithout:
			stack = append(stack, bound)
		case !knowsWith:
			stack = append(stack, bound-weight)
		case d.count-first > maxNodes:
			return lines.Unsupported("dlv", "a #sum with so many different partial sums")
		default:
			n := node{max(without.low, with.low+weight), min(without.high, with.high+weight), without.number}
			if with.number != without.number {
				d.count++
				n.number = d.count
				if err := s.define(n, d.body[position].Literal, with, without); err != nil {
					return err
				}
			}
			d.levels[position] = slices.Insert(d.levels[position], d.place(position, bound), n)
			stack = stack[:position]
		}
	}
	return nil
}

func (s *sink) define(n node, l emit.Literal, with, without node) error {
	line := s.Literal(append(appendNode(s.Buffer, n), " :- "...), l)
	if with.number != reached {
		line = appendNode(append(line, ", "...), with)
	}
	if without.number != outOfReach {
		line = appendNode(append(appendNode(append(line, ".\n"...), n), " :- "...), without)
	}
	return s.End(append(line, '.'))
}

// appendNode writes a node as a hidden atom that no number can clash with.
func appendNode(line []byte, n node) []byte {
	return append(digits.Append(append(line, syntax.Hidden+"(w"...), n.number), ')')
}
