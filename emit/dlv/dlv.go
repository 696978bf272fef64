// Package dlv writes ground ASP-Core-2, as DLV2 reads it.
//
// The language has no #show. So every atom is written as fp2_aux(N), and each
// shown name is derived from its atom by a rule of its own.
package dlv

import (
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

type sink struct {
	syntax.Writer
	diagram diagram
	// costs waits for Close, which knows all priorities.
	costs map[int32][]emit.Weighted
}

// New returns a sink that writes ASP-Core-2 to w.
func New(w io.Writer) emit.Sink {
	// The opening is a constraint that never applies, less its full stop.
	buffered := lines.NewUnframedWriter(w, ":- 1=2\n", ".\n")
	return &sink{Writer: syntax.NewWriter(buffered, "1=1"), costs: map[int32][]emit.Weighted{}}
}

// NamesTuples tells the grounder to spell (a,b) as tuple(a,b).
func (s *sink) NamesTuples() {}

func (s *sink) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	return s.ShowTerm(name, emit.Literal(atom))
}

// readable matches the atoms that DLV reads. That leaves out _a, a', \", #inf,
// #sup, and a minus in front of a symbol inside a term.
var readable = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?[a-z]\w*(\((([a-z]\w*|-?\d+|"([^"\\]|\\[n\\])*")[(),]+)+)?$`)
})

func (s *sink) ShowTerm(name []byte, condition emit.Literal) error {
	if !readable().Match(name) {
		return lines.Unsupported("dlv", "the shown term "+strconv.Quote(string(name[:min(len(name), 80)])))
	}
	if len(name) > len(syntax.Hidden) && string(name[:len(syntax.Hidden)+1]) == syntax.Hidden+"(" {
		return lines.Unsupported("dlv", "a shown predicate named "+syntax.Hidden)
	}
	line := append(s.Buffer, name...)
	if condition != emit.Always {
		line = s.Literal(append(line, " :- "...), condition)
	}
	return s.End(append(line, '.'))
}

func (s *sink) External(emit.Atom, emit.ExternalValue) error {
	return lines.Unsupported("dlv", "#external")
}

func (s *sink) Heuristic(emit.Heuristic) error { return lines.Unsupported("dlv", "#heuristic") }

func (s *sink) Edge(_, _ int32, _ emit.Literal) error { return lines.Unsupported("dlv", "#edge") }

func (s *sink) TheoryAtom(emit.TheoryAtom) error { return lines.Unsupported("dlv", "theory atoms") }

func (s *sink) Project([]emit.Atom) error { return lines.Unsupported("dlv", "#project") }

// LongestName implements emit.NameLimiter. DLV2 silently cuts a name near 1 KB.
func (s *sink) LongestName() int { return 1000 }

// Minimize moves a negative cost, on which DLV2 fails, to the opposite literal. That shifts all costs alike.
func (s *sink) Minimize(priority int32, terms []emit.Weighted) error {
	s.costs[priority] = lines.AppendPositive(s.costs[priority], terms)
	return nil
}

func (s *sink) Close() error {
	priorities := slices.Sorted(maps.Keys(s.costs))
	for rank, priority := range priorities {
		level := priority
		if priorities[0] < 0 {
			level = int32(rank) // levels cannot be negative either, and only their order matters
		}
		if err := s.Writer.Minimize(level, s.costs[priority]); err != nil {
			return err
		}
	}
	return s.Finish("")
}
