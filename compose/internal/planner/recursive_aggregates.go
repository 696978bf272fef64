package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// lowerAggregates replaces each recursive aggregate of a clause by an atom. An
// aggregate over complete atoms is a call; one whose tuples still arrive becomes
//
//	request(Globals,Guards) :- the goals before it are possible.
//	group(Globals)          :- request(Globals,Guards).
//	tuples(Globals,Tuple)   :- group(Globals), an element's condition.
//	result(Globals,Guards)  :- gathered from request and tuples by the engine.
func (b *lowering) lowerAggregates(clause *plan.Clause) *plan.Clause {
	isOpenAggregate := func(g plan.Goal) bool { return g.Kind == core.Aggregates && g.Open }
	if !slices.ContainsFunc(clause.Goals, isOpenAggregate) {
		return clause
	}
	rule := clause.Rule
	goals := slices.Clone(clause.Goals)
	bound := make(core.Bindings, len(rule.Vars))
	for i, goal := range clause.Goals {
		if isOpenAggregate(goal) {
			goals[i] = b.lowerAggregate(rule, goal, goals[:i], bound)
		}
		bound.BindLiteral(goal.Literal)
	}
	return plan.NewClause(rule, rule.Kind, rule.Head, goals)
}

func domainOnly(l core.Literal) plan.Goal {
	l.DomainOnly = true
	return plan.Goal{Literal: &l}
}

func (b *lowering) lowerAggregate(
	rule *core.Rule, literal plan.Goal, before []plan.Goal, bound core.Bindings,
) plan.Goal {
	recursive := &plan.RecursiveAggregate{
		Function: literal.Aggregate.Function,
		Globals:  len(literal.Args),
		Positive: literal.Sign == core.Positive,
		Span:     literal.Span,
	}
	known := slices.Clone(literal.Args)
	all := slices.Clone(literal.Args)
	for _, guard := range literal.Aggregate.Guards {
		assigned := !bound.Knows(&guard.Bound)
		recursive.Comparisons = append(recursive.Comparisons, guard.Comparison)
		recursive.Assigned = append(recursive.Assigned, assigned)
		all = append(all, guard.Bound)
		if !assigned {
			known = append(known, guard.Bound)
		}
	}
	request := b.helper(rule, len(known))
	group := b.helper(rule, len(literal.Args))
	tuples := b.helper(rule, literal.Pred.Arity)
	result := b.helper(rule, len(all))
	recursive.Requests = request
	recursive.Tuples = tuples
	atom := func(pred *core.Predicate, args []core.Expr) core.Literal {
		return core.Literal{Atom: core.Atom{Pred: pred, Args: args}, Span: literal.Span}
	}
	define := func(like *core.Rule, head core.Literal, goals ...plan.Goal) *plan.Clause {
		clause := plan.NewClause(like, core.Derive, []core.Atom{head.Atom}, goals)
		b.add(clause)
		return clause
	}

	general := &core.Rule{Vars: make([]string, len(all)+tuples.Arity), Span: rule.Span}
	variables := core.Variables(len(general.Vars))
	requested := domainOnly(atom(request, variables[:request.Arity]))
	grouped := domainOnly(atom(group, literal.Args))
	if b.isSparse(literal, before) {
		// The other way round: the tuples come first, and only their groups are requested.
		for _, element := range literal.Callee.Clauses {
			both, args, goals := plan.Merge(rule, literal, element)
			define(both, atom(tuples, args), append(possible(before), goals...)...)
		}
		define(general, atom(group, variables[:group.Arity]), domainOnly(atom(tuples, variables[:tuples.Arity])))
		define(rule, atom(request, known), append(possible(before), grouped)...)
	} else {
		define(rule, atom(request, known), possible(before)...)
		define(general, atom(group, variables[:group.Arity]), requested)
		for _, element := range literal.Callee.Clauses {
			args := element.Rule.Head[0].Args
			inGroup := domainOnly(atom(group, args[:group.Arity]))
			define(element.Rule, atom(tuples, args), append([]plan.Goal{inGroup}, element.Goals...)...)
		}
	}
	anyTuple := domainOnly(atom(tuples, variables[:tuples.Arity]))
	define(general, atom(result, variables[:result.Arity]), requested, anyTuple).RecursiveAggregate = recursive

	replacement := atom(result, all)
	replacement.Sign = literal.Sign
	return plan.Goal{Literal: &replacement}
}

// markMonotone looks at the tuples that can arrive after their group's first ones.
func markMonotone(clauses []*plan.Clause) {
	byTuples := map[*core.Predicate]*plan.RecursiveAggregate{}
	for _, clause := range clauses {
		if clause.RecursiveAggregate != nil {
			byTuples[clause.RecursiveAggregate.Tuples] = clause.RecursiveAggregate
			clause.RecursiveAggregate.Monotone = true
		}
	}
	for _, clause := range clauses {
		// DomainOnly goals say which groups there are. A premise's own goals are not domainOnly.
		isLate := slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
			return g.Open && g.Generates() && !g.DomainOnly
		})
		if len(clause.Rule.Head) != 1 || byTuples[clause.Rule.Head[0].Pred] == nil || !isLate {
			continue
		}
		g := byTuples[clause.Rule.Head[0].Pred]
		switch first := clause.Rule.Head[0].Args[g.Globals].Term; g.Function {
		case core.Sum:
			g.Monotone = g.Monotone && first.IsSmall() && first.Small() >= 0
		case core.All:
			g.Monotone = g.Monotone && first == core.Conclusion
		}
	}
}
