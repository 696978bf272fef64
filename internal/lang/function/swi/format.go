package swi

import (
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Format takes Format, Arguments, Operators and Form, and gives what format/2 would write.
// The operators are the list of the names that the program declares.
func Format(b *term.Builder, args []term.Term) (term.Term, error) {
	text, err := textOf(b, args[0], properText)
	if err != nil {
		return term.None, err
	}
	arguments, isList := b.Items(args[1])
	if !isList {
		arguments = args[1:2]
	}
	declared, _ := b.Items(args[2])
	f := formatter{terms: b, rest: text, arguments: arguments, declared: declared}
	if err := f.run(); err != nil {
		return term.None, err
	}
	return inForm(b, string(f.page.text), args[3])
}

type formatter struct {
	terms *term.Builder
	// rest and arguments are what is left of the format and of its arguments.
	rest      string
	arguments []term.Term
	declared  []term.Term
	page      page
}

// A count is the number between a tilde and the letter of a directive.
type count struct {
	value int
	given bool
}

func (c count) or(otherwise int) int {
	if c.given {
		return c.value
	}
	return otherwise
}

func (f *formatter) run() error {
	for {
		plain, rest, found := strings.Cut(f.rest, "~")
		f.page.write(plain)
		f.rest = rest
		if !found {
			break
		}
		n, err := f.readCount()
		if err != nil {
			return err
		}
		if n.value > maxText || len(f.page.text) > maxText {
			return errTooLong
		}
		if err := f.obey(f.readRune(), n); err != nil {
			return err
		}
	}
	if len(f.arguments) > 0 {
		return Thrown("a format error (too many arguments)")
	}
	return nil
}

func (f *formatter) readRune() rune {
	c, size := utf8.DecodeRuneInString(f.rest)
	f.rest = f.rest[size:]
	return c
}

func (f *formatter) readCount() (count, error) {
	switch {
	case strings.HasPrefix(f.rest, "`"):
		f.readRune()
		return count{int(f.readRune()), true}, nil
	case strings.HasPrefix(f.rest, "*"):
		f.readRune()
		argument, err := f.nextArgument()
		if err != nil {
			return count{}, err
		}
		n, isInteger := f.terms.Int(argument)
		if !isInteger || n < 0 {
			return count{}, typeError(f.terms, "natural number", argument)
		}
		return count{int(n), true}, nil
	}
	var n count
	for f.rest != "" && isDigit(rune(f.rest[0])) && n.value <= maxText {
		n = count{10*n.value + int(f.readRune()-'0'), true}
	}
	return n, nil
}

func (f *formatter) nextArgument() (term.Term, error) {
	if len(f.arguments) == 0 {
		return term.None, Thrown("a format error (not enough arguments)")
	}
	next := f.arguments[0]
	f.arguments = f.arguments[1:]
	return next, nil
}

func (f *formatter) obey(directive rune, n count) error {
	switch directive {
	case '~':
		f.page.write("~")
	case 'n':
		f.page.write(strings.Repeat("\n", n.or(1)))
	case 't':
		f.page.addFill(rune(n.or(' ')))
	case '|':
		return f.page.stopAt(n.or(f.page.column))
	case '+':
		return f.page.stopAt(f.page.lastStop + n.or(columnWidth))
	case 'w', 'q', 'p', 'a', 's', 'c', 'd', 'D', 'f', 'r', 'R', 'i':
		argument, err := f.nextArgument()
		if err != nil {
			return err
		}
		text, err := f.spell(directive, n, argument)
		f.page.write(text)
		return err
	case utf8.RuneError:
		return Thrown("a format error (a directive is cut short)")
	default:
		const hint = "the directives are ~w ~q ~p ~a ~s ~c ~d ~D ~f ~r ~R ~i ~n ~~ ~t ~| and ~+"
		return unsupported(hint, "the format directive ~%c is not supported", directive)
	}
	return nil
}

// spell returns the text that a directive makes of its argument.
func (f *formatter) spell(directive rune, n count, argument term.Term) (string, error) {
	b := f.terms
	switch directive {
	case 'i':
		return "", nil
	case 'w':
		return written(b, argument, unquoted, f.declared)
	case 'q', 'p':
		return written(b, argument, escaped, f.declared)
	case 'a':
		return textOf(b, argument, atomicText)
	case 's':
		text, err := textOf(b, argument, properText)
		characters := []rune(text)
		return string(characters[:min(len(characters), n.or(len(characters)))]), err
	case 'c':
		if b.Kind(argument) != term.Integer {
			return "", typeError(b, "code", argument)
		}
		text, err := textOfItems(b, []term.Term{argument})
		return strings.Repeat(text, n.or(1)), err
	}
	e := evaluator{terms: b}
	value, err := e.valueOf(argument)
	if err != nil {
		return "", err
	}
	if value.isFloat() {
		return "", unsupported(floatHint, "floats are not supported in a format, and %s is one", brief(b, argument))
	}
	return spellInteger(directive, n, value.whole)
}

func spellInteger(directive rune, n count, value *big.Int) (string, error) {
	const defaultDecimals, defaultRadix = 6, 8
	switch directive {
	case 'f':
		return strings.TrimSuffix(value.String()+"."+strings.Repeat("0", n.or(defaultDecimals)), "."), nil
	case 'd', 'D':
		return decimal(value, n.value, directive == 'D'), nil
	}
	radix := n.or(defaultRadix)
	if radix < 2 || radix > 36 {
		return "", unsupported("use a radix from 2 to 36", "the radix %d is not supported", radix)
	}
	if directive == 'R' {
		return strings.ToUpper(value.Text(radix)), nil
	}
	return value.Text(radix), nil
}

// decimal writes an integer with a point before its last digits, and perhaps with commas between the thousands.
func decimal(value *big.Int, decimals int, grouped bool) string {
	digits := new(big.Int).Abs(value).String()
	digits = strings.Repeat("0", max(0, decimals+1-len(digits))) + digits
	point := len(digits) - decimals
	var out strings.Builder
	if value.Sign() < 0 {
		out.WriteByte('-')
	}
	for i, digit := range digits {
		switch {
		case i == point:
			out.WriteByte('.')
		case grouped && i > 0 && i < point && (point-i)%3 == 0:
			out.WriteByte(',')
		}
		out.WriteRune(digit)
	}
	return out.String()
}
