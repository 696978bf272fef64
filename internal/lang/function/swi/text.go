package swi

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxText bounds a computed text, in bytes. One that doubles in a recursion would soon fill the memory.
const maxText = 16 << 20

var errTooLong = unsupported("bound the recursion that builds it",
	"a text longer than %d MiB is not supported", maxText>>20)

// A textKinds is a set of the kinds of terms that a built-in takes as text. They differ from one to the next.
type textKinds uint8

const (
	atomText textKinds = 1 << iota
	stringText
	numberText
	listText // of characters or of codes

	atomicText = atomText | stringText | numberText
	properText = atomText | stringText | listText
)

// kindsByName holds the names under which the library asks for a set of kinds.
var kindsByName = map[string]textKinds{
	"any":     atomicText | listText,
	"atomic":  atomicText,
	"text":    properText,
	"name":    atomText | stringText,
	"spelled": stringText | listText,
	"number":  numberText,
}

// textOf returns the characters of a term of one of some kinds.
func textOf(b *term.Builder, t term.Term, kinds textKinds) (string, error) {
	if name, isAtom := atomName(b, t); isAtom && kinds&atomText != 0 {
		return name, nil
	}
	if n, isInteger := b.Int(t); isInteger && kinds&numberText != 0 {
		return strconv.Itoa(int(n)), nil
	}
	if b.Kind(t) == term.String && kinds&stringText != 0 {
		return b.Unquote(t), nil
	}
	if items, isList := b.Items(t); isList && kinds&listText != 0 {
		return textOfItems(b, items)
	}
	if text, isNumber := spelledNumber(b, t); isNumber {
		return "", unsupported(floatHint, "floats and large integers, such as %.40s, are not supported as text", text)
	}
	return "", typeError(b, "text", t)
}

// textsOf is textOf for several terms.
func textsOf(b *term.Builder, terms []term.Term, kinds textKinds) ([]string, error) {
	texts := make([]string, len(terms))
	for i, t := range terms {
		text, err := textOf(b, t, kinds)
		if err != nil {
			return nil, err
		}
		texts[i] = text
	}
	return texts, nil
}

// namedTextOf is textOf for a set of kinds that an atom names.
func namedTextOf(b *term.Builder, t, kinds term.Term) (string, error) {
	name, _ := atomName(b, kinds)
	return textOf(b, t, kindsByName[name])
}

func textOfItems(b *term.Builder, items []term.Term) (string, error) {
	var text strings.Builder
	for _, item := range items {
		character, valid := characterOf(b, item)
		// The first element decides between characters and codes.
		if !valid || b.Kind(item) != b.Kind(items[0]) {
			return "", typeError(b, "character", item)
		}
		if !utf8.ValidRune(character) {
			return "", unsupported("use the codes of Unicode characters", "the code %d is not supported", character)
		}
		text.WriteRune(character)
	}
	return text.String(), nil
}

// characterOf returns the character that a code, or an atom of one character, stands for.
func characterOf(b *term.Builder, t term.Term) (rune, bool) {
	if code, isInteger := b.Int(t); isInteger {
		return code, code >= 0 && code <= utf8.MaxRune
	}
	name, _ := atomName(b, t)
	character, size := utf8.DecodeRuneInString(name)
	return character, size > 0 && size == len(name)
}

// A form makes a term of a text.
type form func(b *term.Builder, text string) (term.Term, error)

// forms holds them under the names that format/3 has for them.
var forms = map[string]form{"atom": asAtom, "string": asString, "chars": asChars, "codes": asCodes}

// inForm gives a text the form that an atom names.
func inForm(b *term.Builder, text string, name term.Term) (term.Term, error) {
	if len(text) > maxText {
		return term.None, errTooLong
	}
	written, _ := atomName(b, name)
	convert, known := forms[written]
	if !known {
		return term.None, typeError(b, "form of text", name)
	}
	return convert(b, text)
}

func asString(b *term.Builder, text string) (term.Term, error) { return b.Quote(text), nil }

func asAtom(b *term.Builder, text string) (term.Term, error) {
	atom := b.Symbol(text)
	// The store has other uses for these two constants, and could not tell the atom from them.
	if atom == b.Nil || atom == b.Filler {
		return term.None, unsupported("keep this text in a string", "the atom %s is not supported", quote(text, '\''))
	}
	return atom, nil
}

func asChars(b *term.Builder, text string) (term.Term, error) {
	return listOf(b, strings.Split(text, ""), asAtom)
}

func asCodes(b *term.Builder, text string) (term.Term, error) {
	codes := make([]term.Term, 0, len(text))
	for _, code := range text {
		codes = append(codes, term.SmallInt(code))
	}
	return b.List(codes, b.Nil), nil
}

func listOf(b *term.Builder, texts []string, convert form) (term.Term, error) {
	items := make([]term.Term, len(texts))
	for i, text := range texts {
		item, err := convert(b, text)
		if err != nil {
			return term.None, err
		}
		items[i] = item
	}
	return b.List(items, b.Nil), nil
}

// Text takes Term, Kinds and Form, and gives the text of the term in that form.
func Text(b *term.Builder, args []term.Term) (term.Term, error) {
	text, err := namedTextOf(b, args[0], args[1])
	if err != nil {
		return term.None, err
	}
	return inForm(b, text, args[2])
}

// Length takes Term and Kinds, and gives the number of characters.
func Length(b *term.Builder, args []term.Term) (term.Term, error) {
	text, err := namedTextOf(b, args[0], args[1])
	if err != nil {
		return term.None, err
	}
	return b.MakeInt(int32(utf8.RuneCountInString(text))), nil
}

// Number takes Term, Kinds and Manner, and gives the number that the term spells. The manner `strict` is that of
// number_codes/2, which skips leading space and throws if no number follows. In any other, the goal fails then.
func Number(b *term.Builder, args []term.Term) (term.Term, error) {
	text, err := namedTextOf(b, args[0], args[1])
	if err != nil {
		return term.None, err
	}
	manner, _ := atomName(b, args[2])
	if manner == "strict" {
		text = strings.TrimLeftFunc(text, isSpace)
	}
	n, err := parseNumber(text)
	if manner != "strict" && isThrown(err) {
		return term.None, nil
	}
	if err != nil {
		return term.None, err
	}
	return n.toTerm(b, b.Quote(text))
}
