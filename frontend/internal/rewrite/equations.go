package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// mostSubstitutions bounds how often inlineEquations goes through a rule. A
// chain such as "A = f(B,B), B = f(C,C), ..." doubles the rule with each.
const mostSubstitutions = 6

// inlineEquations writes the term of "G = join(L,R)" wherever G stands in an
// atom. Indexes and proofs then see all that they would of a term written in place.
func (d *draft) inlineEquations(rule *core.Rule) {
	done := 0
	for i := 0; i < len(rule.Body) && done < mostSubstitutions; i++ {
		v, value := definedByCompound(&rule.Body[i])
		// An aggregate's element finds its global variables by their places in its head.
		isVariable := func(e core.Expr) bool { return e.Same(v) }
		if value == nil || d.outer != nil && slices.ContainsFunc(rule.Head[0].Args, isVariable) {
			continue
		}
		done++
		for j := range rule.Head {
			rule.Head[j].Args = substitute(rule.Head[j].Args, v.Var, *value)
		}
		for j := range rule.Body {
			if l := &rule.Body[j]; j != i && (l.Kind == core.Holds || l.Kind == core.Compare) {
				l.Args = substitute(l.Args, v.Var, *value)
			}
		}
	}
}

// definedByCompound returns the sides of an equation between a variable and a compound term without it.
func definedByCompound(l *core.Literal) (v, value *core.Expr) {
	for side := 0; side < 2 && l.IsEquation(); side++ {
		v = &l.Args[side]
		value = &l.Args[1-side]
		occurs := false
		value.EachVar(func(e *core.Expr) { occurs = occurs || e.Same(v) })
		if v.Kind == core.Variable && value.Kind == core.Compound && !occurs {
			return v, value
		}
	}
	return nil, nil
}

// substitute returns some patterns with a term for a variable.
// It leaves arithmetic alone, where a compound has no value anyway.
func substitute(exprs []core.Expr, v core.Var, value core.Expr) []core.Expr {
	result := slices.Clone(exprs)
	for i := range result {
		switch e := &result[i]; {
		case e.Kind == core.Variable && e.Var == v:
			*e = core.Rename([]core.Expr{value}, func(v core.Var) core.Var { return v })[0]
		case e.Kind == core.Compound:
			e.Args = substitute(e.Args, v, value)
		}
	}
	return result
}
