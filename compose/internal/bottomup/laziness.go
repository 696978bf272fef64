package bottomup

import (
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/compose/internal/commit"
	"github.com/fp2ground/fp2ground/compose/internal/lazy"
	"github.com/fp2ground/fp2ground/compose/internal/workers"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/job"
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

// dueClauses returns the clauses to ground now for a stratum: as shrinking leaves them, and less the lazy ones.
func (e *engine) dueClauses(stratum *plan.Stratum) (due []*plan.Clause) {
	for i, shrunk := range e.shrinking.rewrite(stratum) {
		if e.lazy == nil || stratum.Unproved {
			due = append(due, shrunk...)
			continue
		}
		plain := stratum.Clauses[i]
		size, hasHelpers := e.shrinking.sizeWithHelpers(plain)
		if hasHelpers && e.lazy.TakesPlain(plain, shrunk, size) {
			continue
		}
		for _, clause := range shrunk {
			if !e.mayBeLazy(clause) || !e.lazy.Takes(clause) {
				due = append(due, clause)
			}
		}
	}
	return due
}

func (e *engine) mayBeLazy(clause *plan.Clause) bool {
	// Once the solver has the program, it is too late for a call to make grounding start over.
	return !e.mayStartOver || !slices.ContainsFunc(clause.Goals, plan.Goal.CallsOnDemand)
}

// wouldBeLazy marks those of some large statements that a run with a solver would have left out.
func (e *engine) wouldBeLazy(sizes []commit.Size) map[diag.Span]bool {
	if e.job.Meter.Solver.Load() != nil || !lazy.Suits(e.plan.Program) {
		return nil
	}
	// With calls, the size may be that of the aggregates, which the rounds would write too.
	hasForm := map[diag.Span]bool{}
	for _, whole := range e.plan.Wholes {
		for _, clause := range whole.Written {
			if lazy.IsConstraint(clause) && !lazy.HasCalls(clause) {
				hasForm[clause.Rule.Span] = true
			}
		}
	}
	statements := map[diag.Span]bool{}
	var instances int64
	for _, size := range sizes {
		if hasForm[size.Span] && lazy.IsLarge(&e.job.Thresholds, float64(size.Instances)) {
			statements[size.Span] = true
			instances += size.Instances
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

func (l lazyGrounder) Check(candidate []emit.Atom, left time.Duration) (finding job.Finding, err error) {
	err = l.grounder.do(func() { finding = l.set.Check(candidate, left) })
	return finding, err
}

func (l lazyGrounder) IsAnswerSet(candidate []emit.Atom) (isAnswerSet bool, err error) {
	err = l.grounder.do(func() { isAnswerSet = l.set.IsAnswerSet(candidate) })
	return isAnswerSet && err == nil, err
}

func (l lazyGrounder) EndRound(took time.Duration) error {
	return l.grounder.do(func() { l.set.EndRound(took) })
}
