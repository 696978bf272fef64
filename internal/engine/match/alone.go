package match

import (
	"iter"

	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Progress is what a join has done since the last one.
type Progress struct {
	// Records holds Count matches. They are good until the next Progress.
	Records []term.Term
	Count   int
	// Ticks is how many candidates have been tried.
	Ticks int64
}

// Matches runs a join without calls over all rows, on the caller's goroutine. It reports its
// progress every few thousand candidates, match or no match, so that the caller can stop it at any cost.
// Where that is depends on nothing but the join and its rows.
func (env *Environment) Matches(join *Join) iter.Seq[Progress] { return env.runAlone(join, false) }

// Rehearse is Matches for a run that does not count: an operation with no value only fails, and is not reported.
func (env *Environment) Rehearse(clause *plan.Clause) (*Join, iter.Seq[Progress]) {
	join, _ := env.compile(clause, NoDelta)
	return join, env.runAlone(join, true)
}

// stopped unwinds a machine whose caller wants no more.
type stopped struct{}

func (env *Environment) runAlone(join *Join, quiet bool) iter.Seq[Progress] {
	return func(yield func(Progress) bool) {
		var progress Progress
		m := env.loneMachine(quiet)
		m.poll = func() {
			env.Job.Poll()
			env.Job.Spend(TicksPerPoll)
			progress.Ticks = TicksPerPoll
			if !yield(progress) {
				panic(stopped{})
			}
			progress = Progress{Records: progress.Records[:0]}
		}
		defer endQuietlyIfStopped()

		var f Frame
		join.Look(Everything)
		m.Start(&f, join, make([]term.Term, join.Registers()), nil)
		for m.Next(&f) == Matched {
			progress.Records = f.AppendMatch(progress.Records)
			progress.Count++
		}
		progress.Ticks = m.Ticks % TicksPerPoll
		yield(progress)
	}
}

func endQuietlyIfStopped() {
	if cause := recover(); cause != nil && cause != (stopped{}) {
		panic(cause)
	}
}

// loneMachine returns a machine for the goroutine that compiles. It cannot make calls.
func (env *Environment) loneMachine(quiet bool) *Machine {
	return &Machine{Terms: env.Terms, job: env.Job, poll: env.Job.Poll, faults: faults{checking: quiet}}
}
