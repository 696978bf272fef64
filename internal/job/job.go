// Package job holds what all stages of one run share: its settings, its log,
// the signal to stop, and its counters.
package job

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fp2ground/fp2ground/internal/diag"
)

// A Dialect is an input language.
type Dialect string

// The dialects. With ByExtension, files that end in .pl are Prolog.
const (
	ByExtension Dialect = ""
	ASP         Dialect = "asp"
	Prolog      Dialect = "prolog"
)

// A Source is a file or a glob, or, if Reader is set, a stream of that name.
type Source struct {
	Name   string
	Reader io.Reader
}

// MaxWorkers is the most workers that one run uses.
const MaxWorkers = 64

// Settings are the user's choices.
type Settings struct {
	Sources     []Source
	Queries     []string
	QueryFiles  []string
	Consts      []string // NAME=TERM
	IncludePath []string
	Dialect     Dialect
	Warnings    []string // the arguments of -W

	Strict       bool
	Supports     bool
	BracketLists bool
	// AsTyped spells all shown terms as the user typed them, for a solver that takes any name.
	AsTyped bool
	Workers int
	Limits  Limits
	Profile bool
}

// A Job is one run.
type Job struct {
	Settings
	Log        *diag.Log
	Meter      Meter
	Thresholds Thresholds

	ctx     context.Context
	stopped atomic.Bool
}

// Start begins a job that ends with ctx or at a limit. Call finish when it is over.
func Start(ctx context.Context, settings Settings, report func(diag.Message)) (j *Job, finish func(), err error) {
	log, err := diag.NewLog(settings.Warnings, report)
	if err != nil {
		return nil, nil, err
	}
	if settings.Workers <= 0 {
		settings.Workers = runtime.GOMAXPROCS(0)
	}
	settings.Workers = min(settings.Workers, MaxWorkers)
	ctx, cancel := context.WithCancelCause(ctx)
	j = &Job{Settings: settings, Log: log, Thresholds: thresholdsOf(ctx), ctx: ctx}
	j.stopped.Store(ctx.Err() != nil)
	go j.watch(cancel)
	return j, func() { cancel(context.Canceled) }, nil
}

// Context returns a context that ends with the job.
func (j *Job) Context() context.Context { return j.ctx }

// Poll aborts if the job has been told to stop. Long loops call it.
func (j *Job) Poll() {
	if j.stopped.Load() {
		diag.Abort(context.Cause(j.ctx))
	}
}

// Each calls work for each of count items, on the job's workers, and aborts if
// one of them does. A worker is never used by two goroutines at once.
func (j *Job) Each(count int, work func(worker, item int)) {
	if count == 1 || j.Workers == 1 {
		for item := range count {
			work(0, item)
		}
		return
	}
	var group errgroup.Group
	var next atomic.Int64
	for worker := range min(j.Workers, count) {
		group.Go(func() error {
			return diag.Guard(func() {
				for item := int(next.Add(1)) - 1; item < count; item = int(next.Add(1)) - 1 {
					work(worker, item)
				}
			})
		})
	}
	diag.Check(group.Wait())
}

// Conclude ends a stage: it reports the stage's warnings and errors, and
// returns err, or diag.ErrRefused if there were errors.
func (j *Job) Conclude(err error) error {
	return cmp.Or(err, j.Log.Flush())
}
