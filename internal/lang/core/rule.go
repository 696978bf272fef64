package core

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Sign is the default negation in front of a literal.
type Sign uint8

// The signs.
const (
	Positive Sign = iota
	Not
	NotNot
)

// Negate returns the sign with one more not in front.
func (s Sign) Negate() Sign {
	if s == Not {
		return NotNot
	}
	return Not
}

// An Atom applies a predicate to patterns. Arithmetic has been moved out of
// atoms into equations, so matching an atom never computes.
type Atom struct {
	Pred *Predicate
	Args []Expr
}

// A LiteralKind says what a Literal is.
type LiteralKind uint8

// The kinds of literals.
const (
	// Holds is the atom Pred(Args...), under Sign.
	Holds LiteralKind = iota
	// Compare is Args[0] Comparison Args[1]. Each side is a pattern or an operation.
	Compare
	// Range says that the variable or constant Args[0] lies in Args[1]..Args[2].
	Range
	// Is says that the kind of Args[0] is in Class.
	Is
	// Aggregates is an aggregate, under Sign. Its tuples are the remaining arguments of
	// those atoms of the helper Pred that start with Args, its global variables.
	Aggregates
	// Applies says that Args[0] is a value of the function Calls for the patterns Args[1:].
	Applies
)

// A Literal is one condition in a body.
type Literal struct {
	Kind       LiteralKind
	Sign       Sign
	Comparison term.Comparison
	Class      term.Class
	// DomainOnly keeps an atom out of the ground rule: it only has to be possible.
	DomainOnly bool
	// OfElement marks the literals of a choice rule that come from its element, not its body.
	OfElement bool
	Atom
	Aggregate *Aggregate
	Calls     *function.Descriptor
	Span      diag.Span
}

// A Function is what an aggregate computes from the first terms of its tuples.
type Function uint8

// The aggregate functions.
const (
	Count Function = iota
	Sum
	SumPlus
	Min
	Max
	// All is a conditional literal, and has no guards. Its tuples start with
	// Premise or Conclusion, and each premise must imply the conclusion with the same rest.
	All
	// List is the list of the first terms, in the order of the tuples. It has one guard, an equation with a variable.
	List
)

// The first terms of the tuples of All.
var (
	Premise    = term.SmallInt(0)
	Conclusion = term.SmallInt(1)
)

// An Aggregate compares the value of a Function with its guards.
type Aggregate struct {
	Function Function
	Guards   []Guard
}

// A Guard demands that an aggregate's value stand in Comparison to Bound, a
// variable or a constant.
type Guard struct {
	Comparison term.Comparison
	Bound      Expr
}

// EachVar calls visit for every occurrence of a variable that l shares with its rule.
func (l *Literal) EachVar(visit func(*Expr)) {
	EachVar(l.Args, visit)
	if l.Kind == Aggregates {
		for i := range l.Aggregate.Guards {
			l.Aggregate.Guards[i].Bound.EachVar(visit)
		}
	}
}

// Generates reports whether l is a positive atom.
func (l *Literal) Generates() bool { return l.Kind == Holds && l.Sign == Positive }

// IsEquation reports whether l compares with =.
func (l *Literal) IsEquation() bool { return l.Kind == Compare && l.Comparison == term.Equal }

// A RuleKind says what a rule does for its head.
type RuleKind uint8

// The kinds of rules.
const (
	// Derive makes one head atom true. With no head, it is a constraint.
	Derive RuleKind = iota
	// Choose allows its head atom to be true.
	Choose
	// Declare makes its head atom possible and writes nothing. A directive gives it its meaning.
	Declare
)

// A Rule is a rule of the core language.
type Rule struct {
	Kind RuleKind
	Head []Atom
	Body []Literal
	// Vars names the variables. Those that rewriting made have empty names.
	Vars []string
	// Span is the statement that the rule came from.
	Span diag.Span
	// Origin is nil for most statements.
	Origin *Origin
	// Shifted holds, for each head of a disjunction, the rule that a call of it runs. That
	// has the other heads under not, each as an atom of an OtherHead predicate.
	Shifted []*Rule
}

// EachAtom calls visit for each atom that the body reads, also inside aggregates.
// The second argument is the literal of the body in which it stands.
func (r *Rule) EachAtom(visit func(atom, outer *Literal)) {
	for i := range r.Body {
		outer := &r.Body[i]
		switch outer.Kind {
		case Holds:
			visit(outer, outer)
		case Aggregates:
			for _, element := range outer.Pred.Rules {
				element.EachAtom(func(atom, _ *Literal) { visit(atom, outer) })
			}
		}
	}
}

// Occurrences counts how often each variable occurs in the body.
func (r *Rule) Occurrences() []int {
	counts := make([]int, len(r.Vars))
	for i := range r.Body {
		r.Body[i].EachVar(func(e *Expr) { counts[e.Var]++ })
	}
	return counts
}

// Literals returns the literals of the body.
func (r *Rule) Literals() []*Literal {
	literals := make([]*Literal, len(r.Body))
	for i := range r.Body {
		literals[i] = &r.Body[i]
	}
	return literals
}

// Values returns how many integers a range has, if its ends are written as such.
func (l *Literal) Values(terms *term.Store) (count float64, known bool) {
	if l.Args[1].Kind != Ground || l.Args[2].Kind != Ground {
		return 0, false
	}
	low, lowIsInt := terms.Int(l.Args[1].Term)
	high, highIsInt := terms.Int(l.Args[2].Term)
	return max(0, float64(high)-float64(low)+1), lowIsInt && highIsInt
}

// Computes reports whether l does arithmetic.
func (l *Literal) Computes() bool {
	return l.Kind == Range || l.Kind == Applies && l.Calls.Result.IsComputed() || l.hasOperation()
}

func (l *Literal) hasOperation() bool {
	return l.Kind == Compare && (l.Args[0].Kind == Operation || l.Args[1].Kind == Operation)
}

// MayFail reports whether some values would make l give a note or an error: that an
// operation has no value, that it overflows, or that a weight is ignored.
func (l *Literal) MayFail() bool {
	isInteger := func(e Expr) bool { return e.Kind == Ground && e.Term.IsSmall() }
	switch l.Kind {
	case Range:
		return !isInteger(l.Args[1]) || !isInteger(l.Args[2])
	case Aggregates:
		hasWeights := l.Aggregate.Function != Count && l.Aggregate.Function != All
		return hasWeights || slices.ContainsFunc(l.Pred.Rules, (*Rule).MayFail)
	}
	return l.Kind == Applies || l.hasOperation()
}

// MayFail reports whether some literal of the body may.
func (r *Rule) MayFail() bool { return slices.ContainsFunc(r.Literals(), (*Literal).MayFail) }

// Subject names what a rule is for, in a message.
func (r *Rule) Subject() string {
	if len(r.Head) == 0 {
		return "a constraint"
	}
	return r.Head[0].Pred.Name
}

// Enumerates reports whether l gives values to Args[0] from those of its other arguments.
func (l *Literal) Enumerates() bool { return l.Kind == Range || l.Kind == Applies }
