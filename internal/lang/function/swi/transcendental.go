package swi

import (
	"math"
	"math/big"
)

// SWI-Prolog calls the C library, which all but always gives the float that is nearest to the true value. Go's
// functions can be off in the last place, and rounding shows that: Go's log10 of 1000 is below 3. So the functions
// here compute with more bits, and round once.

// precision leaves enough bits after the terms of a series have cancelled, for angles up to maxAngle.
const (
	precision = 256
	maxAngle  = 100
)

func precise(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func nearest(x *big.Float) float64 {
	rounded, _ := x.Float64()
	return rounded
}

// series returns the four sums of the terms x^n/n! whose n are the same modulo 4.
func series(x *big.Float) [4]*big.Float {
	sums := [4]*big.Float{precise(1), precise(0), precise(0), precise(0)}
	summand := precise(1)
	for n := 1; summand.Sign() != 0 && summand.MantExp(nil) > -precision; n++ {
		summand.Mul(summand, x)
		summand.Quo(summand, big.NewFloat(float64(n)))
		sums[n%4].Add(sums[n%4], summand)
	}
	return sums
}

func preciseExp(x *big.Float) *big.Float {
	// The series is short for a small argument, and each squaring undoes one halving.
	const halvings = 16
	result := precise(0)
	for _, sum := range series(precise(0).SetMantExp(x, -halvings)) {
		result.Add(result, sum)
	}
	for range halvings {
		result.Mul(result, result)
	}
	return result
}

// preciseLog doubles the correct bits of Go's logarithm by a step of Newton's method.
func preciseLog(x float64) *big.Float {
	guess := math.Log(x)
	result := preciseExp(precise(-guess))
	result.Mul(result, precise(x))
	result.Sub(result, precise(1))
	return result.Add(result, precise(guess))
}

func sinCos(x float64) (sin, cos *big.Float) {
	sums := series(precise(x))
	return sums[1].Sub(sums[1], sums[3]), sums[0].Sub(sums[0], sums[2])
}

// isOrdinary reports whether Go's result is worth refining: it is neither an error nor an underflow.
func isOrdinary(x float64) bool { return x != 0 && !math.IsInf(x, 0) && !math.IsNaN(x) }

func exponential(x float64) float64 {
	if rough := math.Exp(x); !isOrdinary(rough) {
		return rough
	}
	return nearest(preciseExp(precise(x)))
}

func logarithm(x float64) float64 {
	if rough := math.Log(x); !isOrdinary(rough) {
		return rough
	}
	return nearest(preciseLog(x))
}

func decimalLogarithm(x float64) float64 {
	if rough := math.Log(x); !isOrdinary(rough) {
		return rough
	}
	return nearest(precise(0).Quo(preciseLog(x), preciseLog(10)))
}

func floatPower(base, exponent float64) float64 {
	rough := math.Pow(base, exponent)
	if !isOrdinary(rough) {
		return rough
	}
	scaled := precise(0).Mul(preciseLog(math.Abs(base)), precise(exponent))
	return math.Copysign(nearest(preciseExp(scaled)), rough)
}

// arcTangent takes a step of Newton's method towards sin(y) = x*cos(y).
func arcTangent(x float64) float64 {
	guess := math.Atan(x)
	sin, cos := sinCos(guess)
	miss := precise(0).Sub(sin, precise(0).Mul(cos, precise(x)))
	slope := precise(0).Add(cos, precise(0).Mul(sin, precise(x)))
	return nearest(precise(0).Sub(precise(guess), miss.Quo(miss, slope)))
}

func onAngle(choose func(sin, cos *big.Float) *big.Float) unary {
	return func(x number) (number, error) {
		angle, err := x.toFloat()
		if err != nil {
			return x, err
		}
		if math.Abs(angle) > maxAngle {
			return x, unsupported("reduce the angle first", "floats are not supported for angles beyond %d", maxAngle)
		}
		return float(nearest(choose(sinCos(angle))))
	}
}
