package diag

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Escaped is Printable for text that holds terms. It writes an escape in the place
// of each such character, so that two strings that differ never look alike.
// A term's own backslashes are doubled already.
func Escaped(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		_, size := utf8.DecodeRuneInString(text)
		character := text[:size]
		text = text[size:]
		if Printable(character) != character {
			character = strings.Trim(strconv.QuoteToASCII(character), `"`)
		}
		out.WriteString(character)
	}
	return out.String()
}
