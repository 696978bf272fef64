package lazy_test

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/job"
)

// A recorder keeps the names of the shown atoms, and the constraints over them.
type recorder struct {
	emit.Sink
	atoms       map[string]emit.Atom
	names       map[emit.Atom]string
	constraints []string
}

func (r *recorder) ShowAtom(name []byte, _ int, atom emit.Atom) error {
	r.atoms[string(name)] = atom
	r.names[atom] = string(name)
	return nil
}

func (r *recorder) Rule(head []emit.Atom, body []emit.Literal) error {
	var literals []string
	for _, l := range body {
		name := cmp.Or(r.names[l.Atom()], "hidden")
		if l < 0 {
			name = "not " + name
		}
		literals = append(literals, name)
	}
	if len(head) == 0 {
		r.constraints = append(r.constraints, strings.Join(slices.Sorted(slices.Values(literals)), ", "))
	}
	return nil
}

// A trial plays the solver.
type trial struct {
	*testing.T
	job.LazyGrounder
	sink *recorder
}

func try(t *testing.T, program string, work func(trial)) {
	t.Helper()
	options := fp2ground.Options{Lazy: config.LazyAlways, Shrink: config.ShrinkNever, Jobs: 2}
	plan, err := fp2ground.Prepare(t.Context(), []fp2ground.Source{fp2ground.Text("in.lp", program)}, options)
	if err != nil {
		t.Fatal(err)
	}
	setup, _ := job.Unwrap(plan.Program())
	sink := &recorder{Sink: aspif.New(io.Discard), atoms: map[string]emit.Atom{}, names: map[emit.Atom]string{}}
	stages.Run(t, setup, func(j *job.Job) {
		grounder := job.UnwrapPlan((*job.Plan)(plan)).NewGrounder(j, sink)
		defer grounder.Close()
		lazy, err := grounder.GroundLazily()
		if err != nil || len(sink.constraints) > 0 {
			t.Fatalf("grounding writes %q, with %v", sink.constraints, err)
		}
		work(trial{t, lazy, sink})
	})
}

// round checks some candidates, and requires the verdicts and the constraints that are written, in any order.
func (t trial) round(candidates []string, verdicts string, constraints ...string) {
	t.Helper()
	var got []bool
	for _, candidate := range candidates {
		finding, err := t.Check(t.numbers(candidate), time.Hour)
		t.must(err)
		got = append(got, finding == job.BreaksNothing)
	}
	t.must(t.EndRound(0))
	slices.Sort(constraints)
	if written := t.take(); fmt.Sprint(got) != verdicts || !slices.Equal(written, constraints) {
		t.Fatalf("%q gives %v and %q, want %s and %q", candidates, got, written, verdicts, constraints)
	}
}

func (t trial) numbers(candidate string) (atoms []emit.Atom) {
	for _, name := range strings.Fields(candidate) {
		atoms = append(atoms, t.sink.atoms[name])
	}
	return atoms
}

func (t trial) take() []string {
	written := slices.Sorted(slices.Values(t.sink.constraints))
	t.sink.constraints = nil
	return written
}

func (t trial) must(err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

const transitive = "{ e(1..4,1..4) }. :- e(A,B), e(B,C), A < B, B < C, not e(A,C)."

func TestOnlyBrokenInstancesAreWritten(t *testing.T) {
	try(t, transitive, func(t trial) {
		t.round([]string{"e(1,2) e(2,3) e(1,3)"}, "[true]")
		t.round([]string{"e(1,2) e(2,3) e(2,4) e(1,4)"}, "[false]", "e(1,2), e(2,3), not e(1,3)")
		t.must(t.GroundRest())
		if written := t.take(); len(written) != 4 {
			t.Errorf("the rest is %q", written)
		}
	})
}

func TestAnInstanceCountsOnlyFromTheNextRoundOn(t *testing.T) {
	try(t, transitive, func(t trial) {
		t.round([]string{"e(1,2) e(2,3)", "e(1,2) e(2,3) e(4,4)"}, "[false false]", "e(1,2), e(2,3), not e(1,3)")
	})
}

func TestRepeatedRoundsAddMore(t *testing.T) {
	try(t, "{ p(1..9) }. :- p(A), p(B), A < B.", func(t trial) {
		t.round([]string{"p(1) p(2)"}, "[false]", "p(1), p(2)")
		t.round([]string{"p(1) p(3)", "p(2) p(3)"}, "[false false]", "p(1), p(3)", "p(2), p(3)")
		t.round([]string{"p(1) p(4)"}, "[false]", "p(1), p(4)", "p(2), p(4)", "p(3), p(4)")
	})
}

func TestTooManyMoreAreNotAdded(t *testing.T) {
	try(t, "{ p(1..9) }. :- p(A), p(B), A < B.", func(t trial) {
		t.round([]string{"p(1) p(2)"}, "[false]", "p(1), p(2)")
		t.round([]string{"p(3) p(4)"}, "[false]", "p(3), p(4)")
		t.round([]string{"p(5) p(6)"}, "[false]", "p(5), p(6)")
	})
}

func TestAnAggregateIsLeftToTheSolver(t *testing.T) {
	try(t, "{ p(1..3); q(1..3) }. :- p(X), #count { Y : q(Y) } >= X.", func(t trial) {
		if watched := t.Watched(); len(watched) != 3 {
			t.Errorf("%d atoms are watched", len(watched))
		}
		t.round([]string{"p(2)"}, "[false]", "hidden, p(2)")
		t.round([]string{"p(2)"}, "[true]")
	})
}

func TestARoundHasRoomForOnlySoMany(t *testing.T) {
	try(t, "{ p(1..400) }. :- p(A), p(B), A < B.", func(t trial) {
		if isAnswerSet, err := t.IsAnswerSet(t.Watched()); isAnswerSet || err != nil || len(t.take()) > 0 {
			t.Fatalf("a check that is to write nothing gives %v, %v", isAnswerSet, err)
		}
		for _, want := range []int{20_000, 20_000} {
			finding, err := t.Check(t.Watched(), time.Hour)
			t.must(cmp.Or(err, t.EndRound(0)))
			if written := len(t.take()); finding != job.BreaksSome || written != want {
				t.Fatalf("%d instances are written, want %d", written, want)
			}
		}
	})
}
