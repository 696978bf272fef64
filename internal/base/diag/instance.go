package diag

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
)

// Source returns the whole text of a span.
func (fs *Files) Source(span Span) string {
	if span.Start == 0 {
		return ""
	}
	f, start := fs.find(span.Start)
	return f.Text[start:min(len(f.Text), start+int(span.End-span.Start))]
}

// pieces matches the strings, comments, names and blanks of a statement, in either language.
var pieces = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|(?:\s|%\*(?s:.*?)\*%|%.*)+|[#@]?[\w']+\(?`)

// Instantiate returns a statement on one line, without its comments, and with values for some of its names.
func Instantiate(statement string, values map[string]string) string {
	return strings.TrimSpace(pieces.ReplaceAllStringFunc(statement, func(piece string) string {
		if piece[0] == '%' || unicode.IsSpace(rune(piece[0])) {
			return " "
		}
		return cmp.Or(values[piece], piece)
	}))
}
