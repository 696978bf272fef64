package term

import "math"

// An Outcome says whether an operation has a value.
type Outcome uint8

// The outcomes of an operation.
const (
	Defined Outcome = iota
	Undefined
	Overflow
	Fraction
)

// Fits reports whether n is one of the language's 32-bit integers.
func Fits(n int64) bool { return n >= math.MinInt32 && n <= math.MaxInt32 }

// Quick is Apply for the operators that can be inlined into the matcher's loop,
// on small integers. It reports false for anything else.
func Quick(op Op, x, y Term) (Term, bool) {
	m, n := int64(x.Small()), int64(y.Small())
	switch op {
	case Add:
		m += n
	case Subtract:
		m -= n
	case Absolute:
		m = max(m, -m)
	default:
		return None, false
	}
	return Term(m<<1 | 1), x&y&1 != 0 && FitsSmall(m)
}

// Apply computes x op y. For a unary operator, pass the operand twice.
func (b *Builder) Apply(op Op, x, y Term) (Term, Outcome) {
	m, xIsInt := b.Int(x)
	n, yIsInt := b.Int(y)
	if !xIsInt || !yIsInt {
		if f, args, ok := b.Split(x); ok && op == Negate && f != b.Cons && x != b.Nil {
			return b.Make(f.Negate(), args), Defined
		}
		return None, Undefined
	}
	value, defined := operators[op].value(int64(m), int64(n))
	switch {
	case !defined && op == ExactPower && m != 0:
		return None, Fraction
	case !defined:
		return None, Undefined
	case !Fits(value):
		return None, Overflow
	}
	return b.MakeInt(int32(value)), Defined
}
