package swi

import (
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Join takes List, Separator and Form, and gives the atomic elements of the list with the separator between them.
func Join(b *term.Builder, args []term.Term) (term.Term, error) {
	items, err := listItems(b, args[0])
	if err != nil {
		return term.None, err
	}
	texts, err := textsOf(b, append(items, args[1]), atomicText)
	if err != nil {
		return term.None, err
	}
	separator := texts[len(items)]
	texts = texts[:len(items)]
	size := -len(separator)
	for _, text := range texts {
		size += len(separator) + len(text)
	}
	if size > maxText {
		return term.None, errTooLong
	}
	return inForm(b, strings.Join(texts, separator), args[2])
}

// Pieces takes Text and Separator, and gives the atoms between the separators, as atomic_list_concat/3 does.
func Pieces(b *term.Builder, args []term.Term) (term.Term, error) {
	texts, err := textsOf(b, args, atomicText)
	if err != nil {
		return term.None, err
	}
	if texts[1] == "" {
		return term.None, typeError(b, "separator", args[1])
	}
	return listOf(b, strings.Split(texts[0], texts[1]), asAtom)
}

// Fields is split_string/4, on Text, Separators and Padding.
func Fields(b *term.Builder, args []term.Term) (term.Term, error) {
	texts, err := textsOf(b, args, properText)
	if err != nil {
		return term.None, err
	}
	separators := texts[1]
	padding := texts[2]
	rest := strings.Trim(texts[0], padding)
	var fields []string
	for {
		// Padding at the start of a field may run on over separators, unless the field is empty.
		if strings.IndexAny(rest, separators) != 0 {
			rest = strings.TrimLeft(rest, padding)
		}
		end := strings.IndexAny(rest, separators)
		if end < 0 {
			return listOf(b, append(fields, strings.Trim(rest, padding)), asString)
		}
		fields = append(fields, strings.Trim(rest[:end], padding))
		separator, size := utf8.DecodeRuneInString(rest[end:])
		rest = rest[end+size:]
		// A separator that is padding too takes the padding after it along, so a run of them counts as one.
		if strings.ContainsRune(padding, separator) {
			rest = strings.TrimLeft(rest, padding)
		}
	}
}

// Slice takes Text, Before, Length and Form, and gives that stretch of the text if it has one.
func Slice(b *term.Builder, args []term.Term) (term.Term, error) {
	text, err := textOf(b, args[0], atomicText)
	if err != nil {
		return term.None, err
	}
	rest, found := skip(b, text, args[1])
	if !found {
		return term.None, nil
	}
	after, found := skip(b, rest, args[2])
	if !found {
		return term.None, nil
	}
	return inForm(b, rest[:len(rest)-len(after)], args[3])
}

// skip returns what follows a number of characters, and whether there are that many.
func skip(b *term.Builder, text string, count term.Term) (string, bool) {
	left, isInteger := b.Int(count)
	for ; left > 0 && text != ""; left-- {
		_, size := utf8.DecodeRuneInString(text)
		text = text[size:]
	}
	return text, isInteger && left == 0
}

// Places takes Text and Part, and gives for each occurrence of the part how many characters are before it.
func Places(b *term.Builder, args []term.Term) (term.Term, error) {
	texts, err := textsOf(b, args, atomicText)
	if err != nil {
		return term.None, err
	}
	var places []term.Term
	before := int32(0)
	for at := range texts[0] {
		if strings.HasPrefix(texts[0][at:], texts[1]) {
			places = append(places, b.MakeInt(before))
		}
		before++
	}
	if texts[1] == "" {
		places = append(places, b.MakeInt(before))
	}
	return b.List(places, b.Nil), nil
}

// Normalized takes Text and Form, and gives the words of the text with one space between them.
func Normalized(b *term.Builder, args []term.Term) (term.Term, error) {
	text, err := textOf(b, args[0], atomicText)
	if err != nil {
		return term.None, err
	}
	for _, c := range text {
		if err := checkSettled(c); err != nil {
			return term.None, err
		}
	}
	return inForm(b, strings.Join(strings.FieldsFunc(text, isSpace), " "), args[1])
}
