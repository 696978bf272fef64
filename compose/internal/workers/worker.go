// Package workers finds the matches of joins, on any number of goroutines, and
// hands them on in the order in which one would have found them. Workers read
// snapshots and solve calls. They cannot reach the committer: this package does not import it.
package workers

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/demand"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Pool is the workers of one run.
type Pool struct {
	job    *job.Job
	terms  *term.Store
	nodes  *support.Nodes
	demand demand.Engine

	workers    []*worker // each is made on first use
	dispatcher dispatcher
	// budget is that of the stratum being grounded, if it has one.
	budget *job.Budget
	// cancelled tells the workers that nobody wants their matches any more.
	cancelled atomic.Bool
	// skips does so for the current run only.
	skips atomic.Bool
}

// NewPool returns the job's workers.
func NewPool(j *job.Job, terms *term.Store, nodes *support.Nodes, calls demand.Engine) *Pool {
	return &Pool{job: j, terms: terms, nodes: nodes, demand: calls, workers: make([]*worker, j.Workers)}
}

// Charge counts the matching from now on against a budget, which may be nil.
func (p *Pool) Charge(budget *job.Budget) { p.budget = budget }

// Close tells the meter of the last calls.
func (p *Pool) Close() {
	for _, w := range p.workers {
		if w != nil {
			p.job.Meter.Calls.Add(w.evaluator.TakeSolved())
		}
	}
}

// SolveCallsWith replaces the table of calls. The machines stay: each
// holds a block of the arenas, and those have only a few thousand.
func (p *Pool) SolveCallsWith(calls demand.Engine) {
	p.Close()
	p.demand = calls
	for number, w := range p.workers {
		if w != nil {
			w.evaluator = calls.NewEvaluator(number, w.machine)
		}
	}
}

// Blame says which on-demand rule reached a limit, if that happened on the caller's goroutine.
func (p *Pool) Blame(err error) error { return p.worker(0).blame(err) }

// A Batch holds the records of some matches of one join.
type Batch struct {
	Words []term.Term
	Count int
	_     cpu.CacheLinePad // each is filled by another worker
}

// batchWords bounds a batch, so that it stays in the cache.
const batchWords = 4 << 10

var batches = sync.Pool{New: func() any { return &Batch{Words: make([]term.Term, 0, batchWords+batchWords/8)} }}

func newBatch() *Batch { return batches.Get().(*Batch) }

func (b *Batch) clear() {
	b.Words = b.Words[:0]
	b.Count = 0
}

// A worker matches rule bodies, and solves the calls that they make.
type worker struct {
	pool      *Pool
	machine   *match.Machine
	evaluator demand.Evaluator
	registers []term.Term
	frame     match.Frame
	batch     *Batch
	_         cpu.CacheLinePad // workers are allocated side by side
}

func (p *Pool) worker(number int) *worker {
	if p.workers[number] == nil {
		w := &worker{pool: p, batch: newBatch()}
		w.machine = match.NewMachine(p.job, p.terms, p.nodes, w.poll)
		w.evaluator = p.demand.NewEvaluator(number, w.machine)
		p.workers[number] = w
	}
	return p.workers[number]
}

func (w *worker) poll() {
	p := w.pool
	p.job.Poll()
	if p.cancelled.Load() {
		diag.Abort(context.Canceled)
	}
	calls := w.evaluator.TakeSolved()
	p.job.Meter.Calls.Add(calls)
	work := match.TicksPerPoll + job.WorkPerCall*calls
	p.job.Spend(work)
	p.budget.Work(work)
	w.evaluator.Budget().Work(work)
}

func (w *worker) registersFor(join *match.Join) []term.Term {
	if len(w.registers) < join.Registers() {
		w.registers = make([]term.Term, 2*join.Registers()+32)
	}
	return w.registers[:join.Registers()]
}

// fill adds matches of the worker's frame to its batch until that is full, and reports whether there may be more.
func (w *worker) fill() bool {
	f := &w.frame
	b := w.batch
	most := min(w.pool.job.Thresholds.BatchMatches, 1+batchWords/max(1, f.Join.Width))
	for b.Count < most {
		switch w.machine.Next(f) {
		case match.Matched:
			var following int
			b.Words, following = w.machine.AppendFollowing(f, f.AppendMatch(b.Words), most-b.Count-1)
			b.Count += 1 + following
		case match.Called:
			w.evaluator.SupportSubProgram(f)
		case match.Done:
			return false
		}
	}
	return true
}

// blame says which on-demand rule reached a limit, if the worker was in one.
func (w *worker) blame(err error) error {
	const samples = 4
	limit, ok := diag.Unblamed(err)
	if !ok {
		return err
	}
	rule, calls := w.evaluator.Position(samples)
	if rule == nil {
		return err
	}
	limit.Blame = diag.Errorf(rule.Span, "while solving %s", rule.Head[0].Pred.Name).
		Note(diag.Span{}, "open calls: %s", strings.Join(calls, ", "))
	if rule.Head[0].Pred.Search.Keep == core.KeepRankedStrictly {
		limit.Blame.Note(diag.Span{}, "a cut takes the first of all its solutions, and there seem to be endlessly many")
	}
	return limit
}
