package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// withClause calls use with the only rule of a program, and the environment of its facts.
func withClause(t *testing.T, text string, use func(*match.Environment, *plan.Clause)) {
	t.Helper()
	setup, program := stages.Read(t, text, config.Options{})
	clause := &plan.Clause{Rule: program.Rules[0]}
	for _, l := range clause.Rule.Literals() {
		clause.Goals = append(clause.Goals, plan.Goal{Literal: l})
	}
	stages.Run(t, setup, func(j *job.Job) {
		use(&match.Environment{Job: j, Terms: program.Terms, Stored: stages.Facts()}, clause)
	})
}

// A run is all that can be seen of a run of a join.
type run struct {
	records []term.Term
	ticks   int64
	// polls holds the ticks at which the machine polled.
	polls []int64
	// followed counts the matches that AppendFollowing gave.
	followed int
}

// runJoin lets up to following matches follow each one that Next finds.
func runJoin(env *match.Environment, join *match.Join, window match.Window, following int) (r run) {
	join.Look(window)
	var machine *match.Machine
	poll := func() { r.polls = append(r.polls, machine.Ticks) }
	machine = match.NewMachine(env.Job, env.Terms.Store, support.NewNodes(), poll)
	var frame match.Frame
	machine.Start(&frame, join, make([]term.Term, join.Registers()), nil)
	for machine.Next(&frame) == match.Matched {
		var count int
		r.records, count = machine.AppendFollowing(&frame, frame.AppendMatch(r.records), following)
		r.followed += count
	}
	r.ticks = machine.Ticks
	return r
}

func (r run) sortedRecords(width int) [][]term.Term {
	return slices.SortedFunc(slices.Chunk(r.records, width), slices.Compare)
}

func TestOnlyALargeRoundStartsElsewhere(t *testing.T) {
	// Each row of d meets about 100 rows of a, and as many of b, but only one Q is in both.
	var text strings.Builder
	text.WriteString("h(Q,O) :- d(B,F,O), a(Q,F), b(Q,B).")
	for i := range 200 {
		fmt.Fprintf(&text, "a(%d,%d). b(%[1]d,%[3]d).", i, i%2, i/2)
	}
	for i := range 10_000 {
		fmt.Fprintf(&text, "d(%d,%d,%d).", i/2%100, i%2, i/200)
		fmt.Fprintf(&text, "b(%d,%d).", 1000+i/100, i%100)
	}
	withClause(t, text.String(), func(env *match.Environment, clause *plan.Clause) {
		isDelta := func(g plan.Goal) bool { return g.Pred.Arity == 3 }
		delta := slices.IndexFunc(clause.Goals, isDelta)
		usual := env.Compile(clause, delta)
		var rounds match.Rounds
		for _, round := range []struct {
			low, high relation.Row
			isLarge   bool
		}{{0, 10, false}, {10, 5000, true}, {5000, 5003, false}, {5003, 9000, true}} {
			window := func(goal int, r *relation.Relation) (low, high relation.Row) {
				if goal == delta {
					return round.low, round.high
				}
				return 0, r.Len()
			}
			join := rounds.Choose(env, usual, delta, window)
			got, want := runJoin(env, join, window, 0), runJoin(env, usual, window, 0)
			if !slices.EqualFunc(got.sortedRecords(2), want.sortedRecords(2), slices.Equal) || want.records == nil {
				t.Errorf("round %v: %d words of matches, want %d", round, len(got.records), len(want.records))
			}
			if (join != usual) != round.isLarge || round.isLarge && 10*got.ticks > want.ticks {
				t.Errorf("round %v: %d candidates, and %d in the usual order", round, got.ticks, want.ticks)
			}
		}
	})
}
