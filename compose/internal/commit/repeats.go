package commit

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// repeats finds the ground rules that one join gives more than once, as
// ":- c(X), c(Y), edge(X,Y)." does where edges go both ways.
type repeats struct {
	join *match.Join
	// seen holds each rule's head and its sorted conditions.
	seen relation.Table
	key  []term.Term
	// Of the rules looked at, so many were repeated.
	rules, repeated int
	off             bool
}

// Remembering rules takes time and memory. It goes on past the first few only
// while one in repeatShare is repeated, and never beyond mostRemembered.
const firstRules, repeatShare, mostRemembered = 32 << 10, 50, 4 << 20

func (r *repeats) begin(join *match.Join) {
	if r.join == join {
		return
	}
	r.join = join
	r.seen.Reset(join.Width)
	r.rules = 0
	r.repeated = 0
	r.off = len(join.Clause.Goals) < 2
}

// tidy drops the conditions that a body has twice. It reports false if the body
// has both an atom and its negation, or if the rule has been written already.
func (r *repeats) tidy(args []term.Term, conditions []relation.Condition) ([]relation.Condition, bool) {
	const longest = 16 // the search is quadratic
	if r.off || len(conditions) == 0 || len(conditions) > longest {
		return conditions, true
	}
	kept := conditions[:0]
	for _, condition := range conditions {
		if slices.Contains(kept, condition.Under(core.Not)) || condition.Sign() == core.Not && slices.Contains(kept, condition.Unsigned()) {
			return nil, false
		}
		if !slices.Contains(kept, condition) {
			kept = append(kept, condition)
		}
	}
	r.key = append(r.key[:0], args...)
	for _, condition := range kept {
		r.key = append(r.key, condition.Word())
	}
	slices.Sort(r.key[len(args):])
	for len(r.key) < r.seen.Arity {
		r.key = append(r.key, term.None)
	}
	if len(r.key) > r.seen.Arity {
		return kept, true // a negated atom with no arguments takes a condition but no word of the record
	}
	_, isNew := r.seen.Insert(r.key)
	r.rules++
	if !isNew {
		r.repeated++
	}
	r.off = r.rules > firstRules && r.repeated*repeatShare < r.rules || r.seen.Len() > mostRemembered
	return kept, isNew
}
