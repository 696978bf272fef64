package emit

// A TheorySink takes theory atoms. A program that has some is refused for any other sink.
type TheorySink interface {
	// TheoryAtom comes before the first use of its atom, which is the whole head or the whole body of a rule.
	TheoryAtom(a TheoryAtom) error
}

// A TheoryAtom is "&Name { Elements } Guard Right".
type TheoryAtom struct {
	// Atom is 0 for a directive.
	Atom     Atom
	Name     TheoryTerm
	Elements []TheoryElement
	// Guard is an operator, or empty.
	Guard string
	Right TheoryTerm
}

// A TheoryElement is a tuple that counts while its condition holds.
type TheoryElement struct {
	Tuple     []TheoryTerm
	Condition Literal // or Always
}

// A TheoryKind says what a TheoryTerm is.
type TheoryKind uint8

// The kinds of theory terms.
const (
	TheoryNumber   TheoryKind = iota // Number, which is not negative
	TheorySymbol                     // Name, which has its quotes if it is a string
	TheoryFunction                   // Name, which may be an operator, applied to Args
	TheoryTuple                      // Args
	TheorySet                        // Args
	TheoryList                       // Args
)

// A TheoryTerm is a term whose meaning is left to the solver.
type TheoryTerm struct {
	Kind   TheoryKind
	Number int32
	Name   string
	Args   []TheoryTerm
}
