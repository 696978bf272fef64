// Package emit defines the Sink that receives a ground program. The packages
// below it are sinks that write the formats which solvers read.
package emit

// An Atom is numbered from 1, with no gaps.
type Atom int32

// A Literal is an atom, or the negative of one for "not atom".
type Literal int32

// Always stands in the place of a condition that is always true.
const Always Literal = 0

// Atom returns the literal's atom.
func (l Literal) Atom() Atom { return Atom(max(l, -l)) }

// Weighted is a literal with a weight.
type Weighted struct {
	Literal Literal
	Weight  int32
}

// An ExternalValue is the value that #external gives an atom. The numbers are those of aspif.
type ExternalValue int32

// The values.
const (
	Free ExternalValue = iota
	True
	False
	Release
)

func (v ExternalValue) String() string { return [...]string{"free", "true", "false", "release"}[v] }

// A Modifier is the kind of a #heuristic. The numbers are those of aspif.
type Modifier int32

// The modifiers.
const (
	Level Modifier = iota
	Sign
	Factor
	Init
	PreferTrue
	PreferFalse
)

func (m Modifier) String() string {
	return [...]string{"level", "sign", "factor", "init", "true", "false"}[m]
}

// A Heuristic steers the solver's choice of an atom while its condition holds.
type Heuristic struct {
	Atom           Atom
	Modifier       Modifier
	Bias, Priority int32
	Condition      Literal // or Always
}

// A Sink receives a ground program, one statement at a time, from one goroutine
// at a time. It must not keep the slices it is given. Its first error ends the run.
//
// Aggregates, conditional literals and double negation have been translated
// into these statements already.
type Sink interface {
	// Rule says that some head atom is true if the body is. With no head, it is a constraint.
	Rule(head []Atom, body []Literal) error
	// Choice says that any of the head atoms may be true if the body is.
	Choice(head []Atom, body []Literal) error
	// WeightRule is a rule with at most one head atom. Its body holds if the
	// weights of its true literals, all positive, add up to bound or more.
	WeightRule(head []Atom, bound int32, body []Weighted) error
	// Minimize adds terms to the cost at a priority.
	Minimize(priority int32, terms []Weighted) error

	// ShowAtom shows an atom of a predicate whose atoms are all shown. It comes
	// at most once for an atom. Atom 0 stands for a fact.
	ShowAtom(name []byte, arity int, atom Atom) error
	// ShowTerm shows a term in the answer sets in which its condition holds.
	ShowTerm(name []byte, condition Literal) error

	// External leaves an atom's value to the solver's user.
	External(atom Atom, value ExternalValue) error
	// Heuristic passes on a #heuristic statement.
	Heuristic(h Heuristic) error
	// Edge adds an edge, while its condition holds, to a graph that must have no cycle.
	Edge(from, to int32, condition Literal) error
	// Project adds atoms to those on which answer sets are projected.
	Project(atoms []Atom) error

	// Close ends the program. It is called only if grounding succeeded.
	Close() error
}
