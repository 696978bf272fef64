// Package linear decides what follows from linear inequalities over integers.
// It is exact, and where it runs out of range or of work it answers "not shown".
package linear

// An Unknown is a variable of a System.
type Unknown int32

// A Product is a coefficient times an unknown.
type Product struct {
	Unknown     Unknown
	Coefficient int64
}

// A Form is a constant plus products, which are sorted by unknown and not zero.
type Form struct {
	Constant int64
	Products []Product
	// Spoilt says that a number in it grew too large. It then proves nothing.
	Spoilt bool
}

// largest bounds the numbers of a Form, so that one more step cannot overflow.
const largest = 1 << 40

// Number returns the constant form n.
func Number(n int64) Form { return Form{Constant: n} }

// Form returns the form 1*u.
func (u Unknown) Form() Form { return Form{Products: []Product{{u, 1}}} }

// IsConstant reports whether f has no unknowns.
func (f Form) IsConstant() bool { return len(f.Products) == 0 && !f.Spoilt }

// Plus returns f + g.
func (f Form) Plus(g Form) Form { return f.PlusTimes(1, g) }

// Minus returns f - g.
func (f Form) Minus(g Form) Form { return f.PlusTimes(-1, g) }

// Shift returns f + n.
func (f Form) Shift(n int64) Form { return f.Plus(Number(n)) }

// Times returns k*f.
func (f Form) Times(k int64) Form { return Form{}.PlusTimes(k, f) }

// PlusTimes returns f + k*g.
func (f Form) PlusTimes(k int64, g Form) Form {
	sum := Form{Spoilt: f.Spoilt || g.Spoilt}
	add := func(a, b int64) int64 {
		if b != 0 && magnitude(k) > largest/magnitude(b) || magnitude(a+k*b) > largest {
			sum.Spoilt = true
			return 0
		}
		return a + k*b
	}
	sum.Constant = add(f.Constant, g.Constant)
	if len(g.Products) == 0 {
		sum.Products = f.Products
		return sum
	}
	sum.Products = make([]Product, 0, len(f.Products)+len(g.Products))
	for xs, ys := f.Products, g.Products; len(xs)+len(ys) > 0; {
		var p Product
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0].Unknown < ys[0].Unknown:
			p = xs[0]
			xs = xs[1:]
		case len(xs) == 0 || ys[0].Unknown < xs[0].Unknown:
			p = Product{ys[0].Unknown, add(0, ys[0].Coefficient)}
			ys = ys[1:]
		default:
			p = Product{xs[0].Unknown, add(xs[0].Coefficient, ys[0].Coefficient)}
			xs = xs[1:]
			ys = ys[1:]
		}
		if p.Coefficient != 0 {
			sum.Products = append(sum.Products, p)
		}
	}
	return sum
}

func magnitude(n int64) int64 { return max(n, -n) }
