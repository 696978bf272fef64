package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// call walks a goal that a predicate of the program or of the library defines.
func (w *walker) call(goal *node, pred *predicate, b *branch, next *sequel) []*branch {
	switch {
	case pred.problem != nil:
		pred.problem(goal)
	case pred.optimum != nil:
		return w.callBest(goal, pred, b)
	case w.want == asWritten:
		b.makeGround(goal)
		return w.addCall(w.own(pred), goal.args, goal, b)
	case pred.isFacts():
		return w.callFacts(goal, pred, b)
	case w.isOpaque(pred):
		w.chooseAmongValues(b.open(goal), goal, b)
		b.makeGround(goal)
		return w.addCall(w.own(pred), goal.args, goal, b)
	case pred.isTabled:
		return w.callTabled(goal, pred, b)
	case isElements(goal, pred, b) && (w.want.isRanked() || !b.isGround(goal)):
		return w.element(goal.withArgs([]*node{goal.args[1], goal.args[0], w.fresh(goal)}), b, next)
	}
	return w.callVersion(pred, w.shapeOfCall(goal, pred, b), b, next)
}

// isOpaque reports whether a predicate's solutions have no order but that of their values.
func (w *walker) isOpaque(pred *predicate) bool {
	return !pred.hasRules() || pred.inASP || w.isLogical && !pred.inLibrary
}

// callHelper walks any goal by a helper, which adds a single literal to the branch.
func (w *walker) callHelper(goal *node, b *branch, next *sequel) []*branch {
	return w.callVersion(nil, w.shapeOfGoal(goal, &b.bindings), b, next)
}

// newHelper returns a helper for rules that have been walked already.
func (w *walker) newHelper(rules ...rule) *version {
	helper := &version{label: w.version.subject(), rules: rules, search: core.Search{Order: w.usualOrder(nil)}}
	for _, r := range rules {
		helper.delicate = helper.delicate || slices.ContainsFunc(r.body, (*literal).isDelicate)
	}
	if helper.search.IsProlog() && (helper.delicate || w.version.search.Keep != core.KeepAll) {
		helper.search.Order = core.Written
	}
	return helper
}

// callVersion calls a predicate, or a helper if pred is nil.
func (w *walker) callVersion(pred *predicate, whole shape, b *branch, next *sequel) []*branch {
	if w.want == asWritten {
		s := whole.withoutUnused(b, next)
		return w.enter(w.request(pred, s, asWritten), s, b)
	}
	s, v := w.narrowest(pred, whole, distinct, b, next)
	b.several = b.several || v.several
	switch {
	case v.several && w.want.isRanked():
		// Only here is a path paid for.
		_, branches := w.callRanked(pred, w.withAllGrounded(pred, whole, s), w.want, b)
		return branches
	case pred != nil && !pred.isSensitive && s.isFlat():
		// The rules as written serve this call too. They share their answers with other callers.
		w.version.checked = append(w.version.checked, v)
		v.applyTo(b, s.holes)
		return w.addCall(w.own(pred), whole.fillings(), s.goal, b)
	}
	return w.enter(v, s, b)
}

func (s shape) fillings() []*node {
	terms := make([]*node, len(s.holes))
	for i, h := range s.holes {
		terms[i] = h.filling
	}
	return terms
}

// withAllGrounded brings back the void holes that a predicate gives values. If its
// recursion loops, its solutions are told apart by their values, and so need all of them.
func (w *walker) withAllGrounded(pred *predicate, whole, narrow shape) shape {
	if pred == nil {
		return narrow
	}
	grounded := w.request(pred, whole, distinct).grounded()
	return whole.voiding(func(place int, _ *node) bool { return narrow.holes[place].void && !grounded.has(place) })
}

// callRanked calls a version with a path, and returns the variable for the rank of a solution.
func (w *walker) callRanked(pred *predicate, s shape, want want, b *branch) (rank *node, branches []*branch) {
	// What waits on a loose variable may end a recursion in Prolog, which then must not pass for an endless one.
	if s.has(loose) {
		want = rankedStrictly
	}
	rank = w.fresh(s.goal)
	w.choose(rank, b)
	b.makeGround(rank)
	return rank, w.enter(w.request(pred, s, want), s, b, rank)
}

// enter adds the call of a version.
func (w *walker) enter(v *version, s shape, b *branch, rank ...*node) []*branch {
	v.applyTo(b, s.holes)
	args := v.arguments(s.holes, func(h hole) *node { return h.filling })
	return w.addCall(v, append(args, rank...), s.goal, b)
}

func (w *walker) addCall(v *version, args []*node, at *node, b *branch) []*branch {
	w.version.checked = append(w.version.checked, w.read(v))
	return b.add(&literal{kind: calling, callee: v, args: args, at: at})
}

// choose notes that a goal has several solutions, which a term puts in order.
func (w *walker) choose(step *node, b *branch) {
	b.several = true
	if w.want.isRanked() {
		b.path = append(b.path, step)
	}
}

// chooseAmongValues is choose for a goal whose solutions are a set.
func (w *walker) chooseAmongValues(outputs []*node, at *node, b *branch) {
	if len(outputs) > 0 {
		w.choose(at.with("values", outputs...), b)
	}
}

// callFacts looks a goal up among ground facts. Where their order matters, each has its number.
func (w *walker) callFacts(goal *node, pred *predicate, b *branch) []*branch {
	known := make([]bool, len(goal.args))
	for i, arg := range goal.args {
		known[i] = b.isGround(arg)
	}
	b.makeGround(goal)
	if pred.isKey(known) {
		return w.addCall(w.own(pred), goal.args, goal, b)
	}
	number := w.fresh(goal)
	w.choose(number, b)
	if !w.want.isRanked() {
		return w.addCall(w.own(pred), goal.args, goal, b)
	}
	b.makeGround(number)
	return w.addCall(pred.numberedFacts(), append(slices.Clip(goal.args), number), goal, b)
}

// callTabled calls a predicate whose solutions are a set, as :- table says.
func (w *walker) callTabled(goal *node, pred *predicate, b *branch) []*branch {
	outputs := b.open(goal)
	several := b.several
	branches := w.wanting(distinct).callVersion(pred, w.shapeOfCall(goal, pred, b), b, &sequel{terms: outputs})
	b.several = several
	if w.want.isRanked() {
		// An answer with a variable and one of its instances would have the same values.
		b.requireSettled(goal, "the order of a table", outputs...)
	}
	w.chooseAmongValues(slices.DeleteFunc(outputs, b.isFree), goal, b)
	return branches
}

// callBest calls a table with min or max. The best value is found first, and then compared with the argument.
func (w *walker) callBest(goal *node, pred *predicate, b *branch) []*branch {
	place := pred.optimum.argument
	value := w.fresh(goal)
	general := goal.withArgs(slices.Clone(goal.args))
	general.args[place] = value
	b.requireSettled(goal, "a table with min or max", general)
	others := slices.DeleteFunc(b.open(general), func(v *node) bool { return v == value })
	s := w.shapeOfCall(general, pred, b)
	w.chooseAmongValues(others, goal, b)
	w.enter(w.request(pred, s, best), s, b)
	b.makeGround(general)
	return b.onlyIf(b.unify(goal.args[place], value))
}
