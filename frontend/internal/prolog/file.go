package prolog

import (
	"fmt"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A File is a Prolog text that has been read, but not translated. How a clause
// is translated depends on how it is called, perhaps from another file.
type File struct {
	// Unit holds its syntax errors and what it includes.
	Unit *syntax.Unit
	// clauses holds all but the directives that reading obeys. The atom includedMark stands for another file's.
	clauses   []*node
	operators *operators
	// module is the name that module/2 gives, if any.
	module string
	// libraries holds the imported libraries whose predicates are unknown here, each as the argument of library/1.
	libraries []*node
	// builtInImports holds the imported libraries that are built in.
	builtInImports []string
	// exports holds the predicates that module/2 names.
	exports map[signature]bool
	// isTextual marks the spans of those includedMarks that come from include/1, and not from loading a file.
	isTextual map[diag.Span]bool
	legacy    legacy
	// included holds the file that each includedMark stands for, by its span.
	included map[diag.Span]*File
}

// Include says which file the Include statement with a span has brought in.
func (f *File) Include(span diag.Span, other *File) {
	if f.included == nil {
		f.included = map[diag.Span]*File{}
	}
	f.included[span] = other
}

// A loader reads the clauses of a file, and obeys the directives that act while it is read.
type loader struct {
	*reader
	out          *File
	conditionals conditionals
	// inTests says that the clauses belong to a block of unit tests.
	inTests bool
}

// Read reads a file.
func Read(file *diag.File, symbols *syntax.Symbols) *File {
	return load(newReader(file, symbols.Nests))
}

// readLibrary returns the clauses of a built-in text, which may use the operators of library(clpfd).
func readLibrary(file *diag.File) []*node {
	r := newReader(file, func(int, diag.Span) error { return nil })
	r.operators.defineRows(clpfdOperators)
	f := load(r)
	if len(f.Unit.Errors) > 0 {
		problem := f.Unit.Errors[0]
		panic(fmt.Sprintf("%s, at byte %d: %s", file.Name, file.Offset(problem.Span.Start), problem.Text))
	}
	return f.clauses
}

func load(r *reader) *File {
	l := &loader{reader: r, out: &File{Unit: &syntax.Unit{}, operators: r.operators}}
	l.out.exports = map[signature]bool{}
	l.out.isTextual = map[diag.Span]bool{}
	for more := true; more; {
		if len(l.out.Unit.Errors) > diag.MaxMessages {
			return l.out
		}
		more = l.next()
	}
	l.out.report(l.conditionals.unclosed())
	l.out.legacy.quotes = r.quotes
	l.out.legacy.inherited = r.inherited
	return l.out
}

func (f *File) report(problem *diag.Diagnostic) {
	if problem != nil {
		f.Unit.Errors = append(f.Unit.Errors, problem)
	}
}

// next reads and handles one clause, and reports whether more may follow.
func (l *loader) next() bool {
	isSkipped := l.inTests || l.conditionals.isSkipping()
	inherited := l.inherited
	c, problem := l.clause()
	if isSkipped {
		// Skipped text may be written for another system, or with operators that only it declares.
		problem = nil
		l.inherited = inherited
	}
	l.out.report(problem)
	if c == nil {
		return l.tok.kind != endOfFile
	}
	if c.is("end_of_file", 0) {
		return false
	}
	l.out.report(problemOf(func() { l.take(c) }))
	return true
}

func (l *loader) take(c *node) {
	goal := c.with("true")
	if c.is(":-", 1) || c.is("?-", 1) {
		goal = c.args[0]
	}
	switch {
	case isConditional(goal):
		l.conditionals.obey(goal, l.holds)
	case l.conditionals.isSkipping():
	case goal.is("begin_tests", 1) || goal.is("begin_tests", 2):
		l.inTests = true
	case l.inTests && !definesElsewhere(c):
		l.inTests = !goal.is("end_tests", 1)
	case actsOnReading(goal):
		l.obey(goal)
	default:
		l.out.clauses = append(l.out.clauses, withSemicolons(c))
	}
}

// definesElsewhere reports whether a clause names the module that it belongs to, and so escapes a block of tests.
func definesElsewhere(c *node) bool {
	return c.is(":", 2) || (c.is(":-", 2) || c.is("-->", 2)) && c.args[0].is(":", 2)
}

// withSemicolons turns "|" into ";" where it joins the goals of a body. In data it stays a name of its own.
func withSemicolons(c *node) *node {
	if !c.is(":-", 2) && !c.is("-->", 2) && !c.is(":-", 1) && !c.is("?-", 1) {
		return c
	}
	for goals := []*node{c.args[len(c.args)-1]}; len(goals) > 0; goals = goals[1:] {
		goal := goals[0]
		if goal.is("|", 2) {
			goal.name = ";"
		}
		if goal.is(",", 2) || goal.is(";", 2) || goal.is("->", 2) || goal.is("*->", 2) || goal.is(`\+`, 1) ||
			goal.is("{}", 1) && c.is("-->", 2) {
			goals = append(goals, goal.args...)
		}
	}
	return c
}

// ReadQuery reads the text between two offsets as one query, with the operators and flags that some files leave.
func ReadQuery(file *diag.File, start, end int, symbols *syntax.Symbols, files []*File) *File {
	line := strings.TrimSuffix(strings.TrimRightFunc(file.Text[start:end], syntax.IsSpace), "?")
	r := newReader(file, symbols.Nests)
	r.src = file.Text[:start+len(line)]
	r.tok.end = start
	r.inherit(files)
	f := &File{Unit: &syntax.Unit{}, operators: r.operators, legacy: legacy{isQuery: true}}
	f.report(problemOf(func() { f.clauses = r.query() }))
	f.legacy.inherited = r.inherited
	return f
}

// query reads the whole text as one query, whose "?-" and full stop may be left out, or as none.
func (r *reader) query() []*node {
	r.advance()
	if r.tok.kind == endOfFile {
		return nil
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
	return []*node{withSemicolons(goal)}
}

// IsEmpty reports whether a file has neither clauses nor errors.
func (f *File) IsEmpty() bool { return len(f.clauses)+len(f.Unit.Errors) == 0 }
