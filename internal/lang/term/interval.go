package term

import "math/bits"

// An Interval is the integers from Low to High, with both.
type Interval struct{ Low, High int64 }

// Fits reports whether it has only 32-bit integers.
func (i Interval) Fits() bool { return Fits(i.Low) && Fits(i.High) }

// Hull returns the least interval that holds both.
func (i Interval) Hull(other Interval) Interval {
	return Interval{min(i.Low, other.Low), max(i.High, other.High)}
}

func (i Interval) magnitude() int64 { return max(i.High, -i.Low) }

func (i Interval) excludesZero() bool { return i.Low > 0 || i.High < 0 }

func around(magnitude int64) Interval { return Interval{-magnitude, magnitude} }

// The rest of this file is Op.Range, for each operator.

func sums(x, y Interval) (Interval, bool) { return Interval{x.Low + y.Low, x.High + y.High}, true }

func differences(x, y Interval) (Interval, bool) {
	return Interval{x.Low - y.High, x.High - y.Low}, true
}

func products(x, y Interval) (Interval, bool) {
	a, b, c, d := x.Low*y.Low, x.Low*y.High, x.High*y.Low, x.High*y.High
	return Interval{min(a, b, c, d), max(a, b, c, d)}, true
}

func quotients(x, y Interval) (Interval, bool) {
	if x.Low >= 0 && y.Low >= 0 {
		return Interval{0, x.High}, y.excludesZero()
	}
	return around(x.magnitude()), y.excludesZero()
}

// A remainder has the sign of the dividend.
func remainders(x, y Interval) (Interval, bool) {
	largest := max(0, y.magnitude()-1)
	return Interval{max(min(x.Low, 0), -largest), min(max(x.High, 0), largest)}, y.excludesZero()
}

// A modulus has the sign of the divisor.
func moduli(_, y Interval) (Interval, bool) {
	return Interval{min(y.Low+1, 0), max(y.High-1, 0)}, y.excludesZero()
}

// Only a negative exponent can leave a power without a value.
func powers(x, y Interval) (Interval, bool) {
	largest, _ := power(max(x.magnitude(), 1), max(y.High, 0))
	if !Fits(largest) {
		largest = 1 << 32 // power has stopped early, maybe just short of what a negative result can reach
	}
	if x.Low >= 0 {
		return Interval{0, largest}, y.Low >= 0
	}
	return around(largest), y.Low >= 0
}

// An operation on bits needs no more of them than its operands do.
func bitPatterns(x, y Interval) (Interval, bool) {
	both := x.Hull(y)
	limit := int64(1) << bits.Len64(uint64(max(both.High, ^both.Low)))
	if both.Low >= 0 {
		return Interval{0, limit - 1}, true
	}
	return Interval{-limit, limit - 1}, true
}

func minima(x, y Interval) (Interval, bool) {
	return Interval{min(x.Low, y.Low), min(x.High, y.High)}, true
}

func maxima(x, y Interval) (Interval, bool) {
	return Interval{max(x.Low, y.Low), max(x.High, y.High)}, true
}

func negations(x, _ Interval) (Interval, bool) { return Interval{-x.High, -x.Low}, true }

func complements(x, _ Interval) (Interval, bool) { return Interval{^x.High, ^x.Low}, true }

func magnitudes(x, _ Interval) (Interval, bool) {
	return Interval{max(0, x.Low, -x.High), x.magnitude()}, true
}
