package prolog

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// What an escape stands for, if not for a character.
const (
	noCharacter rune = -1 - iota
	badEscape
)

var quotedKinds = map[byte]tokenKind{'\'': quotedName, '"': doubleQuoted, '`': backQuoted}

var letterEscapes = map[rune]rune{
	'a': '\a', 'b': '\b', 'e': '\x1b', 'f': '\f', 'n': '\n', 'r': '\r', 's': ' ', 't': '\t', 'v': '\v',
	'\\': '\\', '\'': '\'', '"': '"', '`': '`',
}

// scanQuoted scans text in any of the three kinds of quotes. It may run over several lines.
func (s *scanner) scanQuoted(start int) {
	text, end, problem := s.quotedAt(start)
	s.tok = token{quotedKinds[s.src[start]], text, start, end}
	if s.multiline.end == 0 && strings.Contains(s.src[start:end], "\n") && strings.Contains(text, "\n") {
		s.multiline = s.tok
	}
	if problem != nil {
		diag.Abort(problem)
	}
}

// quotedAt reads on past a bad escape, so that the scanner does not take the closing quote for an opening one.
func (s *scanner) quotedAt(start int) (text string, end int, problem *diag.Diagnostic) {
	quote := s.src[start]
	var out strings.Builder
	for i := start + 1; i < len(s.src); {
		switch c := s.src[i]; {
		case c == quote && (i+1 == len(s.src) || s.src[i+1] != quote):
			return out.String(), i + 1, problem
		case c == quote:
			out.WriteByte(quote)
			i += 2
		case c == '\\':
			code, next := s.escapeAt(i)
			if code >= 0 {
				out.WriteRune(code)
			} else if code == badEscape && problem == nil {
				problem = diag.Errorf(s.file.Span(i, next), "syntax error: unknown escape").
					Hintf(`write \\ for a backslash`)
			}
			i = next
		case strings.HasPrefix(s.src[i:], "\r\n"):
			i++ // SWI-Prolog reads a source file as text, in which a line ends in one character
		default:
			out.WriteByte(c)
			i++
		}
	}
	s.failUnclosed(start)
	return "", 0, nil
}

func (s *scanner) failUnclosed(start int) {
	s.fail(start, s.endOfLine(start), "this quoted atom or string is not closed on its line")
}

// escapeAt returns what the escape at a backslash stands for, and its end.
func (s *scanner) escapeAt(backslash int) (code rune, end int) {
	letter, size := utf8.DecodeRuneInString(s.src[backslash+1:])
	end = backslash + 1 + size
	if code, found := letterEscapes[letter]; found {
		return code, end
	}
	switch {
	case letter == 'c':
		return noCharacter, s.runOf(end, syntax.IsSpace)
	case letter == '\n' || letter == '\r' && strings.HasPrefix(s.src[end:], "\n"):
		// The indentation of the next line goes too, which ISO would keep.
		nextLine := s.endOfLine(backslash) + 1
		return noCharacter, s.runOf(nextLine, func(r rune) bool { return r != '\n' && syntax.IsSpace(r) })
	case letter == 'x':
		return s.openEscape(end, 16)
	case letter >= '0' && letter <= '7':
		return s.openEscape(backslash+1, 8)
	case letter == 'u':
		return s.fixedEscape(end, 4)
	case letter == 'U':
		return s.fixedEscape(end, 8)
	}
	return badEscape, end
}

// openEscape reads any number of digits, and the backslash that may close them.
func (s *scanner) openEscape(start, radix int) (code rune, end int) {
	end = start
	for s.isDigitAt(end, radix) {
		end++
	}
	code = codeOf(s.src[start:end], radix)
	if strings.HasPrefix(s.src[end:], `\`) {
		end++
	}
	return code, end
}

// fixedEscape reads an exact number of hexadecimal digits.
func (s *scanner) fixedEscape(start, width int) (code rune, end int) {
	for end = start; end < start+width; end++ {
		if !s.isDigitAt(end, 16) {
			return badEscape, end
		}
	}
	return codeOf(s.src[start:end], 16), end
}

func codeOf(digits string, radix int) rune {
	code, err := strconv.ParseInt(digits, radix, 32)
	if err != nil || !utf8.ValidRune(rune(code)) {
		return badEscape
	}
	return rune(code)
}
