package prolog

import (
	"strconv"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// This file has the built-ins by which the library reaches the translator and the engine.

// known walks '$known'(Terms...), by which the library picks the definition that suits a call.
func (w *walker) known(goal *node, b *branch, _ *sequel) []*branch { return b.onlyIf(b.isGround(goal)) }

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

// application walks '$apply'(Name,Value,Arguments...), which calls a function of package function.
func (w *walker) application(goal *node, b *branch, _ *sequel) []*branch {
	if !b.isGround(goal.args[2:]...) {
		refuse(goal, "this goal is not supported with these arguments unbound", "bind them before it")
	}
	return apply(b.follow(goal.args[0]).name, goal.args[1], goal.args[2:], goal, b)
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
	b.thrown = true
	return b.add(&literal{kind: calling, callee: helper, args: []*node{ball}, at: goal})
}

// rankOf walks '$ranked'(Goal,Rank), which gives each solution its position from 0.
func (w *walker) rankOf(goal *node, b *branch, next *sequel) []*branch {
	inner := goal.builtIn("call", goal.args[0])
	b.requireSettled(goal, "counting solutions", inner)
	s, _ := w.narrowest(nil, w.shapeOfGoal(inner, &b.bindings), distinct, b, next)
	rank, _ := w.callRanked(nil, s, rankedStrictly, b)
	return b.onlyIf(b.unify(goal.args[1], rank))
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
