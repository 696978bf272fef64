package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A between is a hidden predicate over facts that says that some term lies between two others. It holds of nearly
// all pairs, so it is not grounded if it is only negated. Its readers count its witnesses instead:
//
//	between(X,Y) :- e(X), e(Z), e(Y), X < Z, Z < Y.
//	succ(X,Y)    :- e(X), e(Y), X < Y, not between(X,Y).
//
// becomes
//
//	succ(X,Y)    :- e(X), e(Y), X < Y, #count { 0 : e(Z), X < Z, Z < Y } = 0.
//
// The matcher then tries two values of Y for each X.

// findBetweens marks the betweens that all their readers can unfold.
func (r *round) findBetweens() {
	// An explanation speaks of hidden atoms too, and a later step could add to what the rule reads.
	if r.job.Shrink == config.ShrinkNever || r.job.Why != "" || r.program.Steps != nil {
		return
	}
	betweens := map[*core.Predicate]bool{}
	for _, a := range r.assessments {
		if isBetween(a) {
			betweens[a.Preds[0]] = true
		}
	}
	if len(betweens) == 0 {
		return
	}
	var unfolded []*core.Predicate
	for _, a := range r.assessments {
		// The rule of a between is copied as it is, so what it reads must be stored.
		isLowered := !a.decision.OnDemand && a.whole.isSafe() && !isBetween(a)
		for i, rule := range a.Rules {
			rule.EachAtom(func(atom, _ *core.Literal) {
				switch {
				case !betweens[atom.Pred]:
				case isLowered && r.mayUnfold(a.whole.clauses[i], atom):
					unfolded = append(unfolded, atom.Pred)
				default:
					delete(betweens, atom.Pred)
				}
			})
		}
	}
	for _, pred := range unfolded {
		r.assessmentOf(pred).isUnfolded = betweens[pred]
	}
}

func isBetween(a *assessment) bool {
	if !a.usage.needed || !a.onlyFacts || len(a.whole.clauses) != 1 || !isDefinition(a) {
		return false
	}
	clause, pred := a.whole.clauses[0], a.Preds[0]
	// Nothing may be lost with the instances that no reader asks for: no note, and no error.
	if pred.FactCount > 0 || pred.Search.IsProlog() || clause.MayFail() || slices.ContainsFunc(clause.Goals, isCall) {
		return false
	}
	return areDistinctVariables(clause.Rule.Head[0].Args) && hasEnclosedTerm(clause)
}

func areDistinctVariables(args []core.Expr) bool {
	for i, e := range args {
		if e.Kind != core.Variable || placeOf(e.Var, args[:i]) >= 0 {
			return false
		}
	}
	return true
}

// placeOf returns the place of a variable among some, or -1.
func placeOf(v core.Var, variables []core.Expr) int {
	return slices.IndexFunc(variables, func(e core.Expr) bool { return e.Var == v })
}

// hasEnclosedTerm reports whether a term that is not in the head lies above a term of one atom and below another.
func hasEnclosedTerm(clause *plan.Clause) bool {
	inHead := variablesOf(clause, clause.Rule.Head[0].Args)
	var lesser, greater []core.Expr
	for _, g := range clause.Goals {
		if g.Kind != core.Compare || g.Comparison.Accepts(-1) == g.Comparison.Accepts(1) || !comparesAtoms(clause, g) {
			continue
		}
		low, high := g.Args[0], g.Args[1]
		if g.Comparison.Accepts(1) {
			low, high = high, low
		}
		lesser = append(lesser, low)
		greater = append(greater, high)
	}
	return slices.ContainsFunc(lesser, func(low core.Expr) bool {
		return !inHead.Knows(&low) && slices.ContainsFunc(greater, func(high core.Expr) bool { return high.Same(&low) })
	})
}

// comparesAtoms reports whether no atom of a clause has all variables of a comparison, which then filters a product.
func comparesAtoms(clause *plan.Clause, comparison plan.Goal) bool {
	return !slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		return g.Generates() && variablesOf(clause, g.Args).KnowsAll(comparison.Args)
	})
}

func variablesOf(clause *plan.Clause, exprs []core.Expr) core.Bindings {
	found := make(core.Bindings, len(clause.Rule.Vars))
	found.Bind(exprs)
	return found
}

