package prolog

import (
	"path/filepath"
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

func (t *translator) readClauses(r *reader) []*node {
	var clauses []*node
	for more := true; more && len(t.unit.Errors) <= diag.MaxMessages; {
		ok := t.try(func() {
			r.depth = 0
			r.advance()
			if r.tok.kind == endOfFile {
				return
			}
			c := r.term(clausePriority)
			if r.tok.kind != endOfClause {
				r.unexpected("an operator or the missing full stop")
			}
			c.span.End = r.span().End
			if c.is(":-", 1) && c.args[0].is("op", 3) {
				r.operators.declare(c.args[0])
			} else {
				clauses = append(clauses, c)
			}
		})
		for !ok && r.tok.kind != endOfClause && r.tok.kind != endOfFile {
			_ = diag.Guard(r.advance) // one error for each clause is enough
		}
		more = r.tok.kind != endOfFile
	}
	return clauses
}

func isInclusion(n *node) bool {
	return n.is("use_module", 1) || n.is("use_module", 2) || n.is("include", 1) || n.is("ensure_loaded", 1)
}

// loaded holds the libraries that need no import: each of their predicates works, or is refused by name.
var loaded = strings.Fields("apply apply_macros dcg aggregate pairs ordsets assoc strings " +
	"dif yall solution_sequences tabling scasp")

func (t *translator) include(n *node, span diag.Span) {
	switch {
	case !n.is("library", 1):
		path := n.name
		if filepath.Ext(path) == "" {
			path += ".pl"
		}
		t.add(syntax.Statement{Kind: syntax.Include, Path: path, Span: span})
	case !slices.Contains(loaded, n.args[0].name):
		t.add(syntax.Statement{Kind: syntax.IncludeLibrary, Path: n.args[0].name, Span: span})
	}
}
