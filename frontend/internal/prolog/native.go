package prolog

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// This file has the built-ins by which the library reaches the translator and the engine.

// known walks '$known'(Terms...), by which the library picks the definition that suits a call.
func (w *walker) known(goal *node, b *branch, _ *sequel) []*branch { return b.onlyIf(b.isGround(goal)) }

// given is known for an argument that could also be a result. A rule in clingo's language may
// call a predicate's own version without it, so there it counts only once some goal has bound it.
func (w *walker) given(goal *node, b *branch, _ *sequel) []*branch {
	arg := b.follow(goal.args[0])
	binds := func(l *literal) bool { return b.mentions(arg, l.args...) }
	mayBeResult := w.hasOutsideCallers && arg.isVariable() && !slices.ContainsFunc(b.literals, binds)
	return b.onlyIf(b.isGround(arg) && !mayBeResult)
}

// operatorNames expands '$operators'(Names), the names that the program has declared as operators.
func (w *walker) operatorNames(goal *node, _ *branch) *node {
	var names []*node
	for _, name := range slices.Sorted(maps.Keys(w.operators)) {
		names = append(names, goal.with(name))
	}
	return goal.builtIn("=", goal.args[0], goal.list(names, goal.with("[]")))
}

// refusal walks '$refuse'(Message,Hint).
func (w *walker) refusal(goal *node, b *branch, _ *sequel) []*branch {
	refuse(goal, b.follow(goal.args[0]).name, b.follow(goal.args[1]).name)
	return nil
}

// withArities returns the signatures of a name, as words.
func withArities(name string, least, most int) string {
	var words []string
	for arity := least; arity <= most; arity++ {
		words = append(words, name+"/"+strconv.Itoa(arity))
	}
	return strings.Join(words, " ")
}

// unboundArguments walks '$unbound'. Loading the library has given it the name of its predicate as a last argument.
func (w *walker) unboundArguments(goal *node, _ *branch, _ *sequel) []*branch {
	refuse(goal, goal.args[len(goal.args)-1].name+" is not supported with these arguments unbound",
		"it takes apart what is known, or builds from parts that are")
	return nil
}

// application walks '$apply'(Name,Value,Arguments...), which calls a function of package
// function. It has the same last argument as '$unbound'.
func (w *walker) application(goal *node, b *branch, next *sequel) []*branch {
	args := goal.args[2 : len(goal.args)-1]
	if !b.isGround(args...) {
		return w.unboundArguments(goal, b, next)
	}
	return apply(b.follow(goal.args[0]).name, goal.args[1], args, goal, b)
}

func apply(function string, value *node, args []*node, at *node, b *branch) []*branch {
	b.makeGround(value)
	return b.add(&literal{kind: applying, function: function, args: append([]*node{value}, args...), at: at})
}

// throw ends the run, but only if Prolog would come to it. So the function that does
// that stands in a helper, whose call waits for all the goals before it.
func (w *walker) throw(goal *node, b *branch, _ *sequel) []*branch {
	ball := b.resolved(goal.args[0]).substituted(func(v *node) *node {
		if b.modeOf(v) != ground {
			return v.with("_")
		}
		return v
	})
	parameter := w.fresh(goal)
	inside := newBranch(goal.span)
	apply("raise", w.fresh(goal), []*node{parameter}, goal, inside)
	helper := &version{label: "throw/1", search: core.Search{Order: core.Written}}
	helper.rules = []rule{inside.rule([]*node{parameter}, inside.literals)}
	helper.delicate = true
	b.isDeadEnd = true
	return b.add(&literal{kind: calling, callee: helper, args: []*node{ball}, at: goal})
}

// rankOf walks '$ranked'(Goal,Rank). Ranks ascend in Prolog's order. They skip
// the solutions that rest on atoms which the solver leaves out.
func (w *walker) rankOf(goal *node, b *branch, next *sequel) []*branch {
	inner := goal.builtIn("call", goal.args[0])
	b.requireSettled(goal, "counting solutions", inner)
	s, _ := w.narrowest(nil, w.shapeOfGoal(inner, &b.bindings), distinct, b, next)
	rank, _ := w.callRanked(nil, s, rankedStrictly, b)
	return b.onlyIf(b.unify(goal.args[1], rank))
}

// position walks '$position'(Goal,Place), which numbers the solutions from 0, and skips none.
func (w *walker) position(goal *node, b *branch, next *sequel) []*branch {
	inner := goal.builtIn("call", goal.args[0])
	isUnused := func(v *node) bool { return !next.needs(v, &b.bindings) }
	solution := goal.with("solution", w.boundBy(inner, slices.DeleteFunc(b.open(inner), isUnused), b)...)
	all := w.fresh(goal)
	w.gather(goal.builtIn("$all", solution, inner, all), b, nil)
	return w.element(goal.withArgs([]*node{all, solution, goal.args[1]}), b, next)
}

// element walks '$element'(List,Element,Place) on a ground list, which the engine reads in one pass.
func (w *walker) element(goal *node, b *branch, _ *sequel) []*branch {
	w.choose(goal.args[2], b)
	b.makeGround(goal)
	return w.addCall(w.elements(), goal.args, goal, b)
}

// elements returns the version '$elements'(List,Element,Path). See core.KeepElements.
func (w *walker) elements() *version {
	v := w.own(w.library[signature{"$elements", 3}])
	v.search = core.Search{Order: core.Written, Keep: core.KeepElements, Inputs: 1}
	v.label = "member"
	return v
}

// isElements reports whether a goal is the library's member/2 on a ground list.
func isElements(goal *node, pred *predicate, b *branch) bool {
	return pred.inLibrary && goal.is("member", 2) && b.isGround(goal.args[1])
}
