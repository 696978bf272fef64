package syntax

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	identifier
	variable
	number
	quoted
	keyword // starts with #
	punctuation
	invalid
)

type token struct {
	kind       tokenKind
	text       string
	start, end int
	// problem explains an invalid token.
	problem *diag.Diagnostic
}

// scanner cuts a file into tokens.
type scanner struct {
	file *diag.File
	src  string
	// tok is the next token, and lastEnd is where the one before it ended.
	tok     token
	lastEnd int
}

var pairs = map[string]bool{
	":-": true, ":~": true, "..": true, "**": true,
	"!=": true, "<>": true, "<=": true, ">=": true, "==": true,
}

// wordBytes marks the bytes that continue a name.
var wordBytes = func() (table [256]bool) {
	for c := range table {
		table[c] = isLower(byte(c)) || isUpper(byte(c)) || isDigit(byte(c)) || c == '_' || c == '\''
	}
	return table
}()

func isLower(c byte) bool { return c-'a' < 26 }
func isUpper(c byte) bool { return c-'A' < 26 }
func isDigit(c byte) bool { return c-'0' < 10 }

// IsSpace reports whether r separates tokens. Word processors and web pages
// leave no-break spaces and marks of no width in text that is copied from them.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\x1a'
}

// advance moves on to the next token.
func (s *scanner) advance() {
	s.lastEnd = s.tok.end
	s.seek(s.tok.end)
}

// seek makes tok the first token at or after offset.
func (s *scanner) seek(offset int) {
	start, closed := s.skipBlanks(offset)
	switch {
	case !closed:
		s.reject(start, start+2, len(s.src), "this block comment is never closed",
			"end it with *%, which must not follow a % on its line")
	case start == len(s.src):
		s.accept(endOfFile, start, start)
	default:
		s.scanToken(start)
	}
}

func (s *scanner) accept(kind tokenKind, start, end int) {
	s.tok = token{kind: kind, text: s.src[start:end], start: start, end: end}
}

// reject makes an invalid token that reaches to resume, and marks it up to end.
func (s *scanner) reject(start, end, resume int, text, hint string) {
	problem := diag.Errorf(s.file.Span(start, end), "%s", text).Hintf("%s", hint)
	s.tok = token{kind: invalid, start: start, end: resume, problem: problem}
}

// skipBlanks skips spaces and comments. It stops at a block comment that is not closed.
func (s *scanner) skipBlanks(i int) (next int, closed bool) {
	for i < len(s.src) {
		switch c, rest := s.src[i], s.src[i:]; {
		case c == ' ' || c == '\n':
			i++
		case c > '%' && c < utf8.RuneSelf:
			return i, true
		case strings.HasPrefix(rest, "%*"):
			end, ok := s.skipBlockComment(i)
			if !ok {
				return i, false
			}
			i = end
		case c == '%' || strings.HasPrefix(rest, "#!"):
			i = s.endOfLine(i)
		default:
			r, size := utf8.DecodeRuneInString(rest)
			if !IsSpace(r) {
				return i, true
			}
			i += size
		}
	}
	return i, true
}

// skipBlockComment follows gringo: block comments nest,
// and a line comment inside one still runs to the end of its line.
func (s *scanner) skipBlockComment(i int) (int, bool) {
	for depth := 0; i < len(s.src); {
		switch rest := s.src[i:]; {
		case strings.HasPrefix(rest, "%*"):
			depth++
			i += 2
		case strings.HasPrefix(rest, "*%"):
			depth--
			i += 2
			if depth == 0 {
				return i, true
			}
		case rest[0] == '%':
			i = s.endOfLine(i)
		default:
			i++
		}
	}
	return i, false
}

