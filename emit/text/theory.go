package text

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/digits"
)

// A theory is what the theory atoms written so far need a #theory to define.
// Their terms have all their parentheses, so one type serves for all.
type theory struct {
	operators, guards map[string]bool
	// atoms says for each signature whether it is that of directives.
	atoms map[string]bool
}

func (s *sink) TheoryAtom(a emit.TheoryAtom) error {
	t := &s.theory
	if t.atoms == nil {
		*t = theory{map[string]bool{}, map[string]bool{}, map[string]bool{}}
	}
	t.atoms[fmt.Sprintf("&%s/%d", a.Name.Name, len(a.Name.Args))] = a.Atom == 0

	line := append(t.term([]byte("&"), a.Name), " { "...)
	for i, element := range a.Elements {
		if i > 0 {
			line = append(line, "; "...)
		}
		line = t.terms(line, element.Tuple)
		if element.Condition != emit.Always {
			line = s.Literal(append(line, " : "...), element.Condition)
		} else if len(element.Tuple) == 0 {
			line = append(line, ": #true"...)
		}
	}
	line = append(line, " }"...)
	if a.Guard != "" {
		t.guards[a.Guard] = true
		line = t.term(fmt.Appendf(line, " %s ", a.Guard), a.Right)
	}
	if a.Atom == 0 {
		return s.End(append(append(s.Buffer, line...), '.'))
	}
	s.Name(a.Atom, line)
	return nil
}

func (t *theory) terms(line []byte, terms []emit.TheoryTerm) []byte {
	for i, term := range terms {
		if i > 0 {
			line = append(line, ',')
		}
		line = t.term(line, term)
	}
	return line
}

var identifier = regexp.MustCompile(`^[_']*[a-z]`)

func (t *theory) term(line []byte, term emit.TheoryTerm) []byte {
	switch term.Kind {
	case emit.TheoryNumber:
		return digits.Append(line, term.Number)
	case emit.TheorySymbol:
		return append(line, term.Name...)
	case emit.TheorySet:
		return append(t.terms(append(line, '{'), term.Args), '}')
	case emit.TheoryList:
		return append(t.terms(append(line, '['), term.Args), ']')
	}
	if term.Kind == emit.TheoryFunction && (term.Name == "not" || !identifier.MatchString(term.Name)) {
		return t.operation(line, term)
	}
	line = t.terms(append(append(line, term.Name...), '('), term.Args)
	if term.Kind == emit.TheoryTuple && len(term.Args) == 1 {
		line = append(line, ',')
	}
	return append(line, ')')
}

func (t *theory) operation(line []byte, term emit.TheoryTerm) []byte {
	line = append(line, '(')
	use := " : 0, unary"
	if len(term.Args) == 2 {
		line = append(t.term(line, term.Args[0]), ' ')
		use = " : 0, binary, left"
	}
	t.operators[term.Name+use] = true
	line = append(append(line, term.Name...), ' ')
	return append(t.term(line, term.Args[len(term.Args)-1]), ')')
}

// definition returns the #theory, or nothing if there are no theory atoms.
func (t *theory) definition() string {
	if t.atoms == nil {
		return ""
	}
	items := []string{"term { " + strings.Join(slices.Sorted(maps.Keys(t.operators)), "; ") + " }"}
	guards := strings.Join(slices.Sorted(maps.Keys(t.guards)), ", ")
	for _, signature := range slices.Sorted(maps.Keys(t.atoms)) {
		place := map[bool]string{false: "any", true: "directive"}[t.atoms[signature]]
		items = append(items, fmt.Sprintf("%s : term, { %s }, term, %s", signature, guards, place))
	}
	return "#theory ground { " + strings.Join(items, "; ") + " }.\n"
}
