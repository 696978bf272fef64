// Package compact writes a large ground program for a clingo before 5.6, which reads only text.
//
// Such a clingo grounds the text again, and spends far longer on a rule than on
// a fact. So each rule becomes a fact, and one general rule for each shape reads those:
//
//	r1_1_1(7,3,5).
//	a(H0) :- r1_1_1(H0,P0,N0), a(P0), not a(N0).
package compact

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/digits"
	"github.com/fp2ground/fp2ground/internal/formats/lines"
)

// A shape is how many atoms a rule has in its head, and in its body without and with not.
type shape struct {
	choice                      bool
	heads, positives, negatives int
}

// longestBody bounds the shapes. A longer body is cut into parts, with an atom for each.
const longestBody = 6

type sink struct {
	lines.Writer
	shapes []shape
	names  map[shape]string
	// uses marks the general statements that some fact needs.
	uses map[string]bool
	// The sink's own atoms are numbered downwards from -1, and its weight rules and costs upwards.
	lowest emit.Atom
	serial int32
	atoms  []emit.Atom
}

func newSink(w lines.Writer) *sink {
	return &sink{Writer: w, names: map[shape]string{}, uses: map[string]bool{}}
}

// fact writes name(numbers...).
func (s *sink) fact(name string, numbers ...int32) error {
	line := append(s.Buffer, name...)
	for i, n := range numbers {
		line = digits.Append(append(line, "(,"[min(i, 1)]), n)
	}
	if len(numbers) > 0 {
		line = append(line, ')')
	}
	return s.End(append(line, '.'))
}

func (s *sink) Rule(head []emit.Atom, body []emit.Literal) error {
	positives, negatives, err := s.shorten(body)
	return cmp.Or(err, s.rule(false, head, positives, negatives))
}

func (s *sink) Choice(head []emit.Atom, body []emit.Literal) error {
	positives, negatives, err := s.shorten(body)
	for i := range head {
		err = cmp.Or(err, s.rule(true, head[i:i+1], positives, negatives))
	}
	return err
}

// shorten returns the atoms of a body of at most longestBody literals that holds when a given one does.
func (s *sink) shorten(body []emit.Literal) (positives, negatives []emit.Atom, err error) {
	s.atoms = slices.Grow(s.atoms[:0], 2*longestBody)
	positives = s.atoms[:0:longestBody]
	negatives = s.atoms[longestBody:longestBody:cap(s.atoms)]
	for _, l := range body {
		if len(positives)+len(negatives) == longestBody {
			s.lowest--
			err = cmp.Or(err, s.rule(false, []emit.Atom{s.lowest}, positives, negatives))
			positives = append(positives[:0], s.lowest)
			negatives = negatives[:0]
		}
		if l > 0 {
			positives = append(positives, l.Atom())
		} else {
			negatives = append(negatives, l.Atom())
		}
	}
	return positives, negatives, err
}

func (s *sink) rule(choice bool, head, positives, negatives []emit.Atom) error {
	form := shape{choice, len(head), len(positives), len(negatives)}
	if s.names[form] == "" {
		letter := "r"
		if choice {
			letter = "c"
		}
		s.names[form] = fmt.Sprintf("%s%d_%d_%d", letter, form.heads, form.positives, form.negatives)
		s.shapes = append(s.shapes, form)
	}
	numbers := make([]int32, 0, 2*longestBody)
	for _, atoms := range [...][]emit.Atom{head, positives, negatives} {
		for _, atom := range atoms {
			numbers = append(numbers, int32(atom))
		}
	}
	return s.fact(s.names[form], numbers...)
}

// general returns the rule that reads the facts of a shape.
func (s *sink) general(form shape) string {
	var variables []string
	list := func(format, letter string, count int) (items []string) {
		for i := range count {
			variables = append(variables, fmt.Sprint(letter, i))
			items = append(items, fmt.Sprintf(format, variables[len(variables)-1]))
		}
		return items
	}
	head := strings.Join(list("a(%s)", "H", form.heads), " | ")
	if form.choice {
		head = "{ " + head + " }"
	}
	body := slices.Concat(list("a(%s)", "P", form.positives), list("not a(%s)", "N", form.negatives))
	source := s.names[form] + "(" + strings.Join(variables, ",") + ")"
	return head + " :- " + strings.Join(append([]string{source}, body...), ", ") + ".\n"
}

