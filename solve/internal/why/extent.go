package why

import (
	"fmt"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An Extent says how much of an explanation is wanted.
type Extent uint8

// The extents.
const (
	// Abridged is for people. It leaves out what would not fit a few screens.
	Abridged Extent = iota
	// Whole is for programs, and leaves out nothing.
	Whole
)

// An abridged explanation has so many claims, tuples of one aggregate, and instances of one rule.
const mostClaims, mostTuples, mostInstances = 400, 8, 3

// deepest is the depth at which an abridged explanation is cut. A whole one is continued
// in a tree of its own, as many readers of JSON refuse what is nested hundreds deep.
const deepest = 30

// longestTerm bounds even a whole term. One with shared parts can be too long to write at all.
const longestTerm = 128 << 20

// keeps returns how many of some alike items are to be explained.
func (x Extent) keeps(count, most int) int {
	if x == Whole {
		return count
	}
	return min(count, most)
}

func (x Extent) spell(terms *term.Store, t term.Term) string {
	if x == Abridged {
		return core.Quote(terms, t)
	}
	text, fits := terms.NewPrinter(term.Spelling{}).Append(nil, t, longestTerm)
	if !fits {
		diag.Abort(&diag.Exceeded{
			What: fmt.Sprintf("a term of the explanation is longer than %d MiB: %s", longestTerm>>20, terms.Brief(t)),
			Hint: "leave out --json, and long terms are shortened",
		})
	}
	return string(text)
}

// spellValues returns the values of a rule's variables and parameters by name.
func (x Extent) spellValues(terms *term.Store, rule *core.Rule, values []term.Term) map[string]string {
	spelled := map[string]string{}
	for name, value := range rule.Named(values) {
		spelled[name] = x.spell(terms, value)
	}
	return spelled
}
