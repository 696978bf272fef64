package rewrite

import (
	"slices"
	"sync"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// applyBounds uses what the comparisons of a rule say about its integers, as
// clingo 5.8 does. It narrows intervals, and adds one for each variable that
// nothing binds but that lies between two integers, as in "p(X) :- 0 < X < 5."
func (d *draft) applyBounds(n *numbering) {
	rule := n.rule
	if !slices.ContainsFunc(rule.Body, func(l core.Literal) bool { return l.Kind == core.Compare }) {
		return
	}
	limits := sync.OnceValue(d.propagateBounds)
	for i := range rule.Body {
		if l := &rule.Body[i]; l.Kind == core.Range && l.Args[0].Kind == core.Variable {
			d.narrow(l, limits().Of(linear.Unknown(n.originals[l.Args[0].Var])))
		}
	}
	bound := make(core.Bindings, len(rule.Vars))
	for v, original := range n.originals {
		bound[v] = d.outer != nil && int(original) < len(d.global) && d.global[original]
	}
	saturate(bound, rule.Body)
	for v := range bound {
		if bound[v] {
			continue
		}
		values := limits().Of(linear.Unknown(n.originals[v]))
		if d.isDead() {
			values = linear.Interval{Low: 1, High: 0} // a rule that never applies is safe
		}
		if term.Fits(values.Low) && term.Fits(values.High) {
			args := []core.Expr{core.Var(v).Expr(), d.integer(values.Low), d.integer(values.High)}
			rule.Body = append(rule.Body, core.Literal{Kind: core.Range, Atom: core.Atom{Args: args}, Span: rule.Span})
			saturate(bound, rule.Body)
		}
	}
}

func (d *draft) integer(n int64) core.Expr { return core.Const(d.terms.MakeInt(int32(n))) }

// narrow moves the ends of a range inwards, where they are written as integers.
func (d *draft) narrow(l *core.Literal, values linear.Interval) {
	if _, written := l.Values(d.terms.Store); written && term.Fits(values.Low) && term.Fits(values.High) {
		l.Args[1] = d.integer(values.Low)
		l.Args[2] = d.integer(values.High)
	}
}

// isDead reports whether the body has a comparison that fails whatever the variables are.
func (d *draft) isDead() bool {
	dead := slices.ContainsFunc(d.body, func(l core.Literal) bool {
		// A comparison of ground terms that holds has been left out.
		isFalse := l.Kind == core.Compare && l.Args[0].Kind == core.Ground && l.Args[1].Kind == core.Ground
		return isFalse || slices.ContainsFunc(l.Args, d.isUndefined)
	})
	return dead || d.outer != nil && d.outer.isDead()
}

// isUndefined reports whether e computes with a symbol, or divides by zero.
func (d *draft) isUndefined(e core.Expr) bool {
	if e.Kind != core.Operation {
		return false
	}
	isSymbol := func(operand core.Expr) bool {
		if operand.Kind == core.Ground {
			return d.terms.Kind(operand.Term) != term.Integer
		}
		return operand.Kind == core.Compound
	}
	divides := e.Op == term.Divide || e.Op == term.Remainder
	return e.Op != term.Negate && slices.ContainsFunc(e.Args, isSymbol) ||
		divides && e.Args[1].Term == term.SmallInt(0) ||
		slices.ContainsFunc(e.Args, d.isUndefined)
}

// saturate binds all that a body can bind.
func saturate(bound core.Bindings, body []core.Literal) {
	done := make([]bool, len(body))
	for progress := true; progress; {
		progress = false
		for i := range body {
			if l := &body[i]; !done[i] && (l.Generates() || bound.Ready(l)) {
				bound.BindLiteral(l)
				done[i] = true
				progress = true
			}
		}
	}
}

func (d *draft) propagateBounds() linear.Intervals {
	var facts []linear.Form
	value := func(e *core.Expr) linear.Form {
		return e.Linear(d.terms.Store, func(*core.Expr) linear.Form { return linear.Form{Spoilt: true} })
	}
	for scope := d; scope != nil; scope = scope.outer {
		for i := range scope.body {
			facts = append(facts, scope.body[i].Inequalities(value)...)
		}
	}
	limits := linear.Intervals{}
	limits.Narrow(facts)
	return limits
}
