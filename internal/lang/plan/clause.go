package plan

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Goal is a body literal in its place in a Clause.
type Goal struct {
	*core.Literal
	// Callee solves the literal, if it is an aggregate or an on-demand atom.
	Callee *Procedure
	// Open says that the literal may match atoms which are still to be derived.
	Open bool
}

// A Clause is a rule whose body is ordered so that each goal can be evaluated
// after those before it. Proofs rely on what precedes a call, so the matcher
// may reorder goals only between calls.
type Clause struct {
	Rule  *core.Rule
	Goals []Goal
	// Pattern says which head arguments are given. It is empty for a rule that is grounded whole.
	Pattern CallPattern
	// RecursiveAggregate is set if the clause stands for a recursive aggregate.
	RecursiveAggregate *RecursiveAggregate
	// SemiJoin is set if the clause may be cheaper to ground in two steps.
	SemiJoin *SemiJoin
}

// A SemiJoin narrows a clause to the bindings for which its aggregate has a tuple. For
//
//	p(X,Y) :- n(X), n(Y), #count { Z : e(X,Z), e(Z,Y) } > 1.
//
// the filter and the clause are
//
//	some(X,Y) :- n(X), n(Y), e(X,Z), e(Z,Y).
//	p(X,Y)    :- some(X,Y), n(X), n(Y), #count { Z : e(X,Z), e(Z,Y) } > 1.
type SemiJoin struct {
	Filters []*Clause
	Clause  *Clause
}

// A RecursiveAggregate derives one atom for each instance of an aggregate whose
// tuples still arrive. The head of its clause has the global variables and all guards.
type RecursiveAggregate struct {
	// Requests has the global variables and the known guards, and Tuples the global variables and a tuple.
	Requests, Tuples *core.Predicate

	Function    core.Function
	Globals     int
	Comparisons []term.Comparison
	// Assigned marks the guards that receive the aggregate's value.
	Assigned []bool
	// Positive says that the aggregate does not stand under not.
	Positive bool
	// Monotone says that tuples which arrive late move the value in one known direction.
	Monotone bool
	Span     diag.Span
}

// Literals returns the literals of goals.
func Literals(goals []Goal) []*core.Literal {
	literals := make([]*core.Literal, len(goals))
	for i, goal := range goals {
		literals[i] = goal.Literal
	}
	return literals
}

// Evaluable divides goals into those that can be evaluated from some bindings, which it adds to, and the others.
func Evaluable(goals []Goal, bound core.Bindings) (ready, left []Goal) {
	left = slices.Clone(goals)
	for count := -1; count != len(left); {
		count = len(left)
		left = slices.DeleteFunc(left, func(g Goal) bool {
			if !g.Generates() && !bound.Ready(g.Literal) {
				return false
			}
			bound.BindLiteral(g.Literal)
			ready = append(ready, g)
			return true
		})
	}
	return ready, left
}

// Inputs returns the head arguments that are given.
func (c *Clause) Inputs() []core.Expr {
	if c.Pattern == "" {
		return nil
	}
	return c.Pattern.Inputs(c.Rule.Head[0].Args)
}

// Verdict returns the worst verdict among the calls of c.
func (c *Clause) Verdict() Verdict {
	verdict := Proved
	for _, goal := range c.Goals {
		if goal.Callee != nil {
			verdict = min(verdict, goal.Callee.Verdict)
		}
	}
	return verdict
}

// MayFail reports whether grounding c could give a note or an error. Any call on demand is taken to.
func (c *Clause) MayFail() bool {
	return c.Rule.MayFail() || slices.ContainsFunc(c.Goals, Goal.CallsOnDemand)
}

// CallsOnDemand reports whether the goal is an on-demand atom, or an aggregate that has one.
func (g Goal) CallsOnDemand() bool {
	if g.Kind != core.Aggregates {
		return g.Callee != nil
	}
	return slices.ContainsFunc(g.Callee.Clauses, func(element *Clause) bool {
		return slices.ContainsFunc(element.Goals, Goal.CallsOnDemand)
	})
}

// A Procedure is an on-demand predicate under one call pattern.
type Procedure struct {
	Pred    *core.Predicate
	Pattern CallPattern
	Clauses []*Clause
	// Verdict covers all that the procedure calls.
	Verdict Verdict
	// Unbound explains the verdict Unsafe.
	Unbound *Unbound
	// Proof covers the recursion of the procedure itself.
	Proof Proof
	// MayLoop says that a call may lead to the very same call.
	MayLoop bool
	// Finite says that the predicate has finitely many possible atoms, whatever the call.
	Finite bool
}

// IsRecursive reports whether the goal takes its atoms from the stratum that is being grounded.
func (g Goal) IsRecursive() bool { return g.Open && g.Generates() }

// NewClause returns a clause with the variables and the position of a rule, and with copies of some goals.
func NewClause(like *core.Rule, kind core.RuleKind, head []core.Atom, goals []Goal) *Clause {
	rule := &core.Rule{
		Kind:   kind,
		Head:   head,
		Body:   make([]core.Literal, len(goals)),
		Vars:   like.Vars,
		Span:   like.Span,
		Origin: like.Origin,
	}
	clause := &Clause{Rule: rule, Goals: slices.Clone(goals)}
	for i, goal := range goals {
		rule.Body[i] = *goal.Literal
		clause.Goals[i].Literal = &rule.Body[i]
	}
	return clause
}

// Merge moves an element of an aggregate into the aggregate's rule. It returns
// a rule with the variables of both, and the element's head arguments and goals.
func Merge(rule *core.Rule, literal Goal, element *Clause) (*core.Rule, []core.Expr, []Goal) {
	args := element.Rule.Head[0].Args
	rename := func(v core.Var) core.Var {
		if i := slices.IndexFunc(args[:len(literal.Args)], func(e core.Expr) bool { return e.Var == v }); i >= 0 {
			return literal.Args[i].Var
		}
		return core.Var(len(rule.Vars)) + v
	}
	goals := make([]Goal, len(element.Goals))
	for i, goal := range element.Goals {
		goals[i] = goal.Renamed(rename)
	}
	joined := &core.Rule{Vars: slices.Concat(rule.Vars, element.Rule.Vars), Span: rule.Span}
	return joined, core.Rename(args, rename), goals
}

// Renamed returns a copy of the goal with other variables.
func (g Goal) Renamed(rename func(core.Var) core.Var) Goal {
	l := *g.Literal
	l.Args = core.Rename(l.Args, rename)
	if l.Kind == core.Aggregates {
		l.Aggregate = &core.Aggregate{Function: l.Aggregate.Function, Guards: slices.Clone(l.Aggregate.Guards)}
		for i, guard := range l.Aggregate.Guards {
			l.Aggregate.Guards[i].Bound = core.Rename([]core.Expr{guard.Bound}, rename)[0]
		}
	}
	g.Literal = &l
	return g
}
