package core

import "github.com/fp2ground/fp2ground/internal/lang/term"

// A Search is what Prolog's way of solving a goal asks of a predicate. The zero value asks nothing.
type Search struct {
	Order GoalOrder
	Keep  Keep
	// Inputs is how many arguments come first and must be known, if Keep goes by the order of solutions.
	Inputs int
	// IsMember marks the library's member/2, which the evaluator reads from the list as it does for KeepElements.
	IsMember bool
}

// A GoalOrder says how far the planner may reorder the bodies of a predicate.
type GoalOrder uint8

// The orders.
const (
	AnyOrder GoalOrder = iota
	// PreferWritten takes the written order where no order has a proof, since that is the one in which Prolog ends.
	PreferWritten
	// Written lets a goal wait only until it can be evaluated. No call is then made that Prolog would not make.
	Written
)

// A Keep says which answers to a call count, and in which order.
type Keep uint8

// The ways to keep answers. All but KeepAll need calls, and so put a predicate on demand.
const (
	KeepAll Keep = iota
	// KeepRanked has a path as the last argument: the choices that led to the answer. The answers
	// are sorted by it, and each gets its rank in its place, so that paths stay small at any depth.
	// A call that leads back to itself has endlessly many paths. Its answers are then a sorted set.
	KeepRanked
	// KeepRankedStrictly refuses such a call instead, since a cut would take another answer than in Prolog.
	KeepRankedStrictly
	// KeepElements is KeepRanked for (List,Element,Path). Its rules serve the proofs. Solving
	// them would copy the answers for each tail, so the evaluator reads the list instead.
	KeepElements
	// KeepFirst has the first answer that its rules derive. They are in Prolog's order, and in each
	// only one goal has several solutions, which come ranked. So that answer has the least path.
	KeepFirst
	// KeepLeast and KeepGreatest have the best last argument for each value of the others.
	KeepLeast
	KeepGreatest
)

// HasPath reports whether the last argument is a path.
func (k Keep) HasPath() bool { return k == KeepRanked || k == KeepRankedStrictly || k == KeepElements }

// IsOptimum reports whether only the best answers count.
func (k Keep) IsOptimum() bool { return k == KeepLeast || k == KeepGreatest }

// IsProlog reports whether the predicate has Prolog's meaning: that of its calls.
func (s Search) IsProlog() bool { return s.Order != AnyOrder }

// MayBeGiven reports whether a call may pass an argument in. One that it may not is compared
// with the answers, since which of those count must not depend on it.
func (p *Predicate) MayBeGiven(argument int) bool {
	switch {
	case p.Search.Keep == KeepAll || p.Role == Tuples:
		return true
	case p.Search.Keep.IsOptimum():
		return argument < p.Arity-1
	}
	return argument < p.Search.Inputs
}

// Spelled returns the atom of the source for which the predicate's atom with some arguments stands.
func (p *Predicate) Spelled(b *term.Builder, args []term.Term) term.Term {
	if p.StandsFor == nil {
		return b.Make(p.Functor, args)
	}
	return p.StandsFor.instance(b, args)
}

// instance returns a pattern with values for its variables. One that has none is spelled _.
func (e *Expr) instance(b *term.Builder, values []term.Term) term.Term {
	switch {
	case e.Kind == Ground:
		return e.Term
	case e.Kind == Variable && int(e.Var) < len(values):
		return values[e.Var]
	case e.Kind == Variable:
		return b.Symbol("_")
	}
	args := make([]term.Term, len(e.Args))
	for i := range e.Args {
		args[i] = e.Args[i].instance(b, values)
	}
	return b.Make(e.Functor, args)
}
