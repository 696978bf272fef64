package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/dev/solvers"
	"github.com/fp2ground/fp2ground/internal/job"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func started(ctx context.Context, t *testing.T, request Request) *Solver {
	t.Helper()
	s, err := Start(ctx, request, &job.Stopwatch{})
	must(t, err)
	t.Cleanup(s.Stop)
	return s
}

func TestASolverThatIgnoresTheInterruptIsKilled(t *testing.T) {
	t.Parallel()
	const half = `{"Call": [{"Witnesses": [{"Value": ["0"]}, {"Val`
	path := solvers.Script(t, "trap '' TERM; printf '%s' '"+half+"'; sleep 1000")
	stop := &diag.Exceeded{What: "enough"}
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	s := started(ctx, t, Request{Path: path, Mode: Models})
	must(t, s.ShowTerm([]byte("a"), emit.Always))
	result, err := s.Solve(nil, func(Answer) { cancel(stop) })
	if !result.Satisfiable || !errors.Is(err, stop) {
		t.Fatalf("got %+v, %v", result, err)
	}
}

func TestALowerBoundIsNoAnswerSet(t *testing.T) {
	t.Parallel()
	const report = `{"Call": [{"Witnesses": [{"Lower": [1]}, {"Value": [], "Costs": [1]}]}], "Result": "OPTIMUM FOUND"}`
	path := solvers.Script(t, "cat > /dev/null; echo '"+report+"'; exit 30")
	var costs [][]int64
	s := started(t.Context(), t, Request{Path: path, Mode: Models})
	result, err := s.Solve(nil, func(a Answer) { costs = append(costs, a.Costs) })
	if err != nil || !result.Optimal || fmt.Sprint(costs) != "[[1]]" {
		t.Fatalf("got %v, %+v, %v", costs, result, err)
	}
}

func TestEachQuestionHasItsOwnAssumptions(t *testing.T) {
	solvers.Each(t, func(t *testing.T, path string) {
		s := started(t.Context(), t, Request{Path: path, Mode: Models, Calls: ManyCalls})
		// Atom 2 is equivalent to atom 1.
		must(t, s.Choice([]emit.Atom{1}, nil), s.Rule([]emit.Atom{2}, []emit.Literal{1}))
		must(t, s.ShowTerm([]byte("two"), 2), s.Watch(1))
		var replies []string
		for _, assumed := range [][]emit.Literal{{1}, {1, -2}, {-2}, {2}} {
			var answer Answer
			result, err := s.Solve(assumed, func(a Answer) { answer = a })
			must(t, err)
			replies = append(replies, fmt.Sprint(result.Satisfiable, answer.Atoms, answer.True))
		}
		want := []string{"true [two] [1]", "false [] []", "true [] []", "true [two] [1]"}
		if !slices.Equal(replies, want) {
			t.Fatalf("got %q, want %q", replies, want)
		}
	})
}

func TestASolverWithNoAnswerSetLeftTakesAnyNumberOfCalls(t *testing.T) {
	solvers.Each(t, func(t *testing.T, path string) {
		s := started(t.Context(), t, Request{Path: path, Mode: Models, Calls: ManyCalls})
		must(t, s.Rule(nil, nil))
		for call := range emit.Atom(4) {
			must(t, s.Choice([]emit.Atom{1 + call}, nil))
			result, err := s.Solve(nil, func(Answer) {})
			if err != nil || result.Satisfiable || call == 3 && !result.Final {
				t.Fatalf("call %d gives %+v, %v", call, result, err)
			}
		}
	})
}

func TestOnlyPlainSolversHaveNoTheory(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]bool{"clingo": false, "clasp": false, "clingo-dl": true, "clingcon": true} {
		if _, err := Find(name); err != nil {
			continue
		}
		// The name of the script says nothing, so only the version can.
		v, inTime := askVersion(t.Context(), solvers.Script(t, name+` "$@"`))
		if inTime && v.isPlain() == want {
			t.Errorf("%s calls itself %q", name, v.name)
		}
	}
}
