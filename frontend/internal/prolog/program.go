package prolog

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// Translate returns the statements of all files of a program.
func Translate(files []*File, symbols *syntax.Symbols) *syntax.Unit {
	t := &translator{symbols: symbols, unit: &syntax.Unit{}, defined: map[signature]bool{}}
	p := &program{
		translator: t,
		clauses:    map[signature][]*node{},
		versions:   map[version]string{},
		sensitive:  map[signature]bool{},
	}
	t.unit.Errors = readingClashes(files)
	var all []*node
	for _, f := range files {
		for _, c := range f.clauses {
			if c.is(includedMark, 0) {
				continue
			}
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
