// Package planner decides for each component of a program whether it is
// grounded whole, on demand or not at all, and collects the proofs that this ends.
package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/fp2"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/demand"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// A Plan says how to ground a program.
type Plan struct {
	Program *core.Program
	// Stages grounds the whole components that are needed, lowest first.
	Stages []*core.Stage
	// Procedures lists what they call, at any depth.
	Procedures []*core.Procedure

	parts []*part
}

// A part is a component with what the planner knows of it.
type part struct {
	*core.Component
	// asked says that all its atoms are asked for.
	asked bool
	// hazard is what in it could remove answer sets, once that has been looked for.
	hazard       *hazard
	hazardSought bool

	// The result of trying to ground it whole: its clauses, or why there are none.
	clauses []*core.Clause
	unbound *core.Unbound
	strata  []*core.Stratum
	proof   core.Proof
	// endless says that gringo evidently could not ground it.
	endless bool

	// elective says that it is on demand though it is proved finite.
	elective bool
	// forced says that grounding it on demand has turned out no better.
	forced bool

	// needed says that it is grounded whole, and procedures how it is called if not.
	needed     bool
	procedures []*core.Procedure
	// scanned says that a rule grounded whole calls it with values from other predicates.
	scanned bool
}

type planner struct {
	Plan
	job      *job.Job
	prover   *ranking.Prover
	analysis demand.Analysis
}

// New plans a program. It logs warnings, and the reasons for which it refuses.
func New(j *job.Job, program *core.Program) *Plan {
	all := components(program)
	p := &planner{Plan: Plan{Program: program}, job: j, prover: ranking.NewProver(program)}
	p.analysis = fp2.Analyse(j, p.prover, all)
	for _, c := range all {
		pt := &part{Component: c}
		for _, pred := range c.Preds {
			pred.Shown = pred.Shown || program.ShowAll && pred.Role == core.User && !pred.Library
			pt.asked = pt.asked || pred.Shown
		}
		p.parts = append(p.parts, pt)
	}
	p.settle(p.classify)
	p.listAsked()
	if !p.refuse() {
		p.electDemand()
		p.warn()
		p.schedule()
	}
	return &p.Plan
}

func (p *planner) partOf(pred *core.Predicate) *part { return p.parts[pred.Component.Index] }

// settle treats each component, lowest first, and then follows the calls from
// the top. Where those show that a component is better grounded whole, it starts over.
func (p *planner) settle(treat func(*part)) {
	for again := true; again; again = p.followDemand() {
		p.analysis.Reset()
		for _, pt := range p.parts {
			treat(pt)
		}
	}
}

// classify grounds a component whole if that is proved to end. Otherwise it
// tries on demand, if that is allowed.
func (p *planner) classify(pt *part) {
	if pt.OnDemand, pt.Finite = false, false; p.orderWhole(pt) {
		p.proveWhole(pt)
	}
	switch pt.Finite = pt.unbound == nil && pt.verdict() == core.Proved; {
	case pt.isRoot() || pt.Finite:
	case pt.unbound != nil:
		pt.OnDemand, pt.endless = p.hazardOf(pt, true) == nil, true
	case pt.forced || pt.asked:
	default:
		// Without a query, leaving out choices would change the number of answer sets that gringo gives.
		pt.endless = p.isEndless(pt)
		pt.OnDemand = (p.Program.HasQuery || pt.endless || isDeterministic(pt.Component)) && p.hazardOf(pt, true) == nil
	}
}

// isRoot reports whether the component is a constraint or a directive.
func (pt *part) isRoot() bool {
	return len(pt.Preds) == 0 || slices.ContainsFunc(pt.Preds, func(pred *core.Predicate) bool { return pred.Role.IsDirective() })
}

// verdict returns that of grounding a safe component whole.
func (pt *part) verdict() core.Verdict {
	verdict := core.Proved
	if pt.proof.Doubt != nil {
		verdict = core.Unproved
	}
	for _, clause := range pt.clauses {
		verdict = min(verdict, clause.Verdict())
	}
	return verdict
}

// doubts returns what defeats the proofs of a component that is used.
func (pt *part) doubts() (doubts []*core.Doubt) {
	if pt.needed && pt.proof.Doubt != nil {
		doubts = append(doubts, pt.proof.Doubt)
	}
	for _, procedure := range pt.procedures {
		if procedure.Proof.Doubt != nil {
			doubts = append(doubts, procedure.Proof.Doubt)
		}
	}
	return doubts
}

// warn reports each component that may not end, once.
func (p *planner) warn() {
	for _, pt := range p.parts {
		doubts := pt.doubts()
		if len(doubts) == 0 {
			continue
		}
		doubt := doubts[0]
		d := diag.Warnf(diag.Termination, doubt.Span, "grounding %s may not end: %s", doubt.Pred.Name, doubt.Text)
		if len(doubt.Cycle) > 2 {
			d.Note(diag.Span{}, "the recursion is %s", doubt.CycleText())
		}
		const remedy = "bound the recursion by an integer comparison or a finite predicate, or let a known argument shrink"
		if d.Hintf("%s; until then it runs under --max-atoms and --max-depth", remedy); p.job.Strict {
			d.Severity, d.Topic, d.Hint = diag.Error, "", remedy+"; without --strict, it is tried under limits"
		}
		p.job.Log.Add(d)
	}
}

// schedule turns the needed components into stages.
func (p *planner) schedule() {
	projector := core.NewProjector(p.Program)
	for _, pt := range p.parts {
		if pt.needed {
			p.job.Poll()
			p.addStage(pt, projector)
		}
	}
}
