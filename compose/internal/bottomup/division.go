package bottomup

import (
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/term"
)

const (

	// The workers run at most sharesAhead shares each ahead of the committer, and batchesAhead batches in each.
	sharesAhead, batchesAhead = 8, 8
)

// A division hands out the work of some plans, in order: a whole plan, or some
// candidates of its first loop.
type division struct {
	*engine
	mu    sync.Mutex
	plans []*match.Plan // those not begun
	// whole is the frame being divided. Its candidates from next on are left.
	whole            match.Frame
	registers        []term.Term
	next, candidates int
	size             int
	// shares holds the shares that workers have taken, in order.
	shares chan *share
}

// A share is the matches that one worker finds in one go.
type share struct {
	plan    *match.Plan
	batches chan *batch
	err     error // set before batches is closed
}

// run finds and commits all matches of some plans. Unless they are promising, it
// starts on this goroutine, and calls in the workers only if that takes long.
func (e *engine) run(plans []*match.Plan, promising bool) {
	d, w := &e.division, e.worker(0)
	d.engine, d.plans = e, plans
	began := w.machine.Ticks
	for ticks := int64(0); !d.isOver(); {
		if len(e.workers) > 1 && (promising || w.machine.Ticks-began > d.job.Thresholds.ShareTicks) {
			d.runInParallel()
			return
		}
		plan, before := d.current(), w.machine.Ticks
		e.enter(plan.Clause.Rule)
		for d.take(w, ticks); w.fill(); {
			e.commit(plan, w.batch)
		}
		e.commit(plan, w.batch)
		ticks = w.machine.Ticks - before
	}
}

func (d *division) isOver() bool { return d.next == d.candidates && len(d.plans) == 0 }

// current returns the plan of the next share.
func (d *division) current() *match.Plan {
	if d.next < d.candidates {
		return d.whole.Plan
	}
	return d.plans[0]
}

// take sets a worker's frame to the next share, sized by the ticks that its last one took.
func (d *division) take(w *worker, ticks int64) {
	plan := d.current()
	switch {
	case d.next == d.candidates:
		d.plans = d.plans[1:]
		w.machine.Start(&w.frame, plan, w.registersFor(plan), nil)
		if len(d.workers) == 1 {
			return
		}
		candidates := w.machine.Divide(&w.frame)
		if candidates == 0 {
			return
		}
		d.registers = append(d.registers[:0], w.registersFor(plan)...)
		d.whole, d.next, d.candidates, d.size = w.frame.Copy(d.registers), 0, candidates, 1
	case ticks < d.job.Thresholds.ShareTicks:
		d.size = min(2*d.size, d.candidates)
	case ticks > 4*d.job.Thresholds.ShareTicks:
		d.size = max(1, d.size/2)
	}
	count := min(d.size, d.candidates-d.next)
	w.frame = d.whole.Part(w.registersFor(plan), d.next, count)
	d.next += count
}

func (d *division) runInParallel() {
	shares := make(chan *share, sharesAhead*len(d.workers))
	d.shares = shares
	var group errgroup.Group
	for number := range d.workers {
		w := d.worker(number)
		group.Go(func() error { return d.work(w) })
	}
	go func() {
		_ = group.Wait() // errors come with the shares, in order
		close(shares)
	}()
	var failure error
	for s := range shares {
		for b := range s.batches {
			if failure == nil {
				failure = diag.Guard(func() { d.commit(s.plan, b) })
			}
			d.cancelIf(failure)
			b.words, b.count = b.words[:0], 0
			batches.Put(b)
		}
		if failure == nil && s.err != nil {
			failure, d.rule = s.err, s.plan.Clause.Rule
			d.cancelIf(failure)
		}
	}
	diag.Check(d.blame(failure))
}

func (d *division) cancelIf(failure error) {
	if failure != nil {
		d.cancelled.Store(true)
	}
}

func (d *division) work(w *worker) error {
	for ticks := d.job.Thresholds.ShareTicks; ; {
		began := w.machine.Ticks
		var s *share
		err := diag.Guard(func() {
			for more := d.claim(w, ticks, &s); more; {
				if more = w.fill(); w.batch.count > 0 {
					s.batches <- w.batch
					w.batch = newBatch()
				}
			}
		})
		if s == nil {
			return err
		}
		s.err, ticks = w.blame(err), w.machine.Ticks-began
		if close(s.batches); err != nil {
			return err
		}
	}
}

// claim gives a worker the next share, if there is one. The share is in line
// before its frame is set up, since that can fail too.
func (d *division) claim(w *worker, ticks int64, claimed **share) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.isOver() || d.cancelled.Load() {
		return false
	}
	*claimed = &share{plan: d.current(), batches: make(chan *batch, batchesAhead)}
	d.job.Meter.Current.Store((*claimed).plan.Clause.Rule)
	d.shares <- *claimed
	d.take(w, ticks)
	return true
}
