package prolog

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// maxNesting is how deep a Prolog term may be written, as this reader recurses.
const maxNesting = 250_000

const clausePriority, argumentPriority = 1200, 999

// asp is the hint for what only clingo's language has.
const asp = "if this is a program for clingo, use --dialect=asp, or name the file .lp"

// A setting is what a term stands in. It decides whether "," and "|" are operators or end the term:
// SWI-Prolog, unlike ISO, lets an argument have any priority.
type setting uint8

const (
	inClause    setting = iota // or in round or curly brackets
	inArguments                // "," ends a term
	inList                     // "," and "|" do
)

// reader reads terms by operator precedence.
type reader struct {
	scanner
	operators *operators
	quotes    quoteFlags
	nests     syntax.Nesting
	depth     int
	setting   setting
	// directiveStart is the offset of the token that follows the last prefix ":-" or "#".
	directiveStart int
	// inherited is the first quoted text whose flag the file has not set itself.
	inherited *node
}

func newReader(file *diag.File, nests syntax.Nesting) *reader {
	return &reader{
		scanner:        scanner{file: file, src: file.Text},
		operators:      standardOperators(),
		nests:          nests,
		directiveStart: -1,
	}
}

// clause reads a term and its full stop. It returns nil at the end of the text.
// After an error it has passed the clause, as one error for each is enough.
func (r *reader) clause() (c *node, problem *diag.Diagnostic) {
	r.depth = 0
	r.setting = inClause
	r.multiline = token{}
	problem = problemOf(func() {
		r.advance()
		if r.tok.kind == endOfFile {
			return
		}
		c = r.term(clausePriority)
		if r.tok.kind != endOfClause {
			r.unexpected("an operator or the missing full stop")
		}
		c.span.End = r.span().End
	})
	if problem == nil {
		return c, nil
	}
	if quoted := r.multiline; quoted.end > 0 {
		// A forgotten quote is the likeliest cause, and whatever the reader met after it would mislead.
		problem = problemOf(func() { r.failUnclosed(quoted.start) })
	}
	for r.tok.kind != endOfClause && r.tok.kind != endOfFile {
		_ = diag.Guard(r.advance)
	}
	return nil, problem
}

// problemOf returns the error in the program at which some work aborts, if any. A limit that is reached passes on.
func problemOf(work func()) *diag.Diagnostic {
	err := diag.Guard(work)
	if problem, ok := err.(*diag.Diagnostic); ok { //nolint:errorlint // this package never wraps
		return problem
	}
	diag.Check(err)
	return nil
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

// term reads a term whose priority is at most limit.
func (r *reader) term(limit int) *node {
	r.depth++
	r.checkDepth(r.depth)
	start := r.tok.start
	left, priority := r.primary(limit)
	for r.mayBeOperator() {
		word := r.tok.text
		infix, isInfix := r.operators.infix[word]
		postfix, isPostfix := r.operators.postfix[word]
		isInfix = isInfix && infix.priority <= limit && priority <= infix.left
		isPostfix = isPostfix && postfix.priority <= limit && priority <= postfix.left
		if !isInfix && !isPostfix {
			break
		}
		r.advance()
		if isPostfix && (!isInfix || !r.atOperandOf(postfix)) {
			left = r.build(callNode, word, start, left)
			priority = postfix.priority
		} else {
			left = r.build(callNode, word, start, left, r.term(infix.right))
			priority = infix.priority
		}
	}
	r.depth--
	return left
}

func (r *reader) mayBeOperator() bool {
	return r.tok.kind == name || r.at(",") && r.setting == inClause || r.at("|") && r.setting != inList
}

// termIn reads a term of any priority between brackets.
func (r *reader) termIn(inner setting) *node {
	outer := r.setting
	r.setting = inner
	n := r.term(clausePriority)
	r.setting = outer
	return n
}

// termsIn reads terms with commas between them.
func (r *reader) termsIn(inner setting) []*node {
	terms := []*node{r.termIn(inner)}
	for r.skip(",") {
		terms = append(terms, r.termIn(inner))
	}
	return terms
}

// primary reads a term up to its first infix or postfix operator, and returns its priority too.
func (r *reader) primary(limit int) (*node, int) {
	tok := r.tok
	switch {
	case tok.kind == number:
		return r.number(tok.start, ""), 0
	case tok.kind == name:
		return r.named(limit)
	case tok.kind == quotedName:
		return r.quotedAtom(), 0
	case tok.kind == variable:
		r.advance()
		return r.build(variableNode, tok.text, tok.start), 0
	case tok.kind == doubleQuoted:
		return r.quotedText(r.quotes.double, asString), 0
	case tok.kind == backQuoted:
		return r.quotedText(r.quotes.back, asCodes), 0
	case r.skip("("):
		inner := r.termIn(inClause)
		r.expect(")")
		return inner, 0
	case r.skip("["):
		return r.list(tok.start), 0
	case r.skip("{"):
		return r.braces(tok.start), 0
	}
	r.unexpected("a term")
	return nil, 0
}

func (r *reader) number(start int, sign string) *node {
	text := sign + r.tok.text
	r.advance()
	value, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		return r.build(unsupportedNode, text, start)
	}
	return r.integer(int32(value), start)
}

func (r *reader) integer(value int32, start int) *node {
	n := r.build(numberNode, "", start)
	n.value = value
	return n
}

func (r *reader) quotedAtom() *node {
	tok := r.tok
	r.advance()
	n := r.callable(tok.text, tok.start)
	markQuotedNil(n)
	return n
}

