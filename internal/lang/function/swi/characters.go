package swi

import (
	"strings"
	"unicode"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// SWI-Prolog asks the C library for the class and the case of a character. Beyond ASCII, these functions follow
// the locale C.UTF-8 in the blocks of settled, where it agrees with Go's tables, and refuse other characters.
var settled = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x0000, Hi: 0x007f, Stride: 1},
		{Lo: 0x00a1, Hi: 0x01c3, Stride: 1}, // Latin
		{Lo: 0x01cd, Hi: 0x01f0, Stride: 1},
		{Lo: 0x01f4, Hi: 0x024f, Stride: 1},
		{Lo: 0x0300, Hi: 0x0344, Stride: 1}, // combining accents
		{Lo: 0x0386, Hi: 0x038a, Stride: 1}, // Greek
		{Lo: 0x038c, Hi: 0x038c, Stride: 1},
		{Lo: 0x038e, Hi: 0x03a1, Stride: 1},
		{Lo: 0x03a3, Hi: 0x052f, Stride: 1}, // Greek and Cyrillic
		{Lo: 0x1e00, Hi: 0x1eff, Stride: 1}, // Latin
		{Lo: 0x2010, Hi: 0x2027, Stride: 1}, // dashes and quotation marks
		{Lo: 0x20a0, Hi: 0x20bf, Stride: 1}, // currencies
		{Lo: 0x2190, Hi: 0x23ff, Stride: 1}, // arrows and mathematics
		{Lo: 0x2500, Hi: 0x27bf, Stride: 1}, // boxes and shapes
		{Lo: 0x3041, Hi: 0x3096, Stride: 1}, // Hiragana
		{Lo: 0x30a1, Hi: 0x30ff, Stride: 1}, // Katakana
		{Lo: 0x4e00, Hi: 0x9fa5, Stride: 1}, // Han
		{Lo: 0xac00, Hi: 0xd7a3, Stride: 1}, // Hangul
	},
	R32: []unicode.Range32{{Lo: 0x1f300, Hi: 0x1f64f, Stride: 1}}, // pictographs
}

func checkSettled(c rune) error {
	if unicode.Is(settled, c) {
		return nil
	}
	const what = "the class and the case of the character %U are not supported"
	return unsupported("test for this character by its code", what, c)
}

func among(characters string) func(rune) bool {
	return func(c rune) bool { return strings.ContainsRune(characters, c) }
}

func isSpace(c rune) bool    { return c == ' ' || c >= '\t' && c <= '\r' }
func isDigit(c rune) bool    { return c >= '0' && c <= '9' }
func isAlnum(c rune) bool    { return unicode.IsLetter(c) || isDigit(c) }
func isSymbol(c rune) bool   { return strings.ContainsRune(`#$&*+-./:<=>?@\^~`, c) }
func isGraph(c rune) bool    { return c != ' ' && !unicode.IsControl(c) }
func isLower(c rune) bool    { return unicode.IsLower(c) || unicode.Is(unicode.Other_Lowercase, c) }
func isNameRune(c rune) bool { return isAlnum(c) || c == '_' }

// classes holds the types of char_type/2 that have no argument.
var classes = map[string]func(rune) bool{
	"alpha":       unicode.IsLetter,
	"alnum":       isAlnum,
	"digit":       isDigit,
	"csym":        isNameRune,
	"csymf":       func(c rune) bool { return unicode.IsLetter(c) || c == '_' },
	"upper":       unicode.IsUpper,
	"lower":       isLower,
	"space":       isSpace,
	"white":       among(" \t"),
	"end_of_line": among("\n\v\f\r"),
	"newline":     among("\n"),
	"punct":       func(c rune) bool { return isGraph(c) && !isAlnum(c) },
	"graph":       isGraph,
	"print":       func(c rune) bool { return !unicode.IsControl(c) },
	"cntrl":       unicode.IsControl,
	"ascii":       func(c rune) bool { return c <= unicode.MaxASCII },
}

