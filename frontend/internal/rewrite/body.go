package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func (d *draft) addBody(body *syntax.Body) {
	d.addLiterals(body.Literals)
	for i := range body.Aggregates {
		a := &body.Aggregates[i]
		if a.Function == core.List {
			d.addList(*a)
			continue
		}
		d.addAggregate(a, d.reduceToAssignment(a, d.guards(a)))
	}
	d.addTheoryAtoms(body.TheoryAtoms)
}

// addList assigns a #list to a new variable, and compares that.
// It always has exactly one value, so that means the same under not.
func (d *draft) addList(a syntax.Aggregate) {
	value := d.fresh(a.Span)
	guards := d.guards(&a)
	if a.Sign == core.Not && len(guards) == 0 {
		d.addLiteral(syntax.Truth(false, a.Span))
	} else if a.Sign == core.Not {
		broken := guards[d.pick(len(guards))]
		guards = []core.Guard{{Comparison: broken.Comparison.Negate(), Bound: broken.Bound}}
	}
	for _, guard := range guards {
		d.compare(value, guard.Comparison, guard.Bound, a.Span)
	}
	a.Sign = core.Positive
	d.addAggregate(&a, []core.Guard{{Comparison: term.Equal, Bound: value}})
}

// refuseRecursiveLists refuses a #list that gathers what depends on it: a list has no value until all is known.
func (r *rewriter) refuseRecursiveLists() {
	for _, rule := range r.program.Rules {
		rule.EachAtom(func(atom, outer *core.Literal) {
			isList := outer.Kind == core.Aggregates && outer.Aggregate.Function == core.List
			if !isList || len(rule.Head) == 0 {
				return
			}
			// Prolog's findall runs on demand, where each call is complete before its list is made.
			if head := rule.Head[0].Pred; atom.Pred.Component == head.Component && !head.Search.IsProlog() {
				const problem = "recursion through #list is not supported: %s depends on this list"
				r.job.Log.Add(diag.Errorf(outer.Span, problem, atom.Pred.Name).
					Hintf("gather first, and recurse over the list afterwards"))
			}
		})
	}
}

// reduceToAssignment turns "L = #sum { ... } < R" into "L = #sum { ... }, L < R".
// Then the aggregate can give L its value before R has one.
func (d *draft) reduceToAssignment(a *syntax.Aggregate, guards []core.Guard) []core.Guard {
	assigns := func(g core.Guard) bool { return g.Comparison == term.Equal && g.Bound.Kind == core.Variable }
	equal := slices.IndexFunc(guards, assigns)
	if a.Sign != core.Positive || len(guards) != 2 || equal < 0 {
		return guards
	}
	other := guards[1-equal]
	d.compare(guards[equal].Bound, other.Comparison, other.Bound, a.Span)
	return guards[equal : equal+1]
}

func (d *draft) addLiterals(literals []syntax.Literal) {
	for _, l := range literals {
		d.addLiteral(l)
	}
}

func (d *draft) addLiteral(l syntax.Literal) {
	switch l.Kind {
	case syntax.Atom:
		d.addAtom(d.atom(l.Terms[0]), l.Sign, l.Span)
	case syntax.Chain:
		d.addComparison(l)
	case syntax.TypeTest:
		if l.Sign == core.Not {
			l.Class = ^l.Class
		}
		args := d.patterns(l.Terms)
		d.body = append(d.body, core.Literal{Kind: core.Is, Class: l.Class, Atom: core.Atom{Args: args}, Span: l.Span})
	}
}

// addAtom adds an atom. Under not, each _ in it means "for no value".
func (d *draft) addAtom(atom core.Atom, sign core.Sign, span diag.Span) {
	d.noteRead(atom.Pred, span)
	l := core.Literal{Sign: sign, Atom: atom, Span: span}
	isAnonymous := func(v core.Var) bool { return d.names[v] == syntax.Anonymous }
	anonymous := false
	l.EachVar(func(e *core.Expr) { anonymous = anonymous || isAnonymous(e.Var) })
	if anonymous && sign != core.Positive {
		l.Atom, _ = d.projector.Project(&l, isAnonymous)
	}
	d.body = append(d.body, l)
}

// addComparison adds a comparison, or a chain of them.
func (d *draft) addComparison(l syntax.Literal) {
	if len(l.Comparisons) == 1 && l.Comparisons[0] == term.Equal && l.Sign != core.Not {
		for i, side := range l.Terms {
			if other := l.Terms[1-i]; side.Kind == core.Variable && other.Kind == core.Interval {
				other.Span = l.Span
				d.addRange(side, other)
				return
			}
		}
	}
	terms := make([]core.Expr, len(l.Terms))
	for i, e := range l.Terms {
		terms[i] = d.single(e)
	}
	d.addChain(l, terms)
}

// addChain adds the links of a chain, whose terms hold no pools or intervals. A
// negated chain holds if any one link fails, even if the terms of another have no value.
func (d *draft) addChain(l syntax.Literal, terms []core.Expr) {
	if l.Sign == core.Not {
		i := d.pick(len(l.Comparisons))
		d.compare(d.value(terms[i]), l.Comparisons[i].Negate(), d.value(terms[i+1]), l.Span)
		return
	}
	left := d.value(terms[0])
	for i, comparison := range l.Comparisons {
		right := d.value(terms[i+1])
		d.compare(left, comparison, right, l.Span)
		left = right
	}
}

// negated returns l with one more not in front.
func negated(l syntax.Literal) syntax.Literal {
	l.Sign = l.Sign.Negate()
	return l
}
