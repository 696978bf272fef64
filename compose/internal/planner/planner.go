// Package planner decides for each component of a program whether it is
// grounded whole, on demand or not at all, and collects the proofs that this ends.
//
// It works in rounds. A round decides for each component, lowest first
// (decision.go), and then follows the calls from the top (usage.go). Where those
// show that a component is better grounded whole, another round begins.
package planner

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/fp2/link"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// A Result is a plan, with the decisions behind it.
type Result struct {
	// Plan is nil if the program is refused.
	Plan *plan.Plan
	last *round
}

type planner struct {
	job *job.Job
	// program is the one that was read, and what the planner adds to it.
	program  *core.Program
	prover   *ranking.Prover
	analysis demand.Analysis
	listed   map[*core.Predicate]bool
	hazards  map[hazardSearch]*plan.Hazard
}

// A round is one way to treat all components.
type round struct {
	*planner
	analysis   demand.Analysis
	treatments plan.Treatments
	// keptWhole holds the components that must not be put on demand by choice.
	keptWhole   map[*core.Component]bool
	assessments []*assessment
	// procedures lists all that are called.
	procedures []*plan.Procedure
}

// An assessment is a component with what one round finds out about it.
type assessment struct {
	*core.Component
	whole    attempt
	decision decision
	usage    usage
	// onlyFacts says that all its possible atoms are facts, and isUnfolded that its readers test its rule instead.
	onlyFacts, isUnfolded bool
}

// Make plans a program. It logs warnings, and the reasons for which it refuses.
// The components in keptWhole, which must be safe, are not put on demand.
func Make(j *job.Job, program *core.Program, keptWhole []*core.Component) *Result {
	p := &planner{
		job: j, program: program.Extend(), prover: ranking.NewProver(program),
		listed: map[*core.Predicate]bool{}, hazards: map[hazardSearch]*plan.Hazard{},
	}
	p.analysis = link.NewAnalysis(j, p.prover)
	kept := map[*core.Component]bool{}
	for _, c := range keptWhole {
		kept[c] = true
	}

	r := p.settle(kept, (*round).classify)
	if r.listAsked() {
		r = p.settle(r.keptWhole, (*round).classify)
	}
	if r.refuse() {
		return &Result{last: r}
	}
	r = r.withOptionalDemand()
	r.warn()
	return &Result{Plan: r.schedule(), last: r}
}

// settle runs rounds until no more components turn out to be better grounded whole.
func (p *planner) settle(keptWhole map[*core.Component]bool, treat func(*round, *core.Component) *assessment) *round {
	for {
		r := &round{planner: p, treatments: plan.Treatments{}, keptWhole: keptWhole}
		r.analysis = p.analysis.Under(r.treatments)
		for _, c := range p.program.Components {
			a := treat(r, c)
			r.assessments = append(r.assessments, a)
			r.treatments[c] = a.decision.Treatment
		}
		betterWhole := r.followCalls()
		if len(betterWhole) == 0 {
			return r
		}
		keptWhole = maps.Clone(keptWhole)
		for _, c := range betterWhole {
			keptWhole[c] = true
		}
	}
}

func (r *round) assessmentOf(pred *core.Predicate) *assessment {
	return r.assessments[pred.Component.Index]
}

// failures returns what defeats the proofs of a component that is used.
func (a *assessment) failures() (failures []*plan.FailedProof) {
	if a.usage.needed && a.whole.proof.Failure != nil {
		failures = append(failures, a.whole.proof.Failure)
	}
	for _, procedure := range a.usage.procedures {
		if procedure.Proof.Failure != nil {
			failures = append(failures, procedure.Proof.Failure)
		}
	}
	return failures
}

// warn reports each component that may not end, once.
func (r *round) warn() {
	const remedy = "bound the recursion by an integer comparison or a finite predicate, or let a known argument shrink"
	for _, a := range r.assessments {
		failures := a.failures()
		if len(failures) == 0 {
			continue
		}
		failure := failures[0]
		d := diag.Warnf(diag.Termination, failure.Span, "grounding %s may not end: %s", failure.Pred.Name, failure.Text)
		// The variants of a predicate share its name, and a list of those would say nothing.
		isOther := func(pred *core.Predicate) bool { return pred.Name != failure.Pred.Name }
		if len(failure.Cycle) > 2 && slices.ContainsFunc(failure.Cycle, isOther) {
			d.Note(diag.Span{}, "the recursion is %s", failure.CycleText())
		}
		if failure.Pred.Search.Keep == core.KeepRankedStrictly {
			d.Note(diag.Span{}, "a cut takes the first of all its solutions, and there may be endlessly many")
		}
		d.Hint = remedy + "; until then it runs under --max-atoms and --max-depth"
		if r.job.Strict {
			d.Severity = diag.Error
			d.Topic = ""
			d.Hint = remedy + "; without --strict, it is tried under limits"
		}
		r.job.Log.Add(d)
	}
}
