package prolog

import (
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
	doubleQuoted
	backQuoted
	punctuation
)

type token struct {
	kind       tokenKind
	text       string // without quotes and escapes; of an integer, its decimal digits
	start, end int
}

// scanner cuts Prolog text into tokens. It aborts at an error, having moved past it.
type scanner struct {
	file    *diag.File
	src     string
	tok     token
	lastEnd int
	// multiline is the clause's first quoted token that runs past its line. It is the zero token if there is none.
	multiline token
}

const (
	symbolCharacters = `+-*/\^<>=~:.?@#&$`
	// lookalikes are what word processors make of quotes and minus signs. An error helps more than an odd atom.
	lookalikes = "“”„‘’«»−–—\ufffd"
)

func isWordRune(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func isSymbolRune(r rune) bool {
	if r < utf8.RuneSelf {
		return strings.ContainsRune(symbolCharacters, r)
	}
	return (unicode.IsSymbol(r) || unicode.IsPunct(r)) && !strings.ContainsRune(lookalikes, r)
}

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
	case r == '\'' || r == '"' || r == '`':
		s.scanQuoted(start)
	case r == '.' && (s.skipBlanks(start+1) > start+1 || start+1 == len(s.src)):
		accept(endOfClause, start+1)
	case isSymbolRune(r):
		accept(name, s.runOf(start, isSymbolRune))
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

// peek returns the token after the current one. An error in it is left for advance to report.
func (s *scanner) peek() token {
	ahead := *s
	_ = diag.Guard(ahead.advance)
	return ahead.tok
}
