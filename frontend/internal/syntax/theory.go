package syntax

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A TheoryAtom is "&Name { Elements } Operator Right".
type TheoryAtom struct {
	Sign     core.Sign
	Name     core.Expr
	Elements []Element
	// Operator is empty if there is no guard.
	Operator string
	Right    core.Expr
	Span     diag.Span
}

// A Theory is the content of a #theory.
type Theory struct {
	Terms map[string]TheoryOperators
	Atoms []*TheoryAtomType
}

// TheoryOperators are those of one type of terms, by their functors.
type TheoryOperators map[term.Functor]TheoryOperator

// A TheoryOperator binds the tighter, the higher its precedence.
type TheoryOperator struct {
	Precedence  int32
	GroupsRight bool
}

// A TheoryAtomType says how the atoms of one name and arity are read, and where they may stand.
type TheoryAtomType struct {
	Functor         term.Functor
	Elements, Right string // types of terms
	Guards          []string
	Place           string // head, body, any or directive
	Span            diag.Span
}

const (
	// Unparsed names the functor of a theory term whose operators are not grouped yet, as its #theory may come later.
	Unparsed = "\x00unparsed"
	// Operator names the functor that tells an operator among the arguments of that from an operand.
	Operator = "\x00operator"
)

// theoryOperator reads an operator, if one comes next. Those are not cut as other tokens are.
func (p *parser) theoryOperator() string {
	rest := p.src[p.tok.start:]
	operator := rest[:len(rest)-len(strings.TrimLeft(rest, `/!<=>+-*\?&@|:;~^.`))]
	if p.at("not") {
		operator = "not"
	}
	if slices.Contains([]string{"", ".", ":", ";", ":-"}, operator) {
		return ""
	}
	p.tok.end = p.tok.start + len(operator)
	p.advance()
	return operator
}

func (p *parser) theoryAtom(sign core.Sign, start int) *TheoryAtom {
	p.expect("&")
	p.mayBeQuery = false
	nameSpan := p.span()
	name := p.name("the name of a theory atom")
	var args []core.Expr
	if p.skip("(") {
		if !p.at(")") {
			args = p.terms()
		}
		p.expect(")")
	}
	a := &TheoryAtom{Sign: sign, Name: p.symbols.Call(name, args, nameSpan)}
	if p.at("{") {
		p.braces(func() { a.Elements = append(a.Elements, p.theoryElement()) })
		a.Operator = p.theoryOperator()
	}
	if a.Operator != "" {
		a.Right = p.theoryTerm(0)
	}
	a.Span = p.since(start)
	return a
}

func (p *parser) theoryElement() (element Element) {
	for more := !p.at(":"); more; more = p.skip(",") {
		element.Tuple = append(element.Tuple, p.theoryTerm(0))
	}
	element.Condition = p.condition()
	return element
}

// maxTheoryNesting bounds the recursion of the reader of theory terms.
const maxTheoryNesting = 1000

func (p *parser) theoryTerm(depth int) core.Expr {
	if depth > maxTheoryNesting {
		p.fail(diag.Errorf(p.span(), "this theory term is nested more than %d deep", maxTheoryNesting))
	}
	start := p.tok.start
	var items []core.Expr
	for afterOperand := false; ; {
		span := p.span()
		operator := p.theoryOperator()
		switch {
		case operator != "":
			items = append(items, p.unfolded(Operator, []core.Expr{core.Const(p.symbols.Symbol(operator))}, span))
		case !afterOperand:
			items = append(items, p.theoryOperand(depth))
		default:
			return p.unfolded(Unparsed, items, p.since(start))
		}
		afterOperand = operator == ""
	}
}

// unfolded returns a compound that stays a tree even if it is ground, so that its operators keep their places.
func (p *parser) unfolded(name string, args []core.Expr, span diag.Span) core.Expr {
	return core.Expr{Kind: core.Compound, Functor: p.symbols.lookup(name, len(args)).functor, Args: args, Span: span}
}

func (p *parser) theoryOperand(depth int) core.Expr {
	start := p.tok.start
	var name, closer string
	switch {
	case p.tok.kind == identifier:
		name = p.name("")
		if !p.at("(") {
			return p.symbols.Call(name, nil, p.since(start))
		}
		closer = ")"
	case p.at("("):
		closer = ")"
	case p.at("{"):
		name = core.TheorySet
		closer = "}"
	case p.at("["):
		name = core.TheoryList
		closer = "]"
	default:
		// What opens a larger term has been taken, above or as an operator.
		p.operand()
		return p.operands[len(p.operands)-1]
	}
	p.advance()
	var args []core.Expr
	comma := true
	for comma && !p.at(closer) {
		args = append(args, p.theoryTerm(depth+1))
		comma = p.skip(",")
	}
	p.expect(closer)
	if name == "" && len(args) == 1 && !comma {
		return args[0]
	}
	return p.unfolded(name, args, p.since(start))
}

func (p *parser) theory(start int) {
	p.name("the name of a theory")
	theory := &Theory{Terms: map[string]TheoryOperators{}}
	p.braces(func() {
		if p.at("&") {
			theory.Atoms = append(theory.Atoms, p.theoryAtomType())
			return
		}
		operators := TheoryOperators{}
		theory.Terms[p.name("a type of terms, or &")] = operators
		p.braces(func() { p.defineOperator(operators) })
	})
	p.fullStop()
	p.add(Statement{Kind: TheoryDefinition, Theory: theory}, start)
}

func (p *parser) requireOperator() string {
	operator := p.theoryOperator()
	if operator == "" {
		p.unexpected("an operator")
	}
	return operator
}

func (p *parser) natural() int32 {
	if p.tok.kind != number {
		p.unexpected("a number")
	}
	n, _ := p.symbols.Int(p.integer(false).Term)
	p.advance()
	return n
}

func (p *parser) oneOf(words ...string) string {
	if !slices.Contains(words, p.tok.text) {
		p.unexpected(strings.Join(words, " or "))
	}
	return p.name("")
}

func (p *parser) defineOperator(operators TheoryOperators) {
	name := p.symbols.Name(p.requireOperator())
	p.expect(":")
	operator := TheoryOperator{Precedence: p.natural()}
	p.expect(",")
	arity := 1
	if p.oneOf("unary", "binary") == "binary" {
		arity = 2
		p.expect(",")
		operator.GroupsRight = p.oneOf("left", "right") == "right"
	}
	operators[p.symbols.Functor(name, arity)] = operator
}

func (p *parser) theoryAtomType() *TheoryAtomType {
	start := p.tok.start
	p.expect("&")
	name := p.symbols.Name(p.name("the name of a theory atom"))
	p.expect("/")
	t := &TheoryAtomType{Functor: p.symbols.Functor(name, int(p.natural()))}
	p.expect(":")
	t.Elements = p.name("a type of terms")
	p.expect(",")
	if p.skip("{") {
		for more := !p.at("}"); more; more = p.skip(",") {
			t.Guards = append(t.Guards, p.requireOperator())
		}
		p.expect("}")
		p.expect(",")
		t.Right = p.name("a type of terms")
		p.expect(",")
	}
	t.Place = p.oneOf("head", "body", "any", "directive")
	t.Span = p.since(start)
	return t
}
