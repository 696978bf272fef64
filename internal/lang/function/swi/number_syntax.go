package swi

import (
	"cmp"
	"errors"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	decimalSyntax   = regexp.MustCompile(`^\d+((_\s*| )\d+)*$`)
	floatSyntax     = regexp.MustCompile(`^\d+(\.\d+)?([eE][-+]?\d+)?$`)
	radixSyntax     = regexp.MustCompile(`^(0[xob]|[1-9]\d?')([0-9a-zA-Z]+)$`)
	characterSyntax = regexp.MustCompile(`^0'[^\\']$`)
	// rareSyntax covers escapes, rationals, special floats, and groups of digits in other than decimal integers.
	rareSyntax = regexp.MustCompile(`^\d+'|^\d[\d_\s]*r\d|^\d+\.\d+(Inf|NaN)|^0[xob]\w+[_ ]|^\d+[_ ][\d_\s]*[./]`)
)

// parseNumber reads a text that is one number in Prolog's syntax, with no space around it.
func parseNumber(text string) (number, error) {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		n, err := parseUnsigned(rest)
		if err != nil {
			return n, err
		}
		return negate(n)
	}
	return parseUnsigned(strings.TrimPrefix(text, "+"))
}

func parseUnsigned(text string) (number, error) {
	switch {
	case decimalSyntax.MatchString(text):
		return parseDigits(strings.Join(strings.Fields(strings.ReplaceAll(text, "_", "")), ""), 10)
	case floatSyntax.MatchString(text):
		x, err := strconv.ParseFloat(text, 64)
		if errors.Is(err, strconv.ErrRange) {
			return number{}, errNoNumber
		}
		return float(x)
	case characterSyntax.MatchString(text):
		return small(int64([]rune(text)[2])), nil
	case radixSyntax.MatchString(text):
		parts := radixSyntax.FindStringSubmatch(text)
		return parseDigits(parts[2], radixOf(parts[1]))
	case rareSyntax.MatchString(text) || startsWithForeignDigit(text):
		return number{}, unsupported("write it in decimal digits", "the number %.40s is not supported", text)
	}
	return number{}, errNoNumber
}

func startsWithForeignDigit(text string) bool {
	for _, first := range text {
		return first > unicode.MaxASCII && unicode.IsDigit(first)
	}
	return false
}

func radixOf(prefix string) int {
	named := map[string]int{"0x": 16, "0o": 8, "0b": 2}
	written, _ := strconv.Atoi(strings.TrimSuffix(prefix, "'"))
	return cmp.Or(named[prefix], written)
}

func parseDigits(digits string, radix int) (number, error) {
	if len(digits) > maxBits {
		return number{}, errTooLarge
	}
	if radix < 2 || radix > 36 {
		return number{}, errNoNumber
	}
	n, valid := new(big.Int).SetString(digits, radix)
	if !valid {
		return number{}, errNoNumber
	}
	return whole(n)
}
