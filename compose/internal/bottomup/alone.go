package bottomup

import (
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A loneMatcher runs joins without calls on the committer's goroutine. Unlike the workers, it counts
// the candidates of a run, and can give it up at a point that depends on nothing but the join and its rows.
type loneMatcher struct {
	engine    *engine
	machine   *match.Machine
	registers []term.Term

	// progress is that of the current run since its last report, at reportedTicks of the machine.
	progress      match.Progress
	reportedTicks int64
	goesOn        func(match.Progress) bool
}

// givenUp unwinds the machine.
type givenUp struct{}

func newLoneMatcher(e *engine) *loneMatcher {
	m := &loneMatcher{engine: e}
	m.machine = match.NewMachine(e.job, e.compiler.Terms.Store, e.nodes, m.poll)
	// A builder of its own would hold a block of the arena, and an incremental program has many strata.
	m.machine.Terms = e.compiler.Terms
	return m
}

// run passes the matches of a join to goesOn, every few thousand candidates and at the end.
// It reports false if goesOn has ended the run early. What that says at the end does not count.
func (m *loneMatcher) run(join *match.Join, window match.Window, goesOn func(match.Progress) bool) (finished bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (givenUp{}) {
			panic(cause)
		}
	}()
	m.goesOn = goesOn
	if len(m.registers) < join.Registers() {
		m.registers = make([]term.Term, 2*join.Registers())
	}
	join.Look(window)
	var frame match.Frame
	m.machine.Start(&frame, join, m.registers[:join.Registers()], nil)
	for m.machine.Next(&frame) == match.Matched {
		m.progress.Records = frame.AppendMatch(m.progress.Records)
		m.progress.Count++
	}
	m.report()
	return true
}

func (m *loneMatcher) poll() {
	m.engine.job.Poll()
	if !m.report() {
		panic(givenUp{})
	}
}

func (m *loneMatcher) report() bool {
	progress := m.progress
	progress.Ticks = m.machine.Ticks - m.reportedTicks
	m.progress = match.Progress{Records: progress.Records[:0]}
	m.reportedTicks = m.machine.Ticks
	m.engine.committer.ChargeMatching(progress.Ticks)
	return m.goesOn(progress)
}
