// Package bottomup grounds the components that are grounded whole, lowest
// first and each semi-naively. It decides what is joined when. Package workers
// does the joins, and package commit takes their matches.
package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/internal/commit"
	"github.com/fp2ground/fp2ground/compose/internal/lazy"
	"github.com/fp2ground/fp2ground/compose/internal/workers"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/fp2/link"
	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

type engine struct {
	job       *job.Job
	plan      *plan.Plan
	committer *commit.Committer
	pool      *workers.Pool
	compiler  *match.Environment
	demand    demand.Engine
	queue     queue
	shrinking *shrinking
	// lazy is nil unless constraints may be left out.
	lazy *lazy.Set

	nodes     *support.Nodes
	manyCalls ManyCalls
	// mayStartOver says that grounding does so if optional demand turns out not to pay.
	mayStartOver bool
	// step is the one of an incremental program that is being grounded, or comes next.
	step int32
}

// ManyCalls is told of an optional component whose calls keep growing. See demand.Setting.
type ManyCalls func(c *core.Component, calls int64)

func newEngine(j *job.Job, p *plan.Plan, sink emit.Sink, manyCalls ManyCalls) *engine {
	nodes := support.NewNodes()
	terms := p.Program.Terms.NewBuilder()
	e := &engine{job: j, plan: p, committer: commit.New(j, p, nodes, sink), nodes: nodes, manyCalls: manyCalls}
	e.compiler = &match.Environment{
		Job: j, Terms: terms, Stored: e.relationFor, MayHaveFacts: e.committer.MayHaveFacts,
		Callee: func(goal plan.Goal) match.CalleeID { return e.demand.Callee(goal) },
	}
	e.pool = workers.NewPool(j, terms.Store, nodes, e.forgetCalls())
	e.shrinking = newShrinking(e)
	e.mayStartOver = slices.ContainsFunc(p.Procedures, func(procedure *plan.Procedure) bool {
		return p.Treatments[procedure.Pred.Component].Optional
	})
	return e
}

// forgetCalls starts an empty table of calls, and returns it.
func (e *engine) forgetCalls() demand.Engine {
	e.queue = newQueue()
	e.demand = link.NewEngine(demand.Setting{
		Plan: e.plan, Compiler: e.compiler, Nodes: e.nodes, ManyCalls: e.manyCalls,
	})
	return e.demand
}

func (e *engine) groundAll() {
	// If grounding starts over, the sink must have seen nothing.
	if e.mayStartOver {
		e.committer.Hold()
	}
	for _, whole := range e.plan.Wholes {
		e.shrinking.take(e.dueNow(whole))
		for _, t := range e.committer.TakeNewDirectives() {
			e.completeLater(t)
		}
	}
	e.flush()
	if e.mayStartOver {
		e.committer.Release()
	}
	e.committer.WriteDirectives()
	e.committer.Settle()
}

// groundWhole grounds a component. With lazily, it writes only the atoms that some rule comes to refer to.
func (e *engine) groundWhole(whole *plan.Whole, lazily bool) {
	firstAtom := e.committer.NextAtom()
	e.committer.Open(whole, lazily)
	for _, stratum := range whole.Strata {
		stratum = &plan.Stratum{Clauses: e.dueClauses(stratum), Unproved: stratum.Unproved}
		budget := e.job.Limits.NewBudget(stratum.Unproved)
		if budget == nil && !mayNotEnd(stratum) {
			e.groundStratum(stratum, firstAtom)
		} else {
			e.groundUnderLimits(stratum, firstAtom, budget)
		}
	}
	for _, pred := range whole.Preds {
		e.completeLater(e.committer.Table(pred))
	}
}

// groundUnderLimits grounds a stratum by itself, so that its budget pays for nothing else.
func (e *engine) groundUnderLimits(stratum *plan.Stratum, firstAtom emit.Atom, budget *job.Budget) {
	e.flush()
	e.charge(budget)
	// An endless recursion should not flood the solver before it is stopped.
	held := mayNotEnd(stratum)
	if held {
		e.committer.Hold()
	}
	e.groundStratum(stratum, firstAtom)
	e.flush()
	if held {
		e.committer.Release()
	}
	e.charge(nil)
}

func (e *engine) charge(budget *job.Budget) {
	e.committer.Charge(budget)
	e.pool.Charge(budget)
}

func mayNotEnd(stratum *plan.Stratum) bool {
	isUnproved := func(c *plan.Clause) bool { return c.Verdict() != plan.Proved }
	return stratum.Unproved || slices.ContainsFunc(stratum.Clauses, isUnproved)
}
