package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/aggregate"
	"github.com/fp2ground/fp2ground/internal/core"
)

// isSparse reports whether it may pay to find the instances of an aggregate from
// its tuples. In "p(X,Y) :- n(X), n(Y), #count { Z : e(X,Z), e(Z,Y) } > 1.", the
// goals before it give all pairs, but it cannot hold for one that has no tuple.
func (p *planner) isSparse(fold core.Goal, before []core.Goal) bool {
	if fold.Kind != core.Fold || fold.Sign != core.Positive || slices.ContainsFunc(before, isCall) ||
		slices.ContainsFunc(fold.Callee.Clauses, func(c *core.Clause) bool { return slices.ContainsFunc(c.Goals, isCall) }) {
		return false
	}
	loops, onlyGlobals := 0, true
	for _, goal := range before {
		if goal.Generates() || goal.Kind == core.Range {
			loops++
			goal.EachVar(func(e *core.Expr) {
				onlyGlobals = onlyGlobals && slices.ContainsFunc(fold.Args, func(global core.Expr) bool { return global.Same(e) })
			})
		}
	}
	var guards []aggregate.Guard
	for _, guard := range fold.Aggregate.Guards {
		if guard.Bound.Kind == core.Ground {
			guards = append(guards, aggregate.Guard{Relation: guard.Relation, Bound: guard.Bound.Term})
		}
	}
	var empty aggregate.Tally
	empty.Reset(p.Program.Terms, fold.Aggregate.Function)
	empty.Finish()
	runs := empty.Runs(guards, false)
	return loops > 1 && onlyGlobals && runs.Never()
}

func isCall(goal core.Goal) bool { return goal.Callee != nil }

// possible returns goals that only have to be possible.
func possible(goals []core.Goal) []core.Goal {
	result := make([]core.Goal, len(goals))
	for i, goal := range goals {
		result[i] = silent(*goal.Literal)
		result[i].Callee = goal.Callee
	}
	return result
}

// merge moves an element of an aggregate into the aggregate's rule. It returns
// a rule with the variables of both, and the element's head arguments and goals.
func merge(rule *core.Rule, fold core.Goal, element *core.Clause) (*core.Rule, []core.Expr, []core.Goal) {
	args := element.Rule.Head[0].Args
	rename := func(v core.Var) core.Var {
		if i := slices.IndexFunc(args[:len(fold.Args)], func(e core.Expr) bool { return e.Var == v }); i >= 0 {
			return fold.Args[i].Var
		}
		return core.Var(len(rule.Vars)) + v
	}
	goals := make([]core.Goal, len(element.Goals))
	for i, goal := range element.Goals {
		l := *goal.Literal
		l.Args = core.Rename(l.Args, rename)
		goals[i] = core.Goal{Literal: &l, Callee: goal.Callee}
	}
	return &core.Rule{Vars: slices.Concat(rule.Vars, element.Rule.Vars), Span: rule.Span}, core.Rename(args, rename), goals
}

// offerShortcut lets the engine start a clause from the tuples of its first aggregate, if it finds them to be few.
func (b *stageBuilder) offerShortcut(clause *core.Clause) {
	i := slices.IndexFunc(clause.Goals, isCall)
	if i < 0 || slices.ContainsFunc(clause.Goals, func(g core.Goal) bool { return g.Open }) || !b.isSparse(clause.Goals[i], clause.Goals[:i]) {
		return
	}
	rule, fold := clause.Rule, clause.Goals[i]
	inhabited := core.Atom{Pred: b.Program.NewPredicate(fold.Pred.Name, len(fold.Args), core.Helper, fold.Span), Args: fold.Args}
	shortcut := &core.Shortcut{}
	for _, element := range fold.Callee.Clauses {
		both, _, goals := merge(rule, fold, element)
		shortcut.Filters = append(shortcut.Filters, newClause(both, core.Derive, []core.Atom{inhabited}, possible(slices.Concat(clause.Goals[:i], goals))))
	}
	goals := slices.Insert(slices.Clone(clause.Goals), 0, silent(core.Literal{Atom: inhabited}))
	shortcut.Clause, clause.Shortcut = newClause(rule, rule.Kind, rule.Head, goals), shortcut
}
