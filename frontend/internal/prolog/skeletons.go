package prolog

// length(L,N) with an unbound L makes a list of unbound variables, which no ground atom can hold.
// Where a later goal can list the values of L, the planner makes length a test after that.
// This file has the two common uses in which none can.

// maxSkeleton bounds the lists that are written out, as each element becomes a hole of later calls.
const maxSkeleton = 64

// makesSkeleton reports whether a goal is the library's length/2 with a free list and a known length.
func (w *walker) makesSkeleton(goal *node, b *branch) bool {
	pred, _ := w.meaning(goal)
	return pred != nil && pred.inLibrary && goal.is("length", 2) && w.want != asWritten &&
		b.isFree(goal.args[0]) && b.isGround(goal.args[1])
}

// skeleton returns the equation for such a goal if its length is a small number, or else nil.
func (w *walker) skeleton(goal *node, b *branch) *node {
	if !w.makesSkeleton(goal, b) {
		return nil
	}
	length := b.follow(goal.args[1])
	if length.kind != numberNode || length.value < 0 || length.value > maxSkeleton {
		return nil
	}
	elements := make([]*node, length.value)
	for i := range elements {
		elements[i] = w.fresh(goal)
	}
	return goal.builtIn("=", goal.args[0], goal.list(elements, goal.with("[]")))
}

// withFilling returns a conjunction that starts with "length(L,N), maplist(G,L)" with one goal for the two.
func withFilling(body *node) *node {
	length := body.args[0]
	each := body.args[1]
	var rest []*node
	if each.is(",", 2) {
		rest = each.args[1:]
		each = each.args[0]
	}
	if !length.is("length", 2) || !each.is("maplist", 2) {
		return body
	}
	return body.and(append([]*node{each.builtIn("$lengthAndAll", length, each)}, rest...)...)
}

// lengthAndAll expands that goal. If the list is new, it is built from the values that the closure gives.
func (w *walker) lengthAndAll(goal *node, b *branch) *node {
	length := goal.args[0]
	each := goal.args[1]
	list := b.follow(length.args[0])
	pred, _ := w.meaning(each)
	isSameList := b.follow(each.args[1]).name == list.name && b.isFree(each.args[1])
	if !w.makesSkeleton(length, b) || !pred.inLibrary || !isSameList || b.mentions(list, each.args[0]) {
		return goal.and(length, each)
	}
	return goal.builtIn("$filled", length.args[1], each.args[0], list)
}
