package job

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/limits"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// The defaults for a recursion that has no proof of termination. Over finitely
// many values there are finitely many atoms, so an endless recursion must keep
// making new values. The defaults are looked at only when it makes one, and so
// never stop what is merely large.
const (
	// Past fewAtoms, it stops once its atoms times its new values pass maxGrowth.
	// Past manyAtoms, any new value stops it.
	fewAtoms, manyAtoms = 5_000_000, 30_000_000
	maxGrowth           = 100_000_000_000
	// defaultWork bounds the matching, as some endless recursions derive ever
	// more slowly. Each atom earns workPerAtom more, which pays for deriving it.
	defaultWork, workPerAtom = 500_000_000, 30
)

// Trying a candidate is one unit of work. These are what an instance of a rule, and a solved call, count for.
const (
	WorkPerInstance = 20
	WorkPerCall     = 50
)

// A Budget counts what one recursion derives. Goroutines may share it.
type Budget struct {
	atoms, values, work atomic.Int64
	maxAtoms, maxDepth  int64
	// byDefault says that the user has set no limit on atoms, and there is no proof.
	byDefault bool
	maxWork   int64
}

const noLimit = math.MaxInt64

// NewBudget returns the budget of a component, or nil if no limit applies to it.
func (l Limits) NewBudget(unproved bool) *Budget {
	b := &Budget{maxAtoms: noLimit, maxDepth: noLimit, maxWork: noLimit, byDefault: unproved && l.Atoms == 0}
	if l.Atoms > 0 {
		b.maxAtoms = l.Atoms
	}
	if l.Depth > 0 {
		b.maxDepth = l.Depth
	} else if l.Depth == 0 && unproved {
		b.maxDepth = limits.DefaultDepth
	}
	if unproved && l.Atoms >= 0 {
		// Who raises the limit on atoms raises that on work with it.
		const workPerAllowedAtom = defaultWork / fewAtoms
		b.maxWork = max(defaultWork, min(l.Atoms, noLimit/2/workPerAllowedAtom)*workPerAllowedAtom)
	}
	if b.maxAtoms == noLimit && b.maxDepth == noLimit && !b.byDefault {
		return nil
	}
	return b
}

// Atom counts a new atom or call, and aborts at a limit.
func (b *Budget) Atom(args []term.Term, seen *term.Census) {
	atoms := b.atoms.Add(1)
	if atoms > b.maxAtoms {
		exceed("more than %d atoms", b.maxAtoms, "--max-atoms")
	}
	for _, arg := range args {
		if !seen.Add(arg) {
			continue
		}
		values := b.values.Add(1)
		switch {
		case !arg.IsSmall() && b.maxDepth != noLimit && int64(seen.Depth(arg)) > b.maxDepth:
			exceed("a term deeper than %d", b.maxDepth, "--max-depth")
		case int64(seen.TextLength(arg)) > b.maxDepth:
			exceed("a string longer than %d bytes", b.maxDepth, "--max-depth")
		case b.byDefault && atoms > fewAtoms && (atoms*values > maxGrowth || atoms > manyAtoms):
			exceed("still new values after %d atoms", atoms-1, "--max-atoms")
		case b.work.Load()-workPerAtom*atoms > b.maxWork:
			exceed("still new values after %d units of work", b.maxWork, "--max-atoms")
		}
	}
}

// Work counts matching work. A nil budget counts nothing.
func (b *Budget) Work(n int64) {
	if b != nil {
		b.work.Add(n)
	}
}

func exceed(what string, limit int64, flag string) {
	diag.Abort(&diag.Exceeded{
		What: fmt.Sprintf(what, limit),
		Hint: "bound the recursion with a comparison or a finite predicate, or raise " + flag,
	})
}
