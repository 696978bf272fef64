package shrink

import (
	"math/bits"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A test compares one dimension of a row with a bound that a request gives.
type test struct {
	dimension  int
	comparison term.Comparison
}

// chains answers questions of the kind "does some true row have these keys, and
// lie below this bound?" Each answer is a disjunction of many rows, but the answers
// share their parts: "some row up to 5" is "row 5, or some row up to 4".
//
// A window is two such chains that start from a value in its middle. With
// several dimensions, the links of a chain are whole slices, which makes a staircase.
type chains struct {
	job   *job.Job
	terms *term.Store
	nodes *support.Writer
	pred  *core.Predicate
	// A row has so many keys, and then its dimensions. A request has the keys, and then a bound for each test.
	keys  int
	tests []test
	// size is that of the rules made so far. Allows says whether they may grow to some size.
	size   float64
	allows func(size float64) bool
	// isGivenUp says that they may not, so that the result is void.
	isGivenUp bool
}

// A slab is a set of rows, seen from one dimension on.
// With no dimension left, it is the condition that one of them is true.
type slab struct {
	condition relation.Condition
	// values ascends, and slices holds the rows that have each.
	values []term.Term
	slices []*slab
	// sparse says that few slices share values, so that a chain of them would be quadratic.
	sparse bool
	// unions holds those of the slices from start up to end that have been needed.
	unions map[stretch]*slab
}

type stretch struct{ start, end int }

// answer adds a row to result for each request that can hold. It reports false if it has given up.
func (c *chains) answer(rows, requests, result *relation.Relation) bool {
	groups, members := groupRows(rows, c.keys)
	slabs := make([]*slab, len(members))
	var parts []relation.Condition
	for row := range requests.Len() {
		c.job.Poll()
		request := requests.At(row)
		number, _ := groups.Find(request[:c.keys])
		if slabs[number] == nil {
			slices.SortFunc(members[number], func(x, y relation.Row) int {
				return slices.CompareFunc(rows.At(x)[c.keys:], rows.At(y)[c.keys:], c.terms.Compare)
			})
			slabs[number] = newSlab(rows, members[number], c.keys)
		}
		parts = c.appendParts(parts[:0], slabs[number], 0, request[c.keys:])
		if len(parts) > 0 {
			result.Insert(request)
			result.SetNewCondition(c.anyOf(parts...))
		}
		if c.mustGiveUp() {
			return false
		}
	}
	return true
}

// groupRows numbers the values of the first so many columns, and lists the rows that have each.
func groupRows(rows *relation.Relation, columns int) (groups relation.Table, members [][]relation.Row) {
	groups.Arity = columns
	for row := range rows.Len() {
		number, added := groups.Insert(rows.At(row)[:columns])
		if added {
			members = append(members, nil)
		}
		members[number] = append(members[number], row)
	}
	return groups, members
}

func (c *chains) mustGiveUp() bool {
	c.isGivenUp = c.isGivenUp || !c.allows(c.size)
	return c.isGivenUp
}

// newSlab takes sorted rows, which agree on the columns before one.
func newSlab(rows *relation.Relation, sorted []relation.Row, column int) *slab {
	if column == rows.Arity {
		return &slab{condition: rows.Condition(sorted[0])}
	}
	s := &slab{}
	for rest := sorted; len(rest) > 0; {
		value := rows.At(rest[0])[column]
		count := 1
		for count < len(rest) && rows.At(rest[count])[column] == value {
			count++
		}
		s.values = append(s.values, value)
		s.slices = append(s.slices, newSlab(rows, rest[:count], column+1))
		rest = rest[count:]
	}
	s.judgeDensity()
	return s
}

// judgeDensity sets a full grid against the logarithmic factor of a tree.
func (s *slab) judgeDensity() {
	if s.slices[0].values == nil {
		return
	}
	distinct := map[term.Term]bool{}
	cells := 0
	for _, slice := range s.slices {
		cells += len(slice.values)
		for _, value := range slice.values {
			distinct[value] = true
		}
	}
	s.sparse = len(s.values)*len(distinct) > cells*bits.Len(uint(len(s.values)))
}

// appendParts appends conditions of which one holds if some row of a slab passes the tests from a dimension on.
func (c *chains) appendParts(
	parts []relation.Condition, s *slab, dimension int, bounds []term.Term,
) []relation.Condition {
	if s.values == nil {
		return append(parts, s.condition)
	}
	for _, passing := range c.passing(s, dimension, bounds) {
		for _, piece := range c.cover(s, passing) {
			parts = c.appendParts(parts, piece, dimension+1, bounds)
		}
	}
	return parts
}

// passing returns the stretches of a slab's values that pass the tests of its dimension.
func (c *chains) passing(s *slab, dimension int, bounds []term.Term) []stretch {
	stretches := []stretch{{0, len(s.values)}}
	for i, t := range c.tests {
		if t.dimension != dimension {
			continue
		}
		below, found := slices.BinarySearchFunc(s.values, bounds[i], c.terms.Compare)
		above := below
		if found {
			above++
		}
		// Every comparison accepts a start of the values, an end of them, or both.
		if t.comparison&term.Equal != 0 {
			below, above = above, below
		}
		var kept []stretch
		for _, r := range stretches {
			if end := min(r.end, below); t.comparison&term.Less != 0 && r.start < end {
				kept = append(kept, stretch{r.start, end})
			}
			if start := max(r.start, above); t.comparison&term.Greater != 0 && start < r.end {
				kept = append(kept, stretch{start, r.end})
			}
		}
		stretches = kept
	}
	return stretches
}

// cover returns slabs that together hold the slices of a stretch.
func (c *chains) cover(s *slab, r stretch) (pieces []*slab) {
	switch {
	case r.end-r.start == 1:
		return s.slices[r.start:r.end]
	case s.sparse:
		for start := r.start; start < r.end; {
			// The longest block that is aligned to its length, and fits.
			length := 1 << min(bits.TrailingZeros(uint(start)), bits.Len(uint(r.end-start))-1)
			pieces = append(pieces, c.block(s, stretch{start, start + length}))
			start += length
		}
		return pieces
	case r.start == 0:
		return []*slab{c.rightwards(s, r)}
	case r.end == len(s.values):
		return []*slab{c.leftwards(s, r)}
	}
	// Windows that overlap have the same roundest place in them, and so share their chains.
	roundness := bits.Len(uint(r.start^(r.end-1))) - 1
	middle := (r.end - 1) >> roundness << roundness
	return []*slab{c.leftwards(s, stretch{r.start, middle}), c.rightwards(s, stretch{middle, r.end})}
}

func (s *slab) known(r stretch) *slab {
	if r.end-r.start == 1 {
		return s.slices[r.start]
	}
	return s.unions[r]
}

func (s *slab) remember(r stretch, union *slab) {
	if s.unions == nil {
		s.unions = map[stretch]*slab{}
	}
	s.unions[r] = union
}

// rightwards returns the union of a stretch, as the last link of the chain from its start.
func (c *chains) rightwards(s *slab, r stretch) *slab {
	have := r
	for s.known(have) == nil {
		have.end--
	}
	for ; have != r; have.end++ {
		s.remember(stretch{have.start, have.end + 1}, c.union(s.known(have), s.slices[have.end]))
	}
	return s.known(r)
}

// leftwards is rightwards for the chain from its end.
func (c *chains) leftwards(s *slab, r stretch) *slab {
	have := r
	for s.known(have) == nil {
		have.start++
	}
	for ; have != r; have.start-- {
		s.remember(stretch{have.start - 1, have.end}, c.union(s.slices[have.start-1], s.known(have)))
	}
	return s.known(r)
}

// block returns the union of a stretch whose length is a power of two, from those of its halves.
func (c *chains) block(s *slab, r stretch) *slab {
	if s.known(r) == nil {
		middle := (r.start + r.end) / 2
		s.remember(r, c.union(c.block(s, stretch{r.start, middle}), c.block(s, stretch{middle, r.end})))
	}
	return s.known(r)
}

func (c *chains) union(x, y *slab) *slab {
	if x.values == nil {
		return &slab{condition: c.anyOf(x.condition, y.condition)}
	}
	if c.mustGiveUp() {
		return x // the whole result is given up
	}
	u := &slab{}
	add := func(value term.Term, slice *slab) {
		u.values = append(u.values, value)
		u.slices = append(u.slices, slice)
	}
	for i, j := 0, 0; i < len(x.values) || j < len(y.values); {
		switch {
		case j == len(y.values) || i < len(x.values) && c.terms.Compare(x.values[i], y.values[j]) < 0:
			add(x.values[i], x.slices[i])
			i++
		case i == len(x.values) || x.values[i] != y.values[j]:
			add(y.values[j], y.slices[j])
			j++
		default:
			add(x.values[i], c.union(x.slices[i], y.slices[j]))
			i++
			j++
		}
	}
	c.size += factSize * float64(len(u.values))
	u.judgeDensity()
	return u
}

func (c *chains) anyOf(conditions ...relation.Condition) relation.Condition {
	switch {
	case slices.Contains(conditions, relation.Certain):
		return relation.Certain
	case len(conditions) == 1:
		return conditions[0]
	}
	c.size += (ruleSize + 1) * float64(len(conditions))
	return c.nodes.NewDisjunction(c.pred, conditions)
}
