package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// chooseSpelling picks names for what solvers cannot read, such that no term of
// the program is spelled like another.
func (r *rewriter) chooseSpelling() {
	var taken map[string]bool
	if r.usage.Reserved {
		taken = r.namesInTerms(r.units)
	}
	fresh := func(name string) string {
		for taken[name] {
			name += "_"
		}
		return name
	}
	r.program.Spelling = term.Spelling{
		List: fresh(syntax.ListName), Cons: fresh(syntax.ConsName), Not: fresh(syntax.NotName + "_"),
		Op: fresh(syntax.OpName), Tuple: fresh(syntax.TupleName),
		QuotedAsString: !r.usage.Strings,
	}
}

// namesInTerms returns the names that can occur where a list can. Those of
// predicates count only if #show puts terms beside the atoms.
func (r *rewriter) namesInTerms(units []*syntax.Unit) map[string]bool {
	type nothing = struct{}
	names := map[string]bool{}
	take := func(f term.Functor) { names[r.terms.Text(r.terms.NameOf(f))] = true }
	ground := term.NewFolder(r.terms.Store, func(t term.Term) (nothing, bool) {
		_, _, named := r.terms.Split(t)
		return nothing{}, !named
	}, func(_ term.Term, f term.Functor, _ []nothing) nothing {
		take(f)
		return nothing{}
	})
	var walk func(exprs []core.Expr)
	walk = func(exprs []core.Expr) {
		for i := range exprs {
			switch e := &exprs[i]; e.Kind {
			case core.Ground:
				ground.Of(e.Term)
			case core.Compound:
				take(e.Functor)
			}
			walk(exprs[i].Args)
		}
	}
	showsTerms := slices.ContainsFunc(units, func(u *syntax.Unit) bool {
		return slices.ContainsFunc(u.Statements, func(s syntax.Statement) bool { return s.Kind == syntax.ShowTerm })
	})
	for _, pred := range r.program.Predicates {
		if pred.Role == core.User && showsTerms {
			take(pred.Functor)
		}
		pred.EachFact(func(row []term.Term) {
			for _, t := range row {
				ground.Of(t)
			}
		})
		for _, rule := range pred.Rules {
			for _, head := range rule.Head {
				if pred.Role == core.Show && !showsTerms {
					_, head.Args, _ = head.Args[0].Split(r.terms.Store) // the atom of a query
				}
				walk(head.Args)
			}
			for i := range rule.Body {
				walk(rule.Body[i].Args)
			}
		}
	}
	return names
}
