package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An operation that overflows or has no value is reported only if the rest of its body could hold. So a goal may
// leave its body only if it cannot fail there. It is then made quiet, as a helper may try it on other values. Any
// other goal stays in the tail, where the helpers tell it exactly whether the rest could hold.

// keepFallible finds the ranges of the variables, and moves the goals that may fail to the tail.
func (b *body) keepFallible() {
	b.ranges = b.rangesOf(b.goals)
	if b.areTotal(b.goals) {
		return
	}
	written := b.goals
	tests := b.setNonIntegersAside()
	n := newNarrowing(b.terms.Store, b.ranges, written)
	b.ranges = n.ranges
	total, _ := plan.Evaluable(slices.DeleteFunc(slices.Clone(written), n.mayFail), b.newBindings())
	b.fallible = without(written, total)
	b.tail = without(b.source.Goals, total)
	b.goals = append(quiet(slices.DeleteFunc(total, n.alwaysHolds)), tests...)
}

// quiet returns goals whose operations only fail where they have no value, and are not reported.
func quiet(goals []plan.Goal) []plan.Goal {
	result := slices.Clone(goals)
	for i, g := range goals {
		if g.Kind == core.Compare || g.Kind == core.Range {
			l := *g.Literal
			l.Args = quietTerms(l.Args)
			result[i].Literal = &l
		}
	}
	return result
}

func quietTerms(exprs []core.Expr) []core.Expr {
	exprs = slices.Clone(exprs)
	for i := range exprs {
		if e := &exprs[i]; e.Kind == core.Operation {
			e.Quiet = true
			e.Args = quietTerms(e.Args)
		}
	}
	return exprs
}

// setNonIntegersAside deals with the operands that are mostly integers, as a #max is that may be #inf. Their other
// values get plain clauses of their own, which also give the notes. It returns the tests that rule those values out.
func (b *body) setNonIntegersAside() (tests []plan.Goal) {
	for v, isOperand := range b.operands() {
		if _, isInteger := b.ranges[core.Var(v)]; !isOperand || isInteger {
			continue
		}
		values, found := b.mostlyIntegers(core.Var(v))
		if !found || len(tests) == mostAlternatives {
			continue
		}
		b.ranges[core.Var(v)] = values.integers
		isTested := func(g plan.Goal) bool { return g.Kind == core.Is && mentions(g, core.Var(v)) }
		if values.others == 0 || slices.ContainsFunc(b.goals, isTested) {
			continue
		}
		others := append(slices.Clip(tests), classGoal(core.Var(v).Expr(), ^integers))
		b.asides = append(b.asides, withGoals(b.source, others...))
		b.asideSize += b.estimate(slices.Concat(b.goals, others), b.isKept).Matches * b.weight(b.goals)
		tests = append(tests, classGoal(core.Var(v).Expr(), integers))
	}
	return tests
}

var integers = term.ClassOf(term.Integer)

func classGoal(e core.Expr, class term.Class) plan.Goal {
	return plan.Goal{Literal: &core.Literal{Kind: core.Is, Class: class, Atom: core.Atom{Args: []core.Expr{e}}}}
}

// operands marks the variables that the goals compute with.
func (b *body) operands() core.Bindings {
	marked := b.newBindings()
	for _, g := range b.goals {
		for _, arg := range g.Args {
			if arg.Kind == core.Operation {
				marked.Bind(arg.Args)
			}
		}
	}
	return marked
}

// mostlyIntegers returns the values that some atom gives a variable, if they are mostly integers.
func (b *body) mostlyIntegers(v core.Var) (column, bool) {
	isOtherTest := func(g plan.Goal) bool { return g.Kind == core.Is && mentions(g, v) && g.Class != integers }
	if slices.ContainsFunc(b.goals, isOtherTest) {
		return column{}, false
	}
	for _, g := range b.goals {
		if !g.Generates() || !mentions(g, v) {
			continue
		}
		values := b.columnOf(g, v)
		if values.count > values.others && (b.always || clearGain*float64(values.others) < float64(values.count)) {
			return values, true
		}
	}
	return column{}, false
}

// A column describes the values that the rows of an atom give a variable.
type column struct {
	integers term.Interval
	// count is that of all values, and others of those that are no integers. Other is one of them, or
	// term.None if they differ.
	count, others int
	other         term.Term
}

func (b *body) columnOf(atom plan.Goal, v core.Var) (c column) {
	join, run := b.compiler.Rehearse(deriving(b.like(), nil, []core.Expr{v.Expr()}, domainOnly(atom)))
	for progress := range run {
		b.account.spent += progress.Ticks
		for record := range slices.Chunk(progress.Records, join.Width) {
			c.add(b.terms.Store, record[0])
		}
	}
	return c
}

func (c *column) add(terms *term.Store, value term.Term) {
	n, isInteger := terms.Int(value)
	point := term.Interval{Low: int64(n), High: int64(n)}
	switch {
	case isInteger && c.count == c.others:
		c.integers = point
	case isInteger:
		c.integers = c.integers.Hull(point)
	case c.others == 0:
		c.other = value
	case c.other != value:
		c.other = term.None
	}
	c.count++
	if !isInteger {
		c.others++
	}
}
