package term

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
