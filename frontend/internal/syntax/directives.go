package syntax

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// directives holds the reader of each statement that starts with a keyword.
// It is called after the keyword.
var directives = map[string]func(p *parser, start int){
	":~":         (*parser).weakConstraint,
	"#minimize":  (*parser).minimize,
	"#minimise":  (*parser).minimize,
	"#maximize":  (*parser).minimize,
	"#maximise":  (*parser).minimize,
	"#show":      (*parser).show,
	"#const":     (*parser).constant,
	"#external":  (*parser).external,
	"#heuristic": (*parser).heuristic,
	"#edge":      (*parser).edge,
	"#project":   (*parser).project,
	"#defined":   (*parser).defined,
	"#include":   (*parser).include,
	"#program":   (*parser).program,
	"#script":    (*parser).script,
	"#import":    (*parser).importData,
	"#theory":    (*parser).theory,
}

// tail reads ": body." or ".".
func (p *parser) tail() (body Body) {
	if p.skip(":") {
		body = p.optionalBody()
	}
	p.fullStop()
	return body
}

// weighted reads "weight@priority, terms...".
func (p *parser) weighted() []core.Expr {
	terms := []core.Expr{p.term(), core.Const(term.SmallInt(0))}
	if p.skip("@") {
		terms[1] = p.term()
	}
	if p.skip(",") {
		terms = append(terms, p.terms()...)
	}
	return terms
}

func (p *parser) weakConstraint(start int) {
	s := Statement{Kind: Weak, Body: p.optionalBody()}
	p.expect(".")
	p.expect("[")
	s.Terms = p.weighted()
	p.expect("]")
	p.add(s, start)
}

func (p *parser) minimize(start int) {
	maximize := strings.HasPrefix(p.src[start:], "#max")
	p.braces(func() {
		p.scope = Scope{}
		first := p.tok.start
		s := Statement{Kind: Weak, Terms: p.weighted()}
		if weight := s.Terms[0]; maximize {
			s.Terms[0] = core.Expr{Kind: core.Operation, Op: term.Negate, Args: []core.Expr{weight}, Span: weight.Span}
		}
		s.Body.Literals = p.condition()
		p.add(s, first)
	})
	p.fullStop()
}

// signature reads "name/arity." if that comes next. It goes by the tokens, as
// "(a/4)" and "a/(4)" are quotients.
func (p *parser) signature() (term.Functor, bool) {
	before := p.scanner
	negative := p.skip("-")
	name := p.tok
	p.advance()
	slash := p.skip("/")
	digits := p.tok
	p.advance()
	arity, problem := ParseInteger(digits.text, false, p.span())
	continues := p.tok.kind == punctuation && !p.at(".") && !p.startsLine()
	if name.kind != identifier || !slash || digits.kind != number || problem != nil || continues || p.at(":") {
		p.scanner = before
		return 0, false
	}
	p.fullStop()
	f := p.symbols.Functor(p.symbols.Name(name.text), int(arity))
	if negative {
		f = f.Negate()
	}
	return f, true
}

// signatureOrTerm reads a directive that takes either, and gives it the kind that fits.
func (p *parser) signatureOrTerm(ofSignature, ofTerm StatementKind) Statement {
	if f, ok := p.signature(); ok {
		return Statement{Kind: ofSignature, Signature: f}
	}
	e := p.term()
	if ofTerm == Project {
		p.requireAtom(&e)
	}
	return Statement{Kind: ofTerm, Terms: []core.Expr{e}, Body: p.tail()}
}

func (p *parser) show(start int) {
	if p.skip(".") {
		p.add(Statement{Kind: ShowSignature}, start)
	} else {
		p.add(p.signatureOrTerm(ShowSignature, ShowTerm), start)
	}
}

func (p *parser) project(start int) {
	p.add(p.signatureOrTerm(ProjectSignature, Project), start)
}

func (p *parser) defined(start int) {
	f, ok := p.signature()
	if !ok {
		p.fail(diag.Errorf(p.span(), "syntax error: expected name/arity"))
	}
	p.add(Statement{Kind: Defined, Signature: f}, start)
}

// definition reads "name = term".
func (p *parser) definition() []core.Expr {
	if p.tok.kind != identifier {
		p.unexpected("the name of a constant")
	}
	name := p.symbols.Call(p.tok.text, nil, p.span())
	p.advance()
	p.expect("=")
	value := p.term()
	if slices.ContainsFunc([]core.ExprKind{core.Variable, core.Pool, core.Interval}, value.Contains) {
		p.fail(diag.Errorf(value.Span, "a constant's value cannot hold variables, pools or intervals"))
	}
	return []core.Expr{name, value}
}

func (p *parser) constant(start int) {
	s := Statement{Kind: Const, Terms: p.definition()}
	p.fullStop()
	if p.skip("[") {
		if p.skip("override") {
			s.Priority = Override
		} else {
			p.expect("default")
		}
		p.expect("]")
	}
	p.add(s, start)
}

func (p *parser) atom() core.Expr {
	e := p.term()
	p.requireAtom(&e)
	return e
}

func (p *parser) external(start int) {
	s := Statement{Kind: External, Terms: []core.Expr{p.atom(), core.Const(p.symbols.Symbol("false"))}, Body: p.tail()}
	if p.skip("[") {
		s.Terms[1] = p.term()
		p.expect("]")
	}
	p.add(s, start)
}

func (p *parser) heuristic(start int) {
	s := Statement{Kind: Heuristic, Terms: []core.Expr{p.atom()}, Body: p.tail()}
	p.expect("[")
	s.Terms = append(s.Terms, p.weighted()...)
	if len(s.Terms) != 4 {
		p.unexpected("one modifier after the weight")
	}
	p.expect("]")
	p.add(s, start)
}

func (p *parser) edge(start int) {
	var ends [][]core.Expr
	p.expect("(")
	for more := true; more; more = p.skip(";") {
		from := p.term()
		p.expect(",")
		ends = append(ends, []core.Expr{from, p.term()})
	}
	p.expect(")")
	body := p.tail()
	for _, pair := range ends {
		p.add(Statement{Kind: Edge, Terms: pair, Body: body}, start)
	}
}

func (p *parser) include(start int) {
	s := Statement{Kind: Include}
	switch {
	case p.tok.kind == quoted:
		s.Path = unquote(p.tok.text)
		p.advance()
	case p.skip("<"):
		s.Kind = IncludeLibrary
		for p.tok.kind == identifier || p.at("-") {
			s.Path += p.tok.text
			p.advance()
		}
		p.expect(">")
	default:
		p.unexpected(`"file" or <library>`)
	}
	p.fullStop()
	p.add(s, start)
	p.endUnit()
}
