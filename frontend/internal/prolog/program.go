// Package prolog reads Prolog and s(CASP), and translates them into plain rules.
//
// What a cut, \+ or findall mean depends on what is bound when Prolog comes to them, and on the
// order of solutions. So a walker follows each query from left to right (walker.go), and gives a
// predicate one version for each shape of call (versions.go). The rules of a version mean the same
// in any order, and the planner proves them like any others.
//
// Where order matters and a goal may have several solutions, each carries a path: the
// alternatives and the ranks of the answers that led to it. findall sorts by that (gather.go),
// and a cut takes the least (first.go). A goal with one solution at most needs none (exclusive.go).
package prolog

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Setting is the rest of a run, as far as translating needs it.
type Setting struct {
	Symbols *syntax.Symbols
	Log     *diag.Log
	// Poll aborts if the run has been stopped.
	Poll func()
	// IsLogical says that the user has chosen s(CASP).
	IsLogical bool
	// ASP is what the files in clingo's language hold.
	ASP syntax.Census
}

// A program is all Prolog clauses of a run, on their way to being plain.
type program struct {
	mint
	symbols *syntax.Symbols
	log     *diag.Log
	poll    func()
	unit    *syntax.Unit
	// isLogical says that it is written for s(CASP), where the order of goals means nothing.
	isLogical bool

	// predicates holds the user's, and inOrder the same by their first mention.
	predicates       map[signature]*predicate
	inOrder          []*predicate
	library, unknown map[signature]*predicate
	librarySpan      diag.Span
	closures         *closurePlaces
	// These hold the names that the files declare.
	modules, operators, constants map[string]bool
	// libraries holds the imports that are not built in, and builtInImports the others.
	libraries      []*node
	builtInImports []string

	queries, constraints, goalsToRun, shown []*node

	versions map[versionKey]*version
	queue    []*version
	depth    int

	// hasOutsideCallers says that the own version of some predicate is a root.
	hasOutsideCallers bool
	// hasFormulas says that a variable may stand for a term such as 1+2.
	hasFormulas bool
	// makesStrings says that an answer may hold a string.
	makesStrings bool
}

// Translate returns the statements for all files of a program. It logs errors and notes.
func Translate(files []*File, setting Setting) *syntax.Unit {
	p := &program{
		symbols: setting.Symbols, log: setting.Log, poll: setting.Poll, unit: &syntax.Unit{},
		constants:  setting.ASP.Constants,
		isLogical:  setting.IsLogical,
		predicates: map[signature]*predicate{},
		library:    map[signature]*predicate{},
		unknown:    map[signature]*predicate{},
		modules:    map[string]bool{},
		operators:  map[string]bool{},
		versions:   map[versionKey]*version{},
	}
	p.unit.Errors = readingClashes(files)
	library := p.loadLibrary(setting.Log.Files)
	p.addFiles(files)
	p.addDefinedInASP(setting.ASP)
	p.symbols.HasEmptyAtom = len(setting.ASP.Mentioned) == 0
	if p.hasFormulas {
		p.evaluateFormulas()
	}
	all := slices.Concat(library, p.inOrder)
	p.classify(all)
	p.closures = findClosurePlaces(all)
	for _, goal := range p.goalsToRun {
		p.try(func() { p.skipGoal(goal) })
	}

	roots := p.roots(setting.ASP)
	p.settle()
	p.report(roots)
	p.emit(roots)
	return p.unit
}

// try runs work, and keeps a refusal as an error.
func (p *program) try(work func()) {
	if problem := problemOf(work); problem != nil {
		p.unit.Errors = append(p.unit.Errors, problem)
	}
}

