package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An emitter turns the versions that the roots need into statements.
type emitter struct {
	*program
	// waiting holds those that have a name and no statements yet.
	waiting []*version
	named   int
}

func (p *program) emit(roots []*version) {
	if len(p.unit.Errors) > 0 {
		return // the rules have gaps
	}
	// The strings that pass between functions are no reason to spell quoted atoms in another way.
	hadStrings := p.symbols.Usage.Strings
	e := &emitter{program: p}
	for _, v := range roots {
		switch {
		case v.source == nil:
			e.nameOf(v)
		case v.source.is("?-", 1):
			p.try(func() { e.query(v) })
		default:
			e.constraint(v)
		}
	}
	for ; len(e.waiting) > 0; e.waiting = e.waiting[1:] {
		p.poll()
		e.version(e.waiting[0])
	}
	p.symbols.Usage.Strings = hadStrings || p.makesStrings
}

// subject names what a version is for, in a message.
func (v *version) subject() string {
	if v.pred == nil {
		return v.label
	}
	return v.pred.String()
}

// nameOf returns the name of a version's predicate, and sees to it that it gets its statements.
func (e *emitter) nameOf(v *version) string {
	if v.name != "" {
		return v.name
	}
	e.named++
	switch {
	case v.pred == nil:
		v.name = syntax.HiddenName(v.label, e.named)
	case v.pred.inLibrary && v.label != "":
		v.name = syntax.BuiltInName(v.label, e.named)
	case v.pred.inLibrary:
		v.name = syntax.BuiltInName(v.pred.name, e.named)
	case v.hasOwnName:
		v.name = v.pred.name
	default:
		v.name = syntax.VariantName(v.pred.name, e.named)
	}
	e.waiting = append(e.waiting, v)
	return v.name
}

// declare tells the later stages how a version is searched, and how to spell its atoms.
func (e *emitter) declare(v *version, arity int, span diag.Span) {
	f := e.functor(signature{v.name, arity})
	declaration := syntax.Statement{Kind: syntax.Searched, Signature: f, Search: v.search, Span: span}
	if v.pred != nil && v.goal != nil && (!v.hasOwnName || v.label != "") {
		declaration.Terms = []core.Expr{e.standsFor(v, arity)}
	}
	if v.search != (core.Search{}) || declaration.Terms != nil {
		e.unit.Statements = append(e.unit.Statements, declaration)
	}
}

// standsFor returns the goal of a version, in which variable i is argument i of its atoms.
func (e *emitter) standsFor(v *version, arity int) (goal core.Expr) {
	s := e.newStatement(rule{bindings: newBindings()})
	s.allData(v.arguments(v.holes, func(h hole) *node { return h.variable }))
	for len(s.names) < arity {
		s.data(e.fresh(v.goal)) // the path
	}
	written := v.goal
	if v.search.Keep == core.KeepElements {
		written = v.goal.with("member", v.goal.args[1], v.goal.args[0])
	}
	// A closure may hold a float, which is fine as long as it is only computed with.
	return s.data(evaluable(written))
}

func (e *emitter) version(v *version) {
	pred := v.pred
	switch {
	case pred != nil && pred.allFacts && (v.hasOwnName || v == pred.numbered):
		e.facts(v)
		return
	case v.hasOwnName && len(pred.clauses) == 0:
		if len(pred.dynamicIn) > 0 || pred.isTabled {
			defined := syntax.Statement{Kind: syntax.Defined, Signature: e.functor(pred.signature)}
			defined.Span = pred.firstMention.span
			e.unit.Statements = append(e.unit.Statements, defined)
		}
		return
	case len(v.rules) == 0:
		v.rules = []rule{e.neverHolding(v)}
	}
	e.declare(v, len(v.rules[0].head), v.rules[0].span)
	for _, r := range v.rules {
		if problem := problemOf(func() { e.rule(v, r) }); problem != nil {
			e.unit.Errors = append(e.unit.Errors, e.outsideLibrary(problem, v))
		}
	}
}

// neverHolding returns a rule for a version whose clauses all fail, so that it does not pass for an undefined one.
func (e *emitter) neverHolding(v *version) rule {
	at := &node{}
	if v.goal != nil {
		at = v.goal
	}
	zero := at.integer(0)
	if v.hasOwnName {
		v.arity = v.pred.arity // no call need have told it
	}
	head := slices.Repeat([]*node{zero}, v.arity)
	return rule{head, []*literal{differs(zero, zero, at)}, newBindings(), at.span}
}

func (e *emitter) facts(v *version) {
	if v == v.pred.numbered {
		v.goal = e.own(v.pred).goal
		v.holes = e.own(v.pred).holes
		e.declare(v, v.pred.arity+1, v.origin.span)
	}
	e.unit.Statements = slices.Grow(e.unit.Statements, len(v.pred.clauses))
	for number, fact := range v.pred.clauses {
		r := rule{head: fact.args, bindings: bindings{steps: new(int)}, span: fact.span}
		if v == v.pred.numbered {
			r.head = append(slices.Clip(fact.args), fact.integer(number))
		}
		e.try(func() { e.rule(v, r) })
	}
}

func (e *emitter) rule(v *version, r rule) {
	s := e.newStatement(r)
	head := s.atom(v, r.head, r.span)
	statement := syntax.Statement{Head: []syntax.Element{{Literal: &head}}}
	s.addLiterals(r.body)
	if v.gathers != nil {
		statement.Body.Aggregates = []syntax.Aggregate{s.aggregate(v.gathers)}
	} else if e.symbols.KeepsPlaces {
		s.keepNames()
	}
	s.finish(statement)
}

// aggregate makes an aggregate of the body so far.
func (s *statement) aggregate(g *gathering) syntax.Aggregate {
	value := s.data(s.head[len(s.head)-1])
	element := syntax.Element{Tuple: s.allData(g.tuple), Condition: s.body}
	s.body = nil
	// With no solution there is no least or greatest, where clingo has #sup and #inf.
	if g.function == core.Min || g.function == core.Max {
		isInteger := syntax.Literal{Kind: syntax.TypeTest, Class: term.ClassOf(term.Integer), Span: s.span}
		isInteger.Terms = []core.Expr{value}
		s.body = []syntax.Literal{isInteger}
	}
	return syntax.Aggregate{
		Function: g.function,
		ByPath:   g.inOrder,
		Elements: []syntax.Element{element},
		Guards:   []core.Guard{{Comparison: term.Equal, Bound: value}},
		Span:     s.span,
	}
}

func (e *emitter) constraint(v *version) {
	for _, r := range v.rules {
		r.span = v.source.span
		e.try(func() {
			s := e.newStatement(r)
			s.addLiterals(r.body)
			s.finish(syntax.Statement{})
		})
	}
}