// mayUnfold reports whether an atom of a between can become an aggregate in a clause.
func (r *round) mayUnfold(reader *plan.Clause, atom *core.Literal) bool {
	i := slices.IndexFunc(reader.Goals, func(g plan.Goal) bool { return g.Literal == atom })
	if i < 0 || atom.Sign != core.Not || atom.DomainOnly || !areDistinctVariables(atom.Args) {
		return false
	}
	// An operation before an aggregate is reported even where that is false. And shrinking does less around one.
	return !slices.ContainsFunc(reader.Goals[:i], plan.Goal.MayFail) && r.readsOnlyFacts(reader.Rule)
}

// unfoldBetweens replaces each negated between of a clause by a count of its witnesses.
func (b *lowering) unfoldBetweens(clause *plan.Clause) *plan.Clause {
	isUnfolded := func(g plan.Goal) bool { return g.Kind == core.Holds && b.assessmentOf(g.Pred).isUnfolded }
	i := slices.IndexFunc(clause.Goals, isUnfolded)
	if i < 0 {
		return clause
	}
	count := b.countWitnesses(clause, clause.Goals[i])
	goals := slices.Delete(slices.Clone(clause.Goals), i, i+1)
	// No goal is reordered across an aggregate, so it goes as far back as it can.
	for i < len(goals) && !isCall(goals[i]) && !goals[i].MayFail() {
		i++
	}
	rule := clause.Rule
	return b.unfoldBetweens(plan.NewClause(rule, rule.Kind, rule.Head, slices.Insert(goals, i, count)))
}

// countWitnesses returns an aggregate that holds where an atom of a between does not.
func (b *lowering) countWitnesses(reader *plan.Clause, atom plan.Goal) plan.Goal {
	definition := b.assessmentOf(atom.Pred).whole.clauses[0]
	globals := definition.Rule.Head[0].Args
	goals := unmatchedGoals(definition, reader, atom.Args)
	zero := core.Const(term.SmallInt(0))
	tuples := b.program.NewPredicate(atom.Pred.Name, len(globals)+1, core.Tuples, atom.Span)
	head := core.Atom{Pred: tuples, Args: append(slices.Clip(globals), zero)}
	element := plan.NewClause(definition.Rule, core.Derive, []core.Atom{head}, goals)
	element.Pattern = plan.Uniform(plan.Known, len(globals)) + plan.Uniform(plan.Free, 1)
	b.program.AddRule(element.Rule)
	callee := &plan.Procedure{
		Pred: tuples, Pattern: element.Pattern, Clauses: []*plan.Clause{element}, Verdict: plan.Proved,
	}
	b.procedures = append(b.procedures, callee)
	literal := &core.Literal{
		Kind: core.Aggregates, Atom: core.Atom{Pred: tuples, Args: atom.Args}, Span: atom.Span,
		Aggregate: &core.Aggregate{Function: core.Count, Guards: []core.Guard{{Comparison: term.Equal, Bound: zero}}},
	}
	return plan.Goal{Literal: literal, Callee: callee}
}

// unmatchedGoals returns the goals of a between, less the atoms that a reader with some arguments has matched itself.
// The matcher can tell that the witnesses grow with an argument only if no atom has that.
func unmatchedGoals(definition, reader *plan.Clause, args []core.Expr) []plan.Goal {
	globals := definition.Rule.Head[0].Args
	occurrences := definition.Rule.Occurrences()
	var covers func(general, read core.Expr) bool
	covers = func(general, read core.Expr) bool {
		if general.Kind != core.Variable {
			return general.Kind == read.Kind && general.Term == read.Term && general.Functor == read.Functor &&
				slices.EqualFunc(general.Args, read.Args, covers)
		}
		if place := placeOf(general.Var, globals); place >= 0 {
			return read.Same(&args[place])
		}
		return occurrences[general.Var] == 1
	}
	return slices.DeleteFunc(slices.Clone(definition.Goals), func(g plan.Goal) bool {
		return g.Generates() && slices.ContainsFunc(reader.Goals, func(read plan.Goal) bool {
			return read.Generates() && read.Pred == g.Pred && slices.EqualFunc(g.Args, read.Args, covers)
		})
	})
}
