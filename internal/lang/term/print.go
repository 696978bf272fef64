package term

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fp2ground/fp2ground/internal/base/digits"
)

// A Spelling says how to write the terms that clingo's syntax lacks. The
// zero value writes them as the user typed them.
type Spelling struct {
	List  string // [a,b] becomes List(a,b), and [] becomes List
	Cons  string // a list that does not end in [] becomes Cons(head,tail)
	Not   string // the symbol not
	Op    string // a Prolog name that is no identifier becomes Op("name",args...)
	Tuple string // (a,b) becomes Tuple(a,b)
	// QuotedAsString writes a Prolog atom that is no identifier as a string.
	QuotedAsString bool
}

// A Printer writes terms as text. It keeps its own stack.
type Printer struct {
	store    *Store
	spelling Spelling
	stack    []unwritten
	heads    [256]head
}

// unwritten is what remains of a compound term or of a list.
type unwritten struct {
	args   []Term
	list   Term
	closer string
	nested bool // the list is written cell by cell
}

// A head caches how a functor's terms start and end.
type head struct {
	functor        Functor
	arity          int
	opener, closer string
}

// NewPrinter returns a printer for one goroutine.
func (s *Store) NewPrinter(spelling Spelling) *Printer {
	return &Printer{store: s, spelling: spelling}
}

// AppendAtom appends f(args...). It gives up, and reports false, once out is
// longer than limit: a term with shared parts can be too long to write at all.
func (p *Printer) AppendAtom(out []byte, f Functor, args []Term, limit int) ([]byte, bool) {
	h := p.head(f)
	closer := h.closer
	out = append(out, h.opener...)
	for i, arg := range args {
		if i > 0 {
			out = append(out, ',')
		}
		if arg.IsSmall() {
			out = digits.Append(out, arg.Small())
			continue
		}
		out, _ = p.Append(out, arg, limit)
		if len(out) > limit {
			return out, false
		}
	}
	return append(out, closer...), true
}

// Append appends t, under the same limit as AppendAtom.
func (p *Printer) Append(out []byte, t Term, limit int) ([]byte, bool) {
	p.stack = p.stack[:0]
	for len(out) <= limit {
		out, t = p.open(out, t)
		if t != None {
			continue
		}
		out, t = p.resume(out)
		if t == None {
			return out, len(out) <= limit
		}
	}
	return out, false
}

// open writes the start of t and returns its first part, if it has parts.
func (p *Printer) open(out []byte, t Term) ([]byte, Term) {
	if t.IsSmall() {
		return digits.Append(out, t.Small()), None
	}
	r := p.store.record(t)
	switch r[0] {
	case tagInteger:
		return digits.Append(out, int32(r[1])), None
	case tagString:
		return appendQuoted(out, p.store.Unquote(t), '"'), None
	case tagInfimum:
		return append(out, "#inf"...), None
	case tagSupremum:
		return append(out, "#sup"...), None
	case Term(p.store.Cons):
		return p.openList(out, t)
	}
	h := p.head(Functor(r[0]))
	out = append(out, h.opener...)
	if h.arity == 0 {
		return append(out, h.closer...), None
	}
	p.stack = append(p.stack, unwritten{args: r[2 : 1+h.arity], closer: h.closer})
	return out, r[1]
}

func (p *Printer) openList(out []byte, list Term) ([]byte, Term) {
	s := p.store
	cell := s.Match(list, s.Cons)
	if p.spelling.List == "" {
		p.stack = append(p.stack, unwritten{list: cell[1], closer: "]"})
		return append(out, '['), cell[0]
	}
	end, length := list, 0
	for next := cell; next != nil; next = s.Match(end, s.Cons) {
		end = next[1]
		length++
	}
	if end == s.Nil {
		p.stack = append(p.stack, unwritten{list: cell[1], closer: ")"})
		return append(append(out, p.spelling.List...), '('), cell[0]
	}
	p.stack = append(p.stack, unwritten{list: cell[1], closer: strings.Repeat(")", length), nested: true})
	return append(append(out, p.spelling.Cons...), '('), cell[0]
}

