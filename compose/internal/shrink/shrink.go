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
	"github.com/fp2ground/fp2ground/internal/base/diag"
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
	// Ground grounds a component, after Rewrite has had its clauses.
	// With lazily, it writes only the atoms that some rule comes to refer to.
	Ground(whole *plan.Whole, lazily bool)
	// NewPredicate adds a hidden predicate.
	NewPredicate(arity int, role core.Role, like *core.Rule) *core.Predicate
	// Commit takes matches for a new predicate. Their rules are written only if something comes to refer to them.
	Commit(join *match.Join, progress match.Progress)
	// Complete ends the adding to a new predicate, and returns its rows.
	Complete(pred *core.Predicate) *relation.Relation
	// Fill completes a new predicate with the rows that fill adds.
	Fill(pred *core.Predicate, fill func(*relation.Relation, *support.Writer))
	// Forget frees the rows of a predicate that nothing will read.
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
	// drawn is the work that has been taken from the reserve.
	drawn int64
	// reports counts the rewritings that have been made.
	reports int
	survey
	pass
}

// New returns a shrinker, or nil if the job wants none.
func New(j *job.Job, p *plan.Plan, host Host, compiler *match.Environment, nodes *support.Nodes) *Shrinker {
	if j.Shrink == config.ShrinkNever {
		return nil
	}
	s := &Shrinker{
		job: j, plan: p, host: host, compiler: compiler, terms: compiler.Terms,
		always: j.Shrink == config.ShrinkAlways, pass: newPass(0),
	}
	s.local = map[*core.Predicate]bool{}
	s.rivals = map[rivalsKey]*rivals{}
	s.exclusive = newExclusiveSets(nodes)
	s.boundStatements = map[diag.Span]bool{}
	s.findTargets()
	return s
}

// A rewriting returns clauses that mean the same as one. That is the clause itself if it has nothing to do.
type rewriting func(*Shrinker, *plan.Clause) []*plan.Clause

// rewritings are those that each clause goes through, in order.
var rewritings = []rewriting{
	(*Shrinker).inlineDefinitions,
	(*Shrinker).shrinkElements,
	(*Shrinker).flattenSums, // before anything asks for the values of the inner sums
	(*Shrinker).assignExtremes,
	(*Shrinker).nameExtremes,
	(*Shrinker).unfoldExtremes,
	(*Shrinker).rewriteSums,
	(*Shrinker).limitSums, // for those that still need their values
	(*Shrinker).shrinkJoin,
}

// Rewrite returns clauses that mean the same as one. It leaves a recursive clause to Recursion.
func (s *Shrinker) Rewrite(clause *plan.Clause) []*plan.Clause {
	isGround := len(clause.Rule.Vars) == 0 && len(s.deferred) == 0 && !slices.ContainsFunc(clause.Goals, isCall)
	if isGround || !s.mayRewrite(clause) || isRecursive(clause) {
		return []*plan.Clause{clause}
	}
	return s.applyAll(clause, rewritings...)
}

func (s *Shrinker) applyAll(clause *plan.Clause, rewritings ...rewriting) []*plan.Clause {
	clauses := []*plan.Clause{clause}
	for _, rewrite := range rewritings {
		var rewritten []*plan.Clause
		for _, c := range clauses {
			rewritten = append(rewritten, rewrite(s, c)...)
		}
		clauses = rewritten
	}
	return clauses
}

func (s *Shrinker) shrinkJoin(clause *plan.Clause) []*plan.Clause {
	if !s.isJoin(clause) {
		return []*plan.Clause{clause}
	}
	return s.tryJoin(clause, &account{Shrinker: s})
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
	return clause.RecursiveAggregate == nil && !isElement && !s.definesExternal(clause.Rule)
}

func (s *Shrinker) report(clause *plan.Clause, done []string, before, after float64) {
	s.reports++
	var distinct []string
	for _, what := range done {
		if !slices.Contains(distinct, what) {
			distinct = append(distinct, what)
		}
	}
	what := strings.Join(distinct, "; ")
	s.job.Meter.AddRewriting(job.Rewriting{Span: clause.Rule.Span, What: what, Before: before, After: after})
}

// reportWithoutSizes is report for a rewriting that needs no estimate.
func (s *Shrinker) reportWithoutSizes(clause *plan.Clause, what string) {
	s.report(clause, []string{what}, 0, 0)
}

// rowsOf returns those that an atom reads. Its predicate must be complete.
func (s *Shrinker) rowsOf(atom plan.Goal) *relation.Relation {
	s.host.Await(&plan.Clause{Goals: []plan.Goal{atom}})
	return s.compiler.Stored(atom)
}

// appliesFunction reports whether a clause or one of its aggregates does.
func appliesFunction(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		if g.Kind == core.Aggregates {
			return slices.ContainsFunc(g.Callee.Clauses, appliesFunction)
		}
		return g.Kind == core.Applies
	})
}
