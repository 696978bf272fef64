package solve

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/limits"
	"github.com/fp2ground/fp2ground/internal/dev/solvers"
)

// An outcome is what solving a program has given.
type outcome struct {
	Result
	answers []Answer
	err     error
}

func solveText(ctx context.Context, t *testing.T, options Options, text string) outcome {
	t.Helper()
	plan, err := fp2ground.Prepare(t.Context(), []fp2ground.Source{fp2ground.Text("in.lp", text)}, fp2ground.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solvePlan(ctx, plan, options)
}

func solvePlan(ctx context.Context, plan *compose.Plan, options Options) (r outcome) {
	r.Result, r.err = Run(ctx, plan, options, func(a Answer) error {
		r.answers = append(r.answers, a)
		return nil
	})
	return r
}

// String spells the answers in a fixed order, and then what is known of them.
func (r outcome) String() string {
	var words []string
	answers := r.answers
	if r.Consequences != nil {
		answers = []Answer{*r.Consequences}
	}
	for _, a := range answers {
		items := slices.Sorted(slices.Values(a.Atoms))
		for _, value := range a.Values {
			items = append(items, fmt.Sprint(value.Variable, "=", value.Number))
		}
		word := "{" + strings.Join(items, ",") + "}"
		if a.Costs != nil {
			word += fmt.Sprint(a.Costs)
		}
		words = append(words, word)
	}
	slices.Sort(words)
	note := func(applies bool, word string) {
		if applies {
			words = append(words, word)
		}
	}
	note(r.err == nil && !r.Satisfiable, "none")
	note(r.Bounded, "bounded")
	note(r.Optimal, "optimal")
	note(r.MayImprove, "improvable")
	note(diag.Classify(r.err) == diag.LimitReached, "stopped")
	note(r.err != nil && diag.Classify(r.err) != diag.LimitReached, "failed")
	return strings.Join(words, " ")
}

const (
	costs       = "{ a; b }. #minimize { 1,a : a; 1,b : b }."
	ties        = "1 { a; b; c } 1. #minimize { 1,a : a; 1,b : b; 2,c : c }."
	hiddenCosts = "{ b; c; d }. #show. :~ not b. [1] :~ not c. [2] :~ not d. [4]"
	// Under "hard", there is no answer set, and no solver will live to prove it.
	pigeons = "1 { in(P,1..19) } 1 :- P = 1..20, hard. :- H = 1..19, 2 { in(P,H) }. #show a/0. #show b/0. "
	// Only the search with a goes on for ever.
	endless = pigeons + "{ a }. b :- not a. hard :- a. "
	// equivalent has 15 answer sets in step 0. In step 1, clasp 3.3.5 finds none if it looks for equivalences.
	equivalent = `#include <incmode>. #const imin = 2. #const imax = 2. #show a/1.
		{ n(0..4) }. c :- not n(3). e1 :- not n(1). e2 :- not n(2).
		:- not n(0), not n(4). :- e1, not n(3). :- not n(4), e2.
		#program step(t). a(t) :- e1, e2. :- not a(t).`
)

func TestVerdicts(t *testing.T) {
	const threeSteps = "#include <incmode>. #const imin = 3. #const imax = 3. #show a/1. #program step(t). a(t). "
	const limit = "--solve-limit=2000"
	cases := []struct {
		program    string
		mode       Mode
		args, want string
	}{
		{"a | b.", Models, "-n 0", "{a} {b}"},
		{"a :- not a.", Models, "", "none"},
		{"a | b. c.", Brave, "", "{a,b,c}"},
		{"a | b. c.", Cautious, "", "{c}"},
		{"a.", Models, "--nonsense", "failed"},

		{costs, Models, "", "{}[0] optimal"},
		{ties, Models, "-n 0", "{a}[1] {b}[1] optimal"},
		{ties, Models, "-n 0 --opt-strategy=usc", "{a}[1] {b}[1] optimal"},
		{hiddenCosts, Models, "--project", "{}[0] optimal"},
		{hiddenCosts, Models, "--project -n 0", "{}[0] optimal"},
		{"{ a }. :~ not a. [1]", Models, "--enum-mode=domRec --heuristic=Domain --dom-mod=false,show", "{}[1]"},
		{ties, Brave, "", "{a,b}[1] optimal"},
		{costs, Models, "-n 0 --opt-mode=enum", "{a,b}[2] {a}[1] {b}[1] {}[0]"},
		{costs, Models, "-n 0 --opt-mode ENUM,1", "{a}[1] {b}[1] {}[0]"},
		{costs, Models, "-n 0 --opt-mode=ignore", "{a,b} {a} {b} {}"},
		{ties, Models, "--opt-mode=enum,0", "none bounded"},

		{threeSteps, Models, "", "{a(1),a(2)} {a(1)} {}"},
		{threeSteps, Models, "--eq=3", "{a(1),a(2)} {a(1)} {}"},
		{threeSteps + ":- a(t), t = 1.", Models, "", "{} none"},
		{equivalent, Brave, "", "{a(1)}"},
		{equivalent, Brave, "--configuration=trendy --eq 5", "{a(1)}"},

		{pigeons + "hard.", Models, limit, "stopped"},
		{pigeons + "hard.", Cautious, limit, "stopped"},
		{endless, Models, "-n 0 " + limit, "{b} stopped"},
		{endless, Brave, limit, "{b} stopped"},
		{endless, Cautious, limit, "{b} stopped"},
		{endless + ":~ b. [1]", Models, limit, "{b}[1] improvable stopped"},
		{endless + ":~ b. [1]", Brave, limit, "improvable stopped"},
		{endless + ":~ . [1]", Models, "-n 0 " + limit, "{b}[1] optimal stopped"},
		// What an earlier step has found is no consequence of the one that is stopped.
		{"#include <incmode>. #const imin = 2. b. #program step(t). hard. " + pigeons, Brave, limit, "stopped"},
		{"#include <incmode>. " + endless + ":~ b. [1]", Models, limit, "{b}[1] improvable stopped"},
	}
	solvers.Each(t, func(t *testing.T, path string) {
		for _, c := range cases {
			r := solveText(t.Context(), t, Options{Solver: path, Mode: c.mode, Args: strings.Fields(c.args)}, c.program)
			if r.String() != c.want {
				t.Errorf("%s %s on %s\ngot  %s (%v)\nwant %s", c.mode, c.args, c.program, r, r.err, c.want)
			}
		}
	})
}

func TestOptimalAnswerSetsComeAsTheyAreFound(t *testing.T) {
	solvers.Each(t, func(t *testing.T, path string) {
		sources := []fp2ground.Source{fp2ground.Text("in.lp", "{ a(1..60) }. :~ a(1). [1]")}
		plan, err := fp2ground.Prepare(t.Context(), sources, fp2ground.Options{})
		if err != nil {
			t.Fatal(err)
		}
		enough := errors.New("enough")
		_, err = Run(t.Context(), plan, Options{Solver: path, Args: []string{"-n", "0"}}, func(a Answer) error {
			return fmt.Errorf("%w at %v", enough, a.Costs)
		})
		if !errors.Is(err, enough) || err.Error() != "enough at [0]" {
			t.Fatalf("got %v", err)
		}
	})
}

// eventually repeats a run with ever more time until that gives what is wanted, so that a slow machine fails nothing.
func eventually(t *testing.T, want string, first time.Duration, try func(time.Duration) outcome) {
	t.Helper()
	for limit := first; ; limit *= 2 {
		r := try(limit)
		if r.String() == want {
			return
		}
		if r.String() != "stopped" || limit > 30*time.Second {
			t.Fatalf("after %v, got %s (%v), want %s", limit, r, r.err, want)
		}
	}
}

func TestAnInterruptKeepsTheBestAnswerSet(t *testing.T) {
	t.Parallel()
	const optimizing = endless + ":~ b. [1]"
	for name, c := range map[string]struct{ solver, program string }{
		"plain":          {`exec clingo "$@"`, optimizing},
		"steps":          {`exec clingo "$@"`, "#include <incmode>. " + optimizing},
		"below a script": {`clingo "$@"; exit $?`, optimizing},
		"under timeout":  {`timeout 1000 clingo "$@"; exit $?`, optimizing},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath("timeout"); err != nil && strings.Contains(c.solver, "timeout") {
				t.Skip(err)
			}
			options := Options{Solver: solvers.Script(t, c.solver), Mode: Models}
			eventually(t, "{b}[1] improvable stopped", 200*time.Millisecond, func(limit time.Duration) outcome {
				ctx, cancel := limits.WithTime(t.Context(), limit)
				defer cancel()
				return solveText(ctx, t, options, c.program)
			})
		})
	}
}

func TestTheSolversTimeLimitIsAStop(t *testing.T) {
	solvers.Each(t, func(t *testing.T, path string) {
		for program, want := range map[string]string{
			endless + ":~ b. [1]": "{b}[1] improvable stopped",
			// Here it mostly runs out between two steps, while the next is being grounded.
			"#include <incmode>. #program check(t). :- query(t). :- X = 1..500000, (X+t)\\7 = X+7.": "stopped",
		} {
			eventually(t, want, time.Second, func(limit time.Duration) outcome {
				args := []string{fmt.Sprint("--time-limit=", limit.Seconds())}
				return solveText(t.Context(), t, Options{Solver: path, Mode: Models, Args: args}, program)
			})
		}
	})
}
