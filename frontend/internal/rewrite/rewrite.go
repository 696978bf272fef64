// Package rewrite turns statements into the core language: it replaces
// constants, expands pools, moves arithmetic and intervals out of atoms, and
// expresses heads, aggregates, directives and queries by helper predicates.
package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

type rewriter struct {
	job          *job.Job
	program      *core.Program
	terms        *term.Builder
	constants    *constants
	units        []*syntax.Unit
	usage        *syntax.Usage
	projector    *core.Projector
	surroundings Surroundings
	theories     map[term.Functor]theoryType
	hasClingcon  bool

	// instances holds the arguments with which each part is grounded.
	instances map[term.Functor][][]term.Term
	// trigger is that of the part being rewritten, if the program is incremental.
	trigger *core.Predicate
	// origin is that of the instance being rewritten, if its part has parameters.
	origin *core.Origin

	predicates map[predicateKey]*core.Predicate
	directives map[directiveKey]*core.Predicate
	// reads holds the first place that reads each predicate, and declared those that #defined names.
	reads     map[*core.Predicate]diag.Span
	declared  map[*core.Predicate]bool
	queries   queries
	libraries libraries
}

type predicateKey struct {
	functor term.Functor
	library syntax.Library
}

// Surroundings are what a program can refer to without defining it.
type Surroundings struct {
	Functions map[string]*function.Descriptor
	// InLibrary reports whether <lists> has a predicate, which the program need not include.
	InLibrary func(term.Functor) bool
}

// Program rewrites units, which are in input order. It logs errors and notes.
func Program(
	j *job.Job, terms *term.Builder, units []*syntax.Unit, usage *syntax.Usage, surroundings Surroundings,
) *core.Program {
	// A query file with no lines asks for nothing, rather than for everything.
	hasQuery := len(j.QueryFiles) > 0
	program := &core.Program{Terms: terms, HasQuery: hasQuery, ShowAll: !hasQuery}
	r := &rewriter{
		job: j, program: program, terms: terms, units: units, usage: usage,
		surroundings: surroundings,
		projector:    core.NewProjector(program),
		predicates:   map[predicateKey]*core.Predicate{},
		directives:   map[directiveKey]*core.Predicate{},
		reads:        map[*core.Predicate]diag.Span{},
		declared:     map[*core.Predicate]bool{},
	}
	r.libraries = libraries{definitions: map[predicateKey]*definition{}}
	for _, pass := range passes {
		pass(r)
	}
	return program
}

// passes are the steps of rewriting, in order.
var passes = []func(*rewriter){
	(*rewriter).defineConstants,
	(*rewriter).defineTheories,
	(*rewriter).chooseParts,
	(*rewriter).rewriteUnits,
	(*rewriter).addQueryRules,        // once #show is known, as a query need not show what that does
	(*rewriter).linkLibraries,        // once all that the user mentions and defines is known
	(*rewriter).forbidContradictions, // once both p and -p are
	(*rewriter).noteUndefined,
	(*rewriter).chooseSpelling,
	(*rewriter).showByDefault,
	(*rewriter).splitArguments, // once nothing looks a predicate up by its name
	(*rewriter).findComponents,

	(*rewriter).refuseRecursiveLists,
}

func (r *rewriter) rewriteUnits() {
	substitute := r.constants.mayBeInFacts(r.usage)
	for _, unit := range r.units {
		if unit.Library != syntax.NoLibrary {
			r.addLibrary(unit)
			continue
		}
		r.rewriteUnit(unit, substitute)
	}
}

// showByDefault shows the user's predicates if nothing says what to show.
func (r *rewriter) showByDefault() {
	for _, pred := range r.program.Predicates {
		pred.Shown = pred.Shown || r.program.ShowAll && pred.Role == core.User && !pred.Library && !pred.Variant
	}
}

func (r *rewriter) findComponents() { depend.Link(r.program) }

func (r *rewriter) facts(unit *syntax.Unit, substitute bool) {
	for _, batch := range unit.Facts {
		pred := r.predicate(batch.Functor, batch.Library, batch.Span)
		if substitute && pred.Arity > 0 {
			batch = r.replaceInFacts(batch, pred.Arity)
		}
		pred.Facts = append(pred.Facts, batch.Rows)
		pred.FactCount += batch.Count
		pred.FactPlaces = append(pred.FactPlaces, batch.Places...)
	}
}