// The general statements for all else, by the names of their facts.
var statements = []struct{ name, text string }{
	{"w", "a(H) :- w(I,H,B), #sum { W,J : wp(I,J,W,A), a(A); W,J : wn(I,J,W,A), not a(A) } >= B.\n" +
		"#defined wp/4. #defined wn/4.\n"},
	{"v", ":- v(I,B), #sum { W,J : vp(I,J,W,A), a(A); W,J : vn(I,J,W,A), not a(A) } >= B.\n" +
		"#defined vp/4. #defined vn/4.\n"},
	{"mp", ":~ mp(I,P,W,A), a(A). [W@P,I]\n"},
	{"mn", ":~ mn(I,P,W,A), not a(A). [W@P,I]\n"},
	{"s", "#show T : s(T).\n"},
	{"sp", "#show T : sp(T,A), a(A).\n"},
	{"sn", "#show T : sn(T,A), not a(A).\n"},
}

// signed returns the name of the facts for a literal of its sign.
func (s *sink) signed(name string, l emit.Literal) string {
	if l < 0 {
		name += "n"
	} else {
		name += "p"
	}
	s.uses[name] = true
	return name
}

func (s *sink) WeightRule(head []emit.Atom, bound int32, body []emit.Weighted) (err error) {
	s.serial++
	name := "v"
	if len(head) == 0 {
		err = s.fact(name, s.serial, bound)
	} else {
		name = "w"
		err = s.fact(name, s.serial, int32(head[0]), bound)
	}
	s.uses[name] = true
	for i, w := range body {
		err = cmp.Or(err, s.fact(s.signed(name, w.Literal), s.serial, int32(i), w.Weight, int32(w.Literal.Atom())))
	}
	return err
}

func (s *sink) Minimize(priority int32, terms []emit.Weighted) (err error) {
	for _, t := range terms {
		s.serial++
		err = cmp.Or(err, s.fact(s.signed("m", t.Literal), s.serial, priority, t.Weight, int32(t.Literal.Atom())))
	}
	return err
}

func (s *sink) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	return s.ShowTerm(name, emit.Literal(atom))
}

func (s *sink) ShowTerm(name []byte, condition emit.Literal) error {
	if condition == emit.Always {
		s.uses["s"] = true
		return s.End(append(append(append(s.Buffer, "s("...), name...), ")."...))
	}
	line := append(append(append(s.Buffer, s.signed("s", condition)...), '('), name...)
	return s.End(append(digits.Append(append(line, ','), int32(condition.Atom())), ")."...))
}

// These directives are rare, and are written as they are.

func (s *sink) when(condition emit.Literal) string {
	switch {
	case condition > 0:
		return fmt.Sprintf(" : a(%d)", int32(condition.Atom()))
	case condition < 0:
		return fmt.Sprintf(" : not a(%d)", int32(condition.Atom()))
	}
	return ""
}

func (s *sink) External(atom emit.Atom, value emit.ExternalValue) error {
	return s.End(fmt.Appendf(s.Buffer, "#external a(%d). [%v]", int32(atom), value))
}

func (s *sink) Heuristic(h emit.Heuristic) error {
	const format = "#heuristic a(%d)%s. [%d@%d,%v]"
	return s.End(fmt.Appendf(s.Buffer, format, int32(h.Atom), s.when(h.Condition), h.Bias, h.Priority, h.Modifier))
}

func (s *sink) Edge(from, to int32, condition emit.Literal) error {
	return s.End(fmt.Appendf(s.Buffer, "#edge (%d,%d)%s.", from, to, s.when(condition)))
}

func (s *sink) Project(atoms []emit.Atom) (err error) {
	for _, atom := range atoms {
		err = cmp.Or(err, s.End(fmt.Appendf(s.Buffer, "#project a(%d).", int32(atom))))
	}
	return err
}

func (s *sink) Close() error {
	var text strings.Builder
	for _, form := range s.shapes {
		text.WriteString(s.general(form))
	}
	for _, statement := range statements {
		if s.uses[statement.name] {
			text.WriteString(statement.text)
		}
	}
	return s.Finish(text.String() + "#defined a/1.\n#show.\n")
}