// quotedNil is not the empty list to SWI-Prolog, but here the two would be one term.
const quotedNil = "'[]'"

// markQuotedNil keeps an atom that was written in quotes from passing for the empty list.
func markQuotedNil(atom *node) {
	if atom.is("[]", 0) {
		atom.kind = unsupportedNode
		atom.name = quotedNil
	}
}

// callable finishes an atom whose name has been read, or a compound term if a bracket follows at once.
func (r *reader) callable(word string, start int) *node {
	if !r.atArguments() {
		return r.build(callNode, word, start)
	}
	r.advance()
	args := r.termsIn(inArguments)
	r.expect(")")
	compound := r.build(callNode, word, start, args...)
	compound.bracketed = true
	return compound
}

func (r *reader) atArguments() bool { return r.at("(") && r.tok.start == r.lastEnd }

// named reads an atom, a compound term, a negative number or a prefix operator with its operand.
func (r *reader) named(limit int) (*node, int) {
	tok := r.tok
	r.advance()
	if tok.text == "-" && r.tok.kind == number && r.tok.start == tok.end {
		return r.number(tok.start, "-"), 0
	}
	op, isPrefix := r.operators.prefix[tok.text]
	// An operator below the comma may exceed the limit, as in X = \+ a: there is no other way to read that.
	fits := op.priority <= limit || op.priority < argumentPriority
	if !isPrefix || !fits || r.atArguments() || !r.atOperandOf(op) || op.yields && r.readsAsProlog(tok, limit) {
		return r.callable(tok.text, tok.start), 0
	}
	if tok.text == ":-" || tok.text == "#" {
		r.directiveStart = r.tok.start
	}
	operand := r.term(min(op.right, limit))
	return r.build(callNode, tok.text, tok.start, operand), min(op.priority, limit)
}

// atOperandOf reports whether the token starts the operand of the operator before it.
// If the token is an infix operator, one of the two must be a plain atom, and SWI-Prolog goes by their priorities.
func (r *reader) atOperandOf(op operator) bool {
	infix, isInfix := r.infixAt(r.tok)
	prefix, isPrefix := r.operators.prefix[r.tok.text]
	if !isInfix || isPrefix && !prefix.yields || strings.HasPrefix(r.src[r.tok.end:], "(") {
		return startsTerm(r.tok)
	}
	next := r.peek()
	if !startsTerm(next) {
		return true // as in "\+ mod"
	}
	_, isNextInfix := r.infixAt(next)
	return isNextInfix && infix.left < op.priority // so "dynamic mod/2", but not "- = X"
}

func (r *reader) infixAt(tok token) (operator, bool) {
	op, found := r.operators.infix[tok.text]
	return op, found && tok.kind == name
}

func startsTerm(tok token) bool {
	if tok.kind == punctuation {
		return tok.text == "(" || tok.text == "[" || tok.text == "{"
	}
	return tok.kind != endOfFile && tok.kind != endOfClause
}

// readsAsProlog reports whether a prefix operator of s(CASP), just passed, is a plain atom, as in "pred - 1".
// Before an infix operator it is, except at the start of a directive, as in "#show -p/1", and in the goal "not -p".
func (r *reader) readsAsProlog(word token, limit int) bool {
	_, isInfix := r.operators.infix[r.tok.text]
	_, isPostfix := r.operators.postfix[r.tok.text]
	if r.tok.kind != name || !isInfix && !isPostfix {
		return false
	}
	mayBeSCASP := word.start == r.directiveStart
	if word.text == "not" {
		mayBeSCASP = r.setting == inClause && limit >= r.operators.prefix["not"].priority
	}
	return !mayBeSCASP || r.tok.start == word.end || !literalStart.MatchString(r.src[r.tok.start:])
}

// literalStart matches the start of a literal that could be taken for an infix operator: -p, or in(X,Y).
var literalStart = regexp.MustCompile(`^(-\s*[\pL']|\pL+[(/])`)

func (r *reader) list(start int) *node {
	if r.skip("]") {
		return r.callable("[]", start)
	}
	items := r.termsIn(inList)
	tail := &node{name: "[]"}
	if r.skip("|") {
		tail = r.termIn(inList)
	}
	r.expect("]")
	return r.build(listNode, "", start, append(items, tail)...)
}

func (r *reader) braces(start int) *node {
	if r.skip("}") {
		return r.callable("{}", start)
	}
	inner := r.termIn(inClause)
	r.expect("}")
	return r.build(callNode, "{}", start, inner)
}

// quotedText reads text in double quotes or back quotes as its flag says, or in the usual form if that is unset.
func (r *reader) quotedText(flag, usual textForm) *node {
	tok := r.tok
	r.advance()
	n := r.textAs(cmp.Or(flag, usual), tok)
	if flag == "" && r.inherited == nil {
		r.inherited = n
	}
	return n
}

func (r *reader) textAs(form textForm, tok token) *node {
	switch {
	case form == asString:
		return r.build(textNode, tok.text, tok.start)
	case form == asAtom:
		atom := r.build(callNode, tok.text, tok.start)
		markQuotedNil(atom)
		return atom
	case tok.text == "":
		return r.build(callNode, "[]", tok.start)
	}
	var items []*node
	for _, code := range tok.text {
		if form == asCodes {
			items = append(items, r.integer(code, tok.start))
		} else {
			items = append(items, r.build(callNode, string(code), tok.start))
		}
	}
	return r.build(listNode, "", tok.start, append(items, &node{name: "[]"})...)
}
