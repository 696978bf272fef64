package solver

import (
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
}

func (n *numbering) Project(atoms []emit.Atom) error {
	if !n.projects {
		return nil
	}
	return n.Sink.Project(atoms)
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
	return n.Sink.ShowTerm(strconv.AppendInt(nil, int64(number), 10), condition)
}

func newNumbering(request Request) *numbering {
	return &numbering{numbers: map[string]int{}, projects: request.Mode == Models}
}

// Unwrap implements emit.Wrapper.
func (n *numbering) Unwrap() emit.Sink { return n.Sink }
