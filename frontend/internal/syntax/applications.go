package syntax

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file has the directives that bring in more than rules: parts, scripts and data.

// A Section is the heading "#program name(parameters)." above some statements.
type Section struct {
	Name       string
	Parameters []term.Term
	Span       diag.Span
}

func (p *parser) program(start int) {
	section := &Section{Name: p.name("the name of a part")}
	if p.skip("(") {
		for more := !p.at(")"); more; more = p.skip(",") {
			section.Parameters = append(section.Parameters, p.symbols.Symbol(p.name("the name of a parameter")))
		}
		p.expect(")")
	}
	p.fullStop()
	section.Span = p.since(start)
	p.add(Statement{Kind: Heading, Section: section}, start)
	p.endUnit()
}

func (p *parser) name(wanted string) string {
	name := p.tok.text
	if p.tok.kind != identifier {
		p.unexpected(wanted)
	}
	p.advance()
	return name
}

// ParsePart reads a whole file as NAME(ARGUMENTS).
func ParsePart(file *diag.File, symbols *Symbols) *Unit {
	p := newParser(file, symbols)
	p.seek(0)
	p.try(func() {
		part := p.atom()
		if part.Contains(core.Variable) {
			p.fail(diag.Errorf(part.Span, "the arguments of a part cannot hold variables"))
		}
		p.add(Statement{Kind: Instance, Terms: []core.Expr{part}}, 0)
		p.expectEnd()
	})
	return p.unit
}

var scriptEnd = regexp.MustCompile(`#end\s*\.`)

func (p *parser) script(start int) {
	p.expect("(")
	language := p.tok
	p.advance()
	if !p.at(")") {
		p.unexpected(`")"`)
	}
	heading := p.file.Span(start, p.tok.end)
	first := p.tok.end
	end := scriptEnd.FindStringIndex(p.src[first:])
	if end == nil {
		p.seek(len(p.src))
		p.fail(diag.Errorf(heading, "this #script is never closed").Hintf("end it with #end."))
	}
	p.seek(first + end[1] - len("."))
	if language.text != "python" {
		p.fail(diag.Errorf(heading, "a #script in %s is not supported", language.text).
			Hintf("write it in Python, or use the built-in functions"))
	}
	p.advance()
	code := p.src[first : first+end[0]]
	p.unit.Statements = append(p.unit.Statements, Statement{Kind: Script, Code: code, Span: heading})
}

// A ColumnType says what becomes of the cells of a column.
type ColumnType string

// The types.
const (
	StringColumn  ColumnType = "string"
	SymbolColumn  ColumnType = "symbol"
	IntegerColumn ColumnType = "integer"
)

// A Column is one argument of an #import. It has a name, or else a number that counts from 1.
type Column struct {
	Name   string
	Number int
	Type   ColumnType
	Span   diag.Span
}

func (p *parser) importData(start int) {
	s := Statement{Kind: Import}
	name := p.name("the name of a predicate")
	p.expect("(")
	for more := true; more; more = p.skip(",") {
		column := p.column()
		if len(s.Columns) > 0 && (column.Number > 0) != (s.Columns[0].Number > 0) {
			p.fail(diag.Errorf(column.Span, "the columns of one #import must all have names, or all numbers"))
		}
		s.Columns = append(s.Columns, column)
	}
	p.expect(")")
	if p.tok.kind != quoted {
		p.unexpected(`"file"`)
	}
	s.Path = unquote(p.tok.text)
	p.advance()
	p.fullStop()
	s.Signature = p.symbols.lookup(name, len(s.Columns)).functor
	p.add(s, start)
}

func (p *parser) column() Column {
	column := Column{Type: StringColumn, Span: p.span()}
	switch p.tok.kind {
	case identifier, variable:
		column.Name = p.tok.text
	case quoted:
		column.Name = unquote(p.tok.text)
	case number:
		column.Number, _ = strconv.Atoi(p.tok.text) // a failure leaves a value that is refused below
	}
	if strings.TrimSpace(column.Name) == "" && column.Number < 1 {
		p.unexpected("the name of a column, or its number from 1 on")
	}
	p.advance()
	if p.skip(":") {
		column.Type = ColumnType(p.tok.text)
		if !slices.Contains([]ColumnType{StringColumn, SymbolColumn, IntegerColumn}, column.Type) {
			p.unexpected("string, symbol or integer")
		}
		p.advance()
	}
	return column
}
