package bottomup

import (
	"context"
	"sync"

	"github.com/fp2ground/fp2ground/internal/demand"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/term"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sys/cpu"
)

const (
	// batchWords and batchMatches bound a batch, so that it stays in the cache.
	batchWords, batchMatches = 4 << 10, 2 << 10
	// shareTicks is about how many candidates a worker tries before it takes a
	// new share of a rule. A rule with less work than that is not divided.
	shareTicks = 8 << 10
	// The workers run at most sharesAhead shares each ahead of the committer, and batchesAhead batches in each.
	sharesAhead, batchesAhead = 8, 8
)

// A worker matches rule bodies, and solves the calls that they make.
type worker struct {
	engine    *engine
	machine   *match.Machine
	solver    demand.Solver
	registers []term.Term
	frame     match.Frame
	batch     *batch
	_         cpu.CacheLinePad // workers are allocated side by side
}

var batches = sync.Pool{New: func() any { return &batch{words: make([]term.Term, 0, batchWords+batchWords/8)} }}

func newBatch() *batch { return batches.Get().(*batch) } //nolint:errcheck // the pool holds nothing else

func (e *engine) worker(number int) *worker {
	if e.workers[number] == nil {
		w := &worker{engine: e, batch: newBatch()}
		w.machine = match.NewMachine(e.job, e.terms.Store, e.out.Nodes, w.poll)
		w.solver = e.demand.NewSolver(number, w.machine)
		e.workers[number] = w
	}
	return e.workers[number]
}

func (w *worker) poll() {
	e := w.engine
	if e.job.Poll(); e.cancelled.Load() {
		diag.Abort(context.Canceled)
	}
	if e.budget != nil {
		e.budget.Steps(match.TicksPerPoll)
	}
	if budget := w.solver.Budget(); budget != nil {
		budget.Steps(match.TicksPerPoll)
	}
	e.job.Meter.Calls.Add(w.solver.TakeSolved())
}

func (w *worker) registersFor(plan *match.Plan) []term.Term {
	if len(w.registers) < plan.Registers() {
		w.registers = make([]term.Term, 2*plan.Registers()+32)
	}
	return w.registers[:plan.Registers()]
}

// fill adds matches of the worker's frame to its batch until that is full, and reports whether there may be more.
func (w *worker) fill() bool {
	f, b := &w.frame, w.batch
	for len(b.words) < batchWords && b.count < batchMatches {
		switch w.machine.Next(f) {
		case match.Matched:
			b.words, b.count = f.AppendMatch(b.words), b.count+1
		case match.Called:
			w.solver.SupportSubProgram(f)
		case match.Done:
			return false
		}
	}
	return true
}

// run finds and commits all matches of a plan.
func (e *engine) run(plan *match.Plan) {
	w := e.worker(0)
	w.machine.Start(&w.frame, plan, w.registersFor(plan), nil)
	candidates := 0
	if len(e.workers) > 1 {
		candidates = w.machine.Divide(&w.frame)
	}
	if candidates == 0 {
		e.runHere(w, plan)
		return
	}
	// Estimates can be far too low, so start here, and call in the workers if it takes long.
	d := &division{engine: e, plan: plan, candidates: candidates, size: 1}
	e.whole = append(e.whole[:0], w.registersFor(plan)...)
	d.whole = w.frame.Copy(e.whole)
	for began := w.machine.Ticks; d.next < candidates; d.size *= 4 {
		if w.machine.Ticks-began > shareTicks || plan.Work > shareTicks*float64(candidates) {
			d.runInParallel()
			return
		}
		d.take(w)
		e.runHere(w, plan)
	}
}

func (e *engine) runHere(w *worker, plan *match.Plan) {
	for more := true; more; {
		more = w.fill()
		e.commit(plan, w.batch)
	}
}

// A division hands out the candidates of a plan's first loop to the workers.
type division struct {
	*engine
	plan       *match.Plan
	whole      match.Frame
	candidates int

	mu         sync.Mutex
	next, size int
	// shares holds the shares that have been taken, in the order of their candidates.
	shares chan *share
}

// A share is the matches of some consecutive candidates.
type share struct {
	batches chan *batch
	err     error // set before batches is closed
}

// take sets a worker's frame to the next candidates.
func (d *division) take(w *worker) {
	count := min(d.size, d.candidates-d.next)
	w.frame = d.whole.Part(w.registersFor(d.plan), d.next, count)
	d.next += count
}

func (d *division) runInParallel() {
	d.size = max(1, d.size/4)
	d.shares = make(chan *share, sharesAhead*len(d.workers))
	var group errgroup.Group
	for number := range min(len(d.workers), d.candidates-d.next) {
		w := d.worker(number)
		group.Go(func() error { return d.work(w) })
	}
	go func() {
		_ = group.Wait() // errors come with the shares, in order
		close(d.shares)
	}()
	var failure error
	for s := range d.shares {
		for b := range s.batches {
			if failure == nil {
				failure = diag.Guard(func() { d.commit(d.plan, b) })
				d.cancelled.Store(failure != nil)
			}
			b.words, b.count = b.words[:0], 0
			batches.Put(b)
		}
		if failure == nil && s.err != nil {
			failure = s.err
			d.cancelled.Store(true)
		}
	}
	diag.Check(failure)
}

func (d *division) work(w *worker) error {
	for ticks := int64(shareTicks); ; {
		s := d.nextShare(w, ticks)
		if s == nil {
			return nil
		}
		began := w.machine.Ticks
		err := diag.Guard(func() {
			for more := true; more; {
				if more = w.fill(); w.batch.count > 0 {
					s.batches <- w.batch
					w.batch = newBatch()
				}
			}
		})
		s.err, ticks = w.blame(err), w.machine.Ticks-began
		if close(s.batches); err != nil {
			return err
		}
	}
}

// nextShare gives a worker its next share, sized by the ticks that its last one took.
func (d *division) nextShare(w *worker, ticks int64) *share {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.next == d.candidates || d.cancelled.Load() {
		return nil
	}
	if ticks < shareTicks {
		d.size = min(d.size+d.size/2+1, d.candidates)
	} else if ticks > 4*shareTicks {
		d.size = max(1, d.size/2)
	}
	d.take(w)
	s := &share{batches: make(chan *batch, batchesAhead)}
	d.shares <- s
	return s
}
