package prolog

import "slices"

// A cut is taken apart in the source. "Before, !, After" is an alternative that
// commits, as with ->, and so the walker meets no cut itself.

// hasCut reports whether a goal has a cut that reaches the clause around it.
func hasCut(goal *node) bool {
	for goal.is(",", 2) || isDisjunction(goal) {
		if hasCut(goal.args[0]) {
			return true
		}
		goal = goal.args[1]
	}
	if goal.is("->", 2) || goal.is("*->", 2) {
		return hasCut(goal.args[1])
	}
	return goal.is("!", 0)
}

// scoped returns a goal whose cuts reach no further than itself.
func scoped(goal *node) *node {
	if !hasCut(goal) {
		return goal
	}
	return goal.builtIn("$scope", goal)
}

// alternativesWithCuts returns the alternatives that a conjunction stands for.
func alternativesWithCuts(goals []*node, at *node) []alternative {
	place := slices.IndexFunc(goals, hasCut)
	if place < 0 {
		return []alternative{{body: at.and(goals...)}}
	}
	before := goals[:place]
	cut := withoutSoftCut(goals[place])
	after := goals[place+1:]
	then := func(goal *node) []*node { return append(goal.conjuncts(), after...) }
	switch {
	case cut.is("!", 0):
		return []alternative{{commit: cut, condition: cut.and(before...), body: scoped(cut.and(after...))}}
	case cut.is(",", 2):
		return alternativesWithCuts(slices.Concat(before, then(cut)), at)
	case len(before) > 0:
		inside := cut.builtIn("$cutInside", cut.and(before...), reachOf(goals[place:], cut), cut.and(goals[place:]...))
		return []alternative{{body: inside, stop: reachOf(goals, cut)}}
	case isDisjunction(cut) && !cut.args[0].is("->", 2):
		return append(alternativesWithCuts(then(cut.args[0]), at), alternativesWithCuts(then(cut.args[1]), at)...)
	}
	// The condition has one solution, so a cut in a branch has only that branch to cut.
	body := inBranches(cut, func(goal *node) *node { return scoped(goal.and(then(goal)...)) })
	return []alternative{{body: body, stop: reachOf(goals, cut)}}
}

// inBranches returns a disjunction or an if-then-else with each of its branches changed.
func inBranches(goal *node, change func(*node) *node) *node {
	switch {
	case goal.is("->", 2):
		return goal.with("->", goal.args[0], change(goal.args[1]))
	case goal.args[0].is("->", 2):
		return goal.with(";", inBranches(goal.args[0], change), change(goal.args[1]))
	}
	return goal.with(";", goal.and(goal.builtIn("true"), change(goal.args[0])), change(goal.args[1]))
}

// reachOf returns the goal that a conjunction comes to one of its cuts.
func reachOf(goals []*node, at *node) *node {
	place := slices.IndexFunc(goals, hasCut)
	if place < 0 {
		return at.builtIn("fail")
	}
	before := goals[:place:place]
	cut := withoutSoftCut(goals[place])
	inBranch := func(goal *node) *node { return reachOf(append(goal.conjuncts(), goals[place+1:]...), goal) }
	switch {
	case cut.is("!", 0):
		return cut.and(before...)
	case cut.is(",", 2):
		return cut.and(append(before, inBranch(cut))...)
	}
	return cut.and(append(before, inBranches(cut, inBranch))...)
}

// cutInside expands '$cutInside'(Before,Reach,Rest), where Rest has a cut inside a
// disjunction. A solution of Before counts unless an earlier one has reached that cut.
func (w *walker) cutInside(goal *node, b *branch) *node {
	before := goal.args[0]
	rest := scoped(goal.args[2])
	goals := before.conjuncts()
	count, _, isSingle := w.lead(goals, b, &sequel{terms: goal.args[1:]})
	switch {
	case isSingle && count == len(goals):
		return goal.and(before, rest)
	case isSingle:
		shorter := goal.withArgs([]*node{goal.and(goals[count:]...), goal.args[1], goal.args[2]})
		return goal.and(goal.and(goals[:count]...), shorter)
	}
	b.requireSettled(goal, "this cut", before)
	rank := w.fresh(goal)
	earlierRank := w.fresh(goal)
	earlier := w.renamed(b.resolved(goal), b.isFree)
	reachedEarlier := goal.and(
		goal.builtIn("$ranked", earlier.args[0], earlierRank), goal.builtIn("<", earlierRank, rank), earlier.args[1])
	return goal.and(goal.builtIn("$ranked", before, rank), goal.builtIn(`\+`, reachedEarlier), rest)
}
