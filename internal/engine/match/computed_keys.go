package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A computedKey is an equation such as "X+Y = K", where an atom binds X and Y and K is known before it.
type computedKey struct {
	path  relation.Path
	known *core.Expr
}

func computedKeyOf(l *core.Literal, atom []leaf, bound core.Bindings) (computedKey, bool) {
	for side := 0; side < 2 && l.IsEquation(); side++ {
		e, other := &l.Args[side], &l.Args[1-side]
		if e.Kind == core.Operation && bound.Knows(other) && !bound.Touches(l.Args[side:side+1]) {
			if path, ok := pathOf(e, atom, maxPathDepth); ok {
				return computedKey{path, other}, true
			}
		}
	}
	return computedKey{}, false
}

func pathOf(e *core.Expr, atom []leaf, depth int) (relation.Path, bool) {
	switch {
	case e.Kind == core.Ground:
		return relation.Path{Constant: e.Term}, true
	case e.Kind == core.Operation && depth > 0:
		path := relation.Path{Op: e.Op}
		for i := range e.Args {
			operand, ok := pathOf(&e.Args[i], atom, depth-1)
			path.Operands = append(path.Operands, operand)
			if !ok {
				return path, false
			}
		}
		return path, true
	}
	if i := slices.IndexFunc(atom, func(l leaf) bool { return l.Same(e) }); i >= 0 {
		return atom[i].path, true
	}
	return relation.Path{}, false
}

// addComputedKeys extends a key by the equations that follow an atom. It does not
// if some row has no value for them: testing that row may have to report why.
func (c *compiler) addComputedKeys(
	r *relation.Relation, atom []leaf, later []orderedGoal, paths []relation.Path, keyed []*core.Expr,
) ([]relation.Path, []*core.Expr) {
	morePaths := slices.Clip(paths)
	moreKeyed := slices.Clip(keyed)
	for i := 0; i < len(later) && later[i].Kind == core.Compare; i++ {
		if key, ok := computedKeyOf(later[i].Literal, atom, c.bound); ok {
			morePaths = append(morePaths, key.path)
			moreKeyed = append(moreKeyed, key.known)
		}
	}
	if len(morePaths) == len(paths) {
		return paths, keyed
	}
	index := r.Index(c.Terms, morePaths, false)
	index.CatchUp()
	if index.Partial {
		return paths, keyed
	}
	return morePaths, moreKeyed
}
