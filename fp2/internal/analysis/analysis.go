// Package analysis decides how on-demand predicates can be called, and proves
// that the calls end. Its names are those of Baselice and Bonatti, "A decidable
// subclass of finitary programs".
package analysis

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// An Analysis holds the procedures found so far. They depend on which
// components are on demand, so a change to that calls for Reset.
type Analysis struct {
	*ranking.Prover
	job   *job.Job
	norms *Measurer

	procedures map[call]*core.Procedure
	sizes      map[sizeKey][]sizeRelation
	// computes marks the components that do arithmetic or depend on one that does.
	computes  map[*core.Component]bool
	recursive map[*core.Component]bool
	callDepth int
	sizeDepth int
}

// A call is a predicate with a call pattern.
type call struct {
	pred    *core.Predicate
	pattern core.CallPattern
}

// New returns an analysis of a program whose components are given lowest first.
func New(j *job.Job, prover *ranking.Prover, components []*core.Component) *Analysis {
	a := &Analysis{
		Prover: prover, job: j, norms: NewMeasurer(prover.Program.Terms.Store),
		sizes: map[sizeKey][]sizeRelation{}, computes: map[*core.Component]bool{}, recursive: map[*core.Component]bool{},
	}
	for _, c := range components {
		for _, rule := range c.Rules {
			for _, l := range rule.Literals() {
				if l.Computes() || l.Kind == core.Fold || l.Kind == core.Holds && a.computes[l.Pred.Component] {
					a.computes[c] = true
				}
				if l.Kind == core.Holds && l.Pred.Component == c {
					a.recursive[c] = true
				}
			}
		}
	}
	a.Reset()
	return a
}

// Reset forgets all procedures.
func (a *Analysis) Reset() { a.procedures = map[call]*core.Procedure{} }
