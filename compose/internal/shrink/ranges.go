package shrink

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// ranges holds the variables that are integers in every instance of a body.
// With them, an operation can be shown to have a value wherever it is moved.
type ranges map[core.Var]term.Interval

// rangesOf looks at the rows that some goals read. They must be in an order in which they can be evaluated.
func (s *Shrinker) rangesOf(goals []plan.Goal) ranges {
	if !slices.ContainsFunc(goals, plan.Goal.Computes) {
		return ranges{}
	}
	return s.measure(goals)
}

// rangesWork returns the work of rangesOf.
func (s *Shrinker) rangesWork(goals []plan.Goal) (work int64) {
	for _, g := range goals {
		if g.Generates() && slices.ContainsFunc(goals, plan.Goal.Computes) {
			work += workPerRow * int64(s.compiler.Stored(g).Len())
		}
	}
	return work
}

func (s *Shrinker) measure(goals []plan.Goal) ranges {
	r := ranges{}
	// Goals get separated, so any one atom may come to give a variable its values. All of them count.
	mixed := map[core.Var]bool{}
	for _, g := range goals {
		if !g.Generates() {
			continue
		}
		for _, values := range match.ValuesOf(s.terms, s.compiler.Stored(g), g.Args) {
			mixed[values.Var] = mixed[values.Var] || !values.AllIntegers
			r.widen(values.Var, term.Interval{Low: int64(values.Low), High: int64(values.High)})
		}
	}
	maps.DeleteFunc(r, func(v core.Var, _ term.Interval) bool { return mixed[v] })
	for _, g := range goals {
		switch {
		case g.Kind == core.Range:
			low, lowIsInteger := r.of(&g.Args[1], s.terms.Store)
			high, highIsInteger := r.of(&g.Args[2], s.terms.Store)
			r.learn(&g.Args[0], low.Hull(high), lowIsInteger && highIsInteger, mixed)
		case g.IsEquation():
			for side := range g.Args {
				values, isInteger := r.of(&g.Args[1-side], s.terms.Store)
				r.learn(&g.Args[side], values, isInteger, mixed)
			}
		}
	}
	return r
}

func (r ranges) learn(e *core.Expr, values term.Interval, isInteger bool, mixed map[core.Var]bool) {
	if e.Kind == core.Variable && isInteger && !mixed[e.Var] {
		r.widen(e.Var, values)
	}
}

func (r ranges) widen(v core.Var, values term.Interval) {
	if known, ok := r[v]; ok {
		values = values.Hull(known)
	}
	r[v] = values
}

// of returns the values of e, if it is an integer that surely has one.
func (r ranges) of(e *core.Expr, terms *term.Store) (term.Interval, bool) {
	switch e.Kind {
	case core.Ground:
		n, isInteger := terms.Int(e.Term)
		return term.Interval{Low: int64(n), High: int64(n)}, isInteger
	case core.Variable:
		values, known := r[e.Var]
		return values, known
	case core.Operation:
		x, leftKnown := r.of(&e.Args[0], terms)
		y, rightKnown := x, leftKnown
		if len(e.Args) > 1 {
			y, rightKnown = r.of(&e.Args[1], terms)
		}
		if !leftKnown || !rightKnown {
			return term.Interval{}, false
		}
		result, isDefined := e.Op.Range(x, y)
		return result, isDefined && result.Fits()
	}
	return term.Interval{}, false
}

// areTotal reports whether each operation among some goals has a value in every instance.
func (b *body) areTotal(goals []plan.Goal) bool { return all(goals, b.hasValues) }

func (b *body) hasValues(g plan.Goal) bool { return isTotalBy(g, b.isInteger) }

// isTotalBy reports whether a goal applies no function, and isInteger accepts all that it computes.
func isTotalBy(g plan.Goal, isInteger func(*core.Expr) bool) bool {
	for i := range g.Args {
		mustBeInteger := g.Args[i].Kind == core.Operation || g.Kind == core.Range && i > 0
		if mustBeInteger && !isInteger(&g.Args[i]) {
			return false
		}
	}
	return g.Kind != core.Applies
}

func (b *body) isInteger(e *core.Expr) bool {
	_, known := b.ranges.of(e, b.terms.Store)
	return known
}
