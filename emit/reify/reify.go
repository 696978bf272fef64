// Package reify writes a ground program as the facts of gringo's --output=reify, for meta-encodings.
package reify

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/internal/theory"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// Options add to the facts, as gringo's flags --reify-sccs and --reify-steps do.
type Options struct {
	// SCCs adds scc(C,A) for each atom A in a component C of the positive dependency graph that has several.
	SCCs bool
	// Steps adds the step to each fact, as its last argument. A sink receives one step, which is 0.
	Steps bool
}

type sink struct {
	lines.Writer
	// ending closes the arguments of a fact, and the fact.
	ending string
	// tuples numbers the tuples of each predicate by their members.
	tuples map[string]map[string]int
	costs  map[int32][]emit.Weighted
	theory theory.Numbering
	// dependencies is nil unless the components are wanted.
	dependencies *dependencies
}

// New returns a sink that writes reified facts to w.
func New(w io.Writer) emit.Sink { return Options{}.New(w) }

// New returns a sink that writes reified facts to w, with what the options add.
func (o Options) New(w io.Writer) emit.Sink {
	s := &sink{
		Writer: lines.NewClingoWriter(w),
		ending: ").",
		tuples: map[string]map[string]int{},
		costs:  map[int32][]emit.Weighted{},
	}
	s.theory = theory.Numbering{Term: s.theoryTerm, Element: s.theoryElement}
	if o.Steps {
		s.ending = ",0)."
	}
	if o.SCCs {
		s.dependencies = &dependencies{nodes: map[emit.Atom]int{}}
	}
	return s
}

// fact writes the fact of a statement, after those that it refers to. The format is that of its arguments.
func (s *sink) fact(predicate, format string, args ...any) error {
	return s.End(s.appendFact(predicate, format, args...))
}

// part writes a fact that a statement will refer to.
func (s *sink) part(predicate, format string, args ...any) {
	s.Buffer = append(s.appendFact(predicate, format, args...), '\n')
}

func (s *sink) appendFact(predicate, format string, args ...any) []byte {
	opened := append(append(s.Buffer, predicate...), '(')
	return append(fmt.Appendf(opened, format, args...), s.ending...)
}

// tuple returns the number of a tuple, and writes it if it is new.
func (s *sink) tuple(predicate string, members []string) int {
	if s.tuples[predicate] == nil {
		s.tuples[predicate] = map[string]int{}
	}
	numbers := s.tuples[predicate]
	key := strings.Join(members, " ")
	number, known := numbers[key]
	if known {
		return number
	}
	number = len(numbers)
	numbers[key] = number
	s.part(predicate, "%d", number)
	for _, member := range members {
		s.part(predicate, "%d,%s", number, member)
	}
	return number
}

func set[N ~int32](numbers []N) (members []string) {
	for _, n := range slices.Compact(slices.Sorted(slices.Values(numbers))) {
		members = append(members, strconv.Itoa(int(n)))
	}
	return members
}

func (s *sink) atoms(atoms []emit.Atom) int { return s.tuple("atom_tuple", set(atoms)) }

func (s *sink) literals(literals ...emit.Literal) int {
	if len(literals) == 1 && literals[0] == emit.Always {
		literals = nil
	}
	return s.tuple("literal_tuple", set(literals))
}

// weighted adds up the weights of each literal, as two equal facts would count once.
func (s *sink) weighted(terms []emit.Weighted) int {
	weights := map[emit.Literal]int64{}
	for _, t := range terms {
		weights[t.Literal] += int64(t.Weight)
	}
	var members []string
	for _, literal := range slices.Sorted(maps.Keys(weights)) {
		members = append(members, fmt.Sprintf("%d,%d", literal, weights[literal]))
	}
	return s.tuple("weighted_literal_tuple", members)
}

func (s *sink) Rule(head []emit.Atom, body []emit.Literal) error {
	s.dependencies.add(head, body)
	return s.fact("rule", "disjunction(%d),normal(%d)", s.atoms(head), s.literals(body...))
}

func (s *sink) Choice(head []emit.Atom, body []emit.Literal) error {
	s.dependencies.add(head, body)
	return s.fact("rule", "choice(%d),normal(%d)", s.atoms(head), s.literals(body...))
}

func (s *sink) WeightRule(head []emit.Atom, bound int32, body []emit.Weighted) error {
	s.dependencies.addWeighted(head, body)
	return s.fact("rule", "disjunction(%d),sum(%d,%d)", s.atoms(head), s.weighted(body), bound)
}

// Minimize holds the terms back. Meta-encodings expect one statement for each priority.
func (s *sink) Minimize(priority int32, terms []emit.Weighted) error {
	s.costs[priority] = append(s.costs[priority], terms...)
	return nil
}

func (s *sink) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	return s.ShowTerm(name, emit.Literal(atom))
}

func (s *sink) ShowTerm(name []byte, condition emit.Literal) error {
	return s.fact("output", "%s,%d", name, s.literals(condition))
}

func (s *sink) External(atom emit.Atom, value emit.ExternalValue) error {
	return s.fact("external", "%d,%v", atom, value)
}

func (s *sink) Heuristic(h emit.Heuristic) error {
	return s.fact("heuristic", "%d,%v,%d,%d,%d", h.Atom, h.Modifier, h.Bias, h.Priority, s.literals(h.Condition))
}

func (s *sink) Edge(from, to int32, condition emit.Literal) error {
	return s.fact("edge", "%d,%d,%d", from, to, s.literals(condition))
}

func (s *sink) Project(atoms []emit.Atom) error {
	for _, atom := range atoms {
		if err := s.fact("project", "%d", atom); err != nil {
			return err
		}
	}
	return nil
}

func (s *sink) Close() error {
	for _, priority := range slices.Sorted(maps.Keys(s.costs)) {
		if err := s.fact("minimize", "%d,%d", priority, s.weighted(s.costs[priority])); err != nil {
			return err
		}
	}
	for number, component := range s.dependencies.components() {
		for _, atom := range component {
			if err := s.fact("scc", "%d,%d", number, atom); err != nil {
				return err
			}
		}
	}
	return s.Finish("")
}
