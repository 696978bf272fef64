// Package fp2ground grounds answer set programs, also those with lists,
// function symbols and infinite models, into finite programs for clingo or DLV.
//
// It runs three stages: frontend.Load reads a program, compose.Split plans it,
// and the plan's Ground writes it to an emit.Sink. The command runs through this package too.
package fp2ground

import (
	"context"
	"io"
	"strings"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/limits"
	"github.com/fp2ground/fp2ground/internal/formats"
	"github.com/fp2ground/fp2ground/internal/job"
)

// A Source is a part of a program. See package config for this type and the next ones.
type Source = config.Source

// Options are the choices that the command's flags make.
type Options = config.Options

// A Diagnostic is an error, a warning or a note.
type Diagnostic = config.Diagnostic

// An Error says why a program was not grounded.
type Error = config.Error

// Stats describe one stage of a run.
type Stats = config.Stats

// The reasons for an Error. Test for them with errors.Is.
var (
	ErrRefused = diag.ErrRefused
	ErrLimit   = diag.ErrLimit
	ErrInput   = diag.ErrInput
)

// File returns the source for a path or a glob.
func File(pattern string) Source { return Source{Name: pattern} }

// Reader returns a source that is read once. Messages call it by name.
func Reader(name string, r io.Reader) Source { return Source{Name: name, Reader: r} }

// Text returns a source that is read once from a string.
func Text(name, text string) Source { return Reader(name, strings.NewReader(text)) }

// Prepare reads and plans a program. The plan can be explained, and grounded any number of times.
//
// The error is an *Error if the program is refused, a limit is reached, or a
// file or an option is wrong. Otherwise it is that of ctx. A program that is
// read but refused still has a plan, whose Outline shows why.
func Prepare(ctx context.Context, sources []Source, options Options) (*compose.Plan, error) {
	ctx, cancel := limits.WithTime(ctx, options.Timeout)
	defer cancel()
	program, err := frontend.Load(ctx, sources, options)
	if err != nil {
		return nil, err
	}
	return compose.Split(ctx, program)
}

// Check reads and analyses a program without grounding it. Its errors are those of Prepare.
func Check(ctx context.Context, sources []Source, options Options) error {
	plan, err := Prepare(ctx, sources, options)
	if plan != nil {
		setup, _ := job.Unwrap(plan.Program())
		setup.Release()
	}
	return err
}

// Ground sends the ground program to sink, and closes that if all goes well.
// Its errors are those of Prepare and of sink.
func Ground(ctx context.Context, sources []Source, options Options, sink emit.Sink) error {
	ctx, cancel := limits.WithTime(ctx, options.Timeout)
	defer cancel()
	if err := formats.Open(sink); err != nil {
		return err
	}
	plan, err := Prepare(ctx, sources, options)
	if err != nil {
		return err
	}
	return plan.Ground(ctx, sink)
}

// Write is Ground for a format: "aspif", "lparse", "text" or "dlv". After a
// failure, what it has written ends in a line that makes a solver fail too.
func Write(ctx context.Context, sources []Source, options Options, formatName string, w io.Writer) error {
	f := formats.Named(formatName)
	if f == nil {
		return job.Unplaced(diag.Usagef("unknown format %q", formatName), options.Diagnostics)
	}
	ending := &formats.Ending{To: w}
	err := Ground(ctx, sources, options, f.New(ending))
	if err != nil {
		ending.MarkFailure()
	}
	return err
}
