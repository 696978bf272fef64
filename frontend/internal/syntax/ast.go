// Package syntax reads clingo's language, with lists and queries, into statements.
package syntax

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A LiteralKind says what a Literal is.
type LiteralKind uint8

// The kinds of literals.
const (
	Atom     LiteralKind = iota // Terms[0], perhaps under a minus or a pool
	Chain                       // Terms[i] Comparisons[i] Terms[i+1], for every i
	TypeTest                    // the kind of Terms[0] is in Class
)

// A Literal is an atom or a built-in test. #true and #false are comparisons.
type Literal struct {
	Kind        LiteralKind
	Sign        core.Sign
	Class       term.Class
	Terms       []core.Expr
	Comparisons []term.Comparison
	Span        diag.Span
}

// Truth returns a literal that always has the given value.
func Truth(value bool, span diag.Span) Literal {
	zero := core.Const(term.SmallInt(0))
	comparison := term.NotEqual
	if value {
		comparison = term.Equal
	}
	return Literal{Kind: Chain, Terms: []core.Expr{zero, zero}, Comparisons: []term.Comparison{comparison}, Span: span}
}

// An Element is "Tuple : Literal : Condition", with whichever parts its place allows.
type Element struct {
	Tuple     []core.Expr
	Literal   *Literal
	Condition []Literal
}

// An Aggregate stands in a head or in a body.
type Aggregate struct {
	Function core.Function
	// Set says that it is written with bare braces, and counts its elements' literals.
	Set bool
	// ByPath says that its tuples end in a path, and are in the order of that. See core.KeepRanked.
	ByPath   bool
	Sign     core.Sign
	Elements []Element
	Guards   []core.Guard
	Span     diag.Span
}

// A Body is a conjunction.
type Body struct {
	Literals []Literal
	// Aggregates also holds conditional literals, as one element under core.All.
	Aggregates  []Aggregate
	TheoryAtoms []*TheoryAtom
}

// A StatementKind says what a Statement is.
type StatementKind uint8

// The kinds of statements, with the meaning of their Terms.
const (
	Rule             StatementKind = iota // Head is a disjunction, unless Choice or TheoryHead is set
	Query                                 // Body is the goal
	Weak                                  // weight, priority, tuple...
	ShowTerm                              // term
	ShowSignature                         // Signature, or nothing for "#show."
	External                              // atom, value
	Heuristic                             // atom, bias, priority, modifier
	Edge                                  // from, to
	Project                               // atom
	ProjectSignature                      // Signature
	Defined                               // Signature
	Searched                              // Signature and its Search; for a variant, the atom that it stands for
	Const                                 // name, value
	Include                               // Path
	IncludeLibrary                        // Path
	Heading                               // Section
	Instance                              // a part with its arguments, as --part names it
	Script                                // Code
	Import                                // Signature, Columns, Path
	TheoryDefinition                      // Theory
)

// A Statement is a rule or a directive.
type Statement struct {
	Kind       StatementKind
	Head       []Element
	Choice     *Aggregate
	Body       Body
	Terms      []core.Expr
	Signature  term.Functor
	Path       string
	Search     core.Search
	TheoryHead *TheoryAtom
	Theory     *Theory
	Section    *Section
	Columns    []Column
	Code       string
	// Priority ranks a #const against others of its name.
	Priority Priority
	Library  Library
	// Vars names the statement's variables. Each "_" is a variable of its own.
	Vars []string
	Span diag.Span
}

// A Library is where a statement comes from. Each has predicates of its own, so
// that a user's definition never changes how a library works.
type Library uint8

// The libraries.
const (
	NoLibrary Library = iota
	ListLibrary
)

// A Priority ranks definitions of one constant.
type Priority uint8

// The priorities.
const (
	Default Priority = iota
	Override
	CommandLine
)

// Anonymous is the name of a variable that occurs nowhere else.
const Anonymous = "_"

// Facts are ground facts of one predicate. They skip the syntax tree.
type Facts struct {
	Functor term.Functor
	Rows    []term.Term
	Count   int
	Library Library
	Span    diag.Span // the first of them
	// Places holds that of each, if the symbols keep places.
	Places []diag.Span
}

// A Unit is what was read from a stretch of a file. A #program or an #include ends it.
type Unit struct {
	// Section is the heading that it stands under. With none, it belongs to base.
	Section    *Section
	Library    Library
	Statements []Statement
	Facts      []*Facts
	Errors     []*diag.Diagnostic
}

// Scope numbers the variables of one statement.
type Scope struct {
	Names   []string
	numbers map[string]core.Var
}

// Variable returns the expression for the variable of the given name.
func (s *Scope) Variable(name string, span diag.Span) core.Expr {
	v, known := s.numbers[name]
	if !known || name == Anonymous {
		if s.numbers == nil {
			s.numbers = map[string]core.Var{}
		}
		v = core.Var(len(s.Names))
		s.Names = append(s.Names, name)
		s.numbers[name] = v
	}
	return core.Expr{Kind: core.Variable, Var: v, Span: span}
}
