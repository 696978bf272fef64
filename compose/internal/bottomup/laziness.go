package bottomup

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/compose/internal/lazy"
	"github.com/fp2ground/fp2ground/compose/internal/workers"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// GroundLazily implements job.Grounder.
func (g *Grounder) GroundLazily() (job.LazyGrounder, error) {
	e := g.engine
	if e.job.Lazy == config.LazyNever || !lazy.Suits(e.plan.Program) {
		return nil, g.Ground()
	}
	set := lazy.New(e.job, lazyHost{e}, e.committer, e.compiler)
	e.lazy = set
	isLazy := false
	err := g.do(func() {
		e.groundAll()
		isLazy = set.Confirm()
	})
	if err != nil || !isLazy {
		return nil, err
	}
	return lazyGrounder{g, set}, nil
}

// withoutLazy returns the clauses that are to be grounded now.
func (e *engine) withoutLazy(clauses []*plan.Clause, stratum *plan.Stratum) []*plan.Clause {
	if e.lazy == nil || stratum.Unproved {
		return clauses
	}
	return slices.DeleteFunc(slices.Clone(clauses), func(c *plan.Clause) bool {
		return e.mayBeLazy(c) && e.lazy.Takes(c)
	})
}

func (e *engine) mayBeLazy(clause *plan.Clause) bool {
	// Once the solver has the program, it is too late for a call to make grounding start over.
	return lazy.IsConstraint(clause) && !(slices.ContainsFunc(clause.Goals, plan.Goal.CallsOnDemand) && e.mayStartOver)
}

// wouldBeLazy marks the statements that a run with a solver would have left out, by the sizes that they have had here.
func (e *engine) wouldBeLazy() map[diag.Span]bool {
	if e.job.Meter.Solver.Load() != nil || !lazy.Suits(e.plan.Program) {
		return nil
	}
	readsDerived := func(g plan.Goal) bool { return g.Kind == core.Holds && g.Callee == nil && len(g.Pred.Rules) > 0 }
	statements := map[diag.Span]bool{}
	var instances int64
	for _, whole := range e.plan.Wholes {
		for _, clause := range whole.Written {
			span := clause.Rule.Span
			count := e.committer.Constraints(span)
			isLarge := count > 0 && lazy.IsLarge(&e.job.Thresholds, float64(count))
			if isLarge && !statements[span] && e.mayBeLazy(clause) && slices.ContainsFunc(clause.Goals, readsDerived) {
				statements[span] = true
				instances += count
			}
		}
	}
	if !lazy.Pays(&e.job.Thresholds, float64(instances), e.committer.Lines()-instances) {
		return nil
	}
	return statements
}

// lazyHost is the engine's side of package lazy.
type lazyHost struct{ *engine }

// Await implements lazy.Host.
func (h lazyHost) Await(clause *plan.Clause) { h.awaitReads(clause) }

// Match implements lazy.Host.
func (h lazyHost) Match(join *match.Join, consumer workers.Consumer) {
	h.demand.Prepare()
	h.runNow(run{join: join, window: match.Everything, isNew: true}, consumer)
}

// Skip implements lazy.Host.
func (h lazyHost) Skip() { h.pool.Skip() }

// GroundInFull implements lazy.Host.
func (h lazyHost) GroundInFull(clause *plan.Clause) {
	h.applyOnce(clause)
	h.flush()
}

// A lazyGrounder implements job.LazyGrounder.
type lazyGrounder struct {
	grounder *Grounder
	set      *lazy.Set
}

func (l lazyGrounder) Watched() []emit.Atom    { return l.set.Watched() }
func (l lazyGrounder) Patience() time.Duration { return l.set.Patience() }
func (l lazyGrounder) NewAtom() emit.Atom      { return l.grounder.engine.committer.NewAtom() }
func (l lazyGrounder) LastAtom() emit.Atom     { return l.grounder.engine.committer.NextAtom() - 1 }
func (l lazyGrounder) GroundRest() error       { return l.grounder.do(l.set.GroundRest) }

func (l lazyGrounder) Check(candidate []emit.Atom) (isAnswerSet bool, err error) {
	err = l.grounder.do(func() { isAnswerSet = l.set.Check(candidate) })
	return isAnswerSet && err == nil, err
}

func (l lazyGrounder) IsAnswerSet(candidate []emit.Atom) (isAnswerSet bool, err error) {
	err = l.grounder.do(func() { isAnswerSet = l.set.IsAnswerSet(candidate) })
	return isAnswerSet && err == nil, err
}

func (l lazyGrounder) EndRound(took time.Duration) error {
	return l.grounder.do(func() { l.set.EndRound(took) })
}
