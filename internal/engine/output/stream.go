package output

import (
	"sync"
	"sync/atomic"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

const (
	batchWords   = 16 << 10
	batchesAhead = 4
)

// A Stream passes statements to a sink in batches. With more than one worker,
// the sink runs on its own goroutine, so that formatting overlaps grounding.
type Stream struct {
	meter   *job.Meter
	player  *player
	current batch
	// rules counts those written, and shown the statements that show an atom or a term.
	rules, shown int64

	// holds counts the calls of Hold that have had no Release.
	holds int
	held  []batch

	// These are nil if the sink runs on the caller's goroutine.
	full, empty chan batch
	done        chan struct{}
	// unplayed counts the batches that have been sent to that goroutine, and that it has not finished.
	unplayed sync.WaitGroup
	failure  atomic.Pointer[error]
}

func newStream(j *job.Job, p *plan.Plan, sink emit.Sink) *Stream {
	s := &Stream{meter: &j.Meter, player: newPlayer(j, p, sink), current: newBatch()}
	// Most steps are too small to pay for waking another goroutine.
	if j.Workers > 1 && p.Program.Steps == nil {
		s.full = make(chan batch, batchesAhead)
		s.empty = make(chan batch, batchesAhead+2)
		s.done = make(chan struct{})
		go s.playAll()
	}
	return s
}

func newBatch() batch { return make(batch, 0, batchWords+batchWords/8) }

func (s *Stream) playAll() {
	defer close(s.done)
	for b := range s.full {
		if s.failure.Load() == nil {
			if err := diag.Guard(func() { s.player.play(b) }); err != nil {
				s.failure.Store(&err)
			}
		}
		select {
		case s.empty <- b[:0]:
		default:
		}
		s.unplayed.Done()
	}
}

func (s *Stream) end(b batch) {
	s.current = b
	if len(b) >= batchWords {
		s.Flush()
	}
}

// Flush passes on the statements so far, unless they are held.
func (s *Stream) Flush() {
	s.meter.Rules.Store(s.rules)
	switch {
	case s.holds > 0:
		s.held = append(s.held, s.current)
		s.current = newBatch()
	case s.full == nil:
		s.player.play(s.current)
		s.current = s.current[:0]
	default:
		s.send(s.current)
		select {
		case s.current = <-s.empty:
		default:
			s.current = newBatch()
		}
	}
}

func (s *Stream) send(b batch) {
	if s.full == nil {
		s.player.play(b)
		return
	}
	s.abortIfFailed()
	s.unplayed.Add(1)
	s.full <- b
}

func (s *Stream) abortIfFailed() {
	if err := s.failure.Load(); err != nil {
		diag.Abort(*err)
	}
}

// Drain is Flush that returns only when the sink has taken the statements. The caller may then use the sink itself.
func (s *Stream) Drain() {
	s.Flush()
	s.unplayed.Wait()
	s.abortIfFailed()
}

// Hold keeps all statements back until Release.
func (s *Stream) Hold() { s.holds++ }

// Release passes on what has been held.
func (s *Stream) Release() {
	s.holds--
	if s.holds > 0 {
		return
	}
	held := s.held
	s.held = nil
	for i, b := range held {
		s.send(b)
		held[i] = nil
	}
}

// Stop ends the sink's goroutine. What the sink has not seen yet is dropped.
func (s *Stream) Stop() {
	s.failure.CompareAndSwap(nil, new(error))
	if s.full != nil {
		close(s.full)
		<-s.done
	}
}

// WantsName reports whether the sink spells the atoms of pred by name.
func (s *Stream) WantsName(pred *core.Predicate) bool {
	return s.Witnesses(pred) || s.player.namer != nil && s.player.isPlain(pred) && !pred.Library && !pred.Variant
}

// Witnesses reports whether the sink wants all atoms of pred, shown or not.
// It cannot work out a theory atom in a body, so it is told of those too.
func (s *Stream) Witnesses(pred *core.Predicate) bool {
	// Which answers Prolog keeps follows from the other atoms, and its nodes stand for more than those answers.
	isUsers := pred.Role == core.User && pred.Search.Keep == core.KeepAll
	return s.player.witnessesAll && (isUsers || pred.Role == core.TheoryTest)
}
