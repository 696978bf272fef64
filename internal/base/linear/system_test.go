package linear

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground/internal/dev/seeded"
)

func TestNarrowCarriesBounds(t *testing.T) {
	x, y, free := Unknown(0), Unknown(1), Unknown(2)
	intervals := Intervals{x: {0, 10}, y: {0, 10}}
	// 2x < y, and x is at least 2.
	intervals.Narrow([]Form{y.Form().PlusTimes(-2, x.Form()).Shift(-1), x.Form().Shift(-2)})
	if intervals.Of(x) != (Interval{2, 4}) || intervals.Of(y) != (Interval{5, 10}) || intervals.Of(free).High < 1<<62 {
		t.Errorf("the intervals are %v", intervals)
	}
}

func TestMain(m *testing.M) {
	seeded.Fix()
	m.Run()
}

func form(constant int64, coefficients ...int64) Form {
	f := Number(constant)
	for u, k := range coefficients {
		f = f.PlusTimes(k, Unknown(u).Form())
	}
	return f
}

func (f Form) at(point [3]int64) int64 {
	value := f.Constant
	for _, p := range f.Products {
		value += p.Coefficient * point[p.Unknown]
	}
	return value
}

var forms = rapid.Custom(func(t *rapid.T) Form {
	numbers := rapid.SliceOfN(rapid.Int64Range(-3, 3), 4, 4).Draw(t, "numbers")
	return form(numbers[0], numbers[1:]...)
})

func TestEntailmentIsSound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := System{
			Facts:   rapid.SliceOfN(forms, 0, 5).Draw(t, "facts"),
			Natural: rapid.Bool().Draw(t, "natural"),
			Work:    &Work{Left: 1e6},
		}
		for _, goal := range rapid.SliceOfN(forms, 10, 10).Draw(t, "goals") {
			for i, entailed := int64(0), s.Entails(goal); entailed && i < 13*13*13; i++ {
				point := [3]int64{i%13 - 6, i/13%13 - 6, i/169 - 6}
				inside := !s.Natural || min(point[0], point[1], point[2]) >= 0
				isViolated := func(f Form) bool { return f.at(point) < 0 }
				if inside && goal.at(point) < 0 && !slices.ContainsFunc(s.Facts, isViolated) {
					t.Fatalf("%v fails at %v", goal, point)
				}
			}
		}
	})
}

func TestSumsOfFactsAreEntailed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := System{Facts: rapid.SliceOfN(forms, 1, 5).Draw(t, "facts"), Work: &Work{Left: 1e6}}
		var goal Form
		for _, fact := range s.Facts {
			goal = goal.PlusTimes(rapid.Int64Range(0, 3).Draw(t, "factor"), fact)
		}
		if !s.Entails(goal) {
			t.Fatalf("%v is not shown", goal)
		}
	})
}

func TestBounds(t *testing.T) {
	// x < y and y <= z+5, where only z is finite.
	s := System{Facts: []Form{form(-1, -1, 1), form(5, 0, -1, 1)}, Work: &Work{Left: 1e6}}
	onlyZ := func(u Unknown) bool { return u == 2 }
	none := func(Unknown) bool { return false }
	if !s.BoundsAbove(form(0, 1), onlyZ) || s.BoundsAbove(form(0, -1), onlyZ) || s.BoundsAbove(form(0, 1), none) {
		t.Error("x is bounded above and only above, and only if z is finite")
	}
}

func TestOverflowProvesNothing(t *testing.T) {
	huge := Number(1 << 31).Times(1 << 31).Times(1 << 31)
	if s := (System{Work: &Work{Left: 1e6}}); s.Entails(huge) || s.Entails(huge.Times(-1)) {
		t.Errorf("%v is taken for a number", huge)
	}
}
