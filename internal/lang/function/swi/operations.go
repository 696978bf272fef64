package swi

import (
	"math"
	"math/big"
	"math/bits"
)

type (
	unary  func(x number) (number, error)
	binary func(x, y number) (number, error)
	// An exact operation has the form of the methods of big.Int.
	exact func(result, x, y *big.Int) *big.Int
)

var unaryOperations = map[string]unary{
	"+":        identity,
	"eval":     identity,
	"-":        negate,
	"abs":      absolute,
	"sign":     signum,
	`\`:        complement,
	"msb":      onBits(1, func(n *big.Int) int { return n.BitLen() - 1 }),
	"lsb":      onBits(1, func(n *big.Int) int { return int(n.TrailingZeroBits()) }),
	"popcount": onBits(0, countOnes),
	"truncate": rounding(math.Trunc),
	"integer":  rounding(math.Round),
	"round":    rounding(math.Round),
	"floor":    rounding(math.Floor),
	"ceiling":  rounding(math.Ceil),
	"ceil":     rounding(math.Ceil),
	"float":    onFloat(func(x float64) float64 { return x }),
	"sqrt":     onFloat(math.Sqrt),
	"exp":      onFloat(exponential),
	"log":      onFloat(logarithm),
	"log10":    onFloat(decimalLogarithm),
	"sin":      onAngle(func(sin, _ *big.Float) *big.Float { return sin }),
	"cos":      onAngle(func(_, cos *big.Float) *big.Float { return cos }),
	"tan":      onAngle(func(sin, cos *big.Float) *big.Float { return sin.Quo(sin, cos) }),
	"atan":     onFloat(arcTangent),

	"float_integer_part":    integerPart,
	"float_fractional_part": fractionalPart,
}

var binaryOperations = map[string]binary{
	"+":      onNumbers((*big.Int).Add, func(x, y float64) float64 { return x + y }),
	"-":      onNumbers((*big.Int).Sub, func(x, y float64) float64 { return x - y }),
	"*":      onNumbers((*big.Int).Mul, func(x, y float64) float64 { return x * y }),
	"/":      divide,
	"//":     dividing((*big.Int).Quo),
	"rem":    dividing((*big.Int).Rem),
	"div":    dividing(floorQuotient),
	"mod":    dividing(floorRemainder),
	"**":     power,
	"^":      power,
	"min":    extreme(-1),
	"max":    extreme(1),
	"gcd":    onIntegers(greatestDivisor),
	"lcm":    onIntegers(leastMultiple),
	`/\`:     onIntegers((*big.Int).And),
	`\/`:     onIntegers((*big.Int).Or),
	"xor":    onIntegers((*big.Int).Xor),
	"<<":     shifting(1),
	">>":     shifting(-1),
	"getbit": getBit,
}

func identity(x number) (number, error) { return x, nil }

func negate(x number) (number, error) {
	if x.isFloat() {
		return number{float: -x.float}, nil
	}
	return whole(new(big.Int).Neg(x.whole))
}

func absolute(x number) (number, error) {
	if x.sign() < 0 {
		return negate(x)
	}
	return x, nil
}

func signum(x number) (number, error) {
	if x.isFloat() {
		return float(float64(x.sign()))
	}
	return small(int64(x.sign())), nil
}

func complement(x number) (number, error) {
	if x.isFloat() {
		return x, errNotInteger
	}
	return whole(new(big.Int).Not(x.whole))
}

// onBits makes an operation that is defined for the integers whose sign is at least leastSign.
func onBits(leastSign int, count func(*big.Int) int) unary {
	return func(x number) (number, error) {
		switch {
		case x.isFloat():
			return x, errNotInteger
		case x.sign() < leastSign:
			return x, errNegative
		}
		return small(int64(count(x.whole))), nil
	}
}

func countOnes(n *big.Int) (ones int) {
	for _, word := range n.Bits() {
		ones += bits.OnesCount(uint(word))
	}
	return ones
}

func rounding(round func(float64) float64) unary {
	return func(x number) (number, error) {
		if !x.isFloat() {
			return x, nil
		}
		value, err := x.toFloat()
		if err != nil {
			return x, err
		}
		n, _ := big.NewFloat(round(value)).Int(nil)
		return whole(n)
	}
}

func onFloat(compute func(float64) float64) unary {
	return func(x number) (number, error) {
		value, err := x.toFloat()
		if err != nil {
			return x, err
		}
		return float(compute(value))
	}
}

func integerPart(x number) (number, error) {
	if !x.isFloat() {
		return x, nil
	}
	return onFloat(math.Trunc)(x)
}

func fractionalPart(x number) (number, error) {
	if !x.isFloat() {
		return small(0), nil
	}
	return onFloat(func(value float64) float64 { return value - math.Trunc(value) })(x)
}

func onIntegers(compute exact) binary {
	return func(x, y number) (number, error) {
		if x.isFloat() || y.isFloat() {
			return x, errNotInteger
		}
		return whole(compute(new(big.Int), x.whole, y.whole))
	}
}

// onNumbers makes an operation that is exact unless an operand is a float.
func onNumbers(compute exact, approximate func(x, y float64) float64) binary {
	return func(x, y number) (number, error) {
		if !x.isFloat() && !y.isFloat() {
			return whole(compute(new(big.Int), x.whole, y.whole))
		}
		a, b, err := toFloats(x, y)
		if err != nil {
			return x, err
		}
		return float(approximate(a, b))
	}
}

func dividing(compute exact) binary {
	return func(x, y number) (number, error) {
		if y.is(0) {
			return x, errZeroDivisor
		}
		return onIntegers(compute)(x, y)
	}
}

// floorRemainder has the sign of the divisor.
func floorRemainder(result, x, y *big.Int) *big.Int {
	result.Rem(x, y)
	if result.Sign() == -y.Sign() {
		result.Add(result, y)
	}
	return result
}

func floorQuotient(result, x, y *big.Int) *big.Int {
	result.Sub(x, floorRemainder(result, x, y))
	return result.Quo(result, y)
}

func greatestDivisor(result, x, y *big.Int) *big.Int { return result.GCD(nil, nil, x, y) }

func leastMultiple(result, x, y *big.Int) *big.Int {
	if x.Sign() == 0 {
		return result
	}
	result.Quo(x, greatestDivisor(result, x, y))
	return result.Abs(result.Mul(result, y))
}

// divide gives an integer for two integers if nothing remains.
func divide(x, y number) (number, error) {
	if y.sign() == 0 {
		return x, errZeroDivisor
	}
	if !x.isFloat() && !y.isFloat() {
		quotient, remainder := new(big.Int).QuoRem(x.whole, y.whole, new(big.Int))
		if remainder.Sign() == 0 {
			return whole(quotient)
		}
	}
	a, b, err := toFloats(x, y)
	if err != nil {
		return x, err
	}
	return float(a / b)
}

func power(x, y number) (number, error) {
	// SWI-Prolog settles the first three cases before it looks at types, so they give integers for floats too.
	switch {
	case y.sign() == 0 || x.is(1):
		return small(1), nil
	case x.sign() == 0 && y.sign() < 0:
		return x, errZeroDivisor
	case x.is(0):
		return x, nil
	case x.is(-1) && !y.isFloat():
		return small(1 - 2*int64(y.whole.Bit(0))), nil
	case !x.isFloat() && !y.isFloat() && y.sign() > 0:
		return wholePower(x.whole, y.whole)
	}
	base, exponent, err := toFloats(x, y)
	if err != nil {
		return x, err
	}
	return float(floatPower(base, exponent))
}

func wholePower(base, exponent *big.Int) (number, error) {
	// The size is known beforehand, to within a factor of two.
	if exponent.Cmp(big.NewInt(maxBits)) > 0 || int64(base.BitLen()-1)*exponent.Int64() > maxBits {
		return number{}, errTooLarge
	}
	return whole(new(big.Int).Exp(base, exponent, nil))
}

// extreme makes max for side 1, and min for side -1. Of an integer and an equal float, both give the float.
func extreme(side int) binary {
	return func(x, y number) (number, error) {
		order, err := numberOrder(x, y)
		if order == side || order == 0 && x.isFloat() {
			return x, err
		}
		return y, err
	}
}

// shifting makes << for side 1, and >> for side -1. A negative distance shifts the other way.
func shifting(side int64) binary {
	return func(x, y number) (number, error) {
		switch {
		case x.isFloat() || y.isFloat():
			return x, errNotInteger
		case y.whole.CmpAbs(big.NewInt(maxBits)) > 0:
			return x, errTooLarge
		}
		left := side * y.whole.Int64()
		if left < 0 {
			return whole(new(big.Int).Rsh(x.whole, uint(-left)))
		}
		return whole(new(big.Int).Lsh(x.whole, uint(left)))
	}
}

func getBit(x, y number) (number, error) {
	switch {
	case x.isFloat() || y.isFloat():
		return x, errNotInteger
	case x.sign() < 0 || y.sign() < 0:
		return x, errNegative
	case y.whole.Cmp(big.NewInt(maxBits)) > 0:
		return small(0), nil
	}
	return small(int64(x.whole.Bit(int(y.whole.Int64())))), nil
}
