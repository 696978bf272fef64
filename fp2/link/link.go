// Package link lets package compose reach the insides of package fp2, which Go
// would otherwise forbid. It is no API: other programs cannot name its types, and it may change at any time.
package link

import (
	"github.com/fp2ground/fp2ground/fp2/internal/analysis"
	"github.com/fp2ground/fp2ground/fp2/internal/tabling"
	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/proof/ranking"
)

// NewAnalysis returns the analysis of the calls in a prover's program.
func NewAnalysis(j *job.Job, prover *ranking.Prover) demand.Analysis { return analysis.New(j, prover) }

// NewEngine returns the top-down engine.
func NewEngine(setting demand.Setting) demand.Engine { return tabling.NewTable(setting) }
