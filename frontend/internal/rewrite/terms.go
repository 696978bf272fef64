package rewrite

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// value rewrites e into a pattern, or an operation on such values. What it
// moves out of e, it adds to the body.
func (d *draft) value(e core.Expr) core.Expr {
	switch e.Kind {
	case core.Pool:
		return within(d, e, d.value)
	case core.Call:
		return d.addCall(e)
	case core.Interval:
		v := d.fresh(e.Span)
		d.addRange(v, e)
		return v
	case core.Compound:
		return d.constants.simplify(e, d.pattern)
	}
	return d.constants.simplify(e, d.value)
}

// single rewrites e into a term with one value at most: it has no pools or intervals.
func (d *draft) single(e core.Expr) core.Expr {
	switch {
	case e.Kind == core.Pool:
		return within(d, e, d.single)
	case e.Kind == core.Interval || e.Kind == core.Call:
		return d.value(e)
	case len(e.Args) == 0:
		return e
	}
	args := make([]core.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = d.single(arg)
	}
	e.Args = args
	return e
}

// pattern rewrites e into a term with no arithmetic.
func (d *draft) pattern(e core.Expr) core.Expr {
	e = d.value(e)
	if e.Kind == core.Operation {
		return d.named(e)
	}
	return e
}

func (d *draft) patterns(exprs []core.Expr) []core.Expr {
	result := make([]core.Expr, len(exprs))
	for i, e := range exprs {
		result[i] = d.pattern(e)
	}
	return result
}

// leaf rewrites e into a variable or a ground term.
func (d *draft) leaf(e core.Expr) core.Expr {
	e = d.value(e)
	if len(e.Args) > 0 {
		return d.named(e)
	}
	return e
}

// named returns a new variable that the body equates with a value.
func (d *draft) named(value core.Expr) core.Expr {
	v := d.fresh(value.Span)
	d.compare(v, term.Equal, value, value.Span)
	return v
}

func (d *draft) addRange(v, interval core.Expr) {
	args := []core.Expr{v, d.value(interval.Args[0]), d.value(interval.Args[1])}
	d.body = append(d.body, core.Literal{Kind: core.Range, Atom: core.Atom{Args: args}, Span: interval.Span})
}

// compare adds a comparison of two values. An equation between two compound
// terms becomes one for each argument, so that each can bind in its own direction.
func (d *draft) compare(left core.Expr, comparison term.Comparison, right core.Expr, span diag.Span) {
	areGround := left.Kind == core.Ground && right.Kind == core.Ground
	if areGround && comparison.Accepts(d.terms.Compare(left.Term, right.Term)) {
		return
	}
	areCompound := left.Kind == core.Compound && right.Kind == core.Compound
	if comparison == term.Equal && areCompound && left.Functor == right.Functor {
		for i := range left.Args {
			d.compare(left.Args[i], comparison, right.Args[i], span)
		}
		return
	}
	sides := core.Atom{Args: []core.Expr{left, right}}
	d.body = append(d.body, core.Literal{Kind: core.Compare, Comparison: comparison, Atom: sides, Span: span})
}

// atom rewrites a term that has the shape of an atom.
func (d *draft) atom(e core.Expr) core.Atom { return d.signedAtom(e, false) }

func (d *draft) signedAtom(e core.Expr, negative bool) core.Atom {
	switch e.Kind {
	case core.Pool:
		return within(d, e, func(alternative core.Expr) core.Atom { return d.signedAtom(alternative, negative) })
	case core.Operation:
		return d.signedAtom(e.Args[0], !negative)
	}
	f, args, _ := e.Split(d.terms.Store)
	if negative {
		f = f.Negate()
	}
	pred := d.predicate(f, d.source.Library, e.Span)
	return core.Atom{Pred: pred, Args: d.patterns(args)}
}

// tuple returns the tuple term of some patterns.
func (d *draft) tuple(patterns []core.Expr) core.Expr {
	return core.Apply(d.terms, d.terms.Functor(d.terms.Name(""), len(patterns)), patterns, d.source.Span)
}

func number(n int) core.Expr { return core.Const(term.SmallInt(int32(n))) }
