package swi

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxBits bounds the integers inside an expression, so that no operation takes long.
const maxBits = 1 << 16

// A number is an integer of any size, or a float if whole is nil.
type number struct {
	whole *big.Int
	float float64
}

const (
	errZeroDivisor   = Thrown("an evaluation error (division by zero)")
	errUndefined     = Thrown("an evaluation error (undefined)")
	errFloatOverflow = Thrown("an evaluation error (float overflow)")
	errNotInteger    = Thrown("a type error (integer expected, found a float)")
	errNegative      = Thrown("a domain error (the integer is too small)")
	errNoNumber      = Thrown("a syntax error (illegal number)")
)

const (
	overflowHint = "integers have 32 bits; bound the operands or scale them down"
	floatHint    = "use // to divide integers, or round the result with truncate, round, ceiling or floor"
)

var errTooLarge = unsupported(overflowHint, "integer overflow: a value has more than %d bits", maxBits)

func small(n int64) number { return number{whole: big.NewInt(n)} }

func whole(n *big.Int) (number, error) {
	if n.BitLen() > maxBits {
		return number{}, errTooLarge
	}
	return number{whole: n}, nil
}

// float makes the checks that SWI-Prolog makes on the result of an operation.
func float(x float64) (number, error) {
	switch {
	case math.IsNaN(x):
		return number{}, errUndefined
	case math.IsInf(x, 0):
		return number{}, errFloatOverflow
	}
	return number{float: x}, nil
}

func (n number) isFloat() bool { return n.whole == nil }

func (n number) is(value int64) bool {
	return !n.isFloat() && n.whole.IsInt64() && n.whole.Int64() == value
}

func (n number) sign() int {
	if n.isFloat() {
		return cmp.Compare(n.float, 0)
	}
	return n.whole.Sign()
}

// toFloat refuses what SWI-Prolog treats in ways of its own: infinity, and integers that no float holds.
func (n number) toFloat() (float64, error) {
	if n.isFloat() && math.IsInf(n.float, 0) {
		const hint = "use inf only in comparisons, min and max"
		return 0, unsupported(hint, "arithmetic on infinite floats is not supported")
	}
	if n.isFloat() {
		return n.float, nil
	}
	x, accuracy := n.whole.Float64()
	if accuracy != big.Exact {
		return 0, unsupported(overflowHint, "floats are not supported for an integer of %d bits", n.whole.BitLen())
	}
	return x, nil
}

func toFloats(x, y number) (float64, float64, error) {
	a, first := x.toFloat()
	b, second := y.toFloat()
	return a, b, cmp.Or(first, second)
}

func numberOrder(x, y number) (int, error) {
	switch {
	case !x.isFloat() && !y.isFloat():
		return x.whole.Cmp(y.whole), nil
	case x.isFloat() && y.isFloat():
		return cmp.Compare(x.float, y.float), nil
	case x.isFloat():
		b, err := y.toFloat()
		return cmp.Compare(x.float, b), err
	}
	a, err := x.toFloat()
	return cmp.Compare(a, y.float), err
}

// toTerm returns n if it is a 32-bit integer. The source is what it was computed or read from.
func (n number) toTerm(b *term.Builder, source term.Term) (term.Term, error) {
	switch {
	case n.isFloat() && n.float != math.Trunc(n.float):
		const fraction = "%s is a fraction, and floats are not supported"
		return term.None, unsupported(floatHint, fraction, briefFormula(b, source))
	case n.isFloat():
		return term.None, unsupported(floatHint, "%s is a float, and floats are not supported", briefFormula(b, source))
	case !n.whole.IsInt64() || !term.Fits(n.whole.Int64()):
		return term.None, unsupported(overflowHint, "integer overflow in %s", briefFormula(b, source))
	}
	return b.MakeInt(int32(n.whole.Int64())), nil
}

// briefFormula returns an expression for a message, with spaces around its outermost operator.
func briefFormula(b *term.Builder, t term.Term) string {
	if text, isNumber := spelledNumber(b, t); isNumber {
		return fmt.Sprintf("%.40s", text)
	}
	f, operands, _ := b.Split(t)
	if len(operands) != 2 {
		return brief(b, t)
	}
	if _, isInfix := infixes[nameOf(b, f)]; !isInfix {
		return brief(b, t)
	}
	return briefOperand(b, operands[0]) + " " + nameOf(b, f) + " " + briefOperand(b, operands[1])
}

func briefOperand(b *term.Builder, t term.Term) string {
	if _, isNumber := spelledNumber(b, t); isNumber {
		return briefFormula(b, t)
	}
	if b.Kind(t) == term.Compound {
		return "(" + brief(b, t) + ")"
	}
	return brief(b, t)
}
