package syntax

import (
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

type parser struct {
	scanner
	termStacks
	symbols *Symbols
	scope   Scope
	// mayBeQuery holds while the first term of a statement is read.
	mayBeQuery bool
	// unit is the one being read, and ended holds those before it.
	unit  *Unit
	ended []*Unit
}

func newParser(file *diag.File, symbols *Symbols) *parser {
	return &parser{scanner: scanner{file: file, src: file.Text}, symbols: symbols, unit: &Unit{}}
}

// parse reads the statements that start before limit. It returns where the next one starts.
func (p *parser) parse(offset, limit int) int {
	var facts factReader
	for len(p.unit.Errors) <= diag.MaxMessages {
		if facts.unit != p.unit {
			facts = factReader{scanner: &p.scanner, symbols: p.symbols, unit: p.unit}
		}
		offset = facts.readAll(offset, limit)
		if offset >= limit {
			break
		}
		p.seek(offset)
		p.scope = Scope{}
		p.mayBeQuery = false
		if !p.try(p.statement) {
			p.skipStatement(offset)
		}
		offset = p.tok.start
	}
	return offset
}

func (p *parser) endUnit() {
	p.ended = append(p.ended, p.unit)
	p.unit = &Unit{}
}

// try runs read and records the syntax error that ends it, if one does.
func (p *parser) try(read func()) bool {
	err := diag.Guard(read)
	if problem, ok := err.(*diag.Diagnostic); ok { //nolint:errorlint // fail never wraps
		p.unit.Errors = append(p.unit.Errors, problem)
		return false
	}
	diag.Check(err)
	return true
}

// skipStatement moves past the rest of a statement that has an error. It stops
// after a full stop, or after an open string, which has swallowed its line.
func (p *parser) skipStatement(start int) {
	for p.tok.kind != endOfFile {
		last := p.tok
		p.advance()
		if last.text == "." || last.kind == invalid && p.src[last.start] == '"' && p.startsLine() {
			break
		}
	}
	if weak := strings.HasPrefix(p.src[start:], ":~"); p.at("[") && (weak || p.src[start] == '#') {
		for p.tok.kind != endOfFile && !p.skip("]") {
			p.advance()
		}
	}
}

func (p *parser) fail(problem *diag.Diagnostic) { diag.Abort(problem) }

func (p *parser) span() diag.Span { return p.file.Span(p.tok.start, p.tok.end) }

// since returns the span from start to the end of the last token read.
func (p *parser) since(start int) diag.Span { return p.file.Span(start, max(start, p.lastEnd)) }

func (p *parser) at(text string) bool { return p.tok.text == text }

func (p *parser) skip(text string) bool {
	found := p.at(text)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.skip(text) {
		p.unexpected(`"` + text + `"`)
	}
}

func (p *parser) startsLine() bool {
	return strings.Contains(p.src[min(p.lastEnd, p.tok.start):p.tok.start], "\n")
}

func (p *parser) unexpected(wanted string) {
	switch {
	case p.tok.kind == invalid:
		p.fail(p.tok.problem)
	case p.tok.kind == endOfFile:
		p.fail(diag.Errorf(p.since(p.lastEnd), "syntax error: the input ends where %s is missing", wanted).
			Hintf("%s", p.habitAt(p.tok.start)))

	case p.at("$"):
		p.fail(diag.Errorf(p.span(), "constraint variables ($) are not supported"))
	}
	problem := diag.Errorf(p.span(), `syntax error: unexpected "%.40s", expected %s`, p.tok.text, wanted)
	problem.Hint = p.habitAt(p.tok.start)
	if strings.HasSuffix(p.tok.text, "'") {
		problem.Hint = QuoteHint
	}
	p.fail(problem)
}

// fullStop reads the end of a statement. If the next one simply starts on a new
// line, it records the error and carries on there.
func (p *parser) fullStop() {
	switch {
	case p.skip("."):
	case p.tok.kind == endOfFile || p.startsLine() && (p.tok.kind == identifier || p.tok.kind == keyword || p.at(":-")):
		p.unit.Errors = append(p.unit.Errors, diag.Errorf(p.since(p.lastEnd), "syntax error: missing full stop").
			Hintf(`end a statement with ".", or continue a body with ","`))
	default:
		p.unexpected(`"." or ","`)
	}
}

func (p *parser) add(s Statement, start int) {
	s.Vars = p.scope.Names
	s.Span = p.since(start)
	p.unit.Statements = append(p.unit.Statements, s)
}

// ParseQuery reads the text between two offsets as one query, with or without
// the marks that a query has in a program.
func ParseQuery(file *diag.File, start, end int, symbols *Symbols) *Unit {
	p := newParser(file, symbols)
	line := strings.TrimRightFunc(file.Text[start:end], IsSpace)
	p.src = file.Text[:start+len(strings.TrimSuffix(line, "?"))]
	p.seek(start)
	if p.tok.kind != endOfFile {
		p.try(func() {
			first := p.tok.start
			if p.skip("?") {
				p.expect("-")
			}
			p.mayBeQuery = true
			p.add(Statement{Kind: Query, Body: p.body()}, first)
			if !p.skip(".") {
				p.skip("?")
			}
			p.expectEnd()
		})
	}
	return p.unit
}

// ParseConst reads a whole file as NAME=TERM.
func ParseConst(file *diag.File, symbols *Symbols) *Unit {
	p := newParser(file, symbols)
	p.seek(0)
	p.try(func() {
		p.add(Statement{Kind: Const, Terms: p.definition(), Priority: CommandLine}, 0)
		p.expectEnd()
	})
	return p.unit
}

func (p *parser) expectEnd() {
	if p.tok.kind != endOfFile {
		p.unexpected("nothing more")
	}
}
