// Package stages gives the tests of one stage what the stages before it make.
package stages

import (
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// Read returns a program in the core language.
func Read(t *testing.T, text string, options config.Options) (*job.Setup, *core.Program) {
	t.Helper()
	sources := []config.Source{{Name: "in.lp", Reader: strings.NewReader(text)}}
	program, err := frontend.Load(t.Context(), sources, options)
	if err != nil {
		t.Fatal(err)
	}
	return job.Unwrap(program)
}

// Run runs work as a job, and fails the test if that does.
func Run(t *testing.T, setup *job.Setup, work func(*job.Job)) {
	t.Helper()
	err := setup.Run(t.Context(), "test", func(j *job.Job) error {
		work(j)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
