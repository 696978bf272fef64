package term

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

// An operator is all that the stages know of an Op. A unary one is given its operand twice.
type operator struct {
	text  string
	unary bool
	// value reports false where there is none.
	value func(x, y int64) (int64, bool)
	// values is Op.Range.
	values func(x, y Interval) (Interval, bool)
	// inverses has one for each operand, or is empty.
	inverses []Inverse
}

// An Inverse computes an operand as "result Op other", from the result and the other operand.
// With Divide, there is such an operand only if nothing remains.
type Inverse struct {
	Op Op
	// ResultLast makes it "other Op result".
	ResultLast bool
}

var operators = [...]operator{
	Add:        {text: "+", value: add, values: sums, inverses: []Inverse{{Op: Subtract}, {Op: Subtract}}},
	Subtract:   {text: "-", value: subtract, values: differences, inverses: []Inverse{{Op: Add}, {Subtract, true}}},
	Multiply:   {text: "*", value: multiply, values: products, inverses: []Inverse{{Op: Divide}, {Op: Divide}}},
	Divide:     {text: "/", value: divide, values: quotients},
	Remainder:  {text: `\`, value: remainder, values: remainders},
	Power:      {text: "**", value: power, values: powers},
	And:        {text: "&", value: and, values: bitPatterns},
	Or:         {text: "?", value: or, values: bitPatterns},
	Xor:        {text: "^", value: xor, values: bitPatterns},
	Modulo:     {text: "mod", value: modulo, values: moduli},
	ExactPower: {text: "**", value: exactPower, values: powers},
	Least:      {text: "min", value: least, values: minima},
	Greatest:   {text: "max", value: greatest, values: maxima},
	Negate:     {text: "-", unary: true, value: negate, values: negations, inverses: []Inverse{{Op: Negate}}},
	Complement: {text: "~", unary: true, value: complement, values: complements, inverses: []Inverse{{Op: Complement}}},
	Absolute:   {text: "|", unary: true, value: absolute, values: magnitudes},
}

func (op Op) String() string { return operators[op].text }

// Unary reports whether op takes one operand.
func (op Op) Unary() bool { return operators[op].unary }

// Range returns an interval that holds every 32-bit result for operands in two intervals of 32-bit
// integers. If it reports true and the interval Fits, the operation has a value for all of them.
func (op Op) Range(x, y Interval) (results Interval, alwaysDefined bool) {
	return operators[op].values(x, y)
}

// Inverse returns how to compute the first or the second operand, if the result determines that.
func (op Op) Inverse(operand int) (Inverse, bool) {
	if len(operators[op].inverses) == 0 {
		return Inverse{}, false
	}
	return operators[op].inverses[operand], true
}

// MustInverse is Inverse for an operator that is known to have one.
func (op Op) MustInverse(operand int) Inverse {
	inverse, exists := op.Inverse(operand)
	if !exists {
		panic("the operator " + op.String() + " has no inverse")
	}
	return inverse
}

func add(x, y int64) (int64, bool)        { return x + y, true }
func subtract(x, y int64) (int64, bool)   { return x - y, true }
func multiply(x, y int64) (int64, bool)   { return x * y, true }
func divide(x, y int64) (int64, bool)     { return x / nonZero(y), y != 0 }
func remainder(x, y int64) (int64, bool)  { return x % nonZero(y), y != 0 }
func modulo(x, y int64) (int64, bool)     { return (x%nonZero(y) + y) % nonZero(y), y != 0 }
func and(x, y int64) (int64, bool)        { return x & y, true }
func or(x, y int64) (int64, bool)         { return x | y, true }
func xor(x, y int64) (int64, bool)        { return x ^ y, true }
func least(x, y int64) (int64, bool)      { return min(x, y), true }
func greatest(x, y int64) (int64, bool)   { return max(x, y), true }
func negate(x, _ int64) (int64, bool)     { return -x, true }
func complement(x, _ int64) (int64, bool) { return ^x, true }
func absolute(x, _ int64) (int64, bool)   { return max(x, -x), true }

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
