package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

type literalKind uint8

const (
	calling     literalKind = iota // callee(args...)
	comparing                      // two terms
	evaluating                     // two expressions
	assigning                      // a term and an expression
	ranging                        // a term, and the expressions between which it lies
	classifying                    // a term whose kind is in class
	applying                       // a term, and the arguments of the function
)

// A literal is a plain goal: it means the same wherever it stands in a body.
type literal struct {
	kind       literalKind
	negated    bool
	comparison term.Comparison
	class      term.Class
	callee     *version
	function   string
	args       []*node
	// mayMissFormula marks an equation that must not be solved for an operand that Prolog would
	// know: that would find the integer 6, and pass over 2*3.
	mayMissFormula bool
	// at is the goal that it comes from.
	at *node
}

// differs returns the literal that two terms differ.
func differs(x, y, at *node) *literal {
	return &literal{kind: comparing, comparison: term.NotEqual, args: []*node{x, y}, at: at}
}

func equals(x, y, at *node) *literal {
	return &literal{kind: comparing, comparison: term.Equal, args: []*node{x, y}, at: at}
}

// opposite returns the literal that holds for the ground arguments for which l does not, or nil if there is none.
func (l *literal) opposite() *literal {
	opposite := *l
	switch {
	case l.kind == ranging || l.kind == applying:
		return nil
	case l.at.is("$constant", 2):
		return nil // the name would be compared with other terms as if it were an atom
	case l.kind == calling && l.callee.search.Keep != core.KeepAll:
		return nil // its call would have outputs
	case l.kind == calling || l.kind == classifying:
		if l.negated {
			return nil // "not not" differs from the atom in a loop
		}
		opposite.negated = true
	case isConstraint(l.at) && mayLackValue(l.at):
		return nil // there a division by zero just fails, so neither comparison holds
	default:
		opposite.comparison = l.comparison.Negate()
	}
	return &opposite
}

// A branch is one way through the disjunctions of a goal, as far as it has been walked. It becomes one rule.
type branch struct {
	bindings
	literals []*literal
	// path holds the choices that tell a solution from the others, if their order matters. It
	// sorts as Prolog finds them: each step is the number of an alternative, or the rank of an answer.
	path []*node
	// several says that the goals so far may have more than one solution, in this branch or beside it.
	several bool
	// isDeadEnd says that its last literal throws or never holds, so that the goals which follow mean nothing.
	isDeadEnd bool
	// clause is where its rule stands in the source.
	clause diag.Span
}

func newBranch(clause diag.Span) *branch { return &branch{bindings: newBindings(), clause: clause} }

func (b *branch) clone() *branch {
	other := *b
	other.bindings = b.bindings.clone()
	other.literals = slices.Clip(b.literals)
	other.path = slices.Clip(b.path)
	return &other
}

// add appends a literal, and returns the branch as the only one.
func (b *branch) add(l *literal) []*branch {
	b.literals = append(b.literals, l)
	return []*branch{b}
}

// onlyIf returns the branch, or none.
func (b *branch) onlyIf(holds bool) []*branch {
	if !holds {
		return nil
	}
	return []*branch{b}
}

// since returns the literals that have been added to an earlier state of the branch.
func (b *branch) since(earlier *branch) []*literal { return b.literals[len(earlier.literals):] }

// A rule is a head with the literals of a branch.
type rule struct {
	head []*node
	body []*literal
	// The bindings give the variables of both their values.
	bindings
	span diag.Span
}

func (b *branch) rule(head []*node, body []*literal) rule {
	own := b.clone()
	own.fillDeadEnd(head...)
	return rule{head, slices.Clip(body), own.bindings, b.clause}
}

// fillDeadEnd gives some terms values if the branch never gets to them, as the planner wants every rule safe.
func (b *branch) fillDeadEnd(terms ...*node) {
	if !b.isDeadEnd {
		return
	}
	for _, v := range b.open(terms...) {
		b.unify(v, v.integer(0))
	}
}

// A sequel holds what comes after a goal: later goals, and the outputs of the rule.
// A free variable that it lacks is of no use to anyone.
type sequel struct {
	terms []*node
	outer *sequel
}

func (s *sequel) after(terms ...*node) *sequel { return &sequel{terms, s} }

func (s *sequel) needs(v *node, b *bindings) bool {
	for ; s != nil; s = s.outer {
		if b.mentions(v, s.terms...) {
			return true
		}
	}
	return false
}