// resume closes what is finished and returns the next part to write, if any.
func (p *Printer) resume(out []byte) ([]byte, Term) {
	for len(p.stack) > 0 {
		top := &p.stack[len(p.stack)-1]
		if len(top.args) > 0 {
			next := top.args[0]
			top.args = top.args[1:]
			return append(out, ','), next
		}
		if top.list != None && top.list != p.store.Nil {
			return p.resumeList(out, top)
		}
		out = append(out, top.closer...)
		p.stack = p.stack[:len(p.stack)-1]
	}
	return out, None
}

func (p *Printer) resumeList(out []byte, top *unwritten) ([]byte, Term) {
	cell := p.store.Match(top.list, p.store.Cons)
	if cell == nil {
		tail := top.list
		top.list = None
		if p.spelling.List == "" {
			return append(out, '|'), tail
		}
		return append(out, ','), tail
	}
	top.list = cell[1]
	out = append(out, ',')
	if top.nested {
		out = append(append(out, p.spelling.Cons...), '(')
	}
	return out, cell[0]
}

func (p *Printer) head(f Functor) *head {
	h := &p.heads[uint32(f)*0x9E3779B1>>24]
	if h.functor != f {
		name := p.store.Text(p.store.NameOf(f))
		arity := p.store.Arity(f)
		if name == "" && (arity > 0 || !p.store.HasEmptyAtom) {
			*h = p.spelling.tupleHead(arity)
		} else {
			*h = p.spelling.head(name, arity)
		}
		h.functor = f
		if f.Negative() {
			h.opener = "-" + h.opener
		}
	}
	return h
}

func (sp Spelling) tupleHead(arity int) head {
	switch {
	case sp.Tuple != "":
		return sp.head(sp.Tuple, arity)
	case arity == 1:
		return head{arity: 1, opener: "(", closer: ",)"}
	}
	return head{arity: arity, opener: "(", closer: ")"}
}

func (sp Spelling) head(name string, arity int) head {
	switch {
	case name == "not" && sp.Not != "":
		name = sp.Not
	case name == nilName && arity == 0:
		if sp.List != "" {
			name = sp.List
		}
	case IsIdentifier(name), name == "_" && sp.Op == "":
	case sp.Op == "":
		name = string(appendQuoted(nil, name, '\''))
	case arity > 0:
		return head{arity: arity, opener: sp.Op + "(" + string(appendQuoted(nil, name, '"')) + ",", closer: ")"}
	case sp.QuotedAsString:
		name = string(appendQuoted(nil, name, '"'))
	default:
		name = sp.Op + "(" + string(appendQuoted(nil, name, '"')) + ")"
	}
	if arity == 0 {
		return head{opener: name}
	}
	return head{arity: arity, opener: name + "(", closer: ")"}
}

// IsIdentifier reports whether clingo reads name as a symbol.
func IsIdentifier(name string) bool {
	rest := strings.TrimLeft(name, "_'")
	if rest == "" || rest[0] < 'a' || rest[0] > 'z' {
		return false
	}
	for i := range len(rest) {
		if c := rest[i]; c != '_' && c != '\'' && (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z') {
			return false
		}
	}
	return true
}

func appendQuoted(out []byte, text string, quote byte) []byte {
	out = append(out, quote)
	for i := range len(text) {
		switch c := text[i]; c {
		case quote, '\\':
			out = append(out, '\\', c)
		case '\n':
			out = append(out, '\\', 'n')
		default:
			out = append(out, c)
		}
	}
	return append(out, quote)
}

// briefLength is how many bytes of a term a message quotes.
const briefLength = 60

// Brief returns t as typed, shortened to fit in a message.
func (s *Store) Brief(t Term) string {
	return shorten(s.NewPrinter(Spelling{}).Append(nil, t, briefLength))
}

// BriefAtom is Brief for the atom f(args...).
func (s *Store) BriefAtom(f Functor, args []Term) string {
	return shorten(s.NewPrinter(Spelling{}).AppendAtom(nil, f, args, briefLength))
}

func shorten(text []byte, whole bool) string {
	if whole {
		return string(text)
	}
	end := briefLength
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return string(text[:end]) + "..."
}

// Signature returns f as name/arity.
func (s *Store) Signature(f Functor) string {
	sign := ""
	if f.Negative() {
		sign = "-"
	}
	return sign + s.Text(s.NameOf(f)) + "/" + strconv.Itoa(s.Arity(f))
}
