package syntax

import (
	"cmp"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

var comparisons = map[string]term.Comparison{
	"=": term.Equal, "==": term.Equal, "!=": term.NotEqual, "<>": term.NotEqual,
	"<": term.Less, "<=": term.LessEqual, ">": term.Greater, ">=": term.GreaterEqual,
}

var functions = map[string]core.Function{
	"{": core.Count, "#count": core.Count, "#sum": core.Sum, "#sum+": core.SumPlus, "#min": core.Min, "#max": core.Max,
	"#list": core.List,
}

// A place says where an aggregate may stand.
type place uint8

const (
	nowhere place = iota
	inHead
	inBody
)

func (p *parser) statement() {
	start := p.tok.start
	if read, ok := directives[p.tok.text]; ok {
		p.advance()
		read(p, start)
		return
	}
	var s Statement
	switch {
	case p.skip("?"):
		p.expect("-")
		s.Kind = Query
		s.Body = p.body()
	case p.skip(":-"):
		s.Body = p.optionalBody()
	default:
		p.mayBeQuery = true
		p.head(&s)
		if p.at("?") && len(s.Head) == 1 && s.Head[0].Condition == nil {
			p.advance()
			p.add(Statement{Kind: Query, Body: Body{Literals: []Literal{*s.Head[0].Literal}}}, start)
			p.skip(".")
			return
		}
		if p.skip(":-") {
			s.Body = p.optionalBody()
		}
	}
	p.fullStop()
	p.add(s, start)
}

func (p *parser) head(s *Statement) {
	if p.at("&") {
		s.TheoryHead = p.theoryAtom(core.Positive, p.tok.start)
		return
	}
	literal, aggregate := p.literalOrAggregate(inHead)
	if aggregate != nil {
		s.Choice = aggregate
		return
	}
	s.Head = []Element{{Literal: &literal, Condition: p.condition()}}
	for p.skip(";") || p.skip("|") || p.skip(",") {
		s.Head = append(s.Head, p.conditionalLiteral())
	}
}

func (p *parser) optionalBody() Body {
	if p.at(".") {
		return Body{}
	}
	return p.body()
}

func (p *parser) body() Body {
	var body Body
	for more := true; more; more = p.skip(",") || p.skip(";") {
		start := p.tok.start
		if sign, found := p.skipToTheoryAtom(); found {
			body.TheoryAtoms = append(body.TheoryAtoms, p.theoryAtom(sign, start))
			continue
		}
		literal, aggregate := p.literalOrAggregate(inBody)
		switch {
		case aggregate != nil:
			body.Aggregates = append(body.Aggregates, *aggregate)
		case p.at(":"):
			element := Element{Literal: &literal, Condition: p.condition()}
			conditional := Aggregate{Function: core.All, Elements: []Element{element}, Span: p.since(start)}
			body.Aggregates = append(body.Aggregates, conditional)
		default:
			body.Literals = append(body.Literals, literal)
		}
	}
	return body
}

func (p *parser) conditionalLiteral() Element {
	literal, _ := p.literalOrAggregate(nowhere)
	return Element{Literal: &literal, Condition: p.condition()}
}

// condition reads ": literal, ..." if it is there. It is nil only if there is no colon.
func (p *parser) condition() []Literal {
	if !p.skip(":") {
		return nil
	}
	literals := []Literal{}
	for more := !p.at(";") && !p.at("}") && !p.at(".") && !p.at(":-"); more; more = p.skip(",") {
		literal, _ := p.literalOrAggregate(nowhere)
		literals = append(literals, literal)
	}
	return literals
}

func (p *parser) atAggregate(where place) bool {
	_, found := functions[p.tok.text]
	return found && where != nowhere && (where == inBody || !p.at("#list"))
}

// literalOrAggregate reads either: they start alike, as a guard is a term.
func (p *parser) literalOrAggregate(where place) (Literal, *Aggregate) {
	start := p.tok.start
	sign := p.sign()
	if where == inHead && sign != core.Positive {
		where = nowhere
	}
	if p.at("#true") || p.at("#false") {
		literal := Truth(p.at("#true") != (sign == core.Not), p.file.Span(start, p.tok.end))
		p.advance()
		return literal, nil
	}
	if p.atAggregate(where) {
		return Literal{}, p.aggregate(where, sign, nil, start)
	}
	literal := Literal{Sign: sign, Terms: []core.Expr{p.term()}}
	for {
		comparison, compares := comparisons[p.tok.text]
		if compares {
			p.advance()
		} else {
			comparison = term.LessEqual
		}
		if len(literal.Terms) == 1 && p.atAggregate(where) {
			left := core.Guard{Comparison: comparison.Flip(), Bound: literal.Terms[0]}
			return Literal{}, p.aggregate(where, sign, []core.Guard{left}, start)
		}
		if !compares {
			break
		}
		literal.Kind = Chain
		literal.Comparisons = append(literal.Comparisons, comparison)
		literal.Terms = append(literal.Terms, p.term())
	}
	literal.Span = p.since(start)
	if literal.Kind == Atom {
		p.requireAtom(&literal.Terms[0])
	}
	return literal, nil
}

func (p *parser) requireAtom(e *core.Expr) {
	if p.isAtom(e) {
		return
	}
	if p.tok.kind == invalid || p.at("$") || p.at("is") {
		p.unexpected("a comparison")
	}
	problem := diag.Errorf(e.Span, "syntax error: expected an atom or a comparison")
	if e.Kind == core.Variable {
		problem.Hintf("a predicate's name starts with a small letter")
	}
	problem.Hint = cmp.Or(p.habitAt(p.tok.start, p.file.Offset(e.Span.Start)), problem.Hint)
	p.fail(problem)
}

func (p *parser) aggregate(where place, sign core.Sign, guards []core.Guard, start int) *Aggregate {
	p.mayBeQuery = false
	a := &Aggregate{Function: functions[p.tok.text], Set: p.at("{"), Sign: sign, Guards: guards}
	if !a.Set {
		p.advance()
	}
	p.braces(func() { a.Elements = append(a.Elements, p.element(a.Set, where)) })
	if comparison, compares := comparisons[p.tok.text]; compares {
		p.advance()
		a.Guards = append(a.Guards, core.Guard{Comparison: comparison, Bound: p.term()})
	} else if p.atTerm() {
		a.Guards = append(a.Guards, core.Guard{Comparison: term.LessEqual, Bound: p.term()})
	}
	a.Span = p.since(start)
	return a
}

// braces reads "{ item; ...; item }".
func (p *parser) braces(item func()) {
	p.expect("{")
	for more := !p.at("}"); more; more = p.skip(";") {
		item()
	}
	p.expect("}")
}

func (p *parser) element(set bool, where place) Element {
	if set {
		return p.conditionalLiteral()
	}
	var tuple []core.Expr
	if !p.at(":") {
		tuple = p.terms()
	}
	if where == inBody {
		return Element{Tuple: tuple, Condition: p.condition()}
	}
	p.expect(":")
	element := p.conditionalLiteral()
	element.Tuple = tuple
	return element
}

func (p *parser) terms() []core.Expr {
	terms := []core.Expr{p.term()}
	for p.skip(",") {
		terms = append(terms, p.term())
	}
	return terms
}

func (p *parser) atTerm() bool {
	switch p.tok.text {
	case "(", "[", "-", "~", "|", "@", "#inf", "#sup", "#infimum", "#supremum":
		return true
	}
	return p.tok.kind >= identifier && p.tok.kind <= quoted
}

func (p *parser) sign() (sign core.Sign) {
	for sign != core.NotNot && p.skip("not") {
		sign++
	}
	return sign
}

// skipToTheoryAtom reads the sign of a theory atom, if one comes next.
func (p *parser) skipToTheoryAtom() (core.Sign, bool) {
	before := p.scanner
	sign := p.sign()
	if !p.at("&") {
		p.scanner = before
	}
	return sign, p.at("&")
}