func (p *program) addFiles(files []*File) {
	for _, f := range files {
		p.modules[f.module] = true
		p.builtInImports = append(p.builtInImports, f.builtInImports...)
		p.libraries = append(p.libraries, f.libraries...)
		for _, d := range f.legacy.declarations {
			p.operators[d.name] = true
		}
	}
	all := p.inReadingOrder(files)
	p.chooseDialect(all)
	for _, c := range all {
		p.hasFormulas = p.hasFormulas || holdsFormula(c.node)
		// The output spells 'A' as "A" unless there are strings. Each built-in that makes one has "string" in its
		// name, or in that of an argument, as format(string(S),...) has. Closures make an exact test costly.
		c.each(func(n *node) {
			p.makesStrings = p.makesStrings || n.kind == textNode || strings.Contains(n.name, "string")
		})
		p.try(func() { p.add(p.withoutGrammar(c.node), c) })
	}
	p.hidePrivatePredicates(all)
	p.refuseSharedDynamics()
	for i, query := range p.queries {
		p.queries[i] = p.withConstants(query)
	}
}

func (p *program) imports(library string) bool { return slices.Contains(p.builtInImports, library) }

func (p *program) add(c *node, source placedClause) {
	switch {
	case c.is(":", 2):
		source.module = c.args[0].name
		p.add(p.withoutGrammar(c.args[1]), source)
	case c.is("?-", 1):
		p.queries = append(p.queries, c)
	case c.is(":-", 1) || c.is("#", 1):
		p.directive(c, source.module)
	case c.is(":-", 2) && c.args[0].is("false", 0):
		p.constraints = append(p.constraints, p.withConstants(c))
	case c.is("=>", 2):
		head := c.args[0].conjuncts()[0]
		p.predicate(head.signature(), head).refuseCalls("it has a rule with =>", "write :- and a cut")
	default:
		p.addClause(p.withConstants(c), source.file, source.module)
	}
}

// chooseDialect reads all files as s(CASP) if one clause could not be Prolog, and says so.
func (p *program) chooseDialect(all []placedClause) {
	for i := 0; i < len(all) && !p.isLogical; i++ {
		mark, what := markOfSCASP(all[i].node)
		if mark == nil {
			continue
		}
		p.isLogical = true
		p.log.Add(diag.Warnf(diag.Prolog, mark.span, "all Prolog files are read as s(CASP), because of %s here", what).
			Hintf(`the order of goals then means nothing to \+; say so with --dialect=scasp`))
	}
}

// markOfSCASP returns the part of a clause that only s(CASP) reads, if any, and what it is.
func markOfSCASP(c *node) (mark *node, what string) {
	head, body := c.headAndBody()
	switch {
	case head.is("#", 1):
		return head, "the directive with #"
	case head.is("-", 1):
		return head, "the classical minus"
	}
	for _, goal := range body.conjuncts() {
		if goal.is("not", 1) && !goal.bracketed {
			return goal, "the operator not"
		}
	}
	return nil, ""
}

func (p *program) signatureOf(f term.Functor) signature {
	s := signature{p.symbols.Text(p.symbols.NameOf(f)), p.symbols.Arity(f)}
	if f.Negative() {
		s.name = classicalMark + s.name
	}
	return s
}

func (p *program) functor(s signature) term.Functor {
	name, isNegative := positive(s.name)
	f := p.symbols.Functor(p.symbols.Name(name), s.arity)
	if isNegative {
		return f.Negate()
	}
	return f
}

// addDefinedInASP lets the files in clingo's language define predicates for Prolog. Those hide
// the library's, but no test such as number/1, which is a common name for a predicate there.
func (p *program) addDefinedInASP(census syntax.Census) {
	for f := range census.Defined {
		s := p.signatureOf(f)
		if _, isBuiltIn := builtIns()[s]; isBuiltIn && s.name != "in" && p.predicates[s] == nil {
			continue
		}
		if p.predicates[s] == nil {
			// It has no clauses, and so need not be in inOrder.
			p.predicates[s] = &predicate{signature: s, firstMention: &node{}}
		}
		p.predicates[s].inASP = true
	}
}
