// Package job holds what the code of one stage shares while it runs: the
// options, the log, the signal to stop, the limits and the counters.
package job

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// A Job is one run of one stage.
type Job struct {
	*Setup
	Log   *diag.Log
	Meter Meter

	ctx     context.Context
	stopped *atomic.Bool
	// watched is closed once the end of ctx has set stopped.
	watched chan struct{}
	// allowance is the work that a trial has left. Other jobs have none.
	allowance *int64
}

// Context returns a context that ends with the job.
func (j *Job) Context() context.Context { return j.ctx }

// Poll aborts if the job has been told to stop. Long loops call it.
func (j *Job) Poll() {
	if j.stopped.Load() {
		diag.Abort(context.Cause(j.ctx))
	}
}

// Reprieve lets a job work for a little longer if it has been told to stop, and returns the function that ends that.
func (j *Job) Reprieve(limit time.Duration) (end func()) {
	if j.ctx.Err() == nil {
		return func() {}
	}
	<-j.watched
	j.stopped.Store(false)
	timer := time.AfterFunc(limit, func() { j.stopped.Store(true) })
	return func() {
		timer.Stop()
		j.stopped.Store(true)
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

// Trial returns a job that ends with j, reports nothing, and may do only so
// much work. It has one worker, so that it gets equally far in every run.
func (j *Job) Trial(work int64) *Job {
	setup := *j.Setup
	setup.Workers = 1
	setup.Profile = false
	log, _ := diag.NewLog(j.Files, []string{"none"}, func(diag.Message) {}) // that switch is valid
	return &Job{Setup: &setup, Log: log, ctx: j.ctx, stopped: j.stopped, allowance: &work}
}

var errSpent = errors.New("the trial has used up its work")

// Spend aborts a trial that has used up its work.
func (j *Job) Spend(work int64) {
	if j.allowance == nil {
		return
	}
	*j.allowance -= work
	if *j.allowance < 0 {
		diag.Abort(errSpent)
	}
}
