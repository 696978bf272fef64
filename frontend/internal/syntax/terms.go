package syntax

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// MaxNesting is how deep a term may be written. The reader keeps its own stack,
// but later stages recurse over terms that hold variables.
const MaxNesting = 1_000_000

// TooDeep is the error for a term that passes MaxNesting.
func TooDeep(span diag.Span) *diag.Diagnostic {
	return diag.Errorf(span, "this term is nested more than %d deep", MaxNesting).
		Hintf("write long sequences as lists or as facts")
}

// An infix operator binds the tighter, the higher its precedence.
type infix struct {
	precedence uint8
	kind       core.ExprKind
	op         term.Op
}

var infixes = map[string]infix{
	"..": {1, core.Interval, 0},
	"^":  {2, core.Operation, term.Xor},
	"?":  {3, core.Operation, term.Or},
	"&":  {4, core.Operation, term.And},
	"+":  {5, core.Operation, term.Add},
	"-":  {5, core.Operation, term.Subtract},
	"*":  {6, core.Operation, term.Multiply},
	"/":  {6, core.Operation, term.Divide},
	`\`:  {6, core.Operation, term.Remainder},
	"**": {7, core.Operation, term.Power},
}

const prefixPrecedence = 8

// A pending is an operator or an open bracket that waits for its operands.
type pending struct {
	infix
	// closer is the character that ends a bracket, and zero for an operator.
	closer  byte
	hasTail bool // a list has passed its |
	isCall  bool // the name has an @ in front
	start   int
	name    string
	// first is the bracket's first operand, and group the first after its latest semicolon.
	first, group int
}

// termStacks is the state of the operator-precedence reader of terms.
type termStacks struct {
	operands []core.Expr
	heights  []int32 // of the operands that are not ground
	waiting  []pending
	// noRoom is set once the term is too deep for the memory.
	noRoom error
}

// term reads a term. At the start of a statement, a ? outside all brackets ends a query.
func (p *parser) term() core.Expr {
	p.operands = p.operands[:0]
	p.heights = p.heights[:0]
	p.waiting = p.waiting[:0]
	p.noRoom = nil
	for {
		if p.operand() && !p.afterOperand() {
			diag.Check(p.noRoom)
			p.mayBeQuery = false
			return p.operands[0]
		}
	}
}

func (p *parser) push(e core.Expr, height int32) {
	if e.Kind == core.Ground {
		height = 0
	} else if height > MaxNesting {
		p.fail(TooDeep(e.Span))
	}
	if p.noRoom == nil {
		p.noRoom = p.symbols.Nests(int(height), e.Span)
	}
	if p.noRoom != nil && height > 0 {
		// Read on without the tree. If the term also passes MaxNesting, more memory would not help.
		e = core.Expr{Kind: core.Variable, Span: e.Span}
	}
	p.operands = append(p.operands, e)
	p.heights = append(p.heights, height)
}

// replace puts e in the place of the operands from first on, which lie rise levels below it.
func (p *parser) replace(first int, e core.Expr, rise int) {
	var height int32
	for _, h := range p.heights[first:] {
		height = max(height, h)
	}
	p.operands = p.operands[:first]
	p.heights = p.heights[:first]
	p.push(e, height+int32(rise))
}

func (p *parser) wait(entry pending) {
	if len(p.waiting) > MaxNesting {
		p.fail(TooDeep(p.span()))
	}
	diag.Check(p.symbols.Nests.allowOpen(len(p.waiting), p.span()))
	entry.first = len(p.operands)
	entry.group = len(p.operands)
	p.waiting = append(p.waiting, entry)
	p.advance()
}

// operand reads a leaf and reports true, or reads what opens a larger operand.
func (p *parser) operand() bool {
	tok, span := p.tok, p.span()
	switch {
	case tok.kind == identifier:
		p.advance()
		if p.at("(") {
			p.wait(pending{closer: ')', name: tok.text, start: tok.start})
			return p.atGroupEnd()
		}
		p.push(p.symbols.Call(tok.text, nil, span), 0)
		return true
	case tok.kind == variable:
		p.push(p.scope.Variable(tok.text, span), 0)
	case tok.kind == number:
		p.push(p.integer(false), 0)
	case tok.kind == quoted:
		p.push(core.Expr{Term: p.symbols.Str(unquote(tok.text)), Span: span}, 0)
	case p.at("#inf") || p.at("#infimum"):
		p.push(core.Expr{Term: p.symbols.Inf, Span: span}, 0)
	case p.at("#sup") || p.at("#supremum"):
		p.push(core.Expr{Term: p.symbols.Sup, Span: span}, 0)
	default:
		return p.opener()
	}
	p.advance()
	return true
}

func (p *parser) opener() bool {
	entry := pending{start: p.tok.start}
	switch p.tok.text {
	case "(":
		entry.closer = ')'
	case "[":
		entry.closer = ']'
	case "|":
		entry.closer = '|'
	case "-":
		entry.infix = infix{prefixPrecedence, core.Operation, term.Negate}
	case "~":
		entry.infix = infix{prefixPrecedence, core.Operation, term.Complement}
	case "@":
		return p.function()
	default:
		p.unexpected("a term")
	}
	p.wait(entry)
	if entry.op == term.Negate && p.tok.kind == number {
		// One literal, so that the smallest integer can be written.
		p.waiting = p.waiting[:len(p.waiting)-1]
		negative := p.integer(true)
		negative.Span = p.file.Span(entry.start, p.tok.end)
		p.push(negative, 0)
		p.advance()
		return true
	}
	return entry.closer == ')' && p.atEmptyTuple() || entry.closer == ']' && p.at("]")
}

// function is operand for "@name" and "@name(".
func (p *parser) function() bool {
	start := p.tok.start
	p.advance()
	name := p.name("the name of a function")
	if !p.at("(") {
		p.push(p.symbols.FunctionCall(name, nil, p.since(start)), 0)
		return true
	}
	p.wait(pending{closer: ')', name: name, start: start, isCall: true})
	return p.atGroupEnd()
}

func (p *parser) atGroupEnd() bool { return p.at(")") || p.at(";") }

// atEmptyTuple reports whether a group of a tuple has no terms. It may still have a comma, as in "(,)".
func (p *parser) atEmptyTuple() bool {
	if p.skip(",") && !p.atGroupEnd() {
		p.unexpected(`")"`)
	}
	return p.atGroupEnd()
}

func (p *parser) integer(negative bool) core.Expr {
	value, problem := ParseInteger(p.tok.text, negative, p.span())
	if problem != nil {
		p.fail(problem)
	}
	return core.Expr{Term: p.symbols.MakeInt(value), Span: p.span()}
}

// ParseInteger reads a decimal, hexadecimal, octal or binary literal.
func ParseInteger(text string, negative bool, span diag.Span) (int32, *diag.Diagnostic) {
	base := 10
	if len(text) > 1 && text[0] == '0' && strings.IndexByte("xob", text[1]) >= 0 && !strings.Contains(text, "_") {
		base = 0
	}
	value, err := strconv.ParseInt(text, base, 64)
	if negative {
		value = -value
	}
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, diag.Errorf(span, "syntax error: this is not a number")
	case err != nil || !term.Fits(value):
		return 0, diag.Errorf(span, "this integer is out of range").
			Hintf("integers lie between %d and %d", math.MinInt32, math.MaxInt32)
	}
	return int32(value), nil
}

// afterOperand reads operators, separators and closing brackets. It reports
// whether another operand must follow.
func (p *parser) afterOperand() bool {
	for {
		if op, ok := infixes[p.tok.text]; ok && !p.endsQuery() {
			if op.op == term.Power {
				p.reduce(op.precedence + 1) // it groups to the right
			} else {
				p.reduce(op.precedence)
			}
			p.wait(pending{infix: op})
			return true
		}
		p.reduce(1)
		if len(p.waiting) == 0 {
			return false
		}
		if p.insideBracket(&p.waiting[len(p.waiting)-1]) {
			return true
		}
	}
}

func (p *parser) endsQuery() bool {
	isMoreThanASign := func(w pending) bool { return w.op != term.Negate }
	if !p.mayBeQuery || !p.at("?") || slices.ContainsFunc(p.waiting, isMoreThanASign) {
		return false
	}
	return p.isAtom(&p.operands[0])
}

// reduce applies the waiting operators that bind at least as tightly as precedence.
func (p *parser) reduce(precedence uint8) {
	for len(p.waiting) > 0 && p.waiting[len(p.waiting)-1].precedence >= precedence {
		op := p.waiting[len(p.waiting)-1]
		p.waiting = p.waiting[:len(p.waiting)-1]
		first, span := op.first, p.since(op.start)
		if op.precedence != prefixPrecedence {
			first--
			span.Start = p.operands[first].Span.Start
		}
		p.replace(first, core.Expr{Kind: op.kind, Op: op.op, Args: slices.Clone(p.operands[first:]), Span: span}, 1)
	}
}

// insideBracket reads a separator or the end of the innermost bracket. It
// reports whether an operand must follow.
func (p *parser) insideBracket(b *pending) bool {
	switch {
	case p.at(",") && b.closer != '|' && !b.hasTail:
		p.advance()
		if b.closer != ')' || b.name != "" || !p.atGroupEnd() {
			return true
		}
		b.hasTail = true // (a,) is a tuple
		return false
	case p.at("|") && b.closer == ']' && !b.hasTail:
		b.hasTail = true
		p.advance()
		return true
	case p.at(";") && b.closer != ']':
		p.closeGroup(b)
		b.group = len(p.operands)
		b.hasTail = false
		p.advance()
		if b.closer == ')' && b.name == "" {
			return !p.atEmptyTuple()
		}
		return b.closer == '|' || !p.atGroupEnd()
	case p.tok.kind != punctuation || p.tok.text[0] != b.closer:
		p.unexpected(`"` + string(b.closer) + `"`)
	}
	p.closeGroup(b)
	if alternatives := p.operands[b.first:]; len(alternatives) > 1 {
		pool := core.Expr{Kind: core.Pool, Args: slices.Clone(alternatives), Span: p.file.Span(b.start, p.tok.end)}
		p.replace(b.first, pool, 1)
	}
	p.waiting = p.waiting[:len(p.waiting)-1]
	p.advance()
	return false
}

// closeGroup builds a term from the operands since the bracket's latest semicolon.
func (p *parser) closeGroup(b *pending) {
	args := p.operands[b.group:]
	span := p.file.Span(b.start, p.tok.end)
	switch {
	case b.isCall:
		p.replace(b.group, p.symbols.FunctionCall(b.name, args, span), 1)
	case b.closer == '|':
		p.replace(b.group, core.Expr{Kind: core.Operation, Op: term.Absolute, Args: slices.Clone(args), Span: span}, 1)
	case b.closer == ']' && b.hasTail:
		p.replace(b.group, p.symbols.Bracket(args[:len(args)-1], args[len(args)-1], span), cellsAboveVariables(args))
	case b.closer == ']':
		p.replace(b.group, p.symbols.Bracket(args, core.Const(p.symbols.Nil), span), cellsAboveVariables(args))
	case b.name != "" || len(args) != 1 || b.hasTail:
		p.replace(b.group, p.symbols.Call(b.name, args, span), 1)
	case args[0].Kind != core.Variable:
		args[0].Span = span
	}
}

// cellsAboveVariables returns how much of a list stays in the tree. Its ground end becomes one term.
func cellsAboveVariables(items []core.Expr) int {
	for len(items) > 0 && items[len(items)-1].Kind == core.Ground {
		items = items[:len(items)-1]
	}
	return len(items)
}

// isAtom reports whether e has the shape of an atom.
func (p *parser) isAtom(e *core.Expr) bool {
	switch e.Kind {
	case core.Operation:
		return e.Op == term.Negate && e.Args[0].Kind != core.Operation && p.isAtom(&e.Args[0])
	case core.Call:
		return false
	case core.Pool:
		return !slices.ContainsFunc(e.Args, func(alternative core.Expr) bool { return !p.isAtom(&alternative) })
	}
	f := e.Functor
	if e.Kind == core.Ground {
		f, _, _ = p.symbols.Split(e.Term)
	}
	return f != 0 && term.IsIdentifier(p.symbols.Text(p.symbols.NameOf(f)))
}
