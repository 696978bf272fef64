package prolog

import "slices"

// An alternative is a clause, or a branch of ; or ->.
type alternative struct {
	// commit is the cut or the -> after the condition, or nil. If the condition has a
	// solution, the body gets the first, and the later alternatives are not tried.
	commit    *node
	condition *node
	body      *node
	// stop, if set, holds when a cut deeper in the body is reached. That too rules out the later ones.
	stop *node
	// clause is set if the alternative is one.
	clause *node
}

func isDisjunction(n *node) bool { return n.is(";", 2) || n.is("|", 2) }

func (w *walker) disjunction(goal *node, b *branch, next *sequel) []*branch {
	return w.alternatives(alternativesIn(goal), goal, b, next)
}

// alternativesIn returns those of a disjunction, an if-then-else or a scope.
func alternativesIn(goal *node) (all []alternative) {
	if goal.is("$scope", 1) {
		return alternativesWithCuts(goal.args[0].conjuncts(), goal)
	}
	for {
		goal = withoutSoftCut(goal)
		if !isDisjunction(goal) {
			return append(all, asAlternative(goal))
		}
		all = append(all, asAlternative(goal.args[0]))
		goal = goal.args[1]
	}
}

func asAlternative(goal *node) alternative {
	if !goal.is("->", 2) {
		return alternative{body: goal}
	}
	// Messages about the choice point to the condition.
	commit := goal.args[0].with("->", goal.args...)
	return alternative{commit: commit, condition: scoped(goal.args[0]), body: goal.args[1]}
}

// withoutSoftCut returns "(If *-> Then ; Else)" as a plain disjunction, and any other goal as it is.
func withoutSoftCut(goal *node) *node {
	if goal.is("*->", 2) {
		return goal.and(scoped(goal.args[0]), goal.args[1])
	}
	if !isDisjunction(goal) || !goal.args[0].is("*->", 2) {
		return goal
	}
	soft := goal.args[0]
	return goal.with(";", withoutSoftCut(soft), goal.and(soft.builtIn(`\+`, soft.args[0]), goal.args[1]))
}

func (w *walker) softCut(goal *node, _ *branch) *node { return withoutSoftCut(goal) }

// clausesOf returns the clauses of a predicate as the alternatives of a call.
func (w *walker) clausesOf(pred *predicate, call *node) (all []alternative) {
	for _, clause := range pred.clauses {
		head, body := w.copied(clause).headAndBody()
		var goals []*node
		for i, arg := range head.args {
			goals = append(goals, arg.builtIn("=", call.args[i], arg))
		}
		for _, a := range alternativesWithCuts(append(goals, body.conjuncts()...), clause) {
			a.clause = clause
			all = append(all, a)
		}
	}
	return all
}

func (w *walker) alternatives(all []alternative, at *node, b *branch, next *sequel) []*branch {
	// Where only one alternative can apply, none needs a step in the path.
	mayOverlap := slices.ContainsFunc(all[:max(len(all)-1, 0)], func(a alternative) bool { return a.commit == nil })
	known := b.inMode(ground, goalsOf(all)...)
	start := b.clone()
	groups := w.eachAlternative(all, b, next, func(number int, body *node, b *branch) []*branch {
		if mayOverlap && w.want.isRanked() {
			b.path = append(b.path, at.integer(number))
		}
		return w.goal(body, b, next)
	})
	branches := slices.Concat(groups...)
	if mayOverlap && w.want != asWritten && !areExclusive(all, groups, start, known) {
		for _, b := range branches {
			b.several = true
		}
	}
	return branches
}

func goalsOf(all []alternative) (goals []*node) {
	for _, a := range all {
		if a.commit != nil {
			goals = append(goals, a.condition)
		}
		goals = append(goals, a.body)
	}
	return goals
}

// eachAlternative returns the branches of each alternative. Walk gets its
// body in a branch where the earlier ones have not committed, and its own condition holds.
func (w *walker) eachAlternative(
	all []alternative, b *branch, next *sequel, walk func(number int, body *node, b *branch) []*branch,
) [][]*branch {
	groups := make([][]*branch, len(all))
	start := len(b.literals)
	for i := 0; i < len(all) && b != nil; i++ {
		if len(b.literals)-start > maxGuards {
			w.foldGuards(b, start)
		}
		a := all[i]
		isLast := i == len(all)-1
		take := func() {
			own := b.clone()
			if a.clause != nil {
				own.clause = a.clause.span
			}
			var entered []*branch
			entered, b = w.enterAlternative(a, isLast, own, b, next)
			for _, b := range entered {
				groups[i] = append(groups[i], walk(i, a.body, b)...)
			}
		}
		if a.clause != nil {
			w.version.try(take) // so that each clause can have its message
		} else {
			take()
		}
	}
	return groups
}

// maxGuards bounds the literals that say, in the rule of an alternative, that no earlier one has committed.
const maxGuards = 16

// foldGuards moves the literals from a position on to a helper. Otherwise many clauses with cuts
// would take quadratically many.
func (w *walker) foldGuards(b *branch, start int) {
	guards := b.literals[start:]
	var inputs []*node
	for _, guard := range guards {
		inputs = append(inputs, guard.args...)
	}
	inputs = b.unbound(inputs...)
	helper := w.newHelper(b.rule(inputs, guards))
	b.literals = slices.Clip(b.literals[:start])
	b.add(&literal{kind: calling, callee: helper, args: inputs, at: guards[0].at})
}

// enterAlternative returns the branches for an alternative's body, and that for the later ones, if any.
func (w *walker) enterAlternative(
	a alternative, isLast bool, own, rest *branch, next *sequel,
) (entered []*branch, later *branch) {
	switch {
	case a.commit != nil:
		entered = w.firstSolution(a.condition.conjuncts(), a.commit, own, next.after(a.body), 1)
		if isLast {
			return entered, nil
		}
		return entered, w.unless(a.condition, entered, a.commit, rest)
	case a.stop != nil && !isLast:
		reached, _ := w.try(a.stop, own, nil)
		return []*branch{own}, w.unless(a.stop, reached, a.stop.with("!"), rest)
	}
	return []*branch{own}, rest
}
