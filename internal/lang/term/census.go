package term

import "slices"

// Frontier returns a mark for NewCensus. Terms added later must come from new builders.
func (s *Store) Frontier() Term { return Term(s.arena.Frontier() << 1) }

// A Census remembers the values that one goroutine has met, and measures how
// deep they nest above the terms that existed at a mark.
type Census struct {
	store  *Store
	mark   Term
	depths *Folder[int32]
	// seen has one bit for each term, in words that are made as they are needed.
	seen map[Term]uint64
	// recent spares the map for the values that come again and again.
	recent [1024]Term
}

// NewCensus returns a census that has met nothing.
func (s *Store) NewCensus(mark Term) *Census {
	c := &Census{store: s, mark: mark, seen: map[Term]uint64{}}
	c.depths = NewFolder(s, c.shallowDepth, func(_ Term, _ Functor, args []int32) int32 { return slices.Max(args) + 1 })
	return c
}

func (c *Census) isLeaf(t Term) bool { return t < c.mark || c.store.Kind(t) != Compound }

// shallowDepth takes a term that has only leaves for arguments: it is cheaper to look at than to remember.
func (c *Census) shallowDepth(t Term) (int32, bool) {
	if c.isLeaf(t) {
		return 0, true
	}
	_, args, _ := c.store.Split(t)
	return 1, !slices.ContainsFunc(args, func(arg Term) bool { return !c.isLeaf(arg) })
}

// Depth returns how deep t nests above the mark.
func (c *Census) Depth(t Term) int32 { return c.depths.Of(t) }

// Add reports whether t is a new value. A term of the input is none. Nor is a
// pair or a record of values that have been met: there are only so many of those.
func (c *Census) Add(t Term) bool {
	if !t.IsSmall() && t < c.mark {
		return false
	}
	if depth, shallow := c.shallowDepth(t); !shallow || depth == 0 {
		return c.note(t)
	}
	_, args, _ := c.store.Split(t)
	isNew := false
	for _, arg := range args {
		isNew = c.Add(arg) || isNew
	}
	return isNew
}

func (c *Census) note(t Term) bool {
	slot := &c.recent[t>>1%Term(len(c.recent))]
	if *slot == t {
		return false
	}
	*slot = t
	word := c.seen[t/64]
	bit := uint64(1) << (t % 64)
	c.seen[t/64] = word | bit
	return word&bit == 0
}

// TextLength returns the bytes in t if it is a string, and else 0.
func (c *Census) TextLength(t Term) int {
	if c.store.Kind(t) != String {
		return 0
	}
	return len(c.store.Unquote(t))
}
