package solver

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fp2ground/fp2ground/emit"
)

// numbering shows numbers in place of names, so that no name can be misread in the solver's output.
type numbering struct {
	emit.Sink
	names   []string
	numbers map[string]int
	// projects is off for consequences. Under #project, the solver would compute only those of the atoms named.
	projects bool
	// transcript is nil unless the statements are recorded.
	transcript *transcript
}

func (n *numbering) Project(atoms []emit.Atom) error {
	if !n.projects {
		return nil
	}
	return n.Sink.Project(atoms)
}

func (n *numbering) Minimize(priority int32, terms []emit.Weighted) error {
	n.transcript.addCosts(priority, terms)
	return n.Sink.Minimize(priority, terms)
}

func (n *numbering) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	return n.ShowTerm(name, emit.Literal(atom))
}

func (n *numbering) ShowTerm(name []byte, condition emit.Literal) error {
	number, known := n.numbers[string(name)]
	if !known {
		number = len(n.names)
		n.names = append(n.names, string(name))
		n.numbers[n.names[number]] = number
	}
	n.transcript.addShow(show{int32(number), condition})
	return n.Sink.ShowTerm(strconv.AppendInt(nil, int64(number), 10), condition)
}

func newNumbering(request Request) *numbering {
	return &numbering{numbers: map[string]int{}, projects: request.Mode == Models}
}

// Watch makes each answer from now on say whether an atom holds. The solver shows it as its negated number.
func (n *numbering) Watch(atom emit.Atom) error {
	return n.Sink.ShowTerm(strconv.AppendInt(nil, -int64(atom), 10), emit.Literal(atom))
}

// decode returns the answer that shows some numbers. Its names are in the order of the ground program.
func (n *numbering) decode(words []string) (Answer, error) {
	answer := Answer{Atoms: []string{}}
	var shown []int
	for _, word := range words {
		switch number, err := strconv.Atoi(word); {
		case err != nil || number >= len(n.names):
			return Answer{}, fmt.Errorf("it shows %.40q, which the program does not", word)
		case number < 0:
			answer.True = append(answer.True, emit.Atom(-number))
		default:
			shown = append(shown, number)
		}
	}
	slices.Sort(shown)
	for _, number := range slices.Compact(shown) {
		answer.Atoms = append(answer.Atoms, n.names[number])
	}
	return answer, nil
}

func (n *numbering) forgetNames() {
	n.names = nil
	clear(n.numbers)
}

// TakesAnyName implements job.SolverSink.
func (n *numbering) TakesAnyName() {}

// Unwrap implements emit.Wrapper.
func (n *numbering) Unwrap() emit.Sink { return n.Sink }
