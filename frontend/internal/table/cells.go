package table

import (
	"errors"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A cell is a value in a row, without its quotes.
type cell struct {
	text   string
	offset int
	// isNumber says that it is a number of JSON, whose spelling has only one reading.
	isNumber bool
}

// add adds a cell to the row that is being read.
func (r *reader) add(column syntax.Column, c cell) {
	var value term.Term
	bare := trimmed(c.text)
	switch column.Type {
	case syntax.IntegerColumn:
		n, err := integer(bare, c.isNumber)
		if err != nil {
			diag.Abort(r.errorf(c.offset, "%.40q in the column %s %v", c.text, label(column), err).
				Hintf("%s", hintForInteger(bare)))
		}
		value = r.symbols.MakeInt(n)
	case syntax.SymbolColumn:
		if !term.IsIdentifier(bare) {
			diag.Abort(r.errorf(c.offset, "%.40q in the column %s is no symbol", c.text, label(column)).
				Hintf("a symbol starts with a small letter, and has only ASCII letters, digits and _; " + asString))
		}
		value = r.symbols.FactConstant(bare)
	default:
		if strings.Contains(c.text, "\x00") {
			diag.Abort(r.errorf(c.offset, "a cell in the column %s holds a NUL", label(column)).Hintf("remove it"))
		}
		value = r.symbols.Str(c.text)
	}
	r.facts.Rows = append(r.facts.Rows, value)
}

func trimmed(text string) string { return strings.TrimFunc(text, syntax.IsSpace) }

const asString = "or import the column as a string"

func hintForInteger(text string) string {
	const digits = "write plain digits that fit 32 bits, " + asString
	if strings.Contains(text, " ") {
		return digits + "; spaces do not separate cells"
	}
	return digits
}

var (
	// decimal has the digits after the decimal mark, and the exponent, as its groups.
	decimal = regexp.MustCompile(`^[-+]?\d+(?:[.,](\d*))?(?:[eE]([-+]?\d{1,3}))?$`)
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)

	errNoInteger = errors.New("is no integer")
	errGrouped   = errors.New("is no integer for certain, as its mark could set off decimals or thousands")
	errRounded   = errors.New("is no integer for certain, as a spreadsheet may have rounded its last digits away")
)

// integer returns the value of a whole number, also if a program that holds it as a real has written it, as in 3.0.
func integer(text string, isJSONNumber bool) (int32, error) {
	if n, err := strconv.ParseInt(text, 10, 32); err == nil {
		return int32(n), nil
	}
	// Typesetting gives a minus of its own, and East Asian keyboards wide digits.
	text = strings.Replace(width.Fold.String(text), "\u2212", "-", 1)
	parts := decimal.FindStringSubmatch(text)
	if parts == nil {
		return 0, errNoInteger
	}
	exponent, _ := strconv.Atoi(parts[2]) // none is 0
	switch {
	case isJSONNumber:
	case grouped.MatchString(text):
		return 0, errGrouped
	case exponent > len(parts[1]):
		return 0, errRounded
	}
	// A float64 would take 3.0000000000000001 for 3.
	exact, ok := new(big.Rat).SetString(strings.Replace(text, ",", ".", 1))
	if !ok {
		return 0, errNoInteger
	}
	n, err := strconv.ParseInt(exact.RatString(), 10, 32)
	if err != nil {
		return 0, errNoInteger
	}
	return int32(n), nil
}
