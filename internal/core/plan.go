package core

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A Component is a strongly connected component of the predicate graph, or one constraint.
type Component struct {
	Index int // lower components come first
	Preds []*Predicate
	Rules []*Rule
	// OnDemand says that its atoms are computed by calls. Otherwise they are stored.
	OnDemand bool
	// Finite says that it is proved to have finitely many possible atoms.
	Finite bool
}

// A Mode says what a call knows of one argument.
type Mode byte

// The modes.
const (
	Free       Mode = 'f'
	Known      Mode = 'b'
	KnownToInt Mode = 'i' // known, and certainly an integer
)

// A CallPattern holds one Mode for each argument of a predicate.
type CallPattern string

// Uniform returns the pattern that has the same mode for all of arity arguments.
func Uniform(mode Mode, arity int) CallPattern {
	return CallPattern(strings.Repeat(string(mode), arity))
}

// Mode returns the mode of argument i.
func (p CallPattern) Mode(i int) Mode { return Mode(p[i]) }

// Positions returns the arguments that are known, or those that are not.
func (p CallPattern) Positions(known bool) []int {
	var positions []int
	for i := range len(p) {
		if (p.Mode(i) != Free) == known {
			positions = append(positions, i)
		}
	}
	return positions
}

// Inputs returns those of args that the call knows.
func (p CallPattern) Inputs(args []Expr) []Expr { return Select(args, p.Positions(true)) }

// Outputs returns those of args that the call computes.
func (p CallPattern) Outputs(args []Expr) []Expr {
	return Select(args, p.Positions(false))
}

// Describe says in words what the call knows.
func (p CallPattern) Describe() string {
	known := p.Positions(true)
	switch len(known) {
	case 0:
		return "no argument known"
	case len(p):
		return Arguments(known) + " known"
	}
	return "only " + Arguments(known) + " known"
}

// Select returns the arguments at the given positions.
func Select(args []Expr, positions []int) []Expr {
	selected := make([]Expr, len(positions))
	for i, position := range positions {
		selected[i] = args[position]
	}
	return selected
}

// Arguments names positions as people count them: "arguments 1, 2 and 4".
func Arguments(positions []int) string {
	words := make([]string, len(positions))
	for i, position := range positions {
		words[i] = strconv.Itoa(position + 1)
	}
	last := len(words) - 1
	if last == 0 {
		return "argument " + words[0]
	}
	return fmt.Sprintf("arguments %s and %s", strings.Join(words[:last], ", "), words[last])
}

// A Verdict is what the analysis knows of a computation. Greater is better.
type Verdict uint8

// The verdicts.
const (
	Unsafe   Verdict = iota // some variable gets no value
	Unproved                // all variables get values, but it may not end
	Proved                  // it ends
)

// A Goal is a body literal in its place in a Clause.
type Goal struct {
	*Literal
	// Callee solves the literal, if it is an aggregate or an on-demand atom.
	Callee *Procedure
	// Open says that the literal may match atoms which are still to be derived.
	Open bool
}

// A Clause is a rule whose body is ordered so that each goal can be evaluated
// after those before it. Proofs rely on what precedes a call, so the matcher
// may reorder goals only between calls.
type Clause struct {
	Rule  *Rule
	Goals []Goal
	// Pattern says which head arguments are given. It is empty for a rule that is grounded whole.
	Pattern CallPattern
	// Gathering is set if the clause stands for a recursive aggregate.
	Gathering *Gathering
	// Shortcut is set if the clause may be cheaper to ground in two steps.
	Shortcut *Shortcut
}

// A Shortcut derives a helper by its Filters, and then has the same instances in its Clause, which reads that helper.
type Shortcut struct {
	Filters []*Clause
	Clause  *Clause
}

// A Gathering derives one atom for each instance of a recursive aggregate. Its
// clause has two goals: the requests, whose arguments are the global variables
// and the known guards, and the tuples. Its head has the global variables and all guards.
type Gathering struct {
	Function  Function
	Globals   int
	Relations []term.Relation
	// Assigned marks the guards that receive the aggregate's value.
	Assigned []bool
	// Positive says that the aggregate does not stand under not.
	Positive bool
	// Monotone says that tuples which arrive late move the value in one known direction.
	Monotone bool
}

// Literals returns the literals of goals.
func Literals(goals []Goal) []*Literal {
	literals := make([]*Literal, len(goals))
	for i, goal := range goals {
		literals[i] = goal.Literal
	}
	return literals
}

// Inputs returns the head arguments that are given.
func (c *Clause) Inputs() []Expr {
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

// A Procedure is an on-demand predicate under one call pattern.
type Procedure struct {
	Pred    *Predicate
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
}

// Unbound says why a rule cannot be evaluated: a call is unsafe, or else a
// variable gets no value.
type Unbound struct {
	Rule     *Rule
	Call     Goal
	Variable *Expr
}

// A Proof says why a recursion ends, or what stands in the way of saying so.
type Proof struct {
	Reasons []string
	Doubt   *Doubt
}

// A Doubt is a cycle that defeats a proof.
type Doubt struct {
	Pred  *Predicate
	Rule  *Rule
	Span  diag.Span // the place in the rule
	Text  string
	Cycle []*Predicate
}

// CycleText names the cycle as "p/1 -> q/2 -> p/1", shortened if it is long.
func (d *Doubt) CycleText() string {
	const most = 8
	var names []string
	for i, pred := range d.Cycle {
		if i < most || i == len(d.Cycle)-1 {
			names = append(names, pred.Name)
		} else if i == most {
			names = append(names, "...")
		}
	}
	return strings.Join(names, " -> ")
}

// A Stratum is a set of rules that are grounded together, bottom-up.
type Stratum struct {
	Clauses []*Clause
	// Unproved says that the default limits apply.
	Unproved bool
}

// A Stage grounds one component whole.
type Stage struct {
	Preds  []*Predicate
	Strata []*Stratum
}
