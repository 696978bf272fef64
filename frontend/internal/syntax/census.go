package syntax

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Census says what some units define and ask for. Prolog is translated only as far as it is needed, and for that
// must know this of the other files.
type Census struct {
	// Mentioned holds all predicates of the units, and Defined those with a rule, a fact or a declaration.
	Mentioned, Defined map[term.Functor]bool
	// Listed holds where #show names a predicate, or a query with variables asks for it.
	Listed map[term.Functor]diag.Span
	// Constants holds the names that #const and --const define.
	Constants map[string]bool
	// SaysWhatToShow says that there is a query or a #show that hides the other predicates.
	SaysWhatToShow bool

	terms *term.Store
}

// TakeCensus returns that of the user's units.
func TakeCensus(units []*Unit, terms *term.Store) Census {
	c := Census{
		Mentioned: map[term.Functor]bool{}, Defined: map[term.Functor]bool{},
		Listed: map[term.Functor]diag.Span{}, Constants: map[string]bool{}, terms: terms,
	}
	for _, unit := range units {
		if unit.Library != NoLibrary {
			continue
		}
		for _, batch := range unit.Facts {
			c.define(batch.Functor)
		}
		for i := range unit.Statements {
			c.statement(&unit.Statements[i])
		}
	}
	return c
}

func (c *Census) mention(f term.Functor) { c.Mentioned[f] = true }

func (c *Census) define(f term.Functor) {
	c.Mentioned[f] = true
	c.Defined[f] = true
}

func (c *Census) statement(s *Statement) {
	switch s.Kind {
	case Const:
		f, _, _ := s.Terms[0].Split(c.terms)
		c.Constants[c.terms.Text(c.terms.NameOf(f))] = true
	case Query:
		c.SaysWhatToShow = true
		if len(s.Vars) > 0 {
			c.literals(s.Body.Literals, func(f term.Functor) { c.Listed[f] = s.Span })
		}
	case ShowSignature:
		c.Listed[s.Signature] = s.Span
		c.SaysWhatToShow = true
		c.mention(s.Signature)
	case ProjectSignature:
		c.mention(s.Signature)
	case Defined, Import:
		c.define(s.Signature)
	case External:
		c.atom(s.Terms[0], false, c.define)
	case Heuristic, Project:
		c.atom(s.Terms[0], false, c.mention)
	}
	c.elements(s.Head, c.define)
	if s.Choice != nil {
		c.elements(s.Choice.Elements, c.define)
	}
	c.literals(s.Body.Literals, c.mention)
	for _, a := range s.Body.Aggregates {
		c.elements(a.Elements, c.mention)
	}
	for _, a := range append([]*TheoryAtom{s.TheoryHead}, s.Body.TheoryAtoms...) {
		if a != nil {
			c.elements(a.Elements, c.mention)
		}
	}
}

// elements gives the atoms before the colon to visit.
func (c *Census) elements(elements []Element, visit func(term.Functor)) {
	for _, e := range elements {
		switch {
		case e.Literal == nil:
		case e.Literal.Sign == core.Positive:
			c.literals([]Literal{*e.Literal}, visit)
		default:
			c.literals([]Literal{*e.Literal}, c.mention)
		}
		c.literals(e.Condition, c.mention)
	}
}

func (c *Census) literals(literals []Literal, visit func(term.Functor)) {
	for _, l := range literals {
		if l.Kind == Atom {
			c.atom(l.Terms[0], false, visit)
		}
	}
}

func (c *Census) atom(e core.Expr, negative bool, visit func(term.Functor)) {
	switch e.Kind {
	case core.Pool:
		for _, alternative := range e.Args {
			c.atom(alternative, negative, visit)
		}
	case core.Operation:
		c.atom(e.Args[0], !negative, visit)
	default:
		f, _, _ := e.Split(c.terms)
		if negative {
			f = f.Negate()
		}
		visit(f)
	}
}
