package match

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"weak"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxSampledVariables is how many of an atom's variables count towards its estimate.
const maxSampledVariables = 16

// A variableSet is a subset of a sample's variables.
type variableSet uint16

// A sample estimates how many rows an atom matches, from a few of them. It
// looks at values together, so it sees when two columns depend on each other.
type sample struct {
	variables []core.Var
	*draw
}

// A draw is the part of a sample that does not depend on the names of the variables.
type draw struct {
	// width is the number of variables.
	width int
	// rows estimates how many rows have the atom's constants and shape.
	rows float64
	// values holds the variables' values in the sampled rows that do.
	values []term.Term
	exact  bool
	groups map[variableSet]float64
}

// Drawing is most of the work of ordering a join, and many clauses read the same atoms, so draws are kept.
// A draw of fewer rows than leastDrawn is quicker to repeat, and mostKept bounds their memory, in words.
const leastDrawn, mostKept = 128, 4 << 20

// draws holds those that have been made.
type draws struct {
	byKey map[drawKey]*draw
	words int
}

type drawKey struct {
	// relation is weak, so that a helper which has been dropped is freed.
	relation weak.Pointer[relation.Relation]
	rows     relation.Row
	shape    string
}

func (env *Environment) sampleOf(r *relation.Relation, args []core.Expr) *sample {
	s := &sample{}
	var constants, variables []leaf
	for _, l := range leaves(args) {
		if l.Kind == core.Ground {
			constants = append(constants, l)
		} else if len(variables) < maxSampledVariables && !slices.Contains(s.variables, l.Var) {
			variables = append(variables, l)
			s.variables = append(s.variables, l.Var)
		}
	}
	if r.Len() < leastDrawn {
		s.draw = newDraw(env.Terms, r, constants, variables)
		return s
	}
	kept := &env.draws
	if kept.byKey == nil || kept.words > mostKept {
		*kept = draws{byKey: map[drawKey]*draw{}}
	}
	key := drawKey{weak.Make(r), r.Len(), string(appendShape(nil, args, s.variables))}
	if kept.byKey[key] == nil {
		kept.byKey[key] = newDraw(env.Terms, r, constants, variables)
		kept.words += leastDrawn + len(kept.byKey[key].values)
	}
	s.draw = kept.byKey[key]
	return s
}

// appendShape spells patterns, with each variable's place among some for its name.
func appendShape(shape []byte, patterns []core.Expr, variables []core.Var) []byte {
	for _, e := range patterns {
		shape = fmt.Append(shape, e.Kind, e.Term, e.Functor, slices.Index(variables, e.Var), "(")
		shape = append(appendShape(shape, e.Args, variables), ')')
	}
	return shape
}

func newDraw(terms *term.Builder, r *relation.Relation, constants, variables []leaf) *draw {
	total := int(r.Len())
	// By the birthday bound, about the root of the rows is enough to see two that agree.
	size := min(total, max(leastDrawn, min(2048, 3*int(math.Sqrt(float64(total))))))
	s := &draw{width: len(variables), exact: size == total, groups: map[variableSet]float64{}}
	// The seed is fixed: the join decides the order of the output.
	random, matches := rand.NewPCG(1, 1), 0
	for i := range size {
		if !s.exact {
			i = int(random.Uint64() % uint64(total))
		}
		tuple := r.At(relation.Row(i))
		first := len(s.values)
		for _, l := range variables {
			s.values = append(s.values, l.path.Follow(terms, tuple))
		}
		differs := func(l leaf) bool { return l.path.Follow(terms, tuple) != l.Term }
		if slices.Contains(s.values[first:], term.None) || slices.ContainsFunc(constants, differs) {
			s.values = s.values[:first]
		} else {
			matches++
		}
	}
	s.rows = max(float64(matches), 0.5) * float64(max(total, 1)) / float64(max(size, 1))
	return s
}

// group estimates how many rows agree with a typical one on some variables.
func (s *draw) group(known variableSet) float64 {
	if known == 0 || len(s.values) == 0 {
		return s.rows
	}
	if size, ok := s.groups[known]; ok {
		return size
	}
	count := len(s.values) / s.width
	var keys relation.Table
	var key []term.Term
	seen := make([]int, count)
	pairs := 0.0 // ordered pairs of different draws that agree
	for row := range slices.Chunk(s.values, s.width) {
		key = key[:0]
		for i, value := range row {
			if known>>i&1 != 0 {
				key = append(key, value)
			}
		}
		keys.Arity = len(key)
		number, _ := keys.Insert(key)
		pairs += 2 * float64(seen[number])
		seen[number]++
	}
	size := 1 + pairs/float64(count)
	if !s.exact {
		size = s.rows * pairs / max(1, float64(count*(count-1)))
	}
	s.groups[known] = min(s.rows, max(size, 1))
	return s.groups[known]
}

// distinct estimates how many values the variable at an index has.
func (s *draw) distinct(index int) float64 { return max(1, s.rows/s.group(1<<index)) }

// fanout estimates how many rows match for each binding of the known variables.
// Domains holds how many values each of those has where it was bound.
func (s *sample) fanout(bound core.Bindings, domains []float64) float64 {
	var known variableSet
	keys := 1.0
	for i, v := range s.variables {
		if bound[v] {
			known |= 1 << i
			keys *= max(domains[v], s.distinct(i))
		}
	}
	// If probes were spread evenly over all possible keys, this many rows would
	// match. They are seldom independent of the data, so meet halfway.
	even, typical := s.rows/keys, s.group(known)
	return math.Sqrt(typical * min(even, typical))
}
