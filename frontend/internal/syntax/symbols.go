package syntax

import (
	"strings"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/term"
)

// The names under which the output spells what a solver cannot read. Each gains
// underscores until it differs from the program's own names.
const (
	ListName  = "list"
	ConsName  = "cons"
	NotName   = "not"
	OpName    = "op"
	TupleName = "tuple"
)

// Usage records enough about a unit's symbols to spare later passes a walk over its facts.
type Usage struct {
	// Constants holds at least the constants that occur in facts.
	Constants []term.Term
	// Reserved says that some name could collide with a spelling of the output.
	Reserved bool
	Strings  bool
}

// Symbols interns the names that one goroutine reads.
type Symbols struct {
	*term.Builder
	Usage Usage
	cache [1024]symbol
}

type symbol struct {
	name     string
	arity    int
	functor  term.Functor
	constant term.Term
}

// NewSymbols returns an empty cache in front of b.
func NewSymbols(b *term.Builder) *Symbols { return &Symbols{Builder: b} }

// TakeUsage returns what has been recorded, and starts afresh.
func (s *Symbols) TakeUsage() Usage {
	usage := s.Usage
	s.Usage = Usage{}
	clear(s.cache[:])
	return usage
}

func (s *Symbols) lookup(name string, arity int) *symbol {
	hash := uint32(arity)
	for i := range len(name) {
		hash = hash*31 + uint32(name[i])
	}
	entry := &s.cache[hash%uint32(len(s.cache))]
	if entry.functor != 0 && entry.arity == arity && entry.name == name {
		return entry
	}
	*entry = symbol{name: name, arity: arity, functor: s.Functor(s.Name(name), arity)}
	if arity == 0 {
		entry.constant = s.Make(entry.functor, nil)
		s.Usage.Constants = append(s.Usage.Constants, entry.constant)
	}
	switch strings.TrimRight(name, "_") {
	case ListName, ConsName, NotName, OpName, TupleName:
		s.Usage.Reserved = s.Usage.Reserved || name != NotName
	}
	return entry
}

// Call returns the expression name(args...).
func (s *Symbols) Call(name string, args []core.Expr, span diag.Span) core.Expr {
	return core.Apply(s.Builder, s.lookup(name, len(args)).functor, args, span)
}

// Bracket returns the list of items that ends in tail.
func (s *Symbols) Bracket(items []core.Expr, tail core.Expr, span diag.Span) core.Expr {
	for i := len(items) - 1; i >= 0; i-- {
		tail = core.Apply(s.Builder, s.Cons, []core.Expr{items[i], tail}, span)
	}
	tail.Span = span
	return tail
}

// Str returns the string term that holds text.
func (s *Symbols) Str(text string) term.Term {
	s.Usage.Strings = true
	return s.Quote(text)
}
