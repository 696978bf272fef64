package shrink

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A summand is a coefficient times a term that is no sum itself.
type summand struct {
	coefficient int64
	term        core.Expr
}

// A linearSum is an integer term taken apart. Its constants are summands too.
type linearSum []summand

// plus adds a multiple of e.
func (sum linearSum) plus(coefficient int64, e core.Expr) linearSum {
	isSmall := func(factor core.Expr) bool {
		return factor.Kind == core.Ground && factor.Term.IsSmall() &&
			term.FitsSmall(coefficient*int64(factor.Term.Small()))
	}
	if e.Kind == core.Operation {
		switch {
		case e.Op == term.Add:
			return sum.plus(coefficient, e.Args[0]).plus(coefficient, e.Args[1])
		case e.Op == term.Subtract:
			return sum.plus(coefficient, e.Args[0]).plus(-coefficient, e.Args[1])
		case e.Op == term.Negate:
			return sum.plus(-coefficient, e.Args[0])
		case e.Op == term.Multiply && isSmall(e.Args[0]):
			return sum.plus(coefficient*int64(e.Args[0].Term.Small()), e.Args[1])
		case e.Op == term.Multiply && isSmall(e.Args[1]):
			return sum.plus(coefficient*int64(e.Args[1].Term.Small()), e.Args[0])
		}
	}
	return append(sum, summand{coefficient, e})
}

// difference returns the left side of a comparison less its right side.
func difference(g plan.Goal) linearSum { return linearSum{}.plus(1, g.Args[0]).plus(-1, g.Args[1]) }

func (sum linearSum) negated() (result linearSum) {
	for _, s := range sum {
		result = append(result, summand{-s.coefficient, s.term})
	}
	return result
}

// operation returns one that the user has not written, and that no note could point to.
func operation(op term.Op, args ...core.Expr) core.Expr {
	return core.Expr{Kind: core.Operation, Op: op, Args: args, Quiet: true}
}

// expr puts the sum together again.
func (sum linearSum) expr() core.Expr {
	result := number(0)
	for i, s := range sum {
		part := s.term
		if size := max(s.coefficient, -s.coefficient); size != 1 {
			part = operation(term.Multiply, number(int(size)), part)
		}
		switch {
		case s.coefficient < 0:
			result = operation(term.Subtract, result, part)
		case i == 0:
			result = part
		default:
			result = operation(term.Add, result, part)
		}
	}
	return result
}

// canonical spells an expression such that terms which differ only in the order of commuting
// operands are spelled alike.
func canonical(e core.Expr) string {
	if e.Kind == core.Operation && e.Op == term.Absolute {
		inside := linearSum{}.plus(1, e.Args[0])
		return "|" + min(inside.canonical(), inside.negated().canonical()) + "|"
	}
	if sum := (linearSum{}).plus(1, e); len(sum) > 1 || sum[0].coefficient != 1 {
		return sum.canonical()
	}
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = canonical(arg)
	}
	if e.Kind == core.Operation && e.Op == term.Multiply {
		slices.Sort(args)
	}
	return fmt.Sprint(e.Kind, e.Op, e.Term, e.Var, e.Functor, args)
}

func (sum linearSum) canonical() string {
	parts := make([]string, len(sum))
	for i, s := range sum {
		parts[i] = fmt.Sprint(s.coefficient, "*", canonical(s.term))
	}
	slices.Sort(parts)
	return fmt.Sprint(parts)
}

// canonicalGoal is canonical for a goal.
func canonicalGoal(g plan.Goal) string {
	args := make([]string, len(g.Args))
	for i, arg := range g.Args {
		args[i] = canonical(arg)
	}
	comparison := g.Comparison
	if g.Kind == core.Compare && args[0] > args[1] {
		slices.Reverse(args)
		comparison = comparison.Flip()
	}
	return fmt.Sprintf("%d %d %d %d %v %p %v", g.Kind, g.Sign, comparison, g.Class, g.DomainOnly, g.Pred, args)
}

func isAbsolute(e core.Expr) bool { return e.Kind == core.Operation && e.Op == term.Absolute }

// openAbsolute returns alternatives, each a conjunction, for a comparison with an
// absolute value on one side. All its terms must be integers. It returns nil for any other goal.
func openAbsolute(g plan.Goal) [][]plan.Goal {
	if g.Kind != core.Compare || g.Comparison == term.NotEqual {
		return nil
	}
	absolute := g.Args[0]
	comparison := g.Comparison
	other := g.Args[1]
	if !isAbsolute(absolute) {
		absolute, comparison, other = other, comparison.Flip(), absolute
	}
	if !isAbsolute(absolute) || isAbsolute(other) && comparison != term.Equal {
		return nil
	}
	var provisos []plan.Goal
	if isAbsolute(other) {
		other = other.Args[0]
	} else if comparison == term.Equal {
		provisos = []plan.Goal{compareGoal(other, term.GreaterEqual, number(0))}
	}
	plain := compareGoal(absolute.Args[0], comparison, other)
	mirrored := compareGoal(linearSum{}.plus(-1, absolute.Args[0]).expr(), comparison, other)
	if comparison&term.Less != 0 {
		return [][]plan.Goal{{plain, mirrored}}
	}
	return [][]plan.Goal{append([]plan.Goal{plain}, provisos...), append([]plan.Goal{mirrored}, provisos...)}
}

// openAbsolutes returns the alternatives for some goals, with each absolute value opened that accept allows.
func openAbsolutes(goals []plan.Goal, accept func(plan.Goal, [][]plan.Goal) bool) [][]plan.Goal {
	alternatives := [][]plan.Goal{nil}
	for _, g := range goals {
		ways := openAbsolute(g)
		if ways == nil || len(alternatives)*len(ways) > mostAlternatives || !accept(g, ways) {
			ways = [][]plan.Goal{{g}}
		}
		var longer [][]plan.Goal
		for _, start := range alternatives {
			for _, way := range ways {
				longer = append(longer, slices.Concat(start, way))
			}
		}
		alternatives = longer
	}
	return alternatives
}

// withoutAbsolutes returns bodies that together mean b. "|X-Y| < 3" is a window,
// and "|R1-R2| = |C1-C2|" is two equations, but only once they are opened.
func (b *body) withoutAbsolutes() (bodies []*body) {
	opened := false
	alternatives := openAbsolutes(b.goals, func(g plan.Goal, ways [][]plan.Goal) bool {
		// An equation that gives a variable its value must stay one.
		_, left := plan.Evaluable(without(b.goals, []plan.Goal{g}), b.newBindings())
		isTest := len(left) == 0 && b.variablesOf(without(b.goals, []plan.Goal{g})).KnowsAll(g.Args)
		accepted := isTest && b.comparesIntegers(g) && b.areTotal(slices.Concat(ways...))
		opened = opened || accepted
		return accepted
	})
	if !opened {
		return []*body{b}
	}
	for _, goals := range alternatives {
		next := b.next()
		next.setGoals(goals)
		bodies = append(bodies, next)
	}
	return bodies
}
