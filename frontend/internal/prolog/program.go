package prolog

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A File is a Prolog text that has been read, but not translated. How a clause
// is translated depends on how it is called, perhaps from another file.
type File struct {
	// Unit holds its syntax errors and what it includes.
	Unit      *syntax.Unit
	clauses   []*node
	operators *operators
}

// Read reads a file.
func Read(file *diag.File, symbols *syntax.Symbols) *File {
	t := &translator{symbols: symbols, unit: &syntax.Unit{}}
	r := &reader{scanner: scanner{file: file, src: file.Text}, nests: symbols.Nests, operators: standardOperators()}
	f := &File{Unit: t.unit, operators: r.operators}
	for _, c := range t.readClauses(r) {
		if c.is(":-", 1) && isInclusion(c.args[0]) {
			t.include(c.args[0].args[0], c.span)
		} else {
			f.clauses = append(f.clauses, c)
		}
	}
	return f
}

// ReadQuery reads the text between two offsets as one query, with the operators of some files.
func ReadQuery(file *diag.File, start, end int, symbols *syntax.Symbols, files []*File) *File {
	t := &translator{symbols: symbols, unit: &syntax.Unit{}}
	line := strings.TrimSuffix(strings.TrimRightFunc(file.Text[start:end], syntax.IsSpace), "?")
	r := &reader{
		scanner: scanner{file: file, src: file.Text[:start+len(line)], tok: token{end: start}},
		nests:   symbols.Nests,
	}
	r.operators = standardOperators()
	for _, f := range files {
		r.operators.add(f.operators)
	}
	f := &File{Unit: t.unit}
	t.try(func() {
		r.advance()
		if r.tok.kind == endOfFile {
			return
		}
		goal := r.term(clausePriority)
		if r.tok.kind == endOfClause {
			r.advance()
		}
		if r.tok.kind != endOfFile {
			r.unexpected("nothing more")
		}
		if !goal.is("?-", 1) {
			goal = goal.with("?-", goal)
		}
		f.clauses = []*node{goal}
	})
	return f
}

// IsEmpty reports whether a file has neither clauses nor errors.
func (f *File) IsEmpty() bool { return len(f.clauses)+len(f.Unit.Errors) == 0 }

// Translate returns the statements of all files of a program.
func Translate(files []*File, symbols *syntax.Symbols) *syntax.Unit {
	t := &translator{symbols: symbols, unit: &syntax.Unit{}, defined: map[signature]bool{}}
	p := &program{
		translator: t,
		clauses:    map[signature][]*node{},
		versions:   map[version]string{},
		sensitive:  map[signature]bool{},
	}
	var all []*node
	for _, f := range files {
		for _, c := range f.clauses {
			t.try(func() { all = append(all, p.withoutGrammar(c)) })
		}
	}
	for _, c := range all {
		t.hasFormulas = t.hasFormulas || holdsFormula(c)
		c.each(func(n *node) {
			t.makesStrings = t.makesStrings || n.kind == textNode || strings.Contains(n.name, "string")
		})
		p.isLogical = p.isLogical || isSCASP(c)
		head, _ := c.headAndBody()
		t.defined[head.signature()] = true
		p.clauses[head.signature()] = append(p.clauses[head.signature()], c)
	}
	p.findSensitive()
	for _, c := range all {
		t.try(func() { p.expand(c) })
	}
	for ; len(p.wanted) > 0; p.wanted = p.wanted[1:] {
		p.expandVersion(p.wanted[0])
	}
	return t.unit
}

// Parse reads and translates a file that stands alone.
func Parse(file *diag.File, symbols *syntax.Symbols) *syntax.Unit {
	f := Read(file, symbols)
	unit := Translate([]*File{f}, symbols)
	unit.Errors = append(f.Unit.Errors, unit.Errors...)
	unit.Statements = append(f.Unit.Statements, unit.Statements...)
	return unit
}

// isSCASP reports whether a clause has what only s(CASP) reads: "not" as an operator, a classical minus, or #.
func isSCASP(c *node) bool {
	head, body := c.headAndBody()
	isDefaultNegation := func(goal *node) bool { return goal.is("not", 1) && !goal.bracketed }
	return head.is("#", 1) || head.is("-", 1) || slices.ContainsFunc(body.conjuncts(), isDefaultNegation)
}
