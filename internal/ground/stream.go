package ground

import (
	"sync/atomic"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/term"
)

// A batch holds statements as words: a statement's kind, then its numbers.
type batch []emit.Literal

// The kinds of statements, with their numbers.
const (
	ruleStatement      emit.Literal = iota // heads, literals, head..., body...
	choiceStatement                        // the same
	weightStatement                        // heads, terms, bound, head..., (literal, weight)...
	minimizeStatement                      // priority, terms, (literal, weight)...
	nameStatement                          // predicate, atom, arguments...
	showAtomStatement                      // the same
	showTermStatement                      // term, condition
	externalStatement                      // atom, value
	heuristicStatement                     // atom, modifier, bias, priority, condition
	edgeStatement                          // from, to, condition
	projectStatement                       // count, atom...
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
	rules   int64

	holding bool
	held    []batch

	// These are nil if the sink runs on the caller's goroutine.
	full, empty chan batch
	done        chan struct{}
	failure     atomic.Pointer[error]
}

func newStream(j *job.Job, program *core.Program, sink emit.Sink) *Stream {
	s := &Stream{meter: &j.Meter, player: newPlayer(j, program, sink), current: newBatch()}
	if j.Workers > 1 {
		s.full, s.empty, s.done = make(chan batch, batchesAhead), make(chan batch, batchesAhead+2), make(chan struct{})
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
	}
}

func (s *Stream) end(b batch) {
	if s.current = b; len(b) >= batchWords {
		s.flush()
	}
}

func (s *Stream) flush() {
	s.meter.Rules.Store(s.rules)
	switch {
	case s.holding:
		s.held, s.current = append(s.held, s.current), newBatch()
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
	if err := s.failure.Load(); err != nil {
		diag.Abort(*err)
	}
	s.full <- b
}

// Hold keeps all statements back until Release.
func (s *Stream) Hold() { s.holding = true }

// Release passes on what has been held.
func (s *Stream) Release() {
	held := s.held
	s.holding, s.held = false, nil
	for i, b := range held {
		s.send(b)
		held[i] = nil
	}
}

// Stop waits for the sink's goroutine, and returns its error. Unless complete,
// what the sink has not seen yet is dropped.
func (s *Stream) Stop(complete bool) (err error) {
	if complete {
		err = diag.Guard(s.flush)
	} else {
		s.failure.CompareAndSwap(nil, &err)
	}
	if s.full != nil {
		close(s.full)
		<-s.done
	}
	if failure := s.failure.Load(); failure != nil && err == nil {
		return *failure
	}
	return err
}

// WriteRule writes a rule as it is.
func (s *Stream) WriteRule(head []emit.Atom, body []emit.Literal) { s.rule(ruleStatement, head, body) }

func (s *Stream) writeChoice(head []emit.Atom, body []emit.Literal) {
	s.rule(choiceStatement, head, body)
}

func (s *Stream) rule(kind emit.Literal, head []emit.Atom, body []emit.Literal) {
	s.rules++
	b := appendAll(append(s.current, kind, emit.Literal(len(head)), emit.Literal(len(body))), head)
	s.end(appendAll(b, body))
}

func appendAll[N ~int32 | ~uint32](b batch, numbers []N) batch {
	for _, n := range numbers {
		b = append(b, emit.Literal(n))
	}
	return b
}

func appendWeighted(b batch, terms []emit.Weighted) batch {
	for _, t := range terms {
		b = append(b, t.Literal, emit.Literal(t.Weight))
	}
	return b
}

// WriteWeightRule writes a weight rule as it is.
func (s *Stream) WriteWeightRule(head []emit.Atom, bound int32, body []emit.Weighted) {
	s.rules++
	b := append(s.current, weightStatement, emit.Literal(len(head)), emit.Literal(len(body)), emit.Literal(bound))
	s.end(appendWeighted(appendAll(b, head), body))
}

// Minimize adds terms to the cost at a priority.
func (s *Stream) Minimize(priority int32, terms []emit.Weighted) {
	s.end(appendWeighted(append(s.current, minimizeStatement, emit.Literal(priority), emit.Literal(len(terms))), terms))
}

// WantsName reports whether the sink spells the atoms of pred by name.
func (s *Stream) WantsName(pred *core.Predicate) bool {
	return s.player.namer != nil && s.player.plain[pred.ID] && !pred.Library
}

// Name tells the sink an atom's name, before the atom's first use.
func (s *Stream) Name(atom emit.Atom, pred *core.Predicate, args []term.Term) {
	s.end(appendAll(append(s.current, nameStatement, emit.Literal(pred.ID), emit.Literal(atom)), args))
}

// ShowAtom shows an atom of a shown predicate. Atom 0 stands for a fact.
func (s *Stream) ShowAtom(atom emit.Atom, pred *core.Predicate, args []term.Term) {
	s.end(appendAll(append(s.current, showAtomStatement, emit.Literal(pred.ID), emit.Literal(atom)), args))
}

// ShowTerm shows a term while a condition holds.
func (s *Stream) ShowTerm(t term.Term, condition emit.Literal) {
	s.end(append(s.current, showTermStatement, emit.Literal(t), condition))
}

// External declares an external atom.
func (s *Stream) External(atom emit.Atom, value emit.ExternalValue) {
	s.end(append(s.current, externalStatement, emit.Literal(atom), emit.Literal(value)))
}

// Heuristic writes a heuristic.
func (s *Stream) Heuristic(h emit.Heuristic) {
	s.end(appendAll(append(s.current, heuristicStatement), []int32{int32(h.Atom), int32(h.Modifier), h.Bias, h.Priority, int32(h.Condition)}))
}

// Edge writes an edge of the graph that must have no cycle.
func (s *Stream) Edge(from, to int32, condition emit.Literal) {
	s.end(append(s.current, edgeStatement, emit.Literal(from), emit.Literal(to), condition))
}

// Project writes atoms to project on.
func (s *Stream) Project(atoms []emit.Atom) {
	s.end(appendAll(append(s.current, projectStatement, emit.Literal(len(atoms))), atoms))
}
