// Package prolog reads pure Prolog and s(CASP) into the statements of package syntax.
package prolog

import (
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

type translator struct {
	symbols *syntax.Symbols
	unit    *syntax.Unit
	// defined holds the names of the file's own predicates, which win over built-ins.
	defined map[signature]bool
	// scope and mentions belong to the clause being translated.
	scope    syntax.Scope
	mentions map[string]int
	// firstInBody holds where each variable first stands in the body.
	firstInBody map[string]diag.Pos
	// hasFormulas says that a variable may stand for a term such as 1+2.
	hasFormulas bool
	// makesStrings says that the program has a string, or calls a built-in that gives one.
	makesStrings bool
	// made counts the variables and predicates that translating has made.
	made int
}

func (t *translator) number() int {
	t.made++
	return t.made
}

// hiddenName returns the name of a new helper, which messages call by a label.
func (t *translator) hiddenName(label string) string { return syntax.HiddenName(label, t.number()) }

type signature struct {
	name  string
	arity int
}

func (t *translator) try(work func()) bool {
	err := diag.Guard(work)
	if problem, ok := err.(*diag.Diagnostic); ok { //nolint:errorlint // this package never wraps
		t.unit.Errors = append(t.unit.Errors, problem)
		return false
	}
	diag.Check(err)
	return true
}

// clause translates a plain clause.
func (t *translator) clause(c *node) {
	t.scope = syntax.Scope{}
	t.mentions = c.mentions()

	t.firstInBody = nil
	if c.is(":-", 2) || c.is("?-", 1) {
		t.firstInBody = firstPlaces(c.args[len(c.args)-1])
	}
	switch {
	case c.is("?-", 1):
		t.query(c)
	case c.is(":-", 1) || c.is("#", 1):
		t.directive(c.args[0], c.span)
	case c.is(":-", 2) && c.args[1].is(gatherName, 4):
		t.add(syntax.Statement{Head: t.head(c.args[0]), Body: t.aggregate(c.args[1]), Span: c.span})
	case c.is(":-", 2) && c.args[0].is("false", 0):
		t.rules(nil, c.args[1], c.span)
	case c.is(":-", 2):
		t.rules(t.head(c.args[0]), c.args[1], c.span)
	default:
		t.rules(t.head(c), &node{name: "true"}, c.span)
	}
}

func (t *translator) head(n *node) []syntax.Element {
	if n.is(",", 2) || n.is(";", 2) || n.is("->", 2) ||
		n.is(`\+`, 1) || n.is("not", 1) || n.is("|", 2) || n.is("{}", 1) {
		refuse(n, "a clause cannot define the control construct "+n.name, asp)
	}
	atom := t.atom(n)
	return []syntax.Element{{Literal: &atom}}
}

// rules adds one rule for each alternative of a body.
func (t *translator) rules(head []syntax.Element, body *node, span diag.Span) {
	for _, literals := range t.alternatives(body) {
		t.add(syntax.Statement{Head: head, Body: syntax.Body{Literals: literals}, Span: span})
	}
}

func (t *translator) add(s syntax.Statement) {
	for _, name := range t.scope.Names {
		written, _, isFresh := strings.Cut(name, freshMark)
		if isFresh && written == syntax.Anonymous {
			written = "" // it may occur twice, which _ cannot
		}
		s.Vars = append(s.Vars, written)
	}
	s.Prolog = true
	t.unit.Statements = append(t.unit.Statements, s)
}

func (t *translator) query(c *node) {
	c.eachVariable(func(v *node) { t.scope.Variable(v.name, v.span) })
	alternatives := t.alternatives(c.args[0])
	body := []syntax.Literal{syntax.Truth(true, c.span)}
	if len(alternatives) == 1 {
		body = alternatives[0]
	} else {
		body = append(body, t.helper(c.args[0], alternatives, func(string, int) bool { return true }))
	}
	t.add(syntax.Statement{Kind: syntax.Query, Body: syntax.Body{Literals: body}, Span: c.span})
}

// ignored holds the directives that only steer a Prolog system's own evaluation or its explanations.
var ignored = map[string]bool{
	"table": true, "discontiguous": true, "multifile": true, "module": true,
	"set_prolog_flag": true, "style_check": true, "pred": true,
}

// directive handles ":- goal." As in s(CASP), one that is no known directive is a constraint.
func (t *translator) directive(n *node, span diag.Span) {
	switch {
	case n.kind == callNode && ignored[n.name]:
	case n.is("dynamic", 1):
		t.signatures(syntax.Defined, n.args[0])
	case n.is("show", 1):
		t.signatures(syntax.ShowSignature, n.args[0])

	case n.is("initialization", 1) || n.is("abducible", 1):
		refuse(n, "the directive "+n.name+" is not supported", "")
	default:
		t.rules(nil, n, span)
	}
}

func (t *translator) signatures(kind syntax.StatementKind, n *node) {
	switch {
	case n.is(",", 2) || n.kind == listNode || n.is("[]", 0):
		for _, arg := range n.args {
			t.signatures(kind, arg)
		}
	case n.is("/", 2) && n.args[1].kind == numberNode && n.args[1].value >= 0:
		named := n.args[0]
		negative := named.is("-", 1)
		if negative {
			named = named.args[0]
		}
		f := t.symbols.Functor(t.symbols.Name(named.name), int(n.args[1].value))
		if negative {
			f = f.Negate()
		}
		t.add(syntax.Statement{Kind: kind, Signature: f, Span: n.span})
	default:
		refuse(n, "expected name/arity", "")
	}
}

// data translates a term in which operators are plain constructors.
func (t *translator) data(n *node) core.Expr {
	args := make([]core.Expr, len(n.args))
	for i, arg := range n.args {
		args[i] = t.data(arg)
	}
	switch n.kind {
	case variableNode:
		return t.scope.Variable(n.name, n.span)
	case numberNode:
		return core.Expr{Term: t.symbols.MakeInt(n.value), Span: n.span}
	case otherNumberNode:
		refuse(n, "floats are not supported, and this integer is out of range: numbers are 32-bit integers", "")
	case textNode:
		return core.Expr{Term: t.symbols.Str(n.name), Span: n.span}
	case listNode:
		return t.symbols.Bracket(args[:len(args)-1], args[len(args)-1], n.span)
	}
	if n.is(",", 2) {
		return t.symbols.Call("", args, n.span)
	}
	if n.name == "" {
		refuse(n, "the empty atom is not supported", `use the string ""`)
	}
	return t.symbols.Call(n.name, args, n.span)
}

func (n *node) eachVariable(visit func(*node)) {
	if n.kind == variableNode {
		visit(n)
	}
	for _, arg := range n.args {
		arg.eachVariable(visit)
	}
}

func refuse(n *node, message, hint string) {
	diag.Abort(diag.Errorf(n.span, "%s", message).Hintf("%s", hint))
}

func firstPlaces(n *node) map[string]diag.Pos {
	places := map[string]diag.Pos{}
	n.eachVariable(func(v *node) {
		if _, known := places[v.name]; !known {
			places[v.name] = v.span.Start
		}
	})
	return places
}
