package prolog

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxCompared bounds the branches that are compared in pairs. More are taken to overlap, which costs only paths.
const maxCompared = 300

// areExclusive reports whether no two alternatives can both have a solution.
// Groups holds their branches, which lead on from start, where the variables in known were ground.
func areExclusive(all []alternative, groups [][]*branch, start *branch, known []*node) bool {
	if len(slices.Concat(groups...)) > maxCompared {
		return false
	}
	for i, group := range groups {
		if all[i].commit != nil {
			continue // it rules out the later ones itself
		}
		later := slices.Concat(groups[i+1:]...)
		for _, one := range group {
			overlaps := func(other *branch) bool { return mayOverlap(one, other, start, known) }
			if slices.ContainsFunc(later, overlaps) {
				return false
			}
		}
	}
	return true
}

// mayOverlap reports false if two branches need different inputs, or contradict each other on them.
func mayOverlap(one, other, start *branch, known []*node) bool {
	// Both may bind one variable in different ways, so that of the second gets another name.
	ofOther := func(n *node) *node {
		return other.resolved(n).substituted(func(v *node) *node {
			return &node{kind: variableNode, name: v.name + "'", span: v.span}
		})
	}
	both := newBindings()
	for _, v := range known {
		mine := one.resolved(v)
		theirs := ofOther(v)
		both.makeGround(mine, theirs)
		if !both.unify(mine, theirs) {
			return false
		}
	}
	tests := slices.Concat(changed(one.since(start), one.resolved), changed(other.since(start), ofOther))
	for i := range tests {
		for j := range i {
			if !both.equateValues(tests[i], tests[j]) {
				return false
			}
		}
	}
	tests = changed(tests, both.resolved)
	for i, l := range tests {
		if l.isFalse() || slices.ContainsFunc(tests[:i], l.contradicts) {
			return false
		}
	}
	return true
}

// changed returns copies of some literals with other arguments.
func changed(literals []*literal, change func(*node) *node) (copies []*literal) {
	for _, l := range literals {
		other := *l
		other.args = change(l.at.with("", l.args...)).args
		copies = append(copies, &other)
	}
	return copies
}

// equateValues unifies the values of two literals that compute the same, and reports false if they clash.
func (b *bindings) equateValues(l, other *literal) bool {
	if l.kind != other.kind || l.function != other.function || !l.computes() || !other.computes() {
		return true
	}
	isSame := func(x, y *node) bool { return isIdentical(b.resolved(x), b.resolved(y)) }
	if !slices.EqualFunc(l.args[1:], other.args[1:], isSame) {
		return true
	}
	b.makeGround(l.args[0], other.args[0])
	return b.unify(l.args[0], other.args[0])
}

func (l *literal) computes() bool {
	return l.kind == applying || l.kind == assigning && l.comparison == term.Equal
}

// isIdentical reports whether two resolved terms are written alike.
func isIdentical(x, y *node) bool {
	return x.hasFunctorOf(y) && slices.EqualFunc(x.args, y.args, isIdentical)
}

func (l *literal) isComparison() bool {
	return l.kind == comparing || l.kind == evaluating || l.kind == assigning
}

// isFalse reports whether a resolved literal fails whatever the values of its variables.
func (l *literal) isFalse() bool {
	switch {
	case !l.isComparison():
		return false
	case l.args[0].kind == numberNode && l.args[1].kind == numberNode:
		return !l.comparison.Accepts(cmp.Compare(l.args[0].value, l.args[1].value))
	}
	return l.kind != assigning && isIdentical(l.args[0], l.args[1]) && !l.comparison.Accepts(0)
}

// contradicts reports whether two resolved literals cannot both hold.
func (l *literal) contradicts(other *literal) bool {
	same := func(i, j int) bool { return isIdentical(l.args[i], other.args[j]) }
	switch {
	case l.kind != other.kind:
		return false
	case l.kind == calling || l.kind == classifying:
		return l.callee == other.callee && l.class == other.class && l.negated != other.negated &&
			slices.EqualFunc(l.args, other.args, isIdentical)
	case !l.isComparison():
		return false
	case same(0, 0) && same(1, 1):
		return l.comparison&other.comparison == 0
	case l.kind == evaluating && same(0, 1) && same(1, 0):
		return l.comparison&other.comparison.Flip() == 0
	case l.kind == evaluating && same(0, 0) && l.args[1].kind == numberNode && other.args[1].kind == numberNode:
		return !haveCommonValue(l.comparison, l.args[1].value, other.comparison, other.args[1].value)
	}
	return false
}

// haveCommonValue reports whether some integer passes two comparisons with numbers.
// If one does, then so does one of those next to the numbers.
func haveCommonValue(c term.Comparison, m int32, d term.Comparison, n int32) bool {
	for _, near := range []int64{int64(m), int64(n)} {
		for value := near - 1; value <= near+1; value++ {
			if c.Accepts(cmp.Compare(value, int64(m))) && d.Accepts(cmp.Compare(value, int64(n))) {
				return true
			}
		}
	}
	return false
}
