package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/internal/shrink"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// shrinking is the engine's side of package shrink.
type shrinking struct {
	*engine
	// shrinker is nil if the job wants none.
	shrinker *shrink.Shrinker
}

func newShrinking(e *engine) *shrinking {
	s := &shrinking{engine: e}
	s.shrinker = shrink.New(e.job, e.plan, s, e.compiler, e.nodes)
	return s
}

// take grounds a component of the plan, unless the shrinker lets it wait or leaves it out.
func (s *shrinking) take(whole *plan.Whole) {
	if s.shrinker == nil {
		s.groundWhole(whole, false)
		return
	}
	s.shrinker.Take(whole)
}

func (s *shrinking) beginStep(step int32) {
	if s.shrinker != nil {
		s.shrinker.BeginStep(step)
	}
}

// recursion returns nil if a recursive clause will never be rewritten.
func (s *shrinking) recursion(clause *plan.Clause) *shrink.Recursion {
	if s.shrinker == nil {
		return nil
	}
	return s.shrinker.NewRecursion(clause)
}

// rewrite returns what each clause of a stratum becomes.
func (s *shrinking) rewrite(stratum *plan.Stratum) [][]*plan.Clause {
	if s.shrinker == nil {
		return slices.Collect(slices.Chunk(stratum.Clauses, 1))
	}
	shrunk := make([][]*plan.Clause, len(stratum.Clauses))
	for i, clause := range stratum.Clauses {
		shrunk[i] = s.shrinker.Rewrite(clause)
	}
	for _, clause := range slices.Concat(shrunk...) {
		s.shrinker.GroundDeferred(clause)
	}
	return shrunk
}

func (s *shrinking) sizeWithHelpers(plain *plan.Clause) (size float64, hasHelpers bool) {
	if s.shrinker == nil {
		return 0, false
	}
	return s.shrinker.SizeWithHelpers(plain)
}

// Ground implements shrink.Host.
func (s *shrinking) Ground(whole *plan.Whole, lazily bool) { s.groundWhole(whole, lazily) }

// Await implements shrink.Host.
func (s *shrinking) Await(clause *plan.Clause) {
	s.shrinker.GroundDeferred(clause)
	s.awaitReads(clause)
}

// NewPredicate implements shrink.Host.
func (s *shrinking) NewPredicate(arity int, role core.Role, like *core.Rule) *core.Predicate {
	return s.committer.NewPredicate(arity, role, like)
}

// Commit implements shrink.Host.
func (s *shrinking) Commit(join *match.Join, progress match.Progress) {
	s.committer.CommitHelper(join, progress.Records, progress.Count)
}

// Complete implements shrink.Host.
func (s *shrinking) Complete(pred *core.Predicate) *relation.Relation {
	t := s.committer.Table(pred)
	t.PublishFacts()
	s.committer.Complete(t)
	return &t.Relation
}

// Work implements shrink.Host.
func (s *shrinking) Work() int64 { return s.committer.Work() }

// Fill implements shrink.Host.
func (s *shrinking) Fill(pred *core.Predicate, fill func(*relation.Relation, *support.Writer)) {
	s.committer.Fill(pred, fill)
}

// Forget implements shrink.Host.
func (s *shrinking) Forget(pred *core.Predicate) { s.committer.Forget(pred) }
