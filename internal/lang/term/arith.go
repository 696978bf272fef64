package term

import "math"

// An Op is an arithmetic operator.
type Op uint8

// The operators.
const (
	Add Op = iota
	Subtract
	Multiply
	Divide
	Remainder
	Power
	And
	Or
	Xor
	Modulo     // Prolog's mod, which has the sign of the divisor
	ExactPower // Prolog's, in which a negative exponent gives a fraction
	Least
	Greatest
	Negate
	Complement
	Absolute
)

// An Outcome says whether an operation has a value.
type Outcome uint8

// The outcomes of an operation.
const (
	Defined Outcome = iota
	Undefined
	Overflow
	Fraction
)

// operators holds, for each Op, its spelling and its value on integers.
var operators = [...]struct {
	text  string
	apply func(x, y int64) (int64, bool)
}{
	Add:        {"+", func(x, y int64) (int64, bool) { return x + y, true }},
	Subtract:   {"-", func(x, y int64) (int64, bool) { return x - y, true }},
	Multiply:   {"*", func(x, y int64) (int64, bool) { return x * y, true }},
	Divide:     {"/", func(x, y int64) (int64, bool) { return x / nonZero(y), y != 0 }},
	Remainder:  {`\`, func(x, y int64) (int64, bool) { return x % nonZero(y), y != 0 }},
	Power:      {"**", power},
	And:        {"&", func(x, y int64) (int64, bool) { return x & y, true }},
	Or:         {"?", func(x, y int64) (int64, bool) { return x | y, true }},
	Xor:        {"^", func(x, y int64) (int64, bool) { return x ^ y, true }},
	Modulo:     {"mod", func(x, y int64) (int64, bool) { return (x%nonZero(y) + y) % nonZero(y), y != 0 }},
	ExactPower: {"**", exactPower},
	Least:      {"min", func(x, y int64) (int64, bool) { return min(x, y), true }},
	Greatest:   {"max", func(x, y int64) (int64, bool) { return max(x, y), true }},
	Negate:     {"-", func(x, _ int64) (int64, bool) { return -x, true }},
	Complement: {"~", func(x, _ int64) (int64, bool) { return ^x, true }},
	Absolute:   {"|", func(x, _ int64) (int64, bool) { return max(x, -x), true }},
}

func (op Op) String() string { return operators[op].text }

// Unary reports whether op takes one operand.
func (op Op) Unary() bool { return op == Negate || op == Complement || op == Absolute }

func nonZero(n int64) int64 {
	if n == 0 {
		return 1
	}
	return n
}

// power returns some value outside 32 bits when the true one is. As in clingo,
// a negative exponent gives 0.
func power(base, exponent int64) (int64, bool) {
	if exponent < 0 {
		return 0, base != 0
	}
	if base >= -1 && base <= 1 && exponent > 2 {
		exponent = 2 - exponent%2
	}
	result := int64(1)
	for ; exponent > 0; exponent-- {
		result *= base
		if !Fits(result) {
			break
		}
	}
	return result, true
}

// exactPower is power where the result is an integer.
func exactPower(base, exponent int64) (int64, bool) {
	if base == 1 || base == -1 {
		return power(base, max(exponent, -exponent))
	}
	if exponent < 0 {
		return 0, false
	}
	return power(base, exponent)
}

// Fits reports whether n is one of the language's 32-bit integers.
func Fits(n int64) bool { return n >= math.MinInt32 && n <= math.MaxInt32 }

// Quick is Apply for the operators that can be inlined into the matcher's loop, on small integers. It reports false for anything else.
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
	value, defined := operators[op].apply(int64(m), int64(n))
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
