package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A gathering makes the only rule of a helper an aggregate: the last argument
// of its head is the value of a function, over a tuple for each match of its body.
type gathering struct {
	function core.Function
	// tuple ends in the path of the solution.
	tuple []*node
	// inOrder says that the value depends on the order of the solutions.
	inOrder bool
}

const gatheringNames = "findall/3 $count/2 $sum/3 $max/3 $min/3 $set/3"

var gatherings = map[string]struct {
	function core.Function
	// want is ranked where repetitions count.
	want want
}{
	"findall": {core.List, ranked}, "$all": {core.List, rankedStrictly},
	"$count": {core.Count, ranked}, "$sum": {core.Sum, ranked},
	"$max": {core.Max, distinct}, "$min": {core.Min, distinct}, "$set": {core.List, distinct},
}

// gather walks findall(Template,Goal,Result) and its kin. '$count' has no template.
func (w *walker) gather(goal *node, b *branch, _ *sequel) []*branch {
	const construct = "gathering solutions"
	kind := gatherings[goal.name]
	last := len(goal.args) - 1
	template := goal.with("", goal.args[:last-1]...)
	inner := goal.builtIn("call", goal.args[last-1])
	b.requireSettled(goal, construct, template, inner)
	inputs := b.inMode(ground, template, inner)

	solution := w.wanting(kind.want).inOneLiteral(inner, inputs, b, &sequel{terms: template.args})
	solution.fillDeadEnd(template)
	if open := solution.open(template); len(open) > 0 {
		name := solution.named(open[0]).writtenName()
		refuse(goal, construct+" is not supported here: one may leave "+name+" unbound",
			"answers with unbound variables inside are out of reach")
	}
	path := pathTerm(goal, solution.path, len(solution.path))
	tuple := append(slices.Clip(template.args), path)

	value := w.fresh(goal)
	solution.makeGround(value) // the aggregate gives it, even if there is no solution
	helper := w.newHelper(solution.rule(append(slices.Clip(inputs), value), solution.since(b)))
	helper.rules[0].span = goal.span
	helper.gathers = &gathering{kind.function, tuple, kind.function == core.List && kind.want.isRanked()}
	b.makeGround(value)
	b.add(&literal{kind: calling, callee: helper, args: helper.rules[0].head, at: goal})
	return b.onlyIf(b.unify(goal.args[last], value))
}

// inOneLiteral walks a goal in a copy of a branch that gains one literal, and tests its inputs by that alone.
func (w *walker) inOneLiteral(goal *node, inputs []*node, b *branch, next *sequel) *branch {
	start := b.clone()
	start.path = nil
	branches := w.goal(goal, start.clone(), next)
	if len(branches) == 1 && len(branches[0].since(b)) == 1 && len(branches[0].narrowed(inputs)) == 0 {
		return branches[0]
	}
	return w.callHelper(goal, start, next)[0]
}

// bags expands setof/3 and bagof/3. They give one list for each value of the witnesses:
// the variables that the goal binds, and that are neither in the template nor before a ^.
func (w *walker) bags(goal *node, b *branch) *node {
	template := goal.args[0]
	inner := b.follow(goal.args[1])
	local := []*node{template}
	for inner.is("^", 2) || inner.is(":", 2) && b.follow(inner.args[1]).is("^", 2) {
		local = append(local, inner.args[0])
		inner = b.follow(inner.args[1])
	}
	b.requireSettled(goal, goal.signature().String(), template, inner)
	witnesses := slices.DeleteFunc(b.open(inner), func(v *node) bool { return b.mentions(v, local...) })
	witnesses = w.boundBy(goal.builtIn("call", inner), witnesses, b)
	if len(witnesses) == 0 {
		return goal.builtIn("$"+goal.name, template, inner, goal.args[2])
	}
	return goal.builtIn("$"+goal.name, goal.with("witnesses", witnesses...), template, inner, goal.args[2])
}

// boundBy returns those of some free variables that a solution of a goal may bind, if only to each other.
func (w *walker) boundBy(goal *node, variables []*node, b *branch) []*node {
	if len(variables) == 0 {
		return nil
	}
	branches, _ := w.try(goal, b, &sequel{terms: variables})
	return slices.DeleteFunc(variables, func(v *node) bool {
		return !slices.ContainsFunc(branches, func(end *branch) bool { return end.follow(v) != v || !end.isFree(v) })
	})
}
