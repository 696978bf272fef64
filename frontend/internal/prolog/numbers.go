package prolog

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
)

const (
	decimal  = 10
	maxRadix = 36
	// maxDigits is the longest number that is converted, which takes quadratic time. A longer one keeps its text.
	maxDigits = 10_000
)

// floatTail matches what follows the first digits of a float.
var floatTail = regexp.MustCompile(`^(\.\d+(Inf|NaN|[eE][-+]?\d+)?|[eE][-+]?\d+)`)

var radixPrefixes = map[string]int{"0x": 16, "0o": 8, "0b": 2}

// scanNumber scans a number without its sign. An integer's text becomes decimal, however it is written.
func (s *scanner) scanNumber(start int) {
	if strings.HasPrefix(s.src[start:], "0'") {
		s.scanCharacterCode(start)
		return
	}
	text, end := s.numberAt(start)
	s.tok = token{number, text, start, end}
}

func (s *scanner) numberAt(start int) (text string, end int) {
	digits, end := s.digitsAt(start, decimal)
	if !s.mayContinueNumber(end) {
		return digits, end
	}
	if radix, first := s.radixAt(start, end); s.isDigitAt(first, radix) {
		digits, end = s.digitsAt(first, radix)
		return inDecimal(digits, radix, s.src[start:end]), end
	}
	if s.src[end] == 'r' && s.isDigitAt(end+1, decimal) {
		denominator, last := s.digitsAt(end+1, decimal)
		return quotient(digits, denominator), last
	}
	end += len(floatTail.FindString(s.src[end:]))
	return strings.ReplaceAll(s.src[start:end], "_", ""), end
}

// mayContinueNumber spares the plain integers, of which data files are made, the search for other forms.
func (s *scanner) mayContinueNumber(i int) bool {
	return i < len(s.src) && strings.IndexByte(".'eErxob", s.src[i]) >= 0
}

// radixAt returns the radix of 0xff or 16'ff, whose first decimal digits lie between two offsets,
// and where its own digits start. The radix is 0 for any other number.
func (s *scanner) radixAt(start, end int) (radix, first int) {
	if s.src[end] != '\'' {
		return radixPrefixes[s.src[start:end+1]], end + 1
	}
	radix, err := strconv.Atoi(s.src[start:end])
	if err != nil || radix < 2 || radix > maxRadix {
		return 0, end
	}
	return radix, end + 1
}

func digitValue(c byte) int {
	switch {
	case c >= '0' && c <= '9':
		return int(c - '0')
	case c >= 'a' && c <= 'z':
		return int(c-'a') + decimal
	case c >= 'A' && c <= 'Z':
		return int(c-'A') + decimal
	}
	return maxRadix
}

func (s *scanner) isDigitAt(i, radix int) bool { return i < len(s.src) && digitValue(s.src[i]) < radix }

// digitsAt returns a run of digits without what parts its groups: one space, or "_" and any blanks.
func (s *scanner) digitsAt(start, radix int) (digits string, end int) {
	var out []byte
	for next := start; s.isDigitAt(next, radix); {
		out = append(out, s.src[next])
		end = next + 1
		switch {
		case strings.HasPrefix(s.src[end:], "_"):
			next = s.runOf(end+1, syntax.IsSpace)
		case strings.HasPrefix(s.src[end:], " ") && s.isDigitAt(end+1, decimal):
			next = end + 1
		default:
			next = end
		}
	}
	return string(out), end
}

func inDecimal(digits string, radix int, written string) string {
	if len(digits) > maxDigits {
		return written
	}
	value, _ := new(big.Int).SetString(digits, radix)
	return value.String()
}

// quotient returns the text of a rational. That of 4r2 is 2, an integer.
func quotient(numerator, denominator string) string {
	written := numerator + "r" + denominator
	if len(written) > maxDigits {
		return written
	}
	above, _ := new(big.Int).SetString(numerator, decimal)
	below, _ := new(big.Int).SetString(denominator, decimal)
	if below.Sign() == 0 {
		return written
	}
	return strings.Replace(new(big.Rat).SetFrac(above, below).RatString(), "/", "r", 1)
}

// scanCharacterCode scans 0'c.
func (s *scanner) scanCharacterCode(start int) {
	first := start + len("0'")
	code, size := utf8.DecodeRuneInString(s.src[first:])
	end := first + size
	switch {
	case strings.HasPrefix(s.src[first:], "''"):
		end++
	case code == '\\':
		code, end = s.escapeAt(first)
	}
	if size == 0 || code < 0 {
		s.fail(start, end, "syntax error: 0' must be followed by a character")
	}
	s.tok = token{number, strconv.Itoa(int(code)), start, end}
}
