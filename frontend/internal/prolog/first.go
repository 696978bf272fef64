package prolog

import "slices"

// constructOf names a cut or an -> in messages.
func constructOf(commit *node) string {
	if commit.is("!", 0) {
		return "this cut"
	}
	return "taking the first solution"
}

// firstSolution walks a conjunction of which only the first solution counts. The goals that
// have no other are walked in place, where the proofs see them. Width counts the branches beside b.
func (w *walker) firstSolution(goals []*node, commit *node, b *branch, next *sequel, width int) []*branch {
	if len(goals) == 0 || b.isDeadEnd {
		return []*branch{b.clone()}
	}
	if isEndlessCount(goals[0]) {
		return w.callFirst(goals, commit, b.clone(), next)
	}
	count, branches, isSingle := w.lead(goals, b, next)
	if !isSingle || len(branches) > 1 && width*len(branches) > maxBranches {
		return w.callFirst(goals, commit, b.clone(), next)
	}
	var all []*branch
	for _, further := range branches {
		all = append(all, w.firstSolution(goals[count:], commit, further, next, width*len(branches))...)
	}
	return all
}

// lead tries the first goal, and with it as many more as it takes to leave the others no loose
// variable: what waits on one helps to decide which solution is the first.
func (w *walker) lead(goals []*node, b *branch, next *sequel) (count int, branches []*branch, isSingle bool) {
	for count = 1; ; count++ {
		rest := goals[count:]
		branches, isSingle = w.try(goals[0].and(goals[:count]...), b, next.after(rest...))
		leavesLoose := func(end *branch) bool { return end.firstLoose(rest...) != nil }
		// A variable that was loose already is refused later, if it matters.
		if !slices.ContainsFunc(branches, leavesLoose) || isSingle && b.firstLoose(goals...) != nil {
			return count, branches, isSingle
		}
	}
}

// callFirst adds one literal for the first solution of a conjunction.
func (w *walker) callFirst(goals []*node, commit *node, b *branch, next *sequel) []*branch {
	goal := goals[0].and(goals...)
	b.requireSettled(commit, constructOf(commit), goal)
	isNeeded := func(v *node) bool { return next.needs(v, &b.bindings) }
	if !slices.ContainsFunc(b.open(goal), isNeeded) && !countsForEver(goal) {
		return w.anySolution(goal, b)
	}
	var pred *predicate
	if len(goals) == 1 {
		goal = w.expanded(goal, b)
		pred = w.withOrderedClauses(goal, b)
	}
	if pred != nil {
		return w.enterFirst(pred, w.shapeOfCall(goal, pred, b), commit, b, next)
	}
	return w.enterFirst(nil, w.shapeOfGoal(withTests(goal, b), &b.bindings), commit, b, next)
}

// anySolution walks a goal whose solutions all look alike from outside.
// Which is the first does not matter then, and a loop in it does no harm.
func (w *walker) anySolution(goal *node, b *branch) []*branch {
	several := b.several
	branches, _ := w.try(goal, b, nil)
	isCertain := func(end *branch) bool {
		return len(end.since(b)) == 0 && len(end.narrowed(b.inMode(ground, goal))) == 0
	}
	if slices.ContainsFunc(branches, isCertain) {
		return []*branch{b}
	}
	if len(branches) != 1 || len(branches[0].since(b)) > 1 {
		branches = w.wanting(distinct).callHelper(withTests(goal, b), b, nil)
	}
	branches[0].several = several
	return branches
}

// withOrderedClauses returns the predicate of a goal if its clauses give the order of its solutions, or nil.
func (w *walker) withOrderedClauses(goal *node, b *branch) *predicate {
	pred, _ := w.meaning(goal)
	if pred == nil || pred.problem != nil || w.isOpaque(pred) || pred.isTabled || isElements(goal, pred, b) {
		return nil
	}
	return pred
}

// withTests returns a goal after the comparisons that its inputs have passed. They
// change nothing, but a proof about its helper can see only that helper's rules.
func withTests(goal *node, b *branch) *node {
	var goals []*node
	isForeign := func(v *node) bool { return b.modeOf(v) != ground || !b.mentions(v, goal) }
	for _, l := range b.literals {
		if l.kind == evaluating && b.find(isForeign, l.args...) == nil && len(b.unbound(l.args...)) > 0 {
			goals = append(goals, l.at.builtIn(comparisonNames[l.comparison], l.args...))
		}
	}
	return goal.and(append(goals, goal)...)
}

func (w *walker) enterFirst(pred *predicate, whole shape, commit *node, b *branch, next *sequel) []*branch {
	s, v := w.narrowest(pred, whole, first, b, next)
	for i, h := range s.holes {
		if h.isOutput() && !v.grounded().has(i) {
			name := b.named(b.follow(h.filling)).writtenName()
			refuse(commit, constructOf(commit)+" is not supported here: the first solution may leave "+name+" unbound",
				"answers with unbound variables inside are out of reach; bind it before the cut")
		}
	}
	return w.enter(v, s, b)
}

