package relation

import (
	"unsafe"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Condition is the condition under which a tuple holds: a sign, and either an atom
// of the output or a node. A node is a definition that is written only if
// something in the output comes to refer to it.
type Condition uint32

// The conditions that need no atom.
const (
	Certain    Condition = 0
	Impossible Condition = Condition(core.Not)
)

const (
	signMask  Condition = 3
	nodeFlag  Condition = 4
	indexBits           = 3

	// NodeAddressBits is the size of a node's address.
	NodeAddressBits = 32 - indexBits
	// MaxAtom is the highest atom number. clasp stops near there.
	MaxAtom = 1<<28 - 1
)

// OfAtom returns the condition that an atom of the output is true.
func OfAtom(atom emit.Atom) Condition { return Condition(atom) << indexBits }

// OfNode returns the condition that the node at a cell is true.
func OfNode(cell term.Cell) Condition { return Condition(cell)<<indexBits | nodeFlag }

// Placeholder returns a condition that stands for one which is not known yet.
// The index means something only to whoever made it.
func Placeholder(index int) Condition { return OfAtom(emit.Atom(MaxAtom + 1 + index)) }

// IsNode reports whether c refers to a node.
func (c Condition) IsNode() bool { return c&nodeFlag != 0 }

// Atom returns the atom of a condition that is no node.
func (c Condition) Atom() emit.Atom { return emit.Atom(c >> indexBits) }

// Cell returns the address of a node.
func (c Condition) Cell() term.Cell { return term.Cell(c >> indexBits) }

// PlaceholderIndex returns the index of c if it is a placeholder.
func (c Condition) PlaceholderIndex() (int, bool) {
	return int(c.Atom()) - MaxAtom - 1, !c.IsNode() && c.Atom() > MaxAtom
}

// Sign returns the default negation in front of c.
func (c Condition) Sign() core.Sign { return core.Sign(c & signMask) }

// Under returns c with a sign in front.
func (c Condition) Under(sign core.Sign) Condition {
	for range sign {
		if c <= Impossible {
			c ^= Impossible
		} else {
			c = c&^signMask | Condition(c.Sign().Negate())
		}
	}
	return c
}

// Word returns c as it is kept among terms: in a register, a record or an arena.
func (c Condition) Word() term.Term { return term.Term(c) }

// ConditionIn is the inverse of Word.
func ConditionIn(word term.Term) Condition { return Condition(word) }

// ConditionsIn returns words as the conditions that they hold, without copying them.
func ConditionsIn(words []term.Term) []Condition {
	return unsafe.Slice((*Condition)(unsafe.SliceData(words)), cap(words))[:len(words)]
}

// Unsigned returns c with no negation in front.
func (c Condition) Unsigned() Condition { return c &^ signMask }
