package rewrite

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A theoryType is a type of atoms, with the operators of its terms.
type theoryType struct {
	*syntax.TheoryAtomType
	elements, right syntax.TheoryOperators
}

// defineTheories reads every #theory, wherever it stands.
func (r *rewriter) defineTheories() {
	r.theories = map[term.Functor]theoryType{}
	r.hasClingcon = r.includesClingcon()
	for s := range r.statementsOf(syntax.TheoryDefinition) {
		for _, t := range s.Theory.Atoms {
			defined := theoryType{t, s.Theory.Terms[t.Elements], s.Theory.Terms[t.Right]}
			if other, known := r.theories[t.Functor]; known {
				r.job.Log.Add(diag.Errorf(t.Span, "the theory atom &%s is defined twice", r.terms.Signature(t.Functor)).
					Note(other.Span, "this is the other definition"))
			}
			if defined.elements == nil || t.Right != "" && defined.right == nil {
				r.job.Log.Add(diag.Errorf(t.Span, "this names a type of terms that its #theory does not define"))
			}
			r.theories[t.Functor] = defined
		}
	}
}

// typeOf returns the type of an atom that stands in a "head" or a "body".
func (d *draft) typeOf(a *syntax.TheoryAtom, place string) theoryType {
	f, _, _ := a.Name.Split(d.terms.Store)
	t, known := d.theories[f]
	if !known {
		// clingo-dl and clingcon tell the two places apart by name.
		renamed := "__" + d.terms.Text(d.terms.NameOf(f)) + "_" + place[:1]
		t, known = d.theories[d.terms.Functor(d.terms.Name(renamed), d.terms.Arity(f))]
	}
	name := "&" + d.terms.Signature(f)
	body := &d.source.Body
	standsAlone := place == "head" && len(body.Literals)+len(body.Aggregates)+len(body.TheoryAtoms) == 0
	switch {
	case !known:
		diag.Abort(diag.Errorf(a.Span, "no #theory defines the theory atom %s", name).
			Hintf("for clingo-dl, add #include <clingo-dl>. and for clingcon, #include <clingcon>."))
	case t.Place == "directive" && !standsAlone:
		diag.Abort(diag.Errorf(a.Span, "%s is a directive, and must stand alone", name))
	case t.Place != "directive" && t.Place != "any" && t.Place != place:
		diag.Abort(diag.Errorf(a.Span, "%s cannot stand in a %s", name, place))
	case a.Operator != "" && !slices.Contains(t.Guards, a.Operator):
		diag.Abort(diag.Errorf(a.Span, "the #theory gives %s no guard %s", name, a.Operator))
	}
	return t
}

// theoryInstance finishes the rules that collect the instances of a theory atom,
// where the body so far holds, and their elements.
func (d *draft) theoryInstance(a *syntax.TheoryAtom, role core.Role) core.Atom {
	place := "body"
	if role == core.TheoryHead {
		place = "head"
	}
	t := d.typeOf(a, place)
	if t.Place == "directive" {
		role = core.TheoryDirective
	}
	_, args, _ := a.Name.Split(d.terms.Store)
	guard := d.tuple(nil)
	if a.Operator != "" {
		guard = d.asTerm(d.terms.Functor(d.terms.Name(a.Operator), 1), []core.Expr{d.theoryTerm(a.Right, t.right)})
	}
	globals := d.variablesOf(true, a.Elements...)
	instance := core.Atom{Args: append([]core.Expr{d.asTerm(t.Functor, d.patterns(args)), guard}, globals...)}
	instance.Pred = d.program.NewPredicate("the theory atom", len(instance.Args), role, a.Span)
	pin(instance.Pred, a.Span, "it depends on a theory atom")
	d.program.HasTheory = true
	if role == core.TheoryTest {
		d.finish(core.Declare, instance)
	} else {
		d.finish(core.Derive, instance)
	}

	elements := d.theoryElements(a, t.elements, instance.Pred, globals)
	if d.isClingconMultiset(a) {
		tellApart(elements, a.Span)
	}
	for _, e := range elements {
		key := directiveKey{role: core.TheoryElement, parent: instance.Pred}
		e.collect(key, append(slices.Clip(e.owner), e.tuple(e.terms)))
	}
	return instance
}

// addTheoryAtoms comes last in a body, as the rest must give them their instances.
func (d *draft) addTheoryAtoms(atoms []*syntax.TheoryAtom) {
	var literals []core.Literal
	for _, a := range atoms {
		instance := d.theoryInstance(a, core.TheoryTest)
		literals = append(literals, core.Literal{Sign: a.Sign, Atom: instance, Span: a.Span})
	}
	d.body = append(d.body, literals...)
}

// theoryTerm groups the operators of a term, and returns it as a pattern.
func (d *draft) theoryTerm(e core.Expr, operators syntax.TheoryOperators) core.Expr {
	if e.Kind != core.Compound {
		return d.pattern(e)
	}
	if d.terms.Text(d.terms.NameOf(e.Functor)) == syntax.Unparsed {
		g := grouping{draft: d, operators: operators, items: e.Args}
		return g.term(math.MinInt64)
	}
	args := make([]core.Expr, len(e.Args))
	for i := range args {
		args[i] = d.theoryTerm(e.Args[i], operators)
	}
	return d.asTerm(e.Functor, args)
}

// A grouping reads operands and operators by precedence climbing.
type grouping struct {
	*draft
	operators syntax.TheoryOperators
	items     []core.Expr
}

// next returns the operator that comes next, if one does.
func (g *grouping) next(arity int) (term.Functor, bool) {
	if len(g.items) == 0 || g.items[0].Kind != core.Compound {
		return 0, false
	}
	if g.terms.Text(g.terms.NameOf(g.items[0].Functor)) != syntax.Operator {
		return 0, false
	}
	symbol, _, _ := g.terms.Split(g.items[0].Args[0].Term)
	f := g.terms.Functor(g.terms.NameOf(symbol), arity)
	if _, defined := g.operators[f]; !defined {
		diag.Abort(diag.Errorf(g.items[0].Span, "the #theory defines no operator %s here", g.terms.Signature(f)))
	}
	return f, true
}

// term reads as far as operators have at least some precedence.
func (g *grouping) term(least int64) core.Expr {
	var left core.Expr
	f, isPrefix := g.next(1)
	first := g.items[0]
	g.items = g.items[1:]
	if isPrefix {
		left = g.asTerm(f, []core.Expr{g.operand(f)})
	} else {
		left = g.theoryTerm(first, g.operators)
	}
	for {
		f, found := g.next(2)
		if !found || int64(g.operators[f].Precedence) < least {
			return left
		}
		g.items = g.items[1:]
		left = g.asTerm(f, []core.Expr{left, g.operand(f)})
	}
}

// operand reads what stands to the right of an operator.
func (g *grouping) operand(f term.Functor) core.Expr {
	precedence := int64(g.operators[f].Precedence)
	if !g.operators[f].GroupsRight {
		precedence++
	}
	return g.term(precedence)
}
