package job

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/limits"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// MaxWorkers is the most workers that one run uses.
const MaxWorkers = 64

// A Setup is what all stages of one program share. Only reading the program adds to Files.
type Setup struct {
	config.Options
	// Thresholds are the usual ones, unless a test lowers them before the program is planned.
	Thresholds Thresholds
	Workers    int
	Limits     Limits
	Files      *diag.Files
	// Release ends the processes that the program's functions run in. They start again if they are needed.
	Release func()
	// Imported, if set, returns the files that those functions have imported so far.
	Imported func() []string
}

// WhySource names the text of --why in messages.
const WhySource = "<why>"

// NewSetup checks the options, and fills in their defaults.
func NewSetup(options config.Options) (*Setup, error) {
	s := &Setup{Options: options, Thresholds: usual, Workers: options.Jobs, Files: &diag.Files{}}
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
	if !slices.Contains([]config.Lazy{"", config.LazyAuto, config.LazyNever, config.LazyAlways}, options.Lazy) {
		return nil, Unplaced(diag.Usagef("unknown setting %q for Lazy", options.Lazy), options.Diagnostics)
	}
	if options.Why != "" {
		s.Verdicts = true
		s.Shrink = config.ShrinkNever // it leaves out the atoms that nothing reads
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
	ctx, cancel := limits.WithTime(ctx, s.Timeout)
	defer cancel()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(context.Canceled)

	j := &Job{Setup: s, Log: log, ctx: ctx, stopped: &atomic.Bool{}, watched: make(chan struct{})}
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

// Theory reports whether the program has theory atoms. Solver is the one whose definitions it includes, if any.
func (p *Program) Theory() (solver string, hasAtoms bool) {
	if included := p.rules.TheorySolver; included != nil {
		solver = included.Text
	}
	return solver, p.rules.HasTheory
}

// Files returns the paths of the files that were read. Grounding adds to them if a function imports a module.
func (p *Program) Files() []string {
	if p.setup.Imported == nil {
		return slices.Clone(p.rules.Inputs)
	}
	return slices.Concat(p.rules.Inputs, p.setup.Imported())
}
