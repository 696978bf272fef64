package workers

import (
	"sync"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// The workers run at most morselsAhead morsels each ahead of the consumer, and batchesAhead batches in each.
const morselsAhead, batchesAhead = 8, 8

// A Consumer takes matches, on the goroutine that called Run.
type Consumer interface {
	// Enter comes before the matches of a rule, and before a failure in it.
	Enter(rule *core.Rule)
	// Commit may change the records, but must not keep them.
	Commit(join *match.Join, records []term.Term, count int)
}

// A dispatcher hands out the work of some joins in morsels, in order. A morsel
// is a whole join, or some candidates of its first loop.
type dispatcher struct {
	mu    sync.Mutex
	joins []*match.Join // those not begun

	// divided is the frame being divided. Its candidates from next on are left.
	divided          match.Frame
	registers        []term.Term
	next, candidates int
	// size is how many candidates the next morsel gets.
	size int
}

// A morsel is the matches that one worker finds in one go.
type morsel struct {
	join    *match.Join
	batches chan *Batch
	err     error // set before batches is closed
}

// Run finds all matches of some joins. Starting goroutines costs more than most
// joins do, so unless they are promising, it calls in the workers only once they take long.
func (p *Pool) Run(joins []*match.Join, promising bool, consumer Consumer) {
	d := &p.dispatcher
	d.joins = joins
	defer p.endRun()
	w := p.worker(0)
	began := w.machine.Ticks
	var ticks int64
	for !d.isOver() && !p.skips.Load() {
		if len(p.workers) > 1 && (promising || w.machine.Ticks-began > p.job.Thresholds.MorselTicks) {
			p.runInParallel(consumer)
			return
		}
		join := d.current()
		before := w.machine.Ticks
		consumer.Enter(join.Clause.Rule)
		p.take(w, ticks)
		for more := true; more && !p.skips.Load(); {
			more = w.fill()
			consumer.Commit(join, w.batch.Words, w.batch.Count)
			w.batch.clear()
		}
		ticks = w.machine.Ticks - before
	}
}

// Skip is for a consumer that needs no more matches of the current run. It may still be given some.
// A worker leaves off only between two matches, so no call stays half solved.
func (p *Pool) Skip() { p.skips.Store(true) }

func (p *Pool) endRun() {
	p.skips.Store(false)
	p.dispatcher.next = p.dispatcher.candidates
}

func (d *dispatcher) isOver() bool { return d.next == d.candidates && len(d.joins) == 0 }

// current returns the join of the next morsel.
func (d *dispatcher) current() *match.Join {
	if d.next < d.candidates {
		return d.divided.Join
	}
	return d.joins[0]
}

// take sets a worker's frame to the next morsel. Nothing tells how much work a
// candidate is, so the size follows the ticks that the worker's last morsel took.
func (p *Pool) take(w *worker, ticks int64) {
	d := &p.dispatcher
	join := d.current()
	switch wanted := p.job.Thresholds.MorselTicks; {
	case d.next == d.candidates:
		d.joins = d.joins[1:]
		w.machine.Start(&w.frame, join, w.registersFor(join), nil)
		if len(p.workers) == 1 || !d.divide(w) {
			return // the morsel is the whole join
		}
	case ticks < wanted:
		d.size = min(2*d.size, d.candidates)
	case ticks > 4*wanted:
		d.size = max(1, d.size/2)
	}
	count := min(d.size, d.candidates-d.next)
	w.frame = d.divided.Part(w.registersFor(join), d.next, count)
	d.next += count
}

// divide takes over the frame that a worker has started, if that can be divided.
func (d *dispatcher) divide(w *worker) bool {
	candidates := w.machine.Divide(&w.frame)
	if candidates == 0 {
		return false
	}
	d.registers = append(d.registers[:0], w.registersFor(w.frame.Join)...)
	d.divided = w.frame.Copy(d.registers)
	d.next = 0
	d.candidates = candidates
	d.size = 1
	return true
}

func (p *Pool) runInParallel(consumer Consumer) {
	morsels := make(chan *morsel, morselsAhead*len(p.workers))
	var group sync.WaitGroup
	for number := range p.workers {
		w := p.worker(number)
		group.Go(func() { p.work(w, morsels) })
	}
	go func() {
		group.Wait()
		close(morsels)
	}()
	// After a failure, the channels are still drained, so that every worker can end.
	var failure error
	for m := range morsels {
		for b := range m.batches {
			if failure == nil {
				failure = diag.Guard(func() { consumer.Commit(m.join, b.Words, b.Count) })
			}
			p.cancelIf(failure)
			b.clear()
			batches.Put(b)
		}
		// A worker's error counts only when its turn comes, so that it is the one that a single worker would meet.
		if failure == nil && m.err != nil {
			failure = m.err
			p.cancelIf(failure)
			_ = diag.Guard(func() { consumer.Enter(m.join.Clause.Rule) }) // there is a failure already
		}
	}
	diag.Check(failure)
}

func (p *Pool) cancelIf(failure error) {
	if failure != nil {
		p.cancelled.Store(true)
	}
}

// work matches morsels until there are none, or one fails.
func (p *Pool) work(w *worker, morsels chan<- *morsel) {
	ticks := p.job.Thresholds.MorselTicks
	for {
		began := w.machine.Ticks
		var m *morsel
		err := diag.Guard(func() {
			for more := p.claim(w, ticks, morsels, &m); more; {
				more = w.fill() && !p.skips.Load()
				if w.batch.Count > 0 {
					m.batches <- w.batch
					w.batch = newBatch()
				}
			}
		})
		if m == nil {
			return
		}
		m.err = w.blame(err)
		close(m.batches)
		if err != nil {
			return
		}
		ticks = w.machine.Ticks - began
	}
}

// claim gives a worker the next morsel, if there is one. The morsel is in line
// before its frame is set up, since that can fail too.
func (p *Pool) claim(w *worker, ticks int64, morsels chan<- *morsel, claimed **morsel) bool {
	d := &p.dispatcher
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.isOver() || p.cancelled.Load() || p.skips.Load() {
		return false
	}
	m := &morsel{join: d.current(), batches: make(chan *Batch, batchesAhead)}
	*claimed = m
	p.job.Meter.Current.Store(m.join.Clause.Rule)
	morsels <- m
	p.take(w, ticks)
	return true
}
