// Package shrink rewrites a clause, just before it is grounded, so that it has
// fewer ground instances. By then the relations that it reads are complete, so
// each rewriting is weighed on the actual data.
//
// No rewriting changes the answer sets or their number. Each new atom is
// hidden, and is defined without recursion from atoms that are there already.
// None changes a domain that is observed (domain.go), and none may cost much
// more than the plain clause would (account.go, sum_sizes.go).
package shrink

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Host is the engine for which a Shrinker works.
type Host interface {
	// Await makes all that a clause reads ready to be read.
	Await(clause *plan.Clause)
	// NewPredicate adds a hidden predicate.
	NewPredicate(arity int, role core.Role, like *core.Rule) *core.Predicate
	// Commit takes matches for a new predicate. Their rules are written only if something comes to refer to them.
	Commit(join *match.Join, progress match.Progress)
	// Complete ends the adding to a new predicate, and returns its rows.
	Complete(pred *core.Predicate) *relation.Relation
	// Fill completes a new predicate with the rows that fill adds.
	Fill(pred *core.Predicate, fill func(*relation.Relation, *support.Writer))
	// Forget frees the rows of a new predicate.
	Forget(pred *core.Predicate)
	// Work returns how much work the run has done for the plan's own clauses.
	Work() int64
}

// A Shrinker rewrites the clauses of one run.
type Shrinker struct {
	job      *job.Job
	plan     *plan.Plan
	host     Host
	compiler *match.Environment
	terms    *term.Builder
	// always applies whatever is valid, however little it gains.
	always bool
	// sums holds the predicates that only pass on assigned sums.
	sums map[*core.Predicate]*passedSums
	// deferredSums holds those of their sums that have been measured, by the procedure for their tuples.
	deferredSums map[*plan.Procedure]*assignedSum
	// externals marks the predicates that #external names, and feedsExternal those that their rules read.
	externals, feedsExternal map[*core.Predicate]bool
	// rivals finds the weak constraints that could have the same tuple.
	rivals map[rivalsKey]*rivals
	// observed is the result of findObserved, once that is needed.
	observed map[*core.Predicate]bool
	// drawn is the work that has been taken from the reserve.
	drawn int64
}

// New returns a shrinker, or nil if the job wants none.
func New(j *job.Job, p *plan.Plan, host Host, compiler *match.Environment) *Shrinker {
	if j.Shrink == config.ShrinkNever {
		return nil
	}
	s := &Shrinker{
		job: j, plan: p, host: host, compiler: compiler, terms: compiler.Terms,
		always: j.Shrink == config.ShrinkAlways, sums: map[*core.Predicate]*passedSums{},
		deferredSums: map[*plan.Procedure]*assignedSum{}, rivals: map[rivalsKey]*rivals{},
	}
	s.findExternals()
	return s
}

// Rewrite returns clauses that mean the same as one. It leaves a recursive clause to Recursion.
func (s *Shrinker) Rewrite(clause *plan.Clause) []*plan.Clause {
	if !s.mayRewrite(clause) || isRecursive(clause) {
		return []*plan.Clause{clause}
	}
	var clauses []*plan.Clause
	for _, c := range s.rewriteSums(clause) {
		if s.isJoin(c) {
			clauses = append(clauses, s.tryJoin(c, &account{Shrinker: s})...)
		} else {
			clauses = append(clauses, c)
		}
	}
	return clauses
}

func (s *Shrinker) tryJoin(clause *plan.Clause, a *account) []*plan.Clause {
	defer a.close()
	return s.rewriteJoin(clause, a)
}

func isRecursive(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, plan.Goal.IsRecursive)
}

// mayRewrite reports false for the clauses that must stay as they are.
func (s *Shrinker) mayRewrite(clause *plan.Clause) bool {
	// Theory atoms are one atom if their elements have the same conditions, so it matters how those are written.
	isElement := len(clause.Rule.Head) == 1 && clause.Rule.Head[0].Pred.Role == core.TheoryElement
	return clause.RecursiveAggregate == nil && !appliesFunction(clause) && !isElement && !s.definesExternal(clause.Rule)
}

func (s *Shrinker) report(clause *plan.Clause, done []string, before, after float64) {
	var distinct []string
	for _, what := range done {
		if !slices.Contains(distinct, what) {
			distinct = append(distinct, what)
		}
	}
	what := strings.Join(distinct, "; ")
	s.job.Meter.AddRewriting(job.Rewriting{Span: clause.Rule.Span, What: what, Before: before, After: after})
}

// appliesFunction finds the clauses that must stay together, as a function
// may fail on what the rest of the body rules out.
func appliesFunction(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		if g.Kind == core.Aggregates {
			return slices.ContainsFunc(g.Callee.Clauses, appliesFunction)
		}
		return g.Kind == core.Applies
	})
}
