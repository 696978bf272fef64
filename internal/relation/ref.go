package relation

import (
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A Ref is the condition under which a tuple holds: a sign, and either an atom
// of the output or a node. A node is a definition that is written only if
// something in the output comes to refer to it.
type Ref uint32

// The conditions that need no atom.
const (
	Certain    Ref = 0
	Impossible Ref = Ref(core.Not)
)

const (
	signMask  Ref = 3
	nodeFlag  Ref = 4
	indexBits     = 3

	// NodeAddressBits is the size of a node's address.
	NodeAddressBits = 32 - indexBits
	// MaxAtom is the highest atom number. clasp stops near there.
	MaxAtom = 1<<28 - 1
)

// AtomRef returns the condition that an atom of the output is true.
func AtomRef(atom emit.Atom) Ref { return Ref(atom) << indexBits }

// NodeRef returns the condition that the node at a cell is true.
func NodeRef(cell term.Cell) Ref { return Ref(cell)<<indexBits | nodeFlag }

// Placeholder returns a condition that stands for one which is not known yet.
// The index means something only to whoever made it.
func Placeholder(index int) Ref { return AtomRef(emit.Atom(MaxAtom + 1 + index)) }

// IsNode reports whether r refers to a node.
func (r Ref) IsNode() bool { return r&nodeFlag != 0 }

// Atom returns the atom of a condition that is no node.
func (r Ref) Atom() emit.Atom { return emit.Atom(r >> indexBits) }

// Cell returns the address of a node.
func (r Ref) Cell() term.Cell { return term.Cell(r >> indexBits) }

// PlaceholderIndex returns the index of r if it is a placeholder.
func (r Ref) PlaceholderIndex() (int, bool) {
	return int(r.Atom()) - MaxAtom - 1, !r.IsNode() && r.Atom() > MaxAtom
}

// Sign returns the default negation in front of r.
func (r Ref) Sign() core.Sign { return core.Sign(r & signMask) }

// Under returns r with a sign in front.
func (r Ref) Under(sign core.Sign) Ref {
	for range sign {
		if r <= Impossible {
			r ^= Impossible
		} else {
			r = r&^signMask | Ref(r.Sign().Negate())
		}
	}
	return r
}