// leastPath walks the body of a version that keeps its first answer. The branches come in
// Prolog's order, and in each only one goal has several solutions. See core.KeepFirst.
func (w *walker) leastPath(goals []*node, b *branch, next *sequel, width int) []*branch {
	if len(goals) == 0 || b.isDeadEnd {
		return []*branch{b}
	}
	goal := w.expanded(goals[0], b)
	if isEndlessCount(goal) && w.predicates[goal.signature()] == nil {
		goal = w.boundedCount(goal)
	}
	if goal.is(",", 2) {
		return w.leastPath(append(goal.conjuncts(), goals[1:]...), b, next, width)
	}
	goals = append([]*node{goal}, goals[1:]...)
	isBranching := isDisjunction(goal) || goal.is("->", 2) || goal.is("$scope", 1)
	if isBranching && width <= maxBranches && b.firstLoose(goals...) == nil {
		return w.leastAlternative(alternativesIn(goal), goals[1:], b, next, width)
	}
	count, branches, isSingle := w.lead(goals, b, next)
	switch {
	case isSingle && (len(branches) <= 1 || width*len(branches) <= maxBranches):
		var all []*branch
		for _, further := range branches {
			all = append(all, w.leastPath(goals[count:], further, next, width*len(branches))...)
		}
		return all
	case len(goals) == 1 && w.withOrderedClauses(goal, b) != nil:
		return w.callFirst(goals, goal, b, next)
	}
	rest := goals[count:]
	var shortcut []*branch
	if count == 1 && w.withOrderedClauses(goal, b) != nil {
		// The goal's first solution mostly works, and then all its others need not be found.
		taken := w.callFirst(goals[:1], goal, b.clone(), next.after(rest...))
		shortcut = w.callFirst(rest, goal, taken[0], next)
	}
	return append(shortcut, w.firstAmong(goal.and(goals[:count]...), rest, b, next)...)
}

// leastAlternative is leastPath for some alternatives, each followed by the same goals.
func (w *walker) leastAlternative(all []alternative, rest []*node, b *branch, next *sequel, width int) []*branch {
	if len(rest) > 0 {
		width *= len(all)
	}
	groups := w.eachAlternative(all, b, next.after(rest...), func(_ int, body *node, b *branch) []*branch {
		return w.leastPath(append(body.conjuncts(), rest...), b, next, width)
	})
	return slices.Concat(groups...)
}

// firstAmong takes the solutions of a generator in their order, and tries the rest of the goals
// on each. The engine stops at the first that works, so the rest never runs for the later ones.
func (w *walker) firstAmong(generator *node, rest []*node, b *branch, next *sequel) []*branch {
	b.requireSettled(generator, constructOf(generator), generator)
	strict := w.wanting(rankedStrictly)
	branches := strict.goal(generator, b.clone(), next.after(rest...))
	if len(branches) != 1 || !comesInOrder(branches[0].since(b)) {
		s, _ := w.narrowest(nil, w.shapeOfGoal(generator, &b.bindings), distinct, b, next.after(rest...))
		_, branches = strict.callRanked(nil, s, rankedStrictly, b)
	}
	b = branches[0]
	switch {
	case len(rest) == 0:
		return branches
	case b.literals[len(b.literals)-1].kind == ranging:
		// A call must follow, or the join could take the values from a stored atom, in that one's order.
		goal := withTests(rest[0].and(rest...), b)
		b.requireSettled(generator, constructOf(generator), goal)
		return w.enterFirst(nil, w.shapeOfGoal(goal, &b.bindings), generator, b, next)
	}
	return w.callFirst(rest, generator, b, next)
}

// comesInOrder reports whether the engine finds the solutions of some literals in Prolog's order.
func comesInOrder(literals []*literal) bool {
	if len(literals) != 1 {
		return false
	}
	l := literals[0]
	return l.kind == ranging || l.kind == calling && l.callee.search.Keep.HasPath()
}

func isEndlessCount(goal *node) bool {
	return goal.is("between", 3) && (goal.args[1].is("inf", 0) || goal.args[1].is("infinite", 0))
}

func countsForEver(goal *node) bool { return slices.ContainsFunc(goal.conjuncts(), isEndlessCount) }

// longestCount is how far between/3 counts towards inf before a cut. Each number costs a call, which is kept.
const longestCount = 10_000_000

// boundedCount returns a goal that counts as between(Low,inf,X) does, and ends the run if that finds nothing.
func (w *walker) boundedCount(goal *node) *node {
	high := w.fresh(goal)
	count := goal.and(
		goal.builtIn("is", high, goal.with("+", goal.args[0], goal.integer(longestCount))),
		goal.builtIn("between", goal.args[0], high, goal.args[2]))
	return goal.with(";", count, goal.builtIn("throw", goal.with("endlessly_many_solutions_before_a_cut")))
}
