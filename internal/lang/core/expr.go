package core

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Var is a variable, numbered from zero within its rule.
type Var int32

// An ExprKind says what an Expr is.
type ExprKind uint8

// The kinds of expressions. Interval, Pool and Call exist only before rewriting.
const (
	Ground    ExprKind = iota // Term
	Variable                  // Var
	Compound                  // Functor(Args...), with a variable somewhere below
	Operation                 // Op applied to Args
	Interval                  // Args[0]..Args[1]
	Pool                      // any one of Args
	Call                      // any value of the function @Functor(Args...)
)

// An Arithmetic says by whose rules an operation is evaluated.
type Arithmetic uint8

// The kinds of arithmetic.
const (
	ClingoArithmetic Arithmetic = iota
	// PrologArithmetic would also evaluate a term such as 1+2.
	PrologArithmetic
	// ForwardArithmetic is Prolog's, and keeps an equation from being solved for an operand.
	ForwardArithmetic
)

// An Expr is a term that may hold variables. One with no Operation is a pattern.
// Its first four fields share a word: deep terms are passed by value, so its size decides the depth of the stack.
type Expr struct {
	Kind       ExprKind
	Op         term.Op
	Arithmetic Arithmetic
	// Quiet marks an operation whose lack of a value is not reported. Shrinking
	// may try it on values that the rest of the user's rule rules out.
	Quiet   bool
	Term    term.Term
	Var     Var
	Functor term.Functor
	Args    []Expr
	Span    diag.Span
}

// Const returns the expression for a ground term.
func Const(t term.Term) Expr { return Expr{Kind: Ground, Term: t} }

// Expr returns the expression for v.
func (v Var) Expr() Expr { return Expr{Kind: Variable, Var: v} }

// Apply returns f(args...), as a ground term if it is one.
func Apply(b *term.Builder, f term.Functor, args []Expr, span diag.Span) Expr {
	var buffer [8]term.Term
	terms := buffer[:0]
	for i := range args {
		if args[i].Kind != Ground {
			return Expr{Kind: Compound, Functor: f, Args: slices.Clone(args), Span: span}
		}
		terms = append(terms, args[i].Term)
	}
	return Expr{Kind: Ground, Term: b.Make(f, terms), Span: span}
}

// Split returns the functor and arguments of a constant or compound, ground or not.
func (e *Expr) Split(s *term.Store) (term.Functor, []Expr, bool) {
	if e.Kind != Ground {
		return e.Functor, e.Args, e.Kind == Compound
	}
	f, terms, ok := s.Split(e.Term)
	args := make([]Expr, len(terms))
	for i, t := range terms {
		args[i] = Expr{Kind: Ground, Term: t, Span: e.Span}
	}
	return f, args, ok
}

// EachVar calls visit for every occurrence of a variable in e.
func (e *Expr) EachVar(visit func(*Expr)) {
	if e.Kind == Variable {
		visit(e)
	}
	EachVar(e.Args, visit)
}

// EachVar calls visit for every occurrence of a variable in exprs.
func EachVar(exprs []Expr, visit func(*Expr)) {
	for i := range exprs {
		exprs[i].EachVar(visit)
	}
}

// Contains reports whether e or a part of it is of the given kind.
func (e *Expr) Contains(kind ExprKind) bool {
	for i := range e.Args {
		if e.Args[i].Contains(kind) {
			return true
		}
	}
	return e.Kind == kind
}

// Same reports whether two expressions are written alike.
func (e *Expr) Same(other *Expr) bool {
	if e.Kind != other.Kind || e.Op != other.Op || e.Term != other.Term || e.Var != other.Var ||
		e.Functor != other.Functor || len(e.Args) != len(other.Args) {
		return false
	}
	for i := range e.Args {
		if !e.Args[i].Same(&other.Args[i]) {
			return false
		}
	}
	return true
}

// MayUnify reports false if two lists of patterns clash in a constructor.
func MayUnify(s *term.Store, xs, ys []Expr) bool {
	for i := range xs {
		x, y := &xs[i], &ys[i]
		switch {
		case x.Kind == Variable || y.Kind == Variable:
		case x.Kind == Ground && y.Kind == Ground:
			if x.Term != y.Term {
				return false
			}
		default:
			f, xArgs, _ := x.Split(s)
			g, yArgs, _ := y.Split(s)
			if f != g || !MayUnify(s, xArgs, yArgs) {
				return false
			}
		}
	}
	return true
}

// GroundTerms returns the terms of exprs, if they are all ground.
func GroundTerms(exprs []Expr) ([]term.Term, bool) {
	terms := make([]term.Term, len(exprs))
	for i := range exprs {
		terms[i] = exprs[i].Term
		if exprs[i].Kind != Ground {
			return nil, false
		}
	}
	return terms, true
}

// Rename returns a copy of exprs with other variables.
func Rename(exprs []Expr, rename func(Var) Var) []Expr {
	result := slices.Clone(exprs)
	for i := range result {
		if e := &result[i]; e.Kind == Variable {
			e.Var = rename(e.Var)
		} else {
			e.Args = Rename(e.Args, rename)
		}
	}
	return result
}

// Variables returns the expressions of the first n variables.
func Variables(n int) []Expr {
	exprs := make([]Expr, n)
	for i := range exprs {
		exprs[i] = Var(i).Expr()
	}
	return exprs
}

// The names of the functors that stand for the brackets of theory terms. An operator is a functor of its own name.
const (
	TheorySet  = "{}"
	TheoryList = "[]"
)
