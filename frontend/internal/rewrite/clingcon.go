package rewrite

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// The elements of a theory atom are a set, but clingcon counts equal ones as often as they are written or derived.
// It rewrites its source text to that end, which a ground program never passes through. This file does the same.

var clingconMultisets = []string{"sum/0", "nsum/0", "diff/0", "distinct/0", "disjoint/0", "minimize/0", "maximize/0"}

func (r *rewriter) includesClingcon() bool {
	for s := range r.statementsOf(syntax.IncludeLibrary) {
		if s.Path == "clingcon" {
			return true
		}
	}
	return false
}

func (d *draft) isClingconMultiset(a *syntax.TheoryAtom) bool {
	f, _, _ := a.Name.Split(d.terms.Store)
	return d.hasClingcon && slices.Contains(clingconMultisets, d.terms.Signature(f))
}

// tellApart appends to each tuple its position, if there are several, and the other variables of its condition.
func tellApart(elements []theoryElement, atom diag.Span) {
	for i := range elements {
		e := &elements[i]
		if len(e.terms) == 0 {
			// clingcon would take what is appended for the addend.
			diag.Abort(diag.Errorf(atom, "an element of this atom has no term").Hintf("write one before the colon"))
		}
		variables := e.variablesOfConditionAlone()
		if elements[len(elements)-1].position > 0 {
			e.terms = append(e.terms, number(e.position))
		}
		e.terms = append(e.terms, variables...)
	}
}

// variablesOfConditionAlone returns them in the order of their names.
// As in clingcon, the values of a _ or an interval do not repeat an element.
func (e *theoryElement) variablesOfConditionAlone() (variables []core.Expr) {
	byName := map[string]core.Expr{}
	for _, v := range e.variables {
		byName[e.names[v.Var]] = v
	}
	core.EachVar(e.terms, func(v *core.Expr) { delete(byName, e.names[v.Var]) })
	delete(byName, syntax.Anonymous)
	delete(byName, "") // those that the rewriting has made up
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		variables = append(variables, byName[name])
	}
	return variables
}
