package syntax

import (
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// factReader reads plain ground facts straight into rows, with no tokens and no
// tree. It leaves anything else, errors included, to the parser.
type factReader struct {
	*scanner
	symbols *Symbols
	unit    *Unit

	byFunctor map[term.Functor]*Facts
	latest    *Facts
	values    []term.Term
	open      []openTerm
}

// An openTerm is a compound, tuple or list whose arguments are being read.
type openTerm struct {
	name   string
	closer byte
	first  int
}

// readAll reads facts from offset on, and returns the start of the first
// statement that is no plain fact or lies past limit.
func (r *factReader) readAll(offset, limit int) int {
	for {
		offset, _ = r.skipBlanks(offset)
		if offset >= limit || !isLower(r.src[offset]) {
			return offset
		}
		end, ok := r.read(offset)
		if !ok {
			return offset
		}
		offset = end
	}
}

// at returns the byte at offset i, or zero past the end.
func (r *factReader) at(i int) byte {
	if i < len(r.src) {
		return r.src[i]
	}
	return 0
}

func (r *factReader) skipSpaces(i int) int {
	for i < len(r.src) && (r.src[i] == ' ' || r.src[i] == '\n' || r.src[i] == '\t') {
		i++
	}
	return i
}

func (r *factReader) read(start int) (end int, ok bool) {
	i := r.endOfWord(start)
	name := r.src[start:i]
	r.values = r.values[:0]
	if r.at(i) == '(' {
		i, ok = r.arguments(i + 1)
		if !ok {
			return 0, false
		}
	}
	i = r.skipSpaces(i)
	if r.at(i) != '.' || r.at(i+1) == '.' || name == NotName {
		return 0, false
	}
	f := r.symbols.lookup(name, len(r.values)).functor
	if r.latest == nil || r.latest.Functor != f {
		r.latest = r.byFunctor[f]
		if r.latest == nil {
			if r.byFunctor == nil {
				r.byFunctor = map[term.Functor]*Facts{}
			}
			r.latest = &Facts{Functor: f, Span: r.file.Span(start, i)}
			r.byFunctor[f] = r.latest
			r.unit.Facts = append(r.unit.Facts, r.latest)
		}
	}
	// Append would grow a large slice by a quarter, and copy it more often.
	if rows := r.latest.Rows; len(rows)+len(r.values) > cap(rows) {
		r.latest.Rows = append(make([]term.Term, 0, 4*len(rows)+len(r.values)), rows...)
	}
	r.latest.Rows = append(r.latest.Rows, r.values...)
	r.latest.Count++
	if r.symbols.KeepsPlaces {
		r.latest.Places = append(r.latest.Places, r.file.Span(start, i))
	}
	return i + 1, true
}

// arguments reads an atom's arguments and its closing parenthesis into values.
func (r *factReader) arguments(i int) (end int, ok bool) {
	r.open = r.open[:0]
	// A fact that is too deep is left to the parser, which says so.
	for len(r.open) < MaxNesting && r.symbols.Nests.allowOpen(len(r.open), diag.Span{}) == nil {
		depth := len(r.open)
		i, ok = r.leafOrOpener(r.skipSpaces(i))
		if !ok {
			break
		}
		for len(r.open) <= depth {
			i = r.skipSpaces(i) + 1
			c := r.at(i - 1)
			if c == ',' {
				break
			}
			if len(r.open) == 0 || c != r.open[len(r.open)-1].closer {
				return i, len(r.open) == 0 && c == ')'
			}
			r.close()
		}
	}
	return 0, false
}

func (r *factReader) leafOrOpener(start int) (end int, ok bool) {
	switch c := r.at(start); {
	case isDigit(c):
		return r.number(start, 1)
	case c == '-':
		return r.number(start+1, -1)
	case isLower(c):
		end = r.endOfWord(start)
		if r.at(end) == '(' {
			r.open = append(r.open, openTerm{r.src[start:end], ')', len(r.values)})
			return end + 1, true
		}
		r.values = append(r.values, r.symbols.FactConstant(r.src[start:end]))
		return end, true
	case c == '"':
		for end = start + 1; r.at(end) != '"'; end++ {
			if next := r.at(end); next == '\\' || next == '\n' || next == 0 {
				return 0, false
			}
		}
		r.values = append(r.values, r.symbols.Str(r.src[start+1:end]))
		return end + 1, true
	case c == '[' && r.at(start+1) == ']':
		r.values = append(r.values, r.symbols.Nil)
		return start + 2, true
	case c == '[':
		r.open = append(r.open, openTerm{"", ']', len(r.values)})
	case c == '(':
		r.open = append(r.open, openTerm{"", ')', len(r.values)})
	default:
		return 0, false
	}
	return start + 1, true
}

func (r *factReader) number(start int, sign int32) (end int, ok bool) {
	const mostDigits = 9 // so that the value is a small integer
	var value int32
	for end = start; isDigit(r.at(end)); end++ {
		value = value*10 + int32(r.src[end]-'0')
	}
	r.values = append(r.values, term.SmallInt(sign*value))
	return end, end > start && end-start <= mostDigits
}

func (r *factReader) close() {
	top := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	args := r.values[top.first:]
	switch {
	case top.closer == ']':
		args[0] = r.symbols.List(args, r.symbols.Nil)
	case top.name != "" || len(args) > 1:
		args[0] = r.symbols.Make(r.symbols.lookup(top.name, len(args)).functor, args)
	}
	r.values = r.values[:top.first+1]
}
