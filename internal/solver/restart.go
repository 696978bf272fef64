package solver

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/fp2ground/fp2ground/emit"
)

// A solver's flags hold for all its calls, and a call can be cut short only by ending the process. So the rounds
// of lazy constraints have a process of their own, and so has the search that follows if they are given up.

// A transcript holds the statements so far, for another process to read.
type transcript struct {
	pieces [][]byte
	// room is how many more bytes it takes.
	room int64
	// shows holds what the program shows, in its order.
	shows []show
	// costs holds the terms of each priority.
	costs map[int32][]emit.Weighted
}

type show struct {
	number    int32
	condition emit.Literal
}

// add reports false, and frees all, if there is no room.
func (t *transcript) add(data []byte) bool {
	t.room -= int64(len(data))
	if t.room < 0 {
		*t = transcript{room: -1}
		return false
	}
	t.pieces = append(t.pieces, slices.Clone(data))
	return true
}

func (t *transcript) addShow(s show) {
	if t != nil && t.room >= 0 {
		t.shows = append(t.shows, s)
	}
}

func (t *transcript) addCosts(priority int32, terms []emit.Weighted) {
	if t != nil && t.room >= 0 {
		t.costs[priority] = append(t.costs[priority], terms...)
	}
}

// Record keeps what is written from now on, unless that comes to more than so many bytes.
func (s *Solver) Record(most int64) {
	s.input.transcript = &transcript{room: most, costs: map[int32][]emit.Weighted{}}
	s.transcript = s.input.transcript
}

// HasRecord reports whether a restart is possible.
func (s *Solver) HasRecord() bool { return s.input.transcript != nil }

// DropRecord frees the record.
func (s *Solver) DropRecord() {
	s.input.transcript = nil
	s.transcript = nil
}

// OffRecord lets write add statements that no later process is to get.
func (s *Solver) OffRecord(write func(emit.Sink) error) error {
	if err := s.statements.Flush(); err != nil {
		return err
	}
	kept := s.input.transcript
	s.input.transcript = nil
	defer func() { s.input.transcript = kept }()
	return cmp.Or(write(s.statements), s.statements.Flush())
}

// Shown returns each name with each condition under which it is shown. It needs the record.
func (s *Solver) Shown() iter.Seq2[string, emit.Literal] {
	return func(yield func(string, emit.Literal) bool) {
		for _, shown := range s.input.transcript.shows {
			if !yield(s.names[shown.number], shown.condition) {
				return
			}
		}
	}
}

// Costs returns the terms of each priority, the highest first. It needs the record.
func (s *Solver) Costs() (levels [][]emit.Weighted) {
	costs := s.input.transcript.costs
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(costs))) {
		levels = append(levels, costs[priority])
	}
	return levels
}

// AllowsRounds reports whether the request is for a search that can be made of rounds.
func (s *Solver) AllowsRounds() bool { return s.requested.allowsRounds() }

// MayUseCores reports whether the user's flags may make the solver optimise by unsatisfiable cores.
func (s *Solver) MayUseCores() bool { return s.requested.mayUseCores() }

// Wanted returns how many answer sets are asked for, or 0 for all. Under costs, only optimal ones count.
func (s *Solver) Wanted() int { return s.requested.wanted() }

// RestartForRounds goes on with a process that takes many calls, and ends when ctx does. Each call looks
// for one answer set, or for an optimal one, and passes on all that it finds on the way.
func (s *Solver) RestartForRounds(ctx context.Context) error {
	s.input.transcript.room = math.MaxInt64 // there is no way back without it
	rounds := *s.requested
	rounds.calls = ManyCalls
	rounds.mode = Models
	rounds.models = unset
	rounds.optMode = ""
	rounds.wantsEach = true
	return s.restart(ctx, &rounds)
}

// RestartForRest goes on with the requested search.
func (s *Solver) RestartForRest(ctx context.Context) error {
	defer s.DropRecord()
	return s.restart(ctx, s.requested)
}

// RestartEmpty goes on with the requested search, and forgets all that has been written.
func (s *Solver) RestartEmpty(ctx context.Context) error {
	s.input.to = nil
	_ = s.statements.Flush() // it goes nowhere that is kept
	s.forgetNames()
	s.Record(math.MaxInt64) // so that there is nothing to pass on
	defer s.DropRecord()
	return s.restart(ctx, s.requested)
}

func (s *Solver) restart(ctx context.Context, search *search) error {
	s.input.to = nil
	_ = s.statements.Flush() // it goes only to the transcript
	s.Stop()
	if !search.deadline.IsZero() && time.Now().After(search.deadline) {
		return errUnfinished
	}
	if err := s.begin(ctx, search); err != nil {
		return err
	}
	for _, piece := range s.input.transcript.pieces {
		if err := s.input.pass(piece); err != nil {
			return err
		}
	}
	return nil
}
