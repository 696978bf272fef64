// Package fallback grounds a plan, and takes back optional demand that does not pay.
//
// Nothing tells beforehand whether a component's calls or all its atoms are
// fewer: "n(300000000)?" makes 300 million calls of a counter that stops at 5.
// So each time the calls have grown fourfold, the component is tried whole, with
// a part of the work that they took. If that is enough, grounding starts over
// with it whole. Either way, the run costs a small multiple of the better choice.
package fallback

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/fp2ground/fp2ground/compose/internal/bottomup"
	"github.com/fp2ground/fp2ground/compose/internal/planner"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// trialWorkPerCall is what a trial may spend for each call so far. It is below
// job.WorkPerCall, so that trials which fail add little.
const trialWorkPerCall = job.WorkPerCall / 3

// A Grounder is one of package bottomup, which it replaces when grounding starts over.
type Grounder struct {
	*bottomup.Grounder
	job     *job.Job
	program *core.Program
	sink    emit.Sink
}

// NewGrounder returns one that starts with a plan of a program.
func NewGrounder(j *job.Job, program *core.Program, first *plan.Plan, sink emit.Sink) *Grounder {
	g := &Grounder{job: j, program: program, sink: sink}
	g.begin(choice{plan: first})
	return g
}

func (g *Grounder) begin(current choice) {
	t := &trials{job: g.job, program: g.program, keptWhole: current.keptWhole}
	t.alternatives = map[*core.Component]choice{}
	g.Grounder = bottomup.NewGrounder(g.job, current.plan, g.sink, t.try)
}

// Ground implements job.Grounder.
func (g *Grounder) Ground() error {
	return g.untilItStands(func() error { return g.Grounder.Ground() })
}

// GroundLazily implements job.Grounder.
func (g *Grounder) GroundLazily() (lazy job.LazyGrounder, err error) {
	err = g.untilItStands(func() (err error) {
		lazy, err = g.Grounder.GroundLazily()
		return err
	})
	return lazy, err
}

// untilItStands repeats some grounding for as long as that starts over.
func (g *Grounder) untilItStands(ground func() error) error {
	for {
		err := ground()
		better, found := errors.AsType[*startOver](err)
		if !found {
			return err
		}
		g.job.Meter.Atoms.Store(0)
		g.begin(better.choice)
	}
}

// A choice is a plan in which some optional components are kept whole.
type choice struct {
	keptWhole []*core.Component
	plan      *plan.Plan
}

// startOver ends a run of the engine, before its sink has seen anything.
type startOver struct{ choice }

func (*startOver) Error() string { return "a component is cheaper whole" }

// trials are those of one run of the engine.
type trials struct {
	job       *job.Job
	program   *core.Program
	keptWhole []*core.Component

	mu           sync.Mutex
	alternatives map[*core.Component]choice
}

// try aborts with a startOver if a component can be grounded whole with less work than its calls have taken.
func (t *trials) try(c *core.Component, calls int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	alternative := t.alternativeFor(c)
	if alternative.plan == nil {
		return
	}
	last := slices.IndexFunc(alternative.plan.Wholes, func(w *plan.Whole) bool { return w.Component == c })
	if last < 0 {
		return
	}
	upTo := *alternative.plan
	upTo.Wholes = upTo.Wholes[:last+1]
	// Any failure, such as an overflow in an instance that no call needs, leaves things as they are.
	if Try(t.job.Trial(calls*trialWorkPerCall), &upTo) == nil {
		diag.Abort(&startOver{alternative})
	}
}

func (t *trials) alternativeFor(c *core.Component) choice {
	alternative, known := t.alternatives[c]
	if known {
		return alternative
	}
	quiet := t.job.Trial(math.MaxInt64)
	alternative.keptWhole = append(slices.Clip(t.keptWhole), c)
	alternative.plan = planner.Make(quiet, t.program, alternative.keptWhole).Plan
	if quiet.Log.Failed() {
		alternative.plan = nil
	}
	t.alternatives[c] = alternative
	return alternative
}

// Try grounds a plan as a trial, and writes nothing.
func Try(trial *job.Job, p *plan.Plan) error {
	g := newTrialGrounder(trial, p)
	return cmp.Or(g.Ground(), g.Close())
}

func newTrialGrounder(trial *job.Job, p *plan.Plan) *bottomup.Grounder {
	return bottomup.NewGrounder(trial, p, discard{}, func(*core.Component, int64) {})
}

// Preview is Try as a run with a solver would begin: it picks the lazy constraints, and
// takes the first steps of an incremental program. It reports whether it has seen all of the program.
func Preview(trial *job.Job, p *plan.Plan) (isWhole bool) {
	g := newTrialGrounder(trial, p)
	defer g.Close()
	steps := p.Program.Steps
	if steps == nil {
		lazy, err := g.GroundLazily()
		if lazy != nil {
			err = lazy.GroundRest() // their sizes are wanted too
		}
		return err == nil
	}
	if g.Ground() != nil {
		return false
	}
	if !steps.GoesOn(1, false) {
		return true
	}
	// Step 0 has had base and check, and step 1 has the part step. Later ones depend on the solver.
	_ = g.Ground() // the preview is partial either way
	return false
}

// discard is the sink of a trial.
type discard struct{}

func (discard) Rule([]emit.Atom, []emit.Literal) error               { return nil }
func (discard) Choice([]emit.Atom, []emit.Literal) error             { return nil }
func (discard) WeightRule([]emit.Atom, int32, []emit.Weighted) error { return nil }
func (discard) Minimize(int32, []emit.Weighted) error                { return nil }
func (discard) ShowAtom([]byte, int, emit.Atom) error                { return nil }
func (discard) ShowTerm([]byte, emit.Literal) error                  { return nil }
func (discard) External(emit.Atom, emit.ExternalValue) error         { return nil }
func (discard) Heuristic(emit.Heuristic) error                       { return nil }
func (discard) Edge(int32, int32, emit.Literal) error                { return nil }
func (discard) Project([]emit.Atom) error                            { return nil }
func (discard) TheoryAtom(emit.TheoryAtom) error                     { return nil }
func (discard) Close() error                                         { return nil }
