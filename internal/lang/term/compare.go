package term

import (
	"cmp"
	"strings"
)

// A Comparison is a comparison operator: the set of orderings that it accepts.
type Comparison uint8

// The comparison operators.
const (
	Less Comparison = 1 << iota
	Equal
	Greater
	LessEqual    = Less | Equal
	GreaterEqual = Greater | Equal
	NotEqual     = Less | Greater
)

func (r Comparison) String() string {
	return [...]string{Less: "<", Equal: "=", Greater: ">", LessEqual: "<=", GreaterEqual: ">=", NotEqual: "!="}[r]
}

// QuickOrder is Compare for two small integers. For any other terms, it still gives 0 only if they are equal.
func QuickOrder(x, y Term) (order int, exact bool) {
	return cmp.Compare(int32(x), int32(y)), x&y&1 != 0
}

// Accepts reports whether r holds between two terms that Compare orders so.
func (r Comparison) Accepts(order int) bool { return r>>(order+1)&1 != 0 }

// Negate returns the comparison that holds exactly when r does not.
func (r Comparison) Negate() Comparison { return r ^ (Less | Equal | Greater) }

// Flip returns r with its operands exchanged.
func (r Comparison) Flip() Comparison { return r&Equal | r&Less<<2 | r&Greater>>2 }

// Compare returns -1, 0 or 1 as x sorts before, with or after y, in clingo's order.
func (s *Store) Compare(x, y Term) int {
	for x != y {
		if x&y&1 != 0 {
			return cmp.Compare(int32(x), int32(y))
		}
		kind := s.Kind(x)
		if order := cmp.Compare(kind, s.Kind(y)); order != 0 {
			return order
		}
		switch kind {
		case Integer:
			m, _ := s.Int(x)
			n, _ := s.Int(y)
			return cmp.Compare(m, n)
		case String:
			return strings.Compare(s.Unquote(x), s.Unquote(y))
		}
		f, xs, _ := s.Split(x)
		g, ys, _ := s.Split(y)
		if f != g {
			return s.compareFunctors(f, g)
		}
		// Equal terms are one value, so the first arguments that differ decide.
		i := 0
		for xs[i] == ys[i] {
			i++
		}
		x = xs[i]
		y = ys[i]
	}
	return 0
}

func (s *Store) compareFunctors(f, g Functor) int {
	return cmp.Or(
		cmp.Compare(f&1, g&1),
		cmp.Compare(s.Arity(f), s.Arity(g)),
		strings.Compare(s.Text(s.NameOf(f)), s.Text(s.NameOf(g))),
	)
}

// A Class is a set of kinds, as Prolog's type tests ask for.
type Class uint8

// ClassOf returns the class that holds the given kinds.
func ClassOf(kinds ...Kind) Class {
	var c Class
	for _, k := range kinds {
		c |= 1 << k
	}
	return c
}

// Has reports whether c holds k.
func (c Class) Has(k Kind) bool { return c>>k&1 != 0 }
