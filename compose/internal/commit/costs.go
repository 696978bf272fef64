package commit

import (
	"math"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A level holds the weighted literals of one priority.
type level struct {
	terms []emit.Weighted
	total int64 // of the weights, without their signs
	span  diag.Span
}

func (d *directives) addCost(pred *core.Predicate, args []term.Term, ref relation.Condition) {
	weight, weightIsInt := d.terms.Int(args[0])
	priority, priorityIsInt := d.terms.Int(args[1])
	switch {
	case !weightIsInt:
		d.ignore(pred, args[0], "an integer weight")
		return
	case !priorityIsInt:
		d.ignore(pred, args[1], "an integer priority")
		return
	}
	l := d.costs[priority]
	if l == nil {
		l = &level{span: pred.Span}
		d.costs[priority] = l
		d.priorities = append(d.priorities, priority)
	}
	literal := d.condition(ref)
	// A cost needs a literal, even if it is always paid.
	if literal == emit.Always {
		literal = d.out.True()
	}
	l.terms = append(l.terms, emit.Weighted{Literal: d.unpaid(pred, args, literal), Weight: weight})
	l.total += max(int64(weight), -int64(weight))
}

func (d *directives) writeCosts() {
	const termsPerStatement = 4096 // keeps lines short
	for _, priority := range d.priorities {
		l := d.costs[priority]
		if l.total > math.MaxInt32 {
			l.checkAtoms()
		}
		for terms := l.terms; len(terms) > 0; terms = terms[min(len(terms), termsPerStatement):] {
			d.out.Minimize(priority, terms[:min(len(terms), termsPerStatement)])
		}
	}
}

// checkAtoms refuses what solvers do: they add up costs in 64 bits, but the weights of one atom in 32.
func (l *level) checkAtoms() {
	sums := map[emit.Atom]int64{}
	for _, t := range l.terms {
		if t.Literal < 0 {
			sums[t.Literal.Atom()] -= int64(t.Weight)
		} else {
			sums[t.Literal.Atom()] += int64(t.Weight)
		}
	}
	for _, sum := range sums {
		if max(sum, -sum) > math.MaxInt32 {
			const overflow = "integer overflow: the costs of one atom add up to more than solvers take (32 bits)"
			diag.Abort(diag.Errorf(l.span, overflow).Hintf("scale the weights down"))
		}
	}
}