// replaceInFacts replaces the constants in plain facts. A fact that holds one
// without a value goes the way of rules, which reports it.
func (r *rewriter) replaceInFacts(batch *syntax.Facts, arity int) *syntax.Facts {
	kept := make([]term.Term, 0, len(batch.Rows))
	values := make([]term.Term, arity)
	for row := range slices.Chunk(batch.Rows, arity) {
		for i, t := range row {
			values[i] = r.constants.replacer.Of(t)
		}
		if !slices.Contains(values, term.None) {
			kept = append(kept, values...)
			continue
		}
		r.factAsRule(batch, row)
	}
	return &syntax.Facts{Rows: kept, Count: len(kept) / arity, Places: batch.Places}
}

func (r *rewriter) factAsRule(batch *syntax.Facts, row []term.Term) {
	atom := syntax.Literal{Terms: []core.Expr{core.Const(r.terms.Make(batch.Functor, row))}}
	r.statement(&syntax.Statement{Head: []syntax.Element{{Literal: &atom}}, Span: batch.Span})
}

func (r *rewriter) statement(source *syntax.Statement) {
	switch source.Kind {
	case syntax.Const, syntax.Include, syntax.Heading, syntax.Instance, syntax.Script, syntax.TheoryDefinition:
	case syntax.IncludeLibrary:
		r.libraries.included = r.libraries.included || source.Path == "lists"
	case syntax.Defined, syntax.Import:
		r.declared[r.predicate(source.Signature, syntax.NoLibrary, source.Span)] = true
	case syntax.Searched:
		r.describeSearch(source)
	case syntax.ShowSignature:
		r.program.ShowAll = false
		if source.Signature != 0 {
			pred := r.predicate(source.Signature, syntax.NoLibrary, source.Span)
			pred.Shown = true
			r.noteRead(pred, source.Span)
		}
	case syntax.ProjectSignature:
		r.projectAll(r.predicate(source.Signature, syntax.NoLibrary, source.Span), source.Span)
	case syntax.Query:
		if r.isStepping() {
			diag.Abort(diag.Errorf(source.Span, "a query is asked at every step, and belongs to base").
				Hintf("put #program base. above it"))
		}
		trigger := r.trigger
		r.trigger = nil
		r.query(r.newStatement(source))
		r.trigger = trigger
	default:
		s := r.newStatement(source)
		s.draft().expand(func(d *draft) {
			d.addBody(&source.Body)
			if source.Kind == syntax.Rule {
				d.head()
			} else {
				d.directive()
			}
		})
	}
}

// predicate returns the predicate of a functor.
func (r *rewriter) predicate(f term.Functor, library syntax.Library, span diag.Span) *core.Predicate {
	key := predicateKey{f, library}
	pred := r.predicates[key]
	if pred == nil {
		name := r.terms.Signature(f)
		role := core.User
		if label, isHidden := syntax.HiddenLabel(name); isHidden {
			name = label
			role = core.Helper
		}
		original, isVariant := syntax.VariantOf(name)
		builtIn, isBuiltIn := syntax.BuiltInOf(name)
		if isBuiltIn {
			original = builtIn
			isVariant = true
		}
		if isVariant {
			f = r.terms.Functor(r.terms.Name(original), r.terms.Arity(f))
			name = r.terms.Signature(f)
		}
		pred = r.program.NewPredicate(name, r.terms.Arity(f), role, span)
		pred.Functor = f
		pred.Variant = isVariant
		pred.Library = library != syntax.NoLibrary || isBuiltIn
		if d := r.libraries.definitions[key]; d != nil {
			pred.Span = d.span()
			r.libraries.needed = append(r.libraries.needed, d)
		}
		r.predicates[key] = pred
	}
	return pred
}

func (r *rewriter) describeSearch(source *syntax.Statement) {
	pred := r.predicate(source.Signature, syntax.NoLibrary, source.Span)
	pred.Search = source.Search
	if len(source.Terms) > 0 {
		pred.StandsFor = &source.Terms[0]
		f, _, _ := pred.StandsFor.Split(r.terms.Store)
		pred.Name = r.terms.Signature(f)
	}
}

// pin obliges a predicate to be grounded whole.
func pin(pred *core.Predicate, span diag.Span, why string) {
	if pred.Pinned == nil {
		pred.Pinned = &diag.Related{Span: span, Text: why}
	}
}

// addGeneral adds a rule whose atoms have only the first count variables as arguments.
func (r *rewriter) addGeneral(kind core.RuleKind, head []core.Atom, count int, span diag.Span, body ...core.Literal) {
	for i := range body {
		body[i].Span = span
	}
	r.program.AddRule(&core.Rule{Kind: kind, Head: head, Body: body, Vars: make([]string, count), Span: span})
}

func holds(atom core.Atom) core.Literal    { return core.Literal{Atom: atom} }
func possible(atom core.Atom) core.Literal { return core.Literal{Atom: atom, DomainOnly: true} }
