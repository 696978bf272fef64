package session_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/internal/dev/solvers"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// steps returns the verdict on each step.
func steps(t *testing.T, path, program string, options fp2ground.Options) (verdicts []bool, err error) {
	t.Helper()
	sources := []fp2ground.Source{fp2ground.Text("in.lp", "#include <incmode>. "+program)}
	plan, err := fp2ground.Prepare(t.Context(), sources, options)
	if err != nil {
		t.Fatal(err)
	}
	request := solver.Request{Path: path, Mode: solver.Models, Calls: solver.ManyCalls}
	err = session.Run(t.Context(), plan, request, func(s *session.Session) error {
		return s.EachStep(s.Solver, func() (solver.Result, error) {
			result, err := s.Solver.Solve(nil, func(solver.Answer) {})
			verdicts = append(verdicts, result.Satisfiable)
			return result, err
		})
	})
	return verdicts, err
}

const third = "#program check(t). :- query(t), t < 2. "

func TestTheVerdictsEndTheSteps(t *testing.T) {
	solvers.Each(t, func(t *testing.T, path string) {
		verdicts, err := steps(t, path, third, fp2ground.Options{})
		if err != nil || !slices.Equal(verdicts, []bool{false, false, true}) {
			t.Errorf("got %v, %v", verdicts, err)
		}
		// No later step can undo this, and there is no last one.
		verdicts, err = steps(t, path, "a. :- a.", fp2ground.Options{})
		if err != nil || slices.Contains(verdicts, true) {
			t.Errorf("got %v, %v", verdicts, err)
		}
	})
}

func TestASolverThatQuitsSaysWhy(t *testing.T) {
	t.Parallel()
	path := solvers.Script(t, "echo 'ERROR: no licence' >&2; exit 65")
	_, err := steps(t, path, "{ p(1..100000) }.", fp2ground.Options{})
	if !errors.Is(err, fp2ground.ErrInput) || !strings.Contains(err.Error(), "no licence") {
		t.Errorf("got %v", err)
	}
}

func TestTheSolversTimeIsAStageOfItsOwn(t *testing.T) {
	t.Parallel()
	const delay = 300 * time.Millisecond
	times := map[string]time.Duration{}
	options := fp2ground.Options{Stats: func(stats fp2ground.Stats) { times[stats.Stage] = stats.Time }}
	path := solvers.Script(t, fmt.Sprintf(`sleep %v; exec clingo "$@"`, delay.Seconds()))
	began := time.Now()
	if _, err := steps(t, path, third, options); err != nil {
		t.Fatal(err)
	}
	// The two stages share the time of the run, and the delay is in that of one of them.
	if total := times["ground"] + times["solve"]; times["solve"] == 0 || total < delay || total > time.Since(began) {
		t.Errorf("the stages took %v", times)
	}
}
