package commit

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// repeats finds the ground rules that one join gives more than once, as
// ":- c(X), c(Y), edge(X,Y)." does where edges go both ways.
type repeats struct {
	join *match.Join
	// seen holds each rule's head and its sorted conditions.
	seen relation.Table
	key  []term.Term
	// spent is the credit used, less that earned.
	spent int
	off   bool
}

// Remembering rules takes time and memory, so it goes by credit. A rule that is
// looked at costs one, and a repeated one earns repeatWorth. A join whose first
// rules have used up the credit is left alone, and so is one past mostRemembered.
const firstCredit, creditPerJoin, repeatWorth, mostRemembered = 50_000, 200, 50, 4 << 20

func (r *repeats) begin(join *match.Join) {
	if r.join == join {
		return
	}
	r.join = join
	r.seen.Reset(join.Width)
	// A body that has one predicate twice is the likeliest to repeat itself, but may do so late.
	credit := creditPerJoin
	if hasPredicateTwice(join.Clause) {
		credit *= 10
	}
	r.spent = min(max(r.spent, 0), firstCredit-credit)
	// Whether two instances share the node of an aggregate depends on which workers found them.
	isAggregate := func(g plan.Goal) bool { return g.Kind == core.Aggregates }
	r.off = len(join.Clause.Goals) < 2 || slices.ContainsFunc(join.Clause.Goals, isAggregate)
}

// tidy drops the conditions that a body has twice. It reports false if the rule
// has been written already, or if it is a constraint with both an atom and its negation.
func (r *repeats) tidy(args []term.Term, conditions []relation.Condition) ([]relation.Condition, bool) {
	const longest = 16 // the search is quadratic
	if r.off || len(conditions) == 0 || len(conditions) > longest {
		return conditions, true
	}
	// Any other rule stays though it never applies: its head is possible all the
	// same, and that decides which externals, theory atoms and levels of costs there are.
	isConstraint := len(r.join.Clause.Rule.Head) == 0
	kept := conditions[:0]
	for _, condition := range conditions {
		if isConstraint && contradicts(condition, kept) {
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
	r.spent++
	if !isNew {
		r.spent -= repeatWorth
	}
	r.off = r.spent > firstCredit || r.seen.Len() > mostRemembered
	return kept, isNew
}

func contradicts(condition relation.Condition, others []relation.Condition) bool {
	return slices.Contains(others, condition.Under(core.Not)) ||
		condition.Sign() == core.Not && slices.Contains(others, condition.Unsigned())
}

func hasPredicateTwice(clause *plan.Clause) bool {
	seen := map[*core.Predicate]bool{}
	return slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		twice := g.Kind == core.Holds && seen[g.Pred]
		seen[g.Pred] = true
		return twice
	})
}
