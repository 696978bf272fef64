// Package analysis decides how on-demand predicates can be called, and proves
// that the calls end. Its names are those of Baselice and Bonatti, "A decidable
// subclass of finitary programs".
package analysis

import (
	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// An Analysis holds the procedures found so far, under one treatment of the components.
type Analysis struct {
	*ranking.Prover
	job   *job.Job
	norms *Measurer

	treatments plan.Treatments
	procedures map[call]*plan.Procedure
	// The rest does not depend on the treatments.
	sizes map[sizeKey][]sizeRelation
	// computes marks the components that do arithmetic or depend on one that does.
	computes  map[*core.Component]bool
	recursive map[*core.Component]bool
	callDepth int
	sizeDepth int
}

// A call is a predicate with a call pattern.
type call struct {
	pred    *core.Predicate
	pattern plan.CallPattern
}

// New returns an analysis of the prover's program. It needs Under before any other use.
func New(j *job.Job, prover *ranking.Prover) *Analysis {
	a := &Analysis{
		Prover: prover, job: j, norms: NewMeasurer(prover.Program.Terms.Store),
		sizes:     map[sizeKey][]sizeRelation{},
		computes:  map[*core.Component]bool{},
		recursive: map[*core.Component]bool{},
	}
	for _, c := range prover.Program.Components {
		a.recursive[c] = c.Disjunctive
		for _, rule := range c.Rules {
			for _, l := range rule.Literals() {
				if l.Computes() || l.Kind == core.Aggregates || l.Kind == core.Holds && a.computes[l.Pred.Component] {
					a.computes[c] = true
				}
				if leadsInto(l, c) {
					a.recursive[c] = true
				}
			}
		}
	}

	return a
}

// leadsInto reports whether a literal is an atom of a component, or an aggregate over one.
func leadsInto(l *core.Literal, c *core.Component) (found bool) {
	if l.Kind != core.Aggregates {
		return l.Kind == core.Holds && l.Pred.Component == c
	}
	for _, element := range l.Pred.Rules {
		element.EachAtom(func(atom, _ *core.Literal) { found = found || atom.Pred.Component == c })
	}
	return found
}

// Under implements demand.Analysis.
func (a *Analysis) Under(treatments plan.Treatments) demand.Analysis {
	fresh := *a
	fresh.treatments = treatments
	fresh.procedures = map[call]*plan.Procedure{}
	return &fresh
}

// newProcedure returns a procedure that is taken to be proved until one of its rules shows otherwise.
func (a *Analysis) newProcedure(c call) *plan.Procedure {
	return &plan.Procedure{
		Pred:    c.pred,
		Pattern: c.pattern,
		Verdict: plan.Proved,
		Finite:  a.treatments[c.pred.Component].Finite,
	}
}
