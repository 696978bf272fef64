package analysis

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/dev/seeded"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func TestMain(m *testing.M) {
	seeded.Fix()
	m.Run()
}

type patterns struct{ *term.Builder }

func (p patterns) call(name string, args ...core.Expr) core.Expr {
	return core.Apply(p.Builder, p.Functor(p.Name(name), len(args)), args, diag.Span{})
}

var x, y = core.Var(0).Expr(), core.Var(1).Expr()

func (p patterns) random(t *rapid.T, depth int) core.Expr {
	switch shape := rapid.IntRange(0, min(4, 2+2*depth)).Draw(t, "shape"); shape {
	case 0, 1:
		return core.Var(shape).Expr()
	case 2:
		return p.call("a")
	case 3:
		return p.call("f", p.random(t, depth-1))
	}
	return p.call("g", p.random(t, depth-1), p.random(t, depth-1))
}

// symbols counts the symbols of patterns whose two variables stand for terms of the given sizes.
func (p patterns) symbols(exprs []core.Expr, sizes [2]int) (count int) {
	for _, e := range exprs {
		if _, args, ok := e.Split(p.Store); ok {
			count += 1 + p.symbols(args, sizes)
		} else {
			count += sizes[e.Var]
		}
	}
	return count
}

func TestComparisonsAgainstBruteForce(t *testing.T) {
	// No sequence here has more than 14 symbols, so what happens beyond size 30 happens for ever.
	const largest, settled = 45, 30
	p := patterns{term.NewStore()}
	rapid.Check(t, func(t *rapid.T) {
		left := []core.Expr{p.random(t, 2), p.random(t, 1)}
		right := []core.Expr{p.random(t, 2), p.random(t, 2)}
		var occurs [2]bool
		core.EachVar(append(left[:2:2], right...), func(e *core.Expr) { occurs[e.Var] = true })
		smaller := true
		neverLarger := true
		almost := true
		for i := range largest * largest {
			sizes := [2]int{1 + i%largest, 1 + i/largest}
			excess := p.symbols(left, sizes) - p.symbols(right, sizes)
			smaller = smaller && excess < 0
			neverLarger = neverLarger && excess <= 0
			almost = almost && (excess <= 0 || (!occurs[0] || sizes[0] < settled) && (!occurs[1] || sizes[1] < settled))
		}
		m := NewMeasurer(p.Store)
		l := m.Of(TermSize, left...)
		r := m.Of(TermSize, right...)
		got := [...]bool{Smaller(l, r), NeverLarger(l, r), AlmostNeverLarger(l, r)}
		if want := [...]bool{smaller, neverLarger, almost}; got != want {
			t.Fatalf("%v against %v: got %v, want %v", l, r, got, want)
		}
	})
}

func TestThePapersExamples(t *testing.T) {
	p := patterns{term.NewStore()}
	m, a := NewMeasurer(p.Store), p.call("a")
	for _, c := range []struct {
		name        string
		left, right []core.Expr
		want        [3]bool // smaller, never larger, almost never larger
	}{
		{"X and f(X)", []core.Expr{x}, []core.Expr{p.call("f", x)}, [3]bool{true, true, true}},
		{"f(X) and g(X)", []core.Expr{p.call("f", x)}, []core.Expr{p.call("g", x)}, [3]bool{false, true, true}},
		{"f(X) and f(Y)", []core.Expr{p.call("f", x)}, []core.Expr{p.call("f", y)}, [3]bool{}},
		{"the footnote", []core.Expr{x, y, p.call("f", a)}, []core.Expr{x, y, y}, [3]bool{}},
		// The paper's text says otherwise here, but with Y = a, every X makes the left one larger.
		{
			"f(X,g(a)) and f(X,Y)",
			[]core.Expr{p.call("f", x, p.call("g", a))},
			[]core.Expr{p.call("f", x, y)},
			[3]bool{},
		},
	} {
		l := m.Of(TermSize, c.left...)
		r := m.Of(TermSize, c.right...)
		if got := [...]bool{Smaller(l, r), NeverLarger(l, r), AlmostNeverLarger(l, r)}; got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
