// Package term holds ground terms as hash-consed 32-bit values, so that
// comparing two terms for equality, hashing one and storing one take constant
// time whatever their size.
package term

import "unsafe"

// A Term is a ground term. An odd value is a 31-bit integer; an even one is the
// address of a record in a Store. Tables and registers also use Term as their
// plain machine word.
type Term uint32

// None is no term at all.
const None Term = 0

// A Name is an interned string.
type Name uint32

// A Functor is a name, an arity and a classical sign. Tuples have an empty name.
type Functor uint32

// A Kind is a class of terms. Kinds are declared in the order in which terms sort.
type Kind uint8

// The kinds of terms.
const (
	Infimum Kind = iota
	Integer
	Constant
	String
	Compound
	Supremum
)

// A record starts with a functor or with one of these tags.
const (
	tagName Term = iota + 1
	tagFunctor
	tagString
	tagInteger
	tagInfimum
	tagSupremum
)

// The names of the list constructors, which no identifier can spell.
const (
	nilName  = "[]"
	consName = "[|]"
)

// A Store holds terms. It is safe for concurrent use.
type Store struct {
	arena *Arena
	table *Interner

	Inf, Sup Term
	Nil      Term    // the empty list
	Cons     Functor // the list constructor
	Filler   Term    // pads short tuples; no program can write it
	// HasEmptyAtom says that the constant with no name is Prolog's '', and not the empty tuple. Reading sets it.
	HasEmptyAtom bool
}

// NewStore returns a store, and a first builder for it.
func NewStore() *Builder {
	s := &Store{arena: NewArena(31)}
	s.table = NewInterner(s.arena, 0)
	b := s.NewBuilder()
	s.Inf = b.intern(tagInfimum, nil)
	s.Sup = b.intern(tagSupremum, nil)
	s.Nil = b.Symbol(nilName)
	s.Filler = b.Symbol("\x00")
	s.Cons = b.Functor(b.Name(consName), 2)
	return b
}

// IsSmall reports whether t is an integer held in the value itself.
func (t Term) IsSmall() bool { return t&1 != 0 }

// Small returns the value of a term for which IsSmall holds.
func (t Term) Small() int32 { return int32(t) >> 1 }

// FitsSmall reports whether n can be held in a Term without a record.
func FitsSmall(n int64) bool { return n >= -1<<30 && n < 1<<30 }

// SmallInt returns the term of an integer for which FitsSmall holds.
func SmallInt(n int32) Term { return Term(n<<1 | 1) }

// Negative reports whether f carries a classical minus.
func (f Functor) Negative() bool { return f&1 != 0 }

// Negate returns f with the other sign.
func (f Functor) Negate() Functor { return f ^ 1 }

func (s *Store) record(t Term) []Term { return s.arena.At(Cell(t >> 1)) }

// Int returns the value of t if it is an integer.
func (s *Store) Int(t Term) (int32, bool) {
	if t.IsSmall() {
		return t.Small(), true
	}
	if r := s.record(t); r[0] == tagInteger {
		return int32(r[1]), true
	}
	return 0, false
}

// Kind returns the class of t.
func (s *Store) Kind(t Term) Kind {
	if t.IsSmall() {
		return Integer
	}
	switch head := s.record(t)[0]; head {
	case tagInteger:
		return Integer
	case tagString:
		return String
	case tagInfimum:
		return Infimum
	case tagSupremum:
		return Supremum
	default:
		if s.Arity(Functor(head)) == 0 {
			return Constant
		}
		return Compound
	}
}

// Split returns the functor and the arguments of a constant or a compound term.
func (s *Store) Split(t Term) (Functor, []Term, bool) {
	if t.IsSmall() {
		return 0, nil, false
	}
	r := s.record(t)
	if r[0] <= tagSupremum {
		return 0, nil, false
	}
	f := Functor(r[0])
	return f, r[1 : 1+s.Arity(f)], true
}

// Match returns words that start with the arguments of t if its functor is f,
// and nil otherwise.
func (s *Store) Match(t Term, f Functor) []Term {
	if !t.IsSmall() {
		if r := s.record(t); r[0] == Term(f) {
			return r[1:]
		}
	}
	return nil
}

// Arity returns the number of arguments of f.
func (s *Store) Arity(f Functor) int { return int(s.record(Term(f))[2]) }

// NameOf returns the name of f.
func (s *Store) NameOf(f Functor) Name { return Name(s.record(Term(f))[1]) }

// Text returns the characters of a name.
func (s *Store) Text(n Name) string {
	r := s.record(Term(n))
	if r[1] == 0 {
		return ""
	}
	return unsafe.String((*byte)(unsafe.Pointer(&r[2])), int(r[1]))
}

// Unquote returns the characters of a term of kind String.
func (s *Store) Unquote(t Term) string { return s.Text(Name(s.record(t)[1])) }
