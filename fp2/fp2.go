// Package fp2 is the on-demand part of the pipeline: it proves that calls end,
// and solves them top-down. The theory is Baselice and Bonatti, "A decidable
// subclass of finitary programs".
//
// Its entry points take types that are internal to fp2ground. Other programs
// reach it through the root package.
package fp2

import (
	"github.com/fp2ground/fp2ground/fp2/internal/analysis"
	"github.com/fp2ground/fp2ground/fp2/internal/tabling"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/demand"
	"github.com/fp2ground/fp2ground/internal/ground"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
	"github.com/fp2ground/fp2ground/internal/term"
)

// Analyse returns the analysis of a program whose components are given lowest first.
func Analyse(j *job.Job, prover *ranking.Prover, components []*core.Component) demand.Analysis {
	return analysis.New(j, prover, components)
}

// NewEngine returns the top-down engine, and makes env compile calls against it.
// Terms below inputTerms do not count towards the limit on depth.
func NewEngine(env *match.Environment, nodes *ground.Nodes, inputTerms term.Term) demand.Engine {
	return tabling.NewTable(env, nodes, inputTerms)
}
