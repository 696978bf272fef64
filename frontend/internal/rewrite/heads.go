package rewrite

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func isPlainAtom(l *syntax.Literal) bool { return l.Kind == syntax.Atom && l.Sign == core.Positive }

// head finishes the rules of a statement whose body has been added.
func (d *draft) head() {
	if d.source.TheoryHead != nil {
		d.theoryInstance(d.source.TheoryHead, core.TheoryHead)
		return
	}
	if d.source.Choice != nil {
		d.choice(d.source.Choice)
		return
	}
	var atoms []syntax.Element
	for _, element := range d.source.Head {
		if isPlainAtom(element.Literal) {
			atoms = append(atoms, element)
		} else {
			d.moveToBody(element)
		}
	}
	if slices.ContainsFunc(atoms, func(e syntax.Element) bool { return len(e.Condition) > 0 }) {
		d.conditionalHead(atoms)
		return
	}
	head := make([]core.Atom, len(atoms))
	for i, element := range atoms {
		head[i] = d.atom(element.Literal.Terms[0])
		if len(head) > depend.MostShiftedHeads {
			pin(head[i].Pred, d.source.Span, "it stands in a long disjunction")
		}
	}
	d.finish(core.Derive, head...)
}

// moveToBody handles a head literal that derives nothing: the rule applies only if it is false.
func (d *draft) moveToBody(element syntax.Element) {
	opposite := negated(*element.Literal)
	if opposite.Kind == syntax.Chain && strings.Contains(d.job.Files.Source(opposite.Span), "<-") {
		d.job.Log.Add(diag.Warnf(diag.Other, opposite.Span, `"<-" is read as "less than minus"`).
			Hintf(`a rule is written head :- body.`))
	}
	if len(element.Condition) == 0 {
		d.addLiteral(opposite)
		return
	}
	// It must be false wherever its condition holds. "not not" keeps the head from depending on that condition.
	element.Literal = &opposite
	all := syntax.Aggregate{Function: core.All, Sign: core.NotNot, Span: opposite.Span}
	all.Elements = []syntax.Element{element}
	d.addAggregate(&all, nil)
}

// choice turns a head aggregate into a choice of each atom, and a constraint for its bounds.
func (d *draft) choice(a *syntax.Aggregate) {
	guards := d.guards(a)
	for _, element := range a.Elements {
		if !isPlainAtom(element.Literal) {
			continue
		}
		d.expand(func(e *draft) {
			e.addLiterals(element.Condition)
			e.requireWeight(a, e.patterns(element.Tuple))
			atom := e.atom(element.Literal.Terms[0])
			if len(guards) > 0 {
				pin(atom.Pred, a.Span, "it stands in a choice with bounds")
			}
			for i := len(d.body); i < len(e.body); i++ {
				e.body[i].OfElement = true
			}
			e.finish(core.Choose, atom)
		})
	}
	if len(guards) > 0 {
		violated := *a
		violated.Sign = core.Not
		d.addAggregate(&violated, guards)
		d.finish(core.Derive)
	}
}

// requireWeight drops an element of a head aggregate whose tuple has no weight,
// as gringo does. An empty tuple matters only to bounds.
func (d *draft) requireWeight(a *syntax.Aggregate, tuple []core.Expr) {
	// gringo reads several elements with no bounds and no conditions as a plain choice.
	isPlainChoice := len(a.Guards) == 0 && len(a.Elements) > 1 &&
		!slices.ContainsFunc(a.Elements, func(e syntax.Element) bool { return len(e.Condition) > 0 })
	switch {
	case a.Function == core.Count || isPlainChoice:
	case len(tuple) == 0 && len(a.Guards) > 0:
		d.addLiteral(syntax.Truth(false, a.Span))
	case len(tuple) > 0 && (a.Function == core.Sum || a.Function == core.SumPlus):
		weight := core.Atom{Args: tuple[:1]}
		isInteger := core.Literal{Kind: core.Is, Class: term.ClassOf(term.Integer), Atom: weight, Span: a.Span}
		d.body = append(d.body, isInteger)
	}
}

// conditionalHead handles a disjunction whose length depends on conditions. Its
// instances and their options are collected, and written once all are known.
func (d *draft) conditionalHead(elements []syntax.Element) {
	span := d.source.Span
	globals := d.variablesOf(true, elements...)
	instances := d.program.NewPredicate("the disjunction", len(globals), core.Disjunction, span)
	d.finish(core.Derive, core.Atom{Pred: instances, Args: globals})
	instance := core.Literal{Atom: core.Atom{Pred: instances, Args: globals}, DomainOnly: true, Span: span}

	for i, element := range elements {
		key := d.tuple(append(d.variablesOf(false, syntax.Element{Literal: element.Literal}), number(i)))
		option := append(slices.Clip(globals), key)
		d.draft().expand(func(e *draft) {
			e.body = append(e.body, instance)
			e.addLiterals(element.Condition)
			// An option exists apart from its atoms: with none, as in "p(1/0) : c", it satisfies the head.
			e.addOption(instances, nil, option)
			e.expand(func(e *draft) {
				atom := e.atom(element.Literal.Terms[0])
				pin(atom.Pred, span, "it stands in a head with a condition")
				e.addOption(instances, atom.Pred, slices.Concat(option, atom.Args))
			})
		})
	}
}

func (d *draft) addOption(instances, target *core.Predicate, args []core.Expr) {
	options := d.directiveFor(directiveKey{role: core.Option, target: target, parent: instances}, len(args))
	d.finish(core.Derive, core.Atom{Pred: options, Args: args})
}
