package bottomup

import (
	"context"
	"sync"

	"golang.org/x/sys/cpu"

	"github.com/fp2ground/fp2ground/internal/demand"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/match"
	"github.com/fp2ground/fp2ground/internal/term"
)

// batchWords bounds a batch, so that it stays in the cache.
const batchWords = 4 << 10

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

func newBatch() *batch { return batches.Get().(*batch) }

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
	calls := w.solver.TakeSolved()
	e.job.Meter.Calls.Add(calls)
	e.budget.Steps(match.TicksPerPoll + stepsPerCall*calls)
	w.solver.Budget().Steps(match.TicksPerPoll + stepsPerCall*calls)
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
	most := w.engine.job.Thresholds.BatchMatches
	for len(b.words) < batchWords && b.count < most {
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
