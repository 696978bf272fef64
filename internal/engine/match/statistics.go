package match

import (
	"math"
	"math/rand/v2"
	"slices"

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
	// rows estimates how many rows have the atom's constants and shape.
	rows float64
	// values holds the variables' values in the sampled rows that do.
	values []term.Term
	exact  bool
	groups map[variableSet]float64
}

func newSample(terms *term.Builder, r *relation.Relation, args []core.Expr) *sample {
	total := int(r.Len())
	// By the birthday bound, about the root of the rows is enough to see two that agree.
	size := min(total, max(128, min(2048, 3*int(math.Sqrt(float64(total))))))
	s := &sample{exact: size == total, groups: map[variableSet]float64{}}
	var constants, variables []leaf
	for _, l := range leaves(args) {
		if l.Kind == core.Ground {
			constants = append(constants, l)
		} else if len(variables) < maxSampledVariables && !slices.Contains(s.variables, l.Var) {
			variables = append(variables, l)
			s.variables = append(s.variables, l.Var)
		}
	}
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
		if slices.Contains(s.values[first:], term.None) || slices.ContainsFunc(constants, func(l leaf) bool { return l.path.Follow(terms, tuple) != l.Term }) {
			s.values = s.values[:first]
		} else {
			matches++
		}
	}
	s.rows = max(float64(matches), 0.5) * float64(max(total, 1)) / float64(max(size, 1))
	return s
}

// group estimates how many rows agree with a typical one on some variables.
func (s *sample) group(known variableSet) float64 {
	if known == 0 || len(s.values) == 0 {
		return s.rows
	}
	if size, ok := s.groups[known]; ok {
		return size
	}
	count := len(s.values) / len(s.variables)
	var keys relation.Table
	var key []term.Term
	seen := make([]int, count)
	pairs := 0.0 // ordered pairs of different draws that agree
	for row := range slices.Chunk(s.values, len(s.variables)) {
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
func (s *sample) distinct(index int) float64 { return max(1, s.rows/s.group(1<<index)) }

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
