package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// dropImplied keeps out of the ground body the atoms that another one implies.
// In ":- at(R,T), busy(R), ...", busy(R) adds nothing if every rule for at(R,T) has it in its body.
func dropImplied(clause *plan.Clause) *plan.Clause {
	isCondition := func(g plan.Goal) bool { return g.Generates() && !g.DomainOnly && !g.Open && !isCall(g) }
	var goals []plan.Goal
	for i, g := range clause.Goals {
		current := goals
		if current == nil {
			current = clause.Goals
		}
		impliesIt := func(other plan.Goal) bool {
			return other != g && isCondition(other) && implies(other.Atom, g.Atom)
		}
		if !isCondition(g) || !slices.ContainsFunc(current, impliesIt) {
			continue
		}
		goals = slices.Clone(current)
		goals[i] = domainOnly(g)[0]
	}
	if goals == nil {
		return clause
	}
	return plan.NewClause(clause.Rule, clause.Rule.Kind, clause.Rule.Head, goals)
}

// implies reports whether every rule that could derive one atom has the other in its body.
func implies(atom, other core.Atom) bool {
	// Only a user's predicate has all its rules listed as they are grounded.
	pred := atom.Pred
	if pred.Role != core.User || pred.FactCount > 0 ||
		len(pred.Rules) == 0 || len(pred.Rules) > mostSearchedRules || len(other.Pred.Rules) == 0 {
		return false
	}
	return !slices.ContainsFunc(pred.Rules, func(rule *core.Rule) bool {
		if rule.Kind == core.Declare || len(rule.Head) != 1 {
			return true
		}
		values := map[core.Var]*core.Expr{}
		bindHead(rule.Head[0].Args, atom.Args, values)
		return !slices.ContainsFunc(rule.Body, func(l core.Literal) bool {
			return l.Generates() && !l.DomainOnly && l.Pred == other.Pred && becomes(l.Args, values, other.Args)
		})
	})
}

// bindHead finds what the variables of a head stand for in an atom that it derives.
func bindHead(head, atom []core.Expr, values map[core.Var]*core.Expr) {
	for i := range head {
		switch e := &head[i]; {
		case e.Kind == core.Variable:
			values[e.Var] = &atom[i]
		case e.Kind == core.Compound && e.Functor == atom[i].Functor:
			bindHead(e.Args, atom[i].Args, values)
		}
	}
}

// becomes reports whether some terms, with values for their variables, are others.
func becomes(terms []core.Expr, values map[core.Var]*core.Expr, wanted []core.Expr) bool {
	for i := range terms {
		var same bool
		switch e := &terms[i]; e.Kind {
		case core.Variable:
			same = values[e.Var] != nil && values[e.Var].Same(&wanted[i])
		case core.Compound:
			same = e.Functor == wanted[i].Functor && becomes(e.Args, values, wanted[i].Args)
		default:
			same = e.Same(&wanted[i])
		}
		if !same {
			return false
		}
	}
	return true
}
