package term

import "unsafe"

// A Builder adds terms to a Store on behalf of one goroutine.
type Builder struct {
	*Store
	alloc   Allocator
	scratch []Term
}

// NewBuilder returns a builder for another goroutine.
func (s *Store) NewBuilder() *Builder {
	return &Builder{Store: s, alloc: s.arena.NewAllocator()}
}

func (b *Builder) intern(head Term, rest []Term) Term {
	cell, _ := b.table.Intern(&b.alloc, head, rest)
	return Term(cell << 1)
}

// Name interns text.
func (b *Builder) Name(text string) Name {
	words := 1 + (len(text)+3)/4
	if cap(b.scratch) <= words {
		b.scratch = make([]Term, 2*words)
	}
	record := b.scratch[:words+1]
	record[words-1] = 0
	record[0] = Term(len(text))
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&record[1])), len(text)), text)
	return Name(b.intern(tagName, record[:words]))
}

// Functor returns the positive functor of a name and an arity.
func (b *Builder) Functor(name Name, arity int) Functor {
	return Functor(b.intern(tagFunctor, []Term{Term(name), Term(arity)}))
}

// Make returns the term f(args...). There must be as many arguments as f takes.
func (b *Builder) Make(f Functor, args []Term) Term { return b.intern(Term(f), args) }

// Symbol returns the constant of the given name.
func (b *Builder) Symbol(name string) Term { return b.Make(b.Functor(b.Name(name), 0), nil) }

// Quote returns the string term that holds text.
func (b *Builder) Quote(text string) Term {
	return b.intern(tagString, []Term{Term(b.Name(text))})
}

// MakeInt returns the term of an integer.
func (b *Builder) MakeInt(n int32) Term {
	if FitsSmall(int64(n)) {
		return SmallInt(n)
	}
	return b.intern(tagInteger, []Term{Term(n)})
}

// List returns the list of items that ends in tail.
func (b *Builder) List(items []Term, tail Term) Term {
	for i := len(items) - 1; i >= 0; i-- {
		tail = b.Make(b.Cons, []Term{items[i], tail})
	}
	return tail
}

// Items returns the elements of a list, and whether it ends in the empty list.
func (s *Store) Items(list Term) (items []Term, proper bool) {
	for cell := s.Match(list, s.Cons); cell != nil; cell = s.Match(list, s.Cons) {
		items = append(items, cell[0])
		list = cell[1]
	}
	return items, list == s.Nil
}
