package rounds_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/internal/rounds"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// solve returns the answer sets or the consequences with every constraint lazy, and the number of rounds.
func solve(t *testing.T, program string, mode solver.Mode, args string) (answers []string, count int32) {
	t.Helper()
	sources := []fp2ground.Source{fp2ground.Text("in.lp", program)}
	plan, err := fp2ground.Prepare(t.Context(), sources, fp2ground.Options{Lazy: config.LazyAlways})
	if err != nil {
		t.Fatal(err)
	}
	add := func(a solver.Answer) {
		answers = append(answers, fmt.Sprint(slices.Sorted(slices.Values(a.Atoms)), a.Costs))
	}
	request := solver.Request{Path: "clingo", Mode: mode, Args: strings.Fields(args)}
	err = session.Run(t.Context(), plan, request, func(s *session.Session) error {
		result, err := rounds.Solve(s, mode, add)
		if result.Consequences != nil {
			add(*result.Consequences)
		}
		count = s.Job.Meter.Round.Load()
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return slices.Sorted(slices.Values(answers)), count
}

func TestEachGoal(t *testing.T) {
	t.Parallel()
	const (
		either = "{ a; b }. :- not a, not b. "
		// x is shown under two conditions, one of which holds in each answer set.
		twoWays = either + ":- a, b. #show. #show x : a. #show x : b. #show y : a. #show a/0. #show a : b."
		rising  = "{ a; b; c }. :~ a. [1@2] :~ b. [1@1] :~ not c. [-3@1] :- not a. :- not b, not c. "
		heavy   = "{ a; b; c }. :~ a. [2000000000,a] :~ b. [2000000000,b] :~ c. [1] :- not a, not b. :- a, not c."
	)
	for _, c := range []struct {
		program    string
		mode       solver.Mode
		args, want string
	}{
		{either + ":- a. :- b.", solver.Models, "", ""},
		{either, solver.Models, "0", "[a b] [] [a] [] [b] []"},
		{either + "#show a/0.", solver.Models, "0", "[] [] [a] [] [a] []"},
		{either + "{ c }. :- c.", solver.Brave, "", "[a b] []"},
		{twoWays, solver.Cautious, "", "[a x] []"},
		{twoWays, solver.Brave, "", "[a x y] []"},
		{rising, solver.Models, "", "[a b] [1 -2]"},
		{rising + "{ d }.", solver.Models, "0", "[a b d] [1 -2] [a b] [1 -2]"},
		{rising + "{ d }.", solver.Cautious, "", "[a b] [1 -2]"},
		// These weights are too large for a ceiling.
		{heavy, solver.Models, "0", "[b] [2000000000]"},
	} {
		answers, count := solve(t, c.program, c.mode, c.args)
		if got := strings.Join(answers, " "); got != c.want || count < 2 {
			t.Errorf("%s %s on %s\ngot  %s in %d rounds\nwant %s", c.mode, c.args, c.program, got, count, c.want)
		}
	}
}
