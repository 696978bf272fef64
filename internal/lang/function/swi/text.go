package swi

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A textKinds is a set of the kinds of terms that a built-in takes as text. They differ from one to the next.
type textKinds uint8

const (
	atomText textKinds = 1 << iota
	stringText
	numberText
	listText // of characters or of codes
)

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
	return "", typeError(b, "text", t)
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
