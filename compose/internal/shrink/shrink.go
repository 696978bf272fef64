// Package shrink rewrites a clause, just before it is grounded, so that it has
// fewer ground instances. By then the relations that it reads are complete, so
// each rewriting is weighed on the actual data.
//
// No rewriting changes the answer sets or their number. Each new atom is
// hidden, and is defined without recursion from atoms that are there already.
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
	// Derive grounds all clauses of a new predicate, now. Their rules are written only if something comes to refer to them.
	Derive(clauses ...*plan.Clause) *relation.Relation
	// Fill completes a new predicate with the rows that fill adds.
	Fill(pred *core.Predicate, fill func(*relation.Relation, *support.Writer))
	// Forget frees the rows of a new predicate.
	Forget(pred *core.Predicate)
}

// A Shrinker rewrites the clauses of one run.
type Shrinker struct {
	job      *job.Job
	host     Host
	compiler *match.Environment
	terms    *term.Builder
	// always applies whatever is valid, however little it gains.
	always bool
	// sums holds the clauses of each predicate that only passes on an assigned sum.
	sums map[*core.Predicate][]*plan.Clause
}

// New returns a shrinker, or nil if the job wants none.
func New(j *job.Job, host Host, compiler *match.Environment) *Shrinker {
	if j.Shrink == config.ShrinkNever {
		return nil
	}
	return &Shrinker{
		job: j, host: host, compiler: compiler, terms: compiler.Terms,
		always: j.Shrink == config.ShrinkAlways, sums: map[*core.Predicate][]*plan.Clause{},
	}
}

// The size of a ground program is counted in literals. A rule takes ruleSize
// beyond those of its body. An instance over facts alone writes next to nothing, but takes a little time.
const ruleSize, factSize = 2, 0.1

// clearGain is how many times smaller a clause must become. New atoms can make
// the search harder, so a small gain is not worth the risk.
const clearGain = 2.5

// cheapGain is enough if the helpers are smaller than the clause by a factor of fewHelpers, as there are then few new atoms.
const cheapGain, fewHelpers = 1.6, 12

// Rewrite returns clauses that mean the same as one.
func (s *Shrinker) Rewrite(clause *plan.Clause) []*plan.Clause {
	if clause.RecursiveAggregate != nil || appliesFunction(clause) {
		return []*plan.Clause{clause}
	}
	var clauses []*plan.Clause
	for _, c := range s.rewriteSums(clause) {
		clauses = append(clauses, s.rewriteJoin(c)...)
	}
	return clauses
}

// IsLarge reports whether a clause may have enough instances for a rewriting to matter.
func (s *Shrinker) IsLarge(clause *plan.Clause) bool {
	if s.always {
		return true
	}
	// This guess is quick but rough, so it lets much smaller clauses through too.
	const margin = 8
	s.host.Await(clause)
	work := s.compiler.Work(clause)
	if slices.ContainsFunc(clause.Goals, plan.Goal.IsRecursive) {
		// The rows of a recursive atom are not there yet, so the guess goes by the other goals.
		closed := slices.DeleteFunc(slices.Clone(clause.Goals), func(g plan.Goal) bool { return g.Open || !g.Generates() || isCall(g) })
		work = max(work, recursiveFanout*s.compiler.Work(plan.NewClause(clause.Rule, core.Derive, nil, closed)))
	}
	return margin*work >= s.job.Thresholds.ShrinkInstances
}

func (s *Shrinker) rewriteJoin(clause *plan.Clause) []*plan.Clause {
	unchanged := []*plan.Clause{clause}
	// The search for a rewriting takes time cubic in the length of the body.
	const mostGoals = 40
	if len(clause.Goals) < 2 || len(clause.Goals) > mostGoals || len(clause.Rule.Vars) == 0 || s.readsSum(clause) || !s.IsLarge(clause) {
		return unchanged
	}
	s.host.Await(clause)
	clause = dropImplied(clause)
	unchanged[0] = clause
	first := s.newBody(clause)
	// An operation that can fail is reported only if the rest of its body could hold, so that body must stay together.
	if first.loops() < 2 || !first.isTotal() {
		return unchanged
	}
	instances := first.instances(first.goals, first.isKept)
	if !s.always && instances*first.fanout < s.job.Thresholds.ShrinkInstances {
		return unchanged
	}
	first.size = instances * first.weight(first.goals)

	best := s.bestOf(first)
	if best == nil {
		return unchanged
	}
	var clauses []*plan.Clause
	var done []string
	after := 0.0
	for _, b := range best {
		clauses = append(clauses, b.clause())
		done = append(done, b.done...)
		after += b.total()
	}
	instances *= first.fanout
	s.report(clause, done, instances, instances*after/max(first.size, 1))
	return clauses
}

// bestOf returns the bodies that together are clearly smaller than one, or nil.
func (s *Shrinker) bestOf(first *body) []*body {
	var reduced []*body
	total := 0.0
	spent := 0.0
	for _, alternative := range first.withoutAbsolutes() {
		b := alternative.reduce()
		reduced = append(reduced, b)
		total += b.total()
		spent += b.spent
	}
	changed := slices.ContainsFunc(reduced, func(b *body) bool { return len(b.done) > 0 })
	isCheap := cheapGain*total <= first.size && fewHelpers*spent <= first.size
	if changed && (s.always || isCheap || clearGain*total <= first.size) {
		return reduced
	}
	for _, b := range reduced {
		b.forgetSince(first)
	}
	// This adds no atoms, so it is worth its gain of two.
	if half := first.breakSymmetry(); half != nil {
		return []*body{half}
	}
	return nil
}

// reduce applies the best step again and again. Each leaves a body with fewer of the user's variables.
func (b *body) reduce() *body {
	for range len(b.names) {
		b.job.Poll()
		next := b.countCopies()
		if next == nil {
			next = b.eliminateBest()
		}
		if next == nil {
			break
		}
		b = next
	}
	return b
}

// isBetter reports whether a step from b should be taken.
func (b *body) isBetter(next *body) bool {
	// A step that gains this little only adds atoms.
	const leastGain = 1.3
	return next != nil && (b.always || leastGain*(next.total()-b.spent) < b.size)
}

func (s *Shrinker) report(clause *plan.Clause, done []string, before, after float64) {
	var distinct []string
	for _, what := range done {
		if !slices.Contains(distinct, what) {
			distinct = append(distinct, what)
		}
	}
	s.job.Meter.AddRewriting(job.Rewriting{Span: clause.Rule.Span, What: strings.Join(distinct, "; "), Before: before, After: after})
}

// appliesFunction finds the clauses that must stay together, as a function may fail on what the rest of the body rules out.
func appliesFunction(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		return g.Kind == core.Applies || g.Kind == core.Aggregates && slices.ContainsFunc(g.Callee.Clauses, appliesFunction)
	})
}
