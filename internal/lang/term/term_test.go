package term

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestWorkersInternAlike(t *testing.T) {
	first := NewStore()
	f := first.Functor(first.Name("f"), 2)
	results := make([][]Term, 4)
	var group sync.WaitGroup
	for worker := range results {
		group.Go(func() {
			b, last := first.NewBuilder(), first.Nil
			for i := range int32(50_000) {
				last = b.Make(f, []Term{SmallInt(i), last})
				results[worker] = append(results[worker], last)
			}
		})
	}
	group.Wait()
	for _, other := range results[1:] {
		if !slices.Equal(other, results[0]) {
			t.Fatal("one term has two values")
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(results[0])))) != len(results[0]) {
		t.Fatal("two terms have one value")
	}
}

func TestNamesOfAnyLength(t *testing.T) {
	b := NewStore()
	for _, length := range []int{0, 1, 3, 4, 5, 70_000, 3 << 20, 2} {
		text := strings.Repeat("x", length)
		quoted := b.Quote(text)
		if b.Unquote(quoted) != text || b.Quote(text) != quoted || b.Quote(text+"\x00") == quoted {
			t.Errorf("a string of %d bytes does not come back", length)
		}
	}
}

func TestOrder(t *testing.T) {
	b := NewStore()
	call := func(name string, args ...Term) Term { return b.Make(b.Functor(b.Name(name), len(args)), args) }
	minus := func(x Term) Term {
		negated, _ := b.Apply(Negate, x, x)
		return negated
	}
	one := SmallInt(1)
	ascending := []Term{
		b.Inf, b.MakeInt(math.MinInt32), SmallInt(-1), one, b.MakeInt(math.MaxInt32),
		call(""), call("a"), call("b"), minus(call("a")),
		b.Quote("a"), call("f", one), call("f", call("a")), call("g", one), call("", one, one),
		minus(call("f", one)), b.Sup,
	}
	for i, x := range ascending {
		for j, y := range ascending {
			if got, want := b.Compare(x, y), max(-1, min(1, i-j)); got != want {
				t.Errorf("%s against %s: got %d, want %d", b.Brief(x), b.Brief(y), got, want)
			}
		}
	}
}

func TestArithmeticAtTheEdges(t *testing.T) {
	b := NewStore()
	for _, c := range []struct {
		x       int32
		op      Op
		y, want int32
		outcome Outcome
	}{
		{1<<30 - 1, Add, 1, 1 << 30, Defined},
		{math.MaxInt32, Add, 1, 0, Overflow},
		{math.MinInt32, Divide, -1, 0, Overflow},
		{math.MinInt32, Remainder, -1, 0, Defined},
		{1, Divide, 0, 0, Undefined},
		{-2, Power, 31, math.MinInt32, Defined},
		{-2, Power, 33, 0, Overflow},
		{-1, Power, math.MaxInt32, -1, Defined},
		{0, Power, 0, 1, Defined},
		{0, Power, -1, 0, Undefined},
		{7, Modulo, -2, -1, Defined},
	} {
		got, outcome := b.Apply(c.op, b.MakeInt(c.x), b.MakeInt(c.y))
		quick, isQuick := Quick(c.op, b.MakeInt(c.x), b.MakeInt(c.y))
		if outcome != c.outcome || outcome == Defined && got != b.MakeInt(c.want) || isQuick && quick != got {
			t.Errorf("%d %v %d: got %v with outcome %v", c.x, c.op, c.y, got, outcome)
		}
	}
}

func BenchmarkMake(b *testing.B) {
	terms := NewStore()
	for i := int32(0); b.Loop(); i = (i + 1) % 100_000 {
		terms.Make(terms.Cons, []Term{SmallInt(i), terms.Nil})
	}
}
