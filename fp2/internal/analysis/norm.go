package analysis

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Norm maps terms to natural numbers.
type Norm uint8

const (
	// TermSize is the paper's norm: the number of symbols in a term.
	TermSize Norm = iota
	// ListLength is the number of elements in a list, and zero for any other term.
	ListLength
	// SpineLength counts the steps along last arguments.
	// It is the length of a list that a program builds from its own functors.
	SpineLength
)

var norms = [...]Norm{TermSize, ListLength, SpineLength}

func (n Norm) String() string { return [...]string{"size", "length", "depth along last arguments"}[n] }

// least returns the norm of a constant, which is the least of any term.
func (n Norm) least() int64 { return [...]int64{1, 0, 0}[n] }

// A Measurer computes norms.
type Measurer struct {
	terms  *term.Store
	ground [len(norms)]*term.Folder[int64]
}

// hugeNorm stands for any norm too large to reason with.
const hugeNorm = 1 << 36

// NewMeasurer returns a measurer for the terms of a store.
func NewMeasurer(terms *term.Store) *Measurer {
	m := &Measurer{terms: terms}
	m.ground[TermSize] = term.NewFolder(terms,
		func(t term.Term) (int64, bool) { return 1, terms.Kind(t) != term.Compound },
		func(_ term.Term, _ term.Functor, args []int64) (size int64) {
			for _, n := range args {
				size += n
			}
			return min(size+1, hugeNorm)
		})
	m.ground[ListLength] = term.NewFolder(terms,
		func(t term.Term) (int64, bool) { return 0, terms.Match(t, terms.Cons) == nil },
		func(_ term.Term, _ term.Functor, args []int64) int64 { return args[1] + 1 })
	m.ground[SpineLength] = term.NewFolder(terms,
		func(t term.Term) (int64, bool) { return 0, terms.Kind(t) != term.Compound },
		func(_ term.Term, _ term.Functor, args []int64) int64 { return args[len(args)-1] + 1 })
	return m
}

// Of returns the norm of a sequence of patterns. Each variable is an unknown,
// which stands for how far its norm exceeds the least. So the constant is the
// paper's |t|, and a coefficient is the number of occurrences of its variable.
func (m *Measurer) Of(norm Norm, patterns ...core.Expr) linear.Form {
	var all linear.Form
	for i := range patterns {
		m.add(&all, norm, &patterns[i])
	}
	slices.SortFunc(all.Products, func(p, q linear.Product) int { return cmp.Compare(p.Unknown, q.Unknown) })
	merged := all.Products[:0]
	for _, p := range all.Products {
		if last := len(merged) - 1; last >= 0 && merged[last].Unknown == p.Unknown {
			merged[last].Coefficient++
		} else {
			merged = append(merged, p)
		}
	}
	all.Products = merged
	all.Spoilt = all.Constant >= hugeNorm
	return all
}

func (m *Measurer) add(sum *linear.Form, norm Norm, e *core.Expr) {
	switch {
	case e.Kind == core.Ground:
		sum.Constant += m.ground[norm].Of(e.Term)
	case e.Kind == core.Variable:
		sum.Constant += norm.least()
		sum.Products = append(sum.Products, linear.Product{Unknown: linear.Unknown(e.Var), Coefficient: 1})
	case norm == TermSize:
		sum.Constant++
		for i := range e.Args {
			m.add(sum, norm, &e.Args[i])
		}
	case e.Functor == m.terms.Cons || norm == SpineLength:
		sum.Constant++
		m.add(sum, norm, &e.Args[len(e.Args)-1])
	}
}
