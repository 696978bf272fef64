package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
)

// lowerAggregates replaces each recursive aggregate of a clause by an atom. An
// aggregate over complete atoms is a call; one whose tuples still arrive becomes
//
//	request(Globals,Guards) :- the goals before it are possible.
//	group(Globals)          :- request(Globals,Guards).
//	tuples(Globals,Tuple)   :- group(Globals), an element's condition.
//	result(Globals,Guards)  :- gathered from request and tuples by the engine.
func (b *stageBuilder) lowerAggregates(clause *core.Clause) *core.Clause {
	isOpenFold := func(g core.Goal) bool { return g.Kind == core.Fold && g.Open }
	if !slices.ContainsFunc(clause.Goals, isOpenFold) {
		return clause
	}
	rule, goals := clause.Rule, slices.Clone(clause.Goals)
	bound := make(core.Bindings, len(rule.Vars))
	for i, goal := range clause.Goals {
		if isOpenFold(goal) {
			goals[i] = b.lower(rule, goal, goals[:i], bound)
		}
		bound.BindLiteral(goal.Literal)
	}
	return newClause(rule, rule.Kind, rule.Head, goals)
}

func silent(l core.Literal) core.Goal {
	l.Silent = true
	return core.Goal{Literal: &l}
}

func (b *stageBuilder) lower(rule *core.Rule, fold core.Goal, before []core.Goal, bound core.Bindings) core.Goal {
	gathering := &core.Gathering{Function: fold.Aggregate.Function, Globals: len(fold.Args), Positive: fold.Sign == core.Positive}
	known, all := slices.Clone(fold.Args), slices.Clone(fold.Args)
	for _, guard := range fold.Aggregate.Guards {
		assigned := !bound.Knows(&guard.Bound)
		gathering.Relations, gathering.Assigned = append(gathering.Relations, guard.Relation), append(gathering.Assigned, assigned)
		if all = append(all, guard.Bound); !assigned {
			known = append(known, guard.Bound)
		}
	}
	request, group := b.helper(rule, len(known)), b.helper(rule, len(fold.Args))
	tuples, result := b.helper(rule, fold.Pred.Arity), b.helper(rule, len(all))
	atom := func(pred *core.Predicate, args []core.Expr) core.Literal {
		return core.Literal{Atom: core.Atom{Pred: pred, Args: args}, Span: fold.Span}
	}
	define := func(like *core.Rule, head core.Literal, goals ...core.Goal) *core.Clause {
		clause := newClause(like, core.Derive, []core.Atom{head.Atom}, goals)
		b.add(clause)
		return clause
	}

	general := &core.Rule{Vars: make([]string, len(all)+tuples.Arity), Span: rule.Span}
	variables := core.Variables(len(general.Vars))
	requested, grouped := silent(atom(request, variables[:request.Arity])), silent(atom(group, fold.Args))
	if b.isSparse(fold, before) {
		// The other way round: the tuples come first, and only their groups are requested.
		for _, element := range fold.Callee.Clauses {
			both, args, goals := merge(rule, fold, element)
			define(both, atom(tuples, args), append(possible(before), goals...)...)
		}
		define(general, atom(group, variables[:group.Arity]), silent(atom(tuples, variables[:tuples.Arity])))
		define(rule, atom(request, known), append(possible(before), grouped)...)
	} else {
		define(rule, atom(request, known), possible(before)...)
		define(general, atom(group, variables[:group.Arity]), requested)
		for _, element := range fold.Callee.Clauses {
			args := element.Rule.Head[0].Args
			define(element.Rule, atom(tuples, args), append([]core.Goal{silent(atom(group, args[:group.Arity]))}, element.Goals...)...)
		}
	}
	define(general, atom(result, variables[:result.Arity]), requested, silent(atom(tuples, variables[:tuples.Arity]))).Gathering = gathering

	replacement := atom(result, all)
	replacement.Sign = fold.Sign
	return core.Goal{Literal: &replacement}
}

// markMonotone looks at the tuples that can arrive after their group's first ones.
func markMonotone(clauses []*core.Clause) {
	gatherings := map[*core.Predicate]*core.Gathering{}
	for _, clause := range clauses {
		if clause.Gathering != nil {
			gatherings[clause.Goals[1].Pred], clause.Gathering.Monotone = clause.Gathering, true
		}
	}
	for _, clause := range clauses {
		// Silent goals say which groups there are. A premise's own goals are not silent.
		isLate := slices.ContainsFunc(clause.Goals, func(g core.Goal) bool { return g.Open && g.Generates() && !g.Silent })
		if len(clause.Rule.Head) != 1 || gatherings[clause.Rule.Head[0].Pred] == nil || !isLate {
			continue
		}
		g := gatherings[clause.Rule.Head[0].Pred]
		switch first := clause.Rule.Head[0].Args[g.Globals].Term; g.Function {
		case core.Sum:
			g.Monotone = g.Monotone && first.IsSmall() && first.Small() >= 0
		case core.All:
			g.Monotone = g.Monotone && first == core.Conclusion
		}
	}
}
