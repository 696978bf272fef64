// Package bottomup grounds the components that are grounded whole, lowest
// first and each semi-naively.
//
// Workers only match: they read snapshots and write records. One goroutine
// commits the records, in the order in which a single worker would have found
// them, and only it changes relations, numbers atoms and writes rules.
package bottomup

import (
	"cmp"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/fp2"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/demand"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/term"
)

type engine struct {
	job     *job.Job
	program *core.Program
	terms   *term.Builder
	out     *ground.Output
	nodes   *ground.Writer
	env     *match.Environment
	demand  demand.Engine
	workers []*worker
	// cancelled tells the workers that the committer has failed.
	cancelled atomic.Bool

	stores   []*store // by predicate
	queue    queue
	division division
	// budget is that of the stratum being grounded, if it has one.
	budget *job.Budget
	census *term.Census
	// uncounted is how many atoms the job's meter has not been told of.
	uncounted int64
	// rule is the rule being grounded.
	rule *core.Rule

	head       []emit.Atom
	conditions []term.Term
}

// Run grounds the stages of a plan into sink. Procedures lists all that they call.
func Run(j *job.Job, program *core.Program, stages []*core.Stage, procedures []*core.Procedure, sink emit.Sink) error {
	inputTerms := program.Terms.Frontier()
	e := &engine{
		job: j, program: program, terms: program.Terms.NewBuilder(), out: ground.NewOutput(j, program, procedures, sink),
		workers: make([]*worker, j.Workers), stores: make([]*store, len(program.Predicates)), census: program.Terms.NewCensus(inputTerms),
	}
	e.nodes, e.queue = e.out.NewWriter(), queue{inspected: map[*core.Procedure]bool{}}
	e.env = &match.Environment{Job: j, Terms: e.terms, Stored: e.relationFor}
	e.demand = fp2.NewEngine(e.env, e.out.Nodes, inputTerms)

	err := diag.Guard(func() {
		for _, stage := range stages {
			e.groundStage(stage)
		}
		e.flush()
		e.writeDirectives(stages)
		e.out.Settle()
	})
	if err != nil {
		err = e.blame(e.worker(0).blame(err))
	}
	j.Meter.Current.Store(nil)
	for _, w := range e.workers {
		if w != nil {
			j.Meter.Calls.Add(w.solver.TakeSolved())
		}
	}
	stopErr := e.out.Stop(err == nil)
	return cmp.Or(err, stopErr)
}

func (e *engine) groundStage(stage *core.Stage) {
	firstAtom := e.out.Atoms() + 1
	e.openStores(stage)
	for _, stratum := range stage.Strata {
		budget, held := e.job.Limits.NewBudget(stratum.Unproved), mayNotEnd(stratum)
		if budget == nil && !held {
			e.groundStratum(stratum, firstAtom)
			continue
		}
		e.flush()
		if e.budget = budget; held {
			e.out.Hold()
		}
		e.groundStratum(stratum, firstAtom)
		e.flush()
		e.out.Release()
		e.budget = nil
	}
	for _, pred := range stage.Preds {
		e.completeLater(e.storeOf(pred))
	}
}

func mayNotEnd(stratum *core.Stratum) bool {
	for _, clause := range stratum.Clauses {
		if clause.Verdict() != core.Proved {
			return true
		}
	}
	return stratum.Unproved
}

func (e *engine) enter(rule *core.Rule) {
	if e.job.Poll(); rule != e.rule {
		e.rule = rule
		e.job.Meter.Current.Store(rule)
	}
}
