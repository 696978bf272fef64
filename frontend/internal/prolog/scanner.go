package prolog

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	endOfClause
	name
	quotedName
	variable
	number
	text
	punctuation
)

type token struct {
	kind       tokenKind
	text       string // without quotes and escapes
	start, end int
}

// scanner cuts Prolog text into tokens. It aborts at an error, having moved past it.
type scanner struct {
	file    *diag.File
	src     string
	tok     token
	lastEnd int
}

const symbolCharacters = `+-*/\^<>=~:.?@#&$`

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (s *scanner) span() diag.Span { return s.file.Span(s.tok.start, s.tok.end) }

func (s *scanner) fail(start, resume int, message string) {
	s.tok = token{kind: punctuation, start: start, end: resume}
	diag.Abort(diag.Errorf(s.span(), "%s", message))
}

func (s *scanner) runOf(start int, accept func(rune) bool) int {
	return len(s.src) - len(strings.TrimLeftFunc(s.src[start:], accept))
}

func (s *scanner) endOfLine(start int) int {
	return s.runOf(start, func(r rune) bool { return r != '\n' })
}

func (s *scanner) skipBlanks(i int) int {
	for {
		i = s.runOf(i, syntax.IsSpace)
		switch rest := s.src[i:]; {
		case strings.HasPrefix(rest, "%") || i == 0 && strings.HasPrefix(rest, "#!"):
			i = s.endOfLine(i)
		case strings.HasPrefix(rest, "/*"):
			n := strings.Index(rest[2:], "*/")
			if n < 0 {
				s.fail(i, len(s.src), "this comment is never closed")
			}
			i += n + 4
		default:
			return i
		}
	}
}

func (s *scanner) advance() {
	s.lastEnd = s.tok.end
	start := s.skipBlanks(s.tok.end)
	accept := func(kind tokenKind, end int) { s.tok = token{kind, s.src[start:end], start, end} }
	r, _ := utf8.DecodeRuneInString(s.src[start:])
	switch {
	case start == len(s.src):
		accept(endOfFile, start)
	case r >= '0' && r <= '9':
		s.scanNumber(start)
	case r == '_' || unicode.IsUpper(r):
		accept(variable, s.runOf(start, isWordRune))
	case unicode.IsLetter(r):
		accept(name, s.runOf(start, isWordRune))
	case r == '\'' || r == '"':
		s.scanQuoted(start)
	case r == '.' && (s.skipBlanks(start+1) > start+1 || start+1 == len(s.src)):
		accept(endOfClause, start+1)
	case strings.ContainsRune(symbolCharacters, r):
		accept(name, s.runOf(start, func(r rune) bool { return strings.ContainsRune(symbolCharacters, r) }))
	case r == '!' || r == ';':
		accept(name, start+1)
	case strings.ContainsRune("()[]{},|", r):
		accept(punctuation, start+1)
	default:
		problem, size := syntax.StrayCharacter(s.file, start)
		accept(punctuation, start+size)
		diag.Abort(problem)
	}
}

func (s *scanner) scanNumber(start int) {
	if rest, ok := strings.CutPrefix(s.src[start:], "0'"); ok {
		if code, _, tail, err := strconv.UnquoteChar(rest, 0); err == nil {
			s.tok = token{number, strconv.Itoa(int(code)), start, len(s.src) - len(tail)}
			return
		}
	}
	end := s.runOf(start, isWordRune)
	if end+1 < len(s.src) && s.src[end] == '.' && s.src[end+1] >= '0' && s.src[end+1] <= '9' {
		s.fail(start, s.runOf(end+1, isWordRune), "floats are not supported: numbers are 32-bit integers")
	}
	s.tok = token{number, s.src[start:end], start, end}
}

func (s *scanner) scanQuoted(start int) {
	quote := s.src[start]
	var out strings.Builder
	for rest := s.src[start+1:]; rest != "" && rest[0] != '\n'; {
		switch {
		case rest[0] == quote && (len(rest) == 1 || rest[1] != quote):
			s.tok = token{text, out.String(), start, len(s.src) - len(rest) + 1}
			if quote == '\'' {
				s.tok.kind = quotedName
			}
			return
		case rest[0] == quote:
			out.WriteByte(quote)
			rest = rest[2:]
		case strings.HasPrefix(rest, "\\\n"):
			rest = rest[2:]
		case rest[0] == '\\':
			n := strings.IndexByte("nt\\'\"`", rest[min(1, len(rest)-1)])
			if n < 0 || len(rest) < 2 {
				const unknownEscape = `unknown escape: the escapes are \n, \t, \\ and quotes`
				s.fail(len(s.src)-len(rest), s.endOfLine(start), unknownEscape)
			}
			out.WriteByte("\n\t\\'\"`"[n])
			rest = rest[2:]
		default:
			out.WriteByte(rest[0])
			rest = rest[1:]
		}
	}
	s.fail(start, s.endOfLine(start), "this quoted atom or string is not closed on its line")
}
