package shrink

import (
	"maps"
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An interval holds all values of an integer term.
type interval struct{ low, high int64 }

// ranges holds the variables that are integers in every instance of a body.
// With them, an operation can be shown to have a value wherever it is moved.
type ranges map[core.Var]interval

// rangesOf looks at the rows that some goals read. They must be in an order in which they can be evaluated.
func (s *Shrinker) rangesOf(goals []plan.Goal) ranges {
	r := ranges{}
	if !slices.ContainsFunc(goals, func(g plan.Goal) bool { return g.Kind == core.Compare || g.Kind == core.Range }) {
		return r
	}
	return s.measure(goals)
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
			r.widen(values.Var, interval{int64(values.Low), int64(values.High)})
		}
	}
	maps.DeleteFunc(r, func(v core.Var, _ interval) bool { return mixed[v] })
	for _, g := range goals {
		switch {
		case g.Kind == core.Range:
			low, lowIsInteger := r.of(&g.Args[1], s.terms.Store)
			high, highIsInteger := r.of(&g.Args[2], s.terms.Store)
			r.learn(&g.Args[0], interval{low.low, high.high}, lowIsInteger && highIsInteger, mixed)
		case g.IsEquation():
			for side := range g.Args {
				values, isInteger := r.of(&g.Args[1-side], s.terms.Store)
				r.learn(&g.Args[side], values, isInteger, mixed)
			}
		}
	}
	return r
}

func (r ranges) learn(e *core.Expr, values interval, isInteger bool, mixed map[core.Var]bool) {
	if e.Kind == core.Variable && isInteger && !mixed[e.Var] {
		r.widen(e.Var, values)
	}
}

func (r ranges) widen(v core.Var, values interval) {
	if known, ok := r[v]; ok {
		values = interval{min(known.low, values.low), max(known.high, values.high)}
	}
	r[v] = values
}

// of returns the values of e, if it is an integer that surely has one.
func (r ranges) of(e *core.Expr, terms *term.Store) (interval, bool) {
	switch e.Kind {
	case core.Ground:
		n, isInteger := terms.Int(e.Term)
		return interval{int64(n), int64(n)}, isInteger
	case core.Variable:
		values, known := r[e.Var]
		return values, known
	case core.Operation:
		x, leftKnown := r.of(&e.Args[0], terms)
		y, rightKnown := x, leftKnown
		if len(e.Args) > 1 {
			y, rightKnown = r.of(&e.Args[1], terms)
		}
		result, defined := apply(e.Op, x, y)
		return result, leftKnown && rightKnown && defined && term.Fits(result.low) && term.Fits(result.high)
	}
	return interval{}, false
}

func (i interval) magnitude() int64 { return max(i.high, -i.low) }

func apply(op term.Op, x, y interval) (result interval, defined bool) {
	if !term.Fits(x.magnitude()) || !term.Fits(y.magnitude()) {
		return interval{}, false
	}
	excludesZero := y.low > 0 || y.high < 0
	switch op {
	case term.Add:
		return interval{x.low + y.low, x.high + y.high}, true
	case term.Subtract:
		return interval{x.low - y.high, x.high - y.low}, true
	case term.Multiply:
		corners := []int64{x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high}
		return interval{slices.Min(corners), slices.Max(corners)}, true
	case term.Divide, term.Remainder:
		if x.low >= 0 && y.low > 0 {
			return interval{0, x.high}, true
		}
		return interval{-x.magnitude(), x.magnitude()}, excludesZero
	case term.Modulo:
		return interval{-y.magnitude(), y.magnitude()}, excludesZero
	case term.Negate:
		return interval{-x.high, -x.low}, true
	case term.Absolute:
		return interval{0, x.magnitude()}, true
	case term.Least, term.Greatest:
		return interval{min(x.low, y.low), max(x.high, y.high)}, true
	case term.And, term.Or, term.Xor, term.Complement:
		bound := 2*max(x.magnitude(), y.magnitude()) + 1
		return interval{-bound, bound}, true
	}
	// A power is total if its exponent is a small constant.
	bound := math.Pow(float64(x.magnitude()), float64(y.high))
	return interval{-int64(min(bound, 1<<40)), int64(min(bound, 1<<40))}, y.low >= 0 && y.low == y.high
}

// isTotal reports whether each operation among the goals has a value in every instance.
func (b *body) isTotal() bool { return b.areTotal(b.goals) }

func (b *body) areTotal(goals []plan.Goal) bool {
	for _, g := range goals {
		for i := range g.Args {
			mustBeInteger := g.Args[i].Kind == core.Operation || g.Kind == core.Range && i > 0
			if mustBeInteger && !b.isInteger(&g.Args[i]) {
				return false
			}
		}
	}
	return true
}

func (b *body) isInteger(e *core.Expr) bool {
	_, known := b.ranges.of(e, b.terms.Store)
	return known
}
