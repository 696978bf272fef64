package job

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// MaxWorkers is the most workers that one run uses.
const MaxWorkers = 64

// A Setup is what all stages of one program share. Only reading the program adds to Files.
type Setup struct {
	config.Options
	Private
	Workers int
	Limits  Limits
	Files   *diag.Files
	// Release ends the processes that the program's functions run in. They start again if they are needed.
	Release func()
	// Imported, if set, returns the files that those functions have imported so far.
	Imported func() []string
}

// Private holds the settings that only the command and the tests make. They
// travel in a context, so that they stay out of the public API.
type Private struct {
	Thresholds Thresholds
	// Solving says that fp2ground itself reads the solver's answers.
	Solving bool
	// Why is the atom to explain, if any. It is asked as a query, from a source named WhySource.
	Why string
}

// WhySource names the text of --why in messages.
const WhySource = "<why>"

type privateKey struct{}

// WithPrivate returns a context under which programs are read with changed private settings.
func WithPrivate(ctx context.Context, change func(*Private)) context.Context {
	private := privateOf(ctx)
	change(&private)
	return context.WithValue(ctx, privateKey{}, private)
}

func privateOf(ctx context.Context) Private {
	if private, ok := ctx.Value(privateKey{}).(Private); ok {
		return private
	}
	return Private{Thresholds: usual}
}

// NewSetup checks the options, and fills in their defaults.
func NewSetup(ctx context.Context, options config.Options) (*Setup, error) {
	s := &Setup{Options: options, Private: privateOf(ctx), Workers: options.Jobs, Files: &diag.Files{}}
	s.Release = func() {}
	s.Warnings = slices.Clone(options.Warnings) // later stages read it too
	if s.Workers <= 0 {
		s.Workers = runtime.GOMAXPROCS(0)
	}
	s.Workers = min(s.Workers, MaxWorkers)
	s.Limits = Limits{Memory: options.MaxMemory, Atoms: options.MaxAtoms, Depth: options.MaxDepth}
	if d := options.Dialect; d != "" && d != config.ASP && d != config.Prolog && d != config.SCASP {
		return nil, Unplaced(diag.Usagef("unknown dialect %q", d), options.Diagnostics)
	}
	settings := []config.Shrink{"", config.ShrinkAuto, config.ShrinkNever, config.ShrinkAlways}
	if !slices.Contains(settings, options.Shrink) {
		return nil, Unplaced(diag.Usagef("unknown setting %q for Shrink", options.Shrink), options.Diagnostics)
	}
	return s, nil
}

// Run runs one stage as a job. The error is a *config.Error, unless it is that of ctx or of a sink.
func (s *Setup) Run(ctx context.Context, stage string, work func(*Job) error) error {
	r := &reporter{style: s.Diagnostics, warn: s.Warn}
	log, err := diag.NewLog(s.Files, s.Warnings, r.add)
	if err != nil {
		return r.conclude(err, s.Files)
	}
	ctx, cancel := WithTimeLimit(ctx, s.Timeout)
	defer cancel()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(context.Canceled)

	j := &Job{Setup: s, Log: log, ctx: ctx, stopped: &atomic.Bool{}}
	j.stopped.Store(ctx.Err() != nil)
	go j.watch(stop)
	defer j.reportStats(stage)()

	err = diag.Guard(func() { diag.Check(work(j)) })
	logged := log.Flush()
	return r.conclude(cmp.Or(err, logged), s.Files)
}

// A Program is a program that has been read. Outside this module, it is opaque.
type Program struct {
	setup *Setup
	rules *core.Program
}

// NewProgram wraps a program for other programs to hold.
func NewProgram(setup *Setup, rules *core.Program) *Program { return &Program{setup, rules} }

// Unwrap is the inverse of NewProgram.
func Unwrap(p *Program) (*Setup, *core.Program) { return p.setup, p.rules }

// Files returns the paths of the files that were read. Grounding adds to them if a function imports a module.
func (p *Program) Files() []string {
	if p.setup.Imported == nil {
		return slices.Clone(p.rules.Inputs)
	}
	return slices.Concat(p.rules.Inputs, p.setup.Imported())
}
