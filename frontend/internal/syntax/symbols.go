package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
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

// Usage records enough about the symbols read to spare later passes a walk over all facts.
type Usage struct {
	// inFacts holds the constants that occur in plain facts.
	inFacts term.Filter
	// Reserved says that some name could collide with a spelling of the output.
	Reserved bool
	Strings  bool
}

// MayBeInFacts reports false if no plain fact holds the constant.
func (u *Usage) MayBeInFacts(constant term.Term) bool {
	return u.inFacts.MayHave(constant)
}

// Merge adds what another goroutine has read.
func (u *Usage) Merge(other *Usage) {
	u.Reserved = u.Reserved || other.Reserved
	u.Strings = u.Strings || other.Strings
	u.inFacts.Merge(&other.inFacts)
}

// A Nesting is told how deep a term gets, before anything recurses over it. It fails if there is no room for that.
type Nesting func(depth int, term diag.Span) error

// allowOpen is a Nesting for the brackets and operators that wait on a reader's own stack.
// Those take memory even if the term is ground, but far less than a pass that recurses.
func (n Nesting) allowOpen(count int, term diag.Span) error {
	const perLevel = 16
	if count < perLevel {
		return nil // nearly every term ends here, without a call
	}
	return n(count/perLevel, term)
}

// Symbols interns the names that one goroutine reads.
type Symbols struct {
	*term.Builder
	Usage Usage
	// KeepsPlaces asks for the place of each fact, which only explanations need.
	KeepsPlaces bool
	Nests       Nesting
	cache       [8192]symbol
}

type symbol struct {
	hash     uint32
	arity    int32
	name     term.Name
	functor  term.Functor
	constant term.Term
}

// NewSymbols returns an empty cache in front of b.
func NewSymbols(b *term.Builder, nests Nesting) *Symbols {
	return &Symbols{Builder: b, Nests: nests}
}

func (s *Symbols) lookup(name string, arity int) *symbol {
	hash := uint32(arity)
	for i := range len(name) {
		hash = hash*31 + uint32(name[i])
	}
	entry := &s.cache[hash%uint32(len(s.cache))]
	if entry.hash == hash && entry.functor != 0 && int(entry.arity) == arity && s.Text(entry.name) == name {
		return entry
	}
	*entry = symbol{hash: hash, arity: int32(arity), name: s.Name(name)}
	entry.functor = s.Functor(entry.name, arity)
	if arity == 0 {
		entry.constant = s.Make(entry.functor, nil)
	}
	switch strings.TrimRight(name, "_") {
	case ListName, ConsName, NotName, OpName, TupleName:
		s.Usage.Reserved = s.Usage.Reserved || name != NotName
	}
	return entry
}

// FactConstant returns a constant that stands in a plain fact.
func (s *Symbols) FactConstant(name string) term.Term {
	constant := s.lookup(name, 0).constant
	s.Usage.inFacts.Add(constant)
	return constant
}

// Call returns the expression name(args...).
func (s *Symbols) Call(name string, args []core.Expr, span diag.Span) core.Expr {
	return core.Apply(s.Builder, s.lookup(name, len(args)).functor, args, span)
}

// FunctionCall returns the expression @name(args...).
func (s *Symbols) FunctionCall(name string, args []core.Expr, span diag.Span) core.Expr {
	s.Usage.Strings = true // it may return some
	return core.Expr{Kind: core.Call, Functor: s.lookup(name, len(args)).functor, Args: slices.Clone(args), Span: span}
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

// These start the names of predicates that a reader made up. No source holds a NUL.
const hiddenMark, variantMark, builtInMark = "\x00h", "\x00v", "\x00b"

// HiddenName returns the name of a helper that messages call by a label. The number tells it from others.
func HiddenName(label string, number int) string {
	return fmt.Sprint(hiddenMark, label, "\x00", number)
}

// VariantName returns the name of a variant of a predicate. See core.Predicate.
func VariantName(name string, number int) string {
	return fmt.Sprint(variantMark, name, "\x00", number)
}

// BuiltInName is VariantName for a predicate of Prolog's library.
func BuiltInName(name string, number int) string {
	return fmt.Sprint(builtInMark, name, "\x00", number)
}

// BuiltInOf is HiddenLabel for BuiltInName.
func BuiltInOf(name string) (string, bool) { return marked(name, builtInMark) }

// HiddenLabel returns the label of a name from HiddenName, and whether it is one.
func HiddenLabel(name string) (string, bool) { return marked(name, hiddenMark) }

// VariantOf is HiddenLabel for VariantName.
func VariantOf(name string) (string, bool) { return marked(name, variantMark) }

func marked(name, mark string) (string, bool) {
	rest, found := strings.CutPrefix(name, mark)
	inner, _, _ := strings.Cut(rest, "\x00")
	return inner, found
}
