package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An extreme is a #min or a #max in a clause that has taken the body of its predicate.
type extreme struct {
	goal  plan.Goal
	value core.Var
	// isOperand says that the clause computes with it, and so does not apply where it is empty.
	isOperand bool
}

// unfoldAll finds the clauses and their helpers. It reports false if some comparison needs a value itself.
func (u *unfolding) unfoldAll(isCompared func(plan.Goal) bool) bool {
	operands := u.operands()
	var extremes []extreme
	clause := u.source
	// From the last goal on, the positions of the others stay.
	for i, g := range slices.Backward(u.source.Goals) {
		if isCompared(g) {
			p, _ := u.passedExtremeOf(g)
			clause = u.inlined(clause, i, p.definition)
			literal := clause.Goals[i+len(p.definition.Goals)-1]
			extremes = append(extremes, extreme{literal, p.value, operands[p.value]})
		}
	}
	u.names = slices.Clip(clause.Rule.Vars)
	isValue := func(v core.Var) bool {
		return u.isKept(v) || slices.ContainsFunc(extremes, func(e extreme) bool { return mentions(e.goal, v) })
	}
	goals := u.withoutEquations(quiet(slices.DeleteFunc(slices.Clone(clause.Goals), isCall)), isValue)
	comparesIntegers := func(g plan.Goal, _ [][]plan.Goal) bool { return u.comparesIntegers(g) && !g.IsEquation() }
	for _, alternative := range openAbsolutes(goals, comparesIntegers) {
		if !u.unfold(alternative, extremes) {
			return false
		}
	}
	return true
}

// unfold adds the clause for one alternative.
func (u *unfolding) unfold(goals []plan.Goal, extremes []extreme) bool {
	values := u.newBindings()
	for _, e := range extremes {
		values[e.value] = true
	}
	rest := slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return values.Touches(g.Args) })
	known := u.newBindings()
	if _, unsafe := plan.Evaluable(rest, known); len(unsafe) > 0 || !known.KnowsAll(headArguments(u.source)) {
		return false
	}
	result := slices.Clone(rest)
	isInhabited := map[core.Var]bool{}
	for _, test := range oneWay(without(goals, rest)) {
		compared, needsOne, found := u.directionOf(test, extremes, known)
		if !found {
			return false
		}
		sign := core.Positive
		if !needsOne {
			test = compareGoal(test.Args[0], test.Comparison.Negate(), test.Args[1])
			sign = core.Not
		}
		some, found := u.someElements(rest, compared, []plan.Goal{test}, known)
		if !found {
			return false
		}
		some.Sign = sign
		result = append(result, some)
		for _, e := range compared {
			isInhabited[e.value] = isInhabited[e.value] || needsOne
		}
	}
	for _, e := range extremes {
		if e.isOperand && !isInhabited[e.value] {
			some, found := u.someElements(rest, []extreme{e}, nil, known)
			if !found {
				return false
			}
			result = append(result, some)
		}
	}
	u.clauses = append(u.clauses, plan.NewClause(u.like(), u.source.Rule.Kind, u.source.Rule.Head, result))
	return true
}

// oneWay turns each equation into two inequalities.
func oneWay(tests []plan.Goal) (result []plan.Goal) {
	for _, g := range tests {
		if !g.IsEquation() {
			result = append(result, g)
			continue
		}
		result = append(result, compareGoal(g.Args[0], term.LessEqual, g.Args[1]))
		result = append(result, compareGoal(g.Args[0], term.GreaterEqual, g.Args[1]))
	}
	return result
}

// directionOf returns the extremes of a test, and whether it needs one element of each to pass, or else all.
// It reports false if it is neither.
func (u *unfolding) directionOf(
	test plan.Goal, extremes []extreme, known core.Bindings,
) (compared []extreme, needsOne, found bool) {
	if !u.comparesIntegers(test) || test.Comparison == term.NotEqual {
		return nil, false, false
	}
	coefficients := make([]int64, len(extremes))
	for _, s := range difference(test) {
		i := slices.IndexFunc(extremes, func(e extreme) bool {
			return s.term.Kind == core.Variable && s.term.Var == e.value
		})
		switch {
		case i >= 0:
			coefficients[i] += s.coefficient
		case !known.Knows(&s.term):
			return nil, false, false
		}
	}
	for i, e := range extremes {
		if !mentions(test, e.value) {
			continue
		}
		wantsLarge := coefficients[i] > 0 == (test.Comparison&term.Greater != 0)
		isEasy := wantsLarge == (e.goal.Aggregate.Function == core.Max)
		if coefficients[i] == 0 || len(compared) > 0 && isEasy != needsOne {
			return nil, false, false
		}
		compared = append(compared, e)
		needsOne = isEasy
	}
	return compared, needsOne, true
}

// someElements returns an atom that holds if some elements of extremes, one of each, pass some tests.
func (u *unfolding) someElements(
	rest []plan.Goal, extremes []extreme, tests []plan.Goal, known core.Bindings,
) (atom plan.Goal, found bool) {
	needed := u.variablesOf(tests)
	for _, e := range extremes {
		needed.Bind(e.goal.Args)
	}
	var keys []core.Expr
	for v := range core.Var(len(known)) {
		if needed[v] && known[v] {
			keys = append(keys, v.Expr())
		}
	}
	pred := u.newHelper(len(keys))
	u.observedAs[pred] = false
	clauses := []*plan.Clause{deriving(u.like(), pred, keys, slices.Concat(domainOnly(rest...), tests))}
	for _, e := range extremes {
		var longer []*plan.Clause
		for _, clause := range clauses {
			longer = append(longer, u.withElements(clause, e)...)
		}
		clauses = longer
	}
	u.pending = append(u.pending, &pendingHelper{pred, clauses})
	return atomGoal(pred, keys), len(clauses) <= mostAlternatives
}

// withElements returns a clause for each element of an extreme, whose first term stands for the value.
func (s *Shrinker) withElements(clause *plan.Clause, e extreme) (clauses []*plan.Clause) {
	for _, element := range e.goal.Callee.Clauses {
		both, args, goals := plan.Merge(clause.Rule, e.goal, element)
		first := args[len(e.goal.Args)]
		goals = slices.Concat(substituted(clause.Goals, e.value, first), quiet(goals))
		head := clause.Rule.Head[0]
		// Any other term is the empty value or has no effect, since each value of the extreme is an integer.
		if s.knownWithoutSums(deriving(both, nil, nil, goals)).Knows(&first) {
			goals = append(goals, classGoal(first, integers))
		}
		clauses = append(clauses, deriving(both, head.Pred, head.Args, goals))
	}
	return clauses
}
