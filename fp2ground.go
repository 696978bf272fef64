// Package fp2ground grounds answer set programs, also those with lists,
// function symbols and infinite models, into finite programs for clingo or DLV.
package fp2ground

import (
	"context"
	"io"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/format"
	"github.com/fp2ground/fp2ground/internal/job"
)

// Ground sends the ground program to sink, and closes that if all goes well.
//
// The error is an *Error if the program is refused, a limit is reached, or a
// file or an option is wrong. Otherwise it is that of ctx or of sink.
func Ground(ctx context.Context, sources []Source, options Options, sink emit.Sink) error {
	if opener, ok := emit.As[emit.Opener](sink); ok {
		if err := opener.Open(); err != nil {
			return err
		}
	}
	return run(ctx, sources, options, func(plan *compose.Plan) error { return plan.Ground(sink) })
}

// Write is Ground for a format: "aspif", "lparse", "text" or "dlv". After a
// failure, what it has written ends in a line that makes a solver fail too.
func Write(ctx context.Context, sources []Source, options Options, formatName string, w io.Writer) error {
	f := format.Named(formatName)
	if f == nil {
		return newError(diag.Usagef("unknown format %q", formatName), &diag.Files{}, nil)
	}
	ending := &format.Ending{To: w}
	err := Ground(ctx, sources, options, f.New(ending))
	if err != nil {
		ending.MarkFailure()
	}
	return err
}

// Check reads and analyses a program without grounding it.
func Check(ctx context.Context, sources []Source, options Options) error {
	return run(ctx, sources, options, func(*compose.Plan) error { return nil })
}

func run(ctx context.Context, sources []Source, options Options, finish func(*compose.Plan) error) error {
	reports := &reporter{warn: options.Warn}
	j, done, err := job.Start(ctx, options.settings(sources), reports.add)
	if err != nil {
		return newError(err, &diag.Files{}, nil)
	}
	defer done()

	program, err := frontend.Load(j)
	if err == nil {
		var plan *compose.Plan
		if plan, err = compose.Split(j, program); err == nil {
			err = finish(plan)
		}
	}
	return newError(err, &j.Log.Files, reports.errors)
}
