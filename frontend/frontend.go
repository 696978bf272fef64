// Package frontend is the first stage of the pipeline: files to rules.
//
// Its entry point takes types that are internal to fp2ground. Other programs
// reach it through the root package.
package frontend

import (
	"github.com/fp2ground/fp2ground/frontend/internal/rewrite"
	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/job"
)

// Load reads the job's sources, queries and constants, and rewrites them into the core language.
func Load(j *job.Job) (program *core.Program, err error) {
	defer j.Meter.Time("read")()
	err = diag.Guard(func() {
		l := newLoader(j)
		units := append(l.loadSources(), l.loadFlags()...)
		logErrors(j.Log, units)
		diag.Check(j.Log.Flush())
		program = rewrite.Program(j, l.terms, units, l.usage())
		program.Inputs = l.inputs
	})
	return program, j.Conclude(err)
}

func logErrors(log *diag.Log, units []*syntax.Unit) {
	for _, unit := range units {
		for _, problem := range unit.Errors {
			log.Add(problem)
		}
	}
}
