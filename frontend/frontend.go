// Package frontend is the first stage of the pipeline: it finds, decodes and
// parses files, and rewrites them into a small core language.
package frontend

import (
	"context"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend/internal/rewrite"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A Program is a program that has been read, with the options for its later
// stages. Nothing changes it, so it may be used many times, and by many goroutines.
// Its method Files returns the paths of the files that were read, and Theory tells of its theory atoms.
type Program = job.Program

// Load reads some sources, and the queries and constants of the options.
// Its errors are those of fp2ground.Prepare.
func Load(ctx context.Context, sources []config.Source, options config.Options) (*Program, error) {
	setup, err := job.NewSetup(options)
	if err != nil {
		return nil, err
	}
	var program *core.Program
	err = setup.Run(ctx, "read", func(j *job.Job) error {
		l := newLoader(j)
		units := l.withProlog(append(l.loadSources(sources), l.loadOptions()...))
		for _, unit := range units {
			for _, problem := range unit.Errors {
				j.Log.Add(problem)
			}
		}
		// Rewriting what is left of a broken program would only add errors that follow from those.
		if err := j.Log.Flush(); err != nil {
			return err
		}
		surroundings := rewrite.Surroundings{Functions: l.loadFunctions(units), InLibrary: l.inLibrary}
		program = rewrite.Program(j, l.terms, units, l.usage(), surroundings)
		program.Inputs = l.inputs
		return nil
	})
	if err != nil {
		setup.Release()
		return nil, err
	}
	return job.NewProgram(setup, program), nil
}