// A mapping gives the argument that a type such as upper(Lower) has for a character, if that is of the type.
type mapping func(rune) (rune, bool)

// caseTypes holds the types whose argument is a character. In SWI-Prolog 9.0.4, to_lower(U) gives the upper case.
var caseTypes = map[string]mapping{
	"upper":    func(c rune) (rune, bool) { return unicode.ToLower(c), unicode.IsUpper(c) },
	"lower":    func(c rune) (rune, bool) { return unicode.ToUpper(c), isLower(c) },
	"to_lower": func(c rune) (rune, bool) { return unicode.ToUpper(c), true },
	"to_upper": func(c rune) (rune, bool) { return unicode.ToLower(c), true },
}

// weightTypes holds the types whose argument is a number, with their radix.
var weightTypes = map[string]int{"digit": 10, "xdigit": 16}

// settledCharacter returns the character that char_type/2 takes a term for.
func settledCharacter(b *term.Builder, t term.Term) (rune, error) {
	if code, isInteger := b.Int(t); isInteger && code >= -1 {
		return code, checkSettled(code)
	}
	text, err := textOf(b, t, properText)
	characters := []rune(text)
	if err != nil || len(characters) != 1 {
		return 0, typeError(b, "character", t)
	}
	return characters[0], checkSettled(characters[0])
}

func unknownType(name string) error {
	return unsupported("compare the character's code instead", "the character type %s is not supported", name)
}

// InClass takes Character and Class, and tests what char_type/2 does for a type without an argument.
func InClass(b *term.Builder, args []term.Term) (term.Term, error) {
	name, _ := atomName(b, args[1])
	has, known := classes[name]
	if !known {
		return term.None, unknownType(brief(b, args[1]))
	}
	c, err := settledCharacter(b, args[0])
	if err != nil {
		return term.None, err
	}
	return truth(b, has(c)), nil
}

// TypeArgument takes Character, Name and Form, and gives the argument with which the character has the type of
// that name. An argument that is a character comes as an atom if the form is `char`, and else as a code.
func TypeArgument(b *term.Builder, args []term.Term) (term.Term, error) {
	c, err := settledCharacter(b, args[0])
	if err != nil {
		return term.None, err
	}
	name, _ := atomName(b, args[1])
	if radix, known := weightTypes[name]; known {
		weight := strings.IndexRune("0123456789abcdef"[:radix], unicode.ToLower(c))
		if weight < 0 {
			return term.None, nil
		}
		return b.MakeInt(int32(weight)), nil
	}
	convert, known := caseTypes[name]
	if !known {
		return term.None, unknownType(name + "/1")
	}
	other, has := convert(c)
	if !has {
		return term.None, nil
	}
	if form, _ := atomName(b, args[2]); form == "char" {
		return asAtom(b, string(other))
	}
	return b.MakeInt(other), nil
}

// Code gives the code of a character in any of the forms that char_type/2 takes.
func Code(b *term.Builder, args []term.Term) (term.Term, error) {
	c, err := settledCharacter(b, args[0])
	if err != nil {
		return term.None, err
	}
	return b.MakeInt(c), nil
}

// Upper takes Text and Form, and gives the text in upper case.
func Upper(b *term.Builder, args []term.Term) (term.Term, error) {
	return changeCase(b, args, unicode.ToUpper)
}

// Lower takes Text and Form, and gives the text in lower case.
func Lower(b *term.Builder, args []term.Term) (term.Term, error) {
	return changeCase(b, args, unicode.ToLower)
}

func changeCase(b *term.Builder, args []term.Term, change func(rune) rune) (term.Term, error) {
	text, err := textOf(b, args[0], atomicText)
	if err != nil {
		return term.None, err
	}
	for _, c := range text {
		// A character that has no other case is safe in any block.
		if change(c) == c {
			continue
		}
		if err := checkSettled(c); err != nil {
			return term.None, err
		}
	}
	return inForm(b, strings.Map(change, text), args[1])
}
