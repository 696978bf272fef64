package rewrite

import (
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A definition is what a library says about one predicate. It is rewritten only if the program leads to it.
type definition struct {
	facts      []*syntax.Facts
	statements []*syntax.Statement
}

// libraries holds the built-in libraries, and which of the program's predicates may stand for theirs.
type libraries struct {
	definitions map[predicateKey]*definition
	// needed holds the definitions whose predicates have been mentioned, and that wait to be rewritten.
	needed []*definition
	// included says that the program includes <lists>.
	included bool
}

// addLibrary files the statements of a library under their heads.
func (r *rewriter) addLibrary(unit *syntax.Unit) {
	definitionOf := func(f term.Functor, library syntax.Library) *definition {
		key := predicateKey{f, library}
		if r.libraries.definitions[key] == nil {
			r.libraries.definitions[key] = &definition{}
		}
		return r.libraries.definitions[key]
	}
	for _, batch := range unit.Facts {
		d := definitionOf(batch.Functor, batch.Library)
		d.facts = append(d.facts, batch)
	}
	for i := range unit.Statements {
		s := &unit.Statements[i]
		if s.Kind == syntax.Rule {
			f, _, _ := s.Head[0].Literal.Terms[0].Split(r.terms.Store)
			d := definitionOf(f, s.Library)
			d.statements = append(d.statements, s)
		}
	}
}

// linkLibraries lets each predicate that the user mentions but does not define
// stand for the library's of that name.
func (r *rewriter) linkLibraries() {
	l := &r.libraries
	for _, pred := range r.program.Predicates {
		if pred.Library || pred.Defined() || pred.Role != core.User || strings.HasPrefix(pred.Name, "_") {
			continue
		}
		if l.included && l.definitions[predicateKey{pred.Functor, syntax.ListLibrary}] != nil {
			own := r.predicate(pred.Functor, syntax.ListLibrary, pred.Span)
			pred.Library = true
			r.addGeneral(core.Derive, []core.Atom{pred.General()}, pred.Arity, own.Span, holds(own.General()))
		}
	}
	for ; len(l.needed) > 0; l.needed = l.needed[1:] {
		// The user's constants are not the library's.
		r.constants = &constants{terms: r.terms, replacer: term.NewFolder(r.terms.Store, keep, nil)}
		r.facts(&syntax.Unit{Facts: l.needed[0].facts}, false)
		for _, s := range l.needed[0].statements {
			r.statement(s)
		}
	}
}

func keep(t term.Term) (term.Term, bool) { return t, true }

// span returns where the definition starts.
func (d *definition) span() diag.Span {
	if len(d.facts) > 0 {
		return d.facts[0].Span
	}
	return d.statements[0].Span
}
