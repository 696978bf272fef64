package relation

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Path leads to a column of a tuple, to a subterm of one, or to a value computed from those.
type Path struct {
	Column   int
	Subterms []Subterm
	// Constant, if set, is the value.
	Constant term.Term
	// Operands, if set, give the value under Op.
	Op       term.Op
	Operands []Path
}

// A Subterm leads into an argument of terms with one functor.
type Subterm struct {
	Functor  term.Functor
	Argument int
}

// Follow returns the term at the end of the path. That is term.None if the tuple
// has another shape, or the computation no value.
func (p *Path) Follow(terms *term.Builder, tuple []term.Term) term.Term {
	if p.Constant != term.None || p.Operands != nil {
		return p.compute(terms, tuple)
	}
	t := tuple[p.Column]
	for _, subterm := range p.Subterms {
		args := terms.Match(t, subterm.Functor)
		if args == nil {
			return term.None
		}
		t = args[subterm.Argument]
	}
	return t
}

func (p *Path) compute(terms *term.Builder, tuple []term.Term) term.Term {
	if p.Operands == nil {
		return p.Constant
	}
	x := p.Operands[0].Follow(terms, tuple)
	y := x
	if !p.Op.Unary() {
		y = p.Operands[1].Follow(terms, tuple)
	}
	if x == term.None || y == term.None {
		return term.None
	}
	result, _ := terms.Apply(p.Op, x, y)
	return result
}

// Equal reports whether two paths are the same.
func (p Path) Equal(q Path) bool {
	return p.Column == q.Column && slices.Equal(p.Subterms, q.Subterms) && p.Constant == q.Constant && p.Op == q.Op &&
		slices.EqualFunc(p.Operands, q.Operands, Path.Equal)
}

// Columns returns the paths to the first n columns.
func Columns(n int) []Path {
	paths := make([]Path, n)
	for i := range paths {
		paths[i].Column = i
	}
	return paths
}
