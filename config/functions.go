package config

// A Function is one that programs call as @name(...). It returns all its values: with
// none, the instance of the rule is dropped. An error ends the run.
//
// It is called once for each distinct list of arguments, from one goroutine at a time, in no fixed order.
type Function func(args []Term) ([]Term, error)

// A TermKind says what a Term is.
type TermKind uint8

// The kinds of terms.
const (
	Number TermKind = iota
	String
	// Compound also covers constants, which have no arguments, and tuples, which have no name.
	// A list is "[|]" of its first element and its rest, or "[]".
	Compound
	Infimum
	Supremum
)

// A Term is a ground term, as a Function sees it.
type Term struct {
	Kind   TermKind
	Number int32
	// Text is the content of a String, or the name of a Compound.
	Text string
	Args []Term
	// Negative says that a Compound has a classical minus.
	Negative bool
}
