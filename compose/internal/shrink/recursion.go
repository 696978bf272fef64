package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A Recursion is a recursive clause that may yet be rewritten.
//
// Its helpers are derived for all rows of the other goals, though the recursion may reach only a few of them. So it
// runs as it is until the rows that it has derived pay for the helpers. The change can come between any two joins:
// for each choice of rows for the recursive goals, the new clauses mean what the old one does.
type Recursion struct {
	shrinker *Shrinker
	Clause   *plan.Clause
	// isSettled says that the clause will stay as it is.
	isSettled  bool
	successors []*Recursion
	// rows is how many its recursive goals had at the last try, and paid is that of the account.
	rows int
	paid int64
}

// NewRecursion returns nil for a clause that will never be rewritten.
func (s *Shrinker) NewRecursion(clause *plan.Clause) *Recursion {
	closedLoops := slices.DeleteFunc(beforeCalls(clause.Goals), func(g plan.Goal) bool { return g.Open || !isLoop(g) })
	if len(closedLoops) < 2 || !s.isJoin(clause) {
		return nil
	}
	return &Recursion{shrinker: s, Clause: clause}
}

// Successors returns what to run in the clause's place from now on, given how many rows the recursive goals have.
// Their clauses have the same recursive goals in the same order. It returns nil while the clause itself should run.
func (r *Recursion) Successors(rows int) []*Recursion {
	// Tries at doubled sizes together cost about twice the last one.
	if r.isSettled || r.successors != nil || rows < 2*r.rows {
		return r.successors
	}
	r.rows = rows
	a := &account{Shrinker: r.shrinker, paid: r.paid}
	clauses := r.shrinker.tryJoin(r.Clause, a)
	r.paid = a.paid
	if a.fellShort && !a.hasRewritten {
		return nil
	}
	// A rewriting that the account has cut short can be carried on later.
	for _, clause := range clauses {
		successor := &Recursion{shrinker: r.shrinker, Clause: clause, isSettled: !a.fellShort, rows: rows}
		r.successors = append(r.successors, successor)
	}
	return r.successors
}