func (s *scanner) endOfLine(i int) int {
	if n := strings.IndexByte(s.src[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(s.src)
}

func (s *scanner) endOfWord(i int) int {
	for i < len(s.src) && wordBytes[s.src[i]] {
		i++
	}
	return i
}

func (s *scanner) scanToken(start int) {
	switch c := s.src[start]; {
	case isDigit(c):
		s.accept(number, start, s.endOfWord(start))
	case wordBytes[c]:
		s.scanWord(start)
	case c == '"':
		s.scanString(start)
	case c == '#':
		s.scanKeyword(start)
	case start+2 <= len(s.src) && pairs[s.src[start:start+2]]:
		s.accept(punctuation, start, start+2)
	case strings.IndexByte(`()[]{}.,;:|+-*/\&?^~<>=@$`, c) >= 0:
		s.accept(punctuation, start, start+1)
	default:
		problem, size := StrayCharacter(s.file, start)
		s.tok = token{kind: invalid, start: start, end: start + size, problem: problem}
	}
}

func (s *scanner) scanWord(start int) {
	end := s.endOfWord(start)
	word := s.src[start:end]
	switch rest := strings.TrimLeft(word, "_'"); {
	case word == Anonymous || rest != "" && isUpper(rest[0]):
		s.accept(variable, start, end)
	case rest != "" && isLower(rest[0]):
		s.accept(identifier, start, end)
	case word[0] == '\'':
		s.reject(start, end, end, "syntax error: single quotes do not make a string", QuoteHint)
	default:
		s.reject(start, end, end, "syntax error: a name needs a letter after its underscores", "")
	}
}

// QuoteHint is for text in single quotes, which clingo reads as primes in a name.
const QuoteHint = `single quotes do not make a string: write "text", or use --dialect=prolog for quoted atoms`

// showSignature matches a #show of a signature. As in gringo, it needs no space after the keyword.
var showSignature = regexp.MustCompile(`^#show[_']*[a-z][\w']*\s*/\s*\d+\s*\.`)

func (s *scanner) scanKeyword(start int) {
	end := s.endOfWord(start + 1)
	word := s.src[start:end]
	switch {
	case word == "#sum" && strings.HasPrefix(s.src[end:], "+"):
		end++
	case word != "#show" && strings.HasPrefix(word, "#show") && showSignature.MatchString(s.src[start:]):
		end = start + len("#show")
	}
	s.accept(keyword, start, end)
}

func (s *scanner) scanString(start int) {
	badEscape := 0
	for i := start + 1; i < len(s.src) && s.src[i] != '\n'; i++ {
		switch {
		case s.src[i] == '"' && badEscape == 0:
			s.accept(quoted, start, i+1)
			return
		case s.src[i] == '"':
			s.reject(badEscape, badEscape+1, i+1, "unknown escape in a string", `the escapes are \n, \t, \r, \" and \\`)
			return
		case s.src[i] != '\\':
		case i+1 < len(s.src) && strings.IndexByte(`ntr"\`, s.src[i+1]) >= 0:
			i++
		case badEscape == 0:
			badEscape = i
		}
	}
	end := s.endOfLine(start)
	s.reject(start, end, end, "this string is not closed on its line",
		`end it with ", and write a line break inside it as \n`)
}

var unescaper = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r", `\"`, `"`, `\\`, `\`)

// unquote returns the characters of a quoted token.
func unquote(text string) string { return unescaper.Replace(text[1 : len(text)-1]) }

// StrayCharacter explains the character at offset, which starts no token, and returns its size.
func StrayCharacter(file *diag.File, offset int) (*diag.Diagnostic, int) {
	r, size := utf8.DecodeRuneInString(file.Text[offset:])
	span := file.Span(offset, offset+size)
	problem := diag.Errorf(span, "syntax error: unexpected character %q", r)
	switch {
	case strings.ContainsRune("“”„‘’«»", r):
		problem = diag.Errorf(span, "syntax error: %c is a curly quote", r).Hintf(`use the straight quote "`)
	case strings.ContainsRune("−–—", r):
		problem.Hintf("use the plain minus sign -")
	case unicode.IsLetter(r):
		problem.Hintf("names are made of ASCII letters; put other text in a string")
	case r == '\x1b':
		problem.Hintf("this is a terminal's colour code; save the text without colours")
	case r == '!':
		problem.Hintf("negation is written not, and inequality !=")
	}
	return problem, size
}
