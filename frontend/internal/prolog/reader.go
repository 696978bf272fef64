package prolog

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// maxNesting is how deep a Prolog term may be written, as this reader recurses.
const maxNesting = 250_000

const clausePriority, argumentPriority = 1200, 999

// reader reads terms by operator precedence.
type reader struct {
	scanner
	operators *operators
	depth     int
	nests     syntax.Nesting
}

func (r *reader) at(mark string) bool { return r.tok.kind == punctuation && r.tok.text == mark }

func (r *reader) skip(mark string) bool {
	found := r.at(mark)
	if found {
		r.advance()
	}
	return found
}

func (r *reader) expect(mark string) {
	if !r.skip(mark) {
		r.unexpected(`"` + mark + `"`)
	}
}

func (r *reader) unexpected(wanted string) {
	if r.tok.kind == endOfFile {
		end := r.file.Span(r.lastEnd, r.lastEnd)
		diag.Abort(diag.Errorf(end, "syntax error: the input ends where %s is missing", wanted))
	}
	hint := ""
	if slices.Contains([]string{"{", "..", ":~", "<=", "!", "show", "const", "count", "sum", "minimize"}, r.tok.text) {
		hint = asp
	}
	diag.Abort(diag.Errorf(r.span(), `syntax error: unexpected "%.40s", expected %s`, r.tok.text, wanted).
		Hintf("%s", hint))
}

// build returns a node that reaches from start to the last token read.
func (r *reader) build(kind nodeKind, name string, start int, args ...*node) *node {
	n := &node{kind: kind, name: name, args: args, span: r.file.Span(start, r.lastEnd)}
	for _, arg := range args {
		n.height = max(n.height, arg.height+1)
	}
	r.checkDepth(int(n.height))
	isNested := func(arg *node) bool { return arg.kind != numberNode && (arg.kind != callNode || arg.height > 0) }
	if kind == listNode && slices.ContainsFunc(args, isNested) {
		// Unless it is ground, a list becomes one cell inside another.
		if len(args) > syntax.MaxNesting {
			diag.Abort(syntax.TooDeep(n.span))
		}
		diag.Check(r.nests(int(n.height)+len(args), n.span))
	}
	return n
}

func (r *reader) checkDepth(depth int) {
	if depth > maxNesting {
		diag.Abort(diag.Errorf(r.span(), "this term is nested more than %d deep", maxNesting))
	}
	diag.Check(r.nests(depth, r.span()))
}

func (r *reader) term(limit int) *node {
	r.depth++
	r.checkDepth(r.depth)
	start := r.tok.start
	left, priority := r.primary(limit)
	for r.tok.kind == name || r.at(",") || r.at("|") {
		word := r.tok.text
		op, found := r.operators.infix[word]
		after, isPostfix := r.operators.postfix[word]
		if isPostfix && !found && after.priority <= limit && priority <= after.left {
			r.advance()
			left = r.build(callNode, word, start, left)
			priority = after.priority
			continue
		}
		if !found || op.priority > limit || priority > op.left {
			break
		}
		r.advance()
		left = r.build(callNode, word, start, left, r.term(op.right))
		priority = op.priority
	}
	r.depth--
	return left
}

func (r *reader) primary(limit int) (*node, int) {
	tok := r.tok
	switch {
	case tok.kind == number:
		return r.number(tok.start, false), 0
	case tok.kind == name || tok.kind == quotedName:
		return r.named(limit)
	case tok.kind == variable:
		r.advance()
		return r.build(variableNode, tok.text, tok.start), 0
	case tok.kind == text:
		r.advance()
		return r.build(textNode, tok.text, tok.start), 0
	case r.skip("("):
		inner := r.term(clausePriority)
		r.expect(")")
		return inner, 0
	case r.skip("["):
		return r.list(tok.start), 0
	case r.skip("{"):
		inner := r.term(clausePriority)
		r.expect("}")
		return r.build(callNode, "{}", tok.start, inner), 0
	}
	r.unexpected("a term")
	return nil, 0
}

func (r *reader) number(start int, negative bool) *node {
	value, problem := syntax.ParseInteger(r.tok.text, negative, r.span())
	if problem != nil {
		diag.Abort(problem)
	}
	r.advance()
	n := r.build(numberNode, "", start)
	n.value = value
	return n
}

// named reads an atom, a compound term or a prefix operator with its operand.
func (r *reader) named(limit int) (*node, int) {
	tok := r.tok
	r.advance()
	adjacent := r.tok.start == tok.end
	op, isPrefix := r.operators.prefix[tok.text]
	switch {
	case adjacent && r.skip("("):
		args := r.arguments()
		r.expect(")")
		compound := r.build(callNode, tok.text, tok.start, args...)
		compound.bracketed = true
		return compound, 0
	case tok.kind == quotedName:
	case adjacent && tok.text == "-" && r.tok.kind == number:
		return r.number(tok.start, true), 0
	case isPrefix && r.atOperand() && (op.priority <= limit || op.priority < argumentPriority):
		return r.build(callNode, tok.text, tok.start, r.term(min(op.right, limit))), min(op.priority, limit)
	}
	return r.build(callNode, tok.text, tok.start), 0
}

func (r *reader) atOperand() bool {
	switch r.tok.kind {
	case endOfFile, endOfClause:
		return false
	case punctuation:
		return r.at("(") || r.at("[") || r.at("{")
	case name:
		_, isInfix := r.operators.infix[r.tok.text]
		_, isPrefix := r.operators.prefix[r.tok.text]
		return !isInfix || isPrefix || strings.HasPrefix(r.src[r.tok.end:], "(")
	}
	return true
}

func (r *reader) arguments() []*node {
	args := []*node{r.term(argumentPriority)}
	for r.skip(",") {
		args = append(args, r.term(argumentPriority))
	}
	return args
}

func (r *reader) list(start int) *node {
	if r.skip("]") {
		return r.build(callNode, "[]", start)
	}
	items, tail := r.arguments(), &node{name: "[]"}
	if r.skip("|") {
		tail = r.term(argumentPriority)
	}
	r.expect("]")
	return r.build(listNode, "", start, append(items, tail)...)
}
