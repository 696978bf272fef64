package term

import "slices"

// A Folder computes a value for a term from the values of its arguments. It
// keeps its own stack and visits a shared subterm once.
type Folder[V any] struct {
	store *Store
	// leaf gives the value of a term whose arguments need no visit.
	leaf    func(Term) (V, bool)
	combine func(t Term, f Functor, args []V) V
	known   map[Term]V
	stack   []Term
	values  []V
}

// NewFolder returns a folder. Leaf must accept every term that has no arguments.
func NewFolder[V any](s *Store, leaf func(Term) (V, bool), combine func(Term, Functor, []V) V) *Folder[V] {
	return &Folder[V]{store: s, leaf: leaf, combine: combine, known: map[Term]V{}}
}

func (fo *Folder[V]) lookup(t Term) (V, bool) {
	if v, ok := fo.leaf(t); ok {
		return v, true
	}
	v, ok := fo.known[t]
	return v, ok
}

// Of returns the value of t.
func (fo *Folder[V]) Of(t Term) V {
	value, done := fo.lookup(t)
	if done {
		return value
	}
	fo.stack = append(fo.stack[:0], t)
	for len(fo.stack) > 0 {
		height := len(fo.stack)
		top := fo.stack[height-1]
		f, args, _ := fo.store.Split(top)
		fo.values = fo.values[:0]
		for _, arg := range args {
			if v, ok := fo.lookup(arg); ok {
				fo.values = append(fo.values, v)
			} else {
				fo.stack = append(fo.stack, arg)
			}
		}
		if len(fo.stack) == height {
			value = fo.combine(top, f, fo.values)
			fo.known[top] = value
			fo.stack = fo.stack[:height-1]
		}
	}
	return value
}

// Frontier returns a mark for NewDepths. Terms added later must come from new builders.
func (s *Store) Frontier() Term { return Term(s.arena.Frontier() << 1) }

// Depths measures how deep a term nests above the terms that existed at a mark.
type Depths = Folder[int32]

// NewDepths returns a measure for one goroutine.
func (s *Store) NewDepths(mark Term) *Depths {
	// A term with only leaves for arguments is cheaper to look at than to remember.
	isLeaf := func(t Term) bool { return t < mark || s.Kind(t) != Compound }
	shallow := func(t Term) (int32, bool) {
		if isLeaf(t) {
			return 0, true
		}
		_, args, _ := s.Split(t)
		return 1, !slices.ContainsFunc(args, func(arg Term) bool { return !isLeaf(arg) })
	}
	return NewFolder(s, shallow, func(_ Term, _ Functor, args []int32) int32 { return slices.Max(args) + 1 })
}
