package solve

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/base/limits"
	"github.com/fp2ground/fp2ground/internal/dev/solvers"
	"github.com/fp2ground/fp2ground/internal/job"
)

// A lazyRun is what solving has given, with the statistics at its end.
type lazyRun struct {
	outcome
	stats config.Stats
}

// solveLazily plans a program for thresholds that change has seen, if it is not nil.
func solveLazily(
	ctx context.Context, t *testing.T, text string, lazy config.Lazy, options Options, change func(*job.Thresholds),
) (r lazyRun) {
	t.Helper()
	settings := config.Options{Lazy: lazy, Stats: func(stats config.Stats) { r.stats = stats }}
	program, err := frontend.Load(t.Context(), []config.Source{fp2ground.Text("in.lp", text)}, settings)
	if err != nil {
		t.Fatal(err)
	}
	if setup, _ := job.Unwrap(program); change != nil {
		change(&setup.Thresholds)
	}
	plan, err := compose.Split(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	r.outcome = solvePlan(ctx, plan, options)
	return r
}

// patient keeps a slow machine from giving up.
func patient(t *job.Thresholds) { t.LazyInstanceTime = time.Second }

// order has a million instances of transitivity, of which few matter.
const order = `n(1..100). { le(A,B) } :- n(A), n(B), A != B.
	:- le(A,B), le(B,C), A != C, not le(A,C).
	:- not le(1,2). :- not le(2,3). :- not le(3,4).
	#minimize { 1,A,B : le(A,B) }. #show le/2. `

const closure = "{le(1,2),le(1,3),le(1,4),le(2,3),le(2,4),le(3,4)}[6]"

func TestAHugeConstraintNeedsFewInstances(t *testing.T) {
	solvers.Each(t, func(t *testing.T, path string) {
		for _, options := range []Options{{}, {Args: []string{"-n", "0"}}, {Mode: Brave}, {Mode: Cautious}} {
			options.Solver = path
			r := solveLazily(t.Context(), t, order, "", options, patient)
			if r.String() != closure+" optimal" || len(r.stats.Lazy) != 1 || r.stats.Round < 3 {
				t.Fatalf("%+v gives %s (%v), with %+v", options, r, r.err, r.stats)
			}
			lazy := r.stats.Lazy[0]
			if lazy.Line != 2 || lazy.InFull || lazy.Added > lazy.Instances/100 || r.stats.Rules > lazy.Instances/10 {
				t.Errorf("%+v writes %d rules, with %+v", options, r.stats.Rules, lazy)
			}
		}
	})
}

// small makes constraints with a thousand instances look huge.
func small(t *job.Thresholds) {
	patient(t)
	t.LazyInstances = 1000
}

var smallOrder = strings.Replace(order, "1..100", "1..20", 1)

const rectangles = "{ p(1..20,1..20) }. :- p(X,Y), p(X,V), p(U,Y), p(U,V), X < U, Y < V."

const chain = "{ p(1..100) }. next(X,Y) :- Y = X+1. :- p(X), next(X,Y), p(Y), next(Y,Z), p(Z). #show p/1."

func TestWhereAutoHoldsBack(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		program, args string
		isLazy        bool
	}{
		"a constraint that dwarfs the rest":   {smallOrder, "", true},
		"all optimal answer sets":             {smallOrder, "-n 0 --opt-mode=optN", true},
		"one that is shrunk, and still large": {rectangles, "", true},
		"one that is small":                   {strings.Replace(order, "1..100", "1..8", 1), "", false},
		"one that is small beside the rest":   {smallOrder + "{ x(1..5000) }. y(X) :- x(X). #show y/1.", "", false},
		"one that shrinking has dealt with":   {"{ p(1..100) }. :- p(A), p(B), p(C), A < B, B < C.", "", false},
		"one over facts":                      {"n(1..30). :- n(A), n(B), n(C), A*B+B*C+C*A = 0.", "", false},
		"steps":                               {"#include <incmode>. " + smallOrder, "", false},
		"its own equivalences":                {smallOrder, "--eq=2", true},
		"a preference on what is shown":       {smallOrder, "--heuristic=Domain --dom-mod false,show", false},
		"one that calls make small":           {chain, "", false},
		"all choices on demand":               {smallOrder + "{ c(X) }. :- le(1,A), not c(A).", "-n 0", false},
		"projection":                          {smallOrder, "-n 0 --project", false},
		"answer sets of any cost":             {smallOrder, "--opt-mode=enum,6", false},
	} {
		r := solveLazily(t.Context(), t, c.program, "", Options{Args: strings.Fields(c.args)}, small)
		if r.err != nil || !r.Satisfiable || (r.stats.Round > 0) != c.isLazy {
			t.Errorf("%s: %v after %d rounds", name, r.err, r.stats.Round)
		}
	}
}

// Only transitivity shows that there is no answer set. Without it, the first call is left with the pigeons.
func TestGivingUpGivesTheSolverTheInputOfNever(t *testing.T) {
	t.Parallel()
	log := filepath.Join(t.TempDir(), "input")
	// Each process starts a new file, as the one before may not have ended yet.
	options := Options{Solver: solvers.Script(t, fmt.Sprintf(`rm -f %q; tee %[1]q | clingo "$@"`, log))}
	program := smallOrder + pigeons + "hard. :- le(1,3)."
	var inputs []string
	for _, lazy := range []config.Lazy{config.LazyAuto, config.LazyNever} {
		r := solveLazily(t.Context(), t, program, lazy, options, func(t *job.Thresholds) {
			t.LazyInstances = 1000
			t.LazyInstanceTime = 300 * time.Microsecond
		})
		input, err := os.ReadFile(log)
		if err != nil || r.String() != "none" || (r.stats.Round > 0) != (lazy == config.LazyAuto) {
			t.Fatalf("got %s in %d rounds (%v, %v)", r, r.stats.Round, r.err, err)
		}
		inputs = append(inputs, string(input))
	}
	if inputs[0] != inputs[1] {
		t.Errorf("the inputs have %d and %d bytes", len(inputs[0]), len(inputs[1]))
	}
}

func TestACheckThatWouldTakeTooLongIsNotBegun(t *testing.T) {
	t.Parallel()
	// The first candidate has all atoms, so checking it is the whole join. Nothing else is worth waiting for.
	const program = "{ p(1..250) }. f :- X = 1..250, not p(X), not f. :- p(A), p(B), p(C), A*B+B*C+C*A = 3*A*A+7*C+B."
	r := solveLazily(t.Context(), t, program, "", Options{}, func(t *job.Thresholds) { t.LazyInstances = 1000 })
	if r.String() != "none" || len(r.stats.Lazy) != 1 || !r.stats.Lazy[0].InFull || r.stats.Lazy[0].Added > 0 {
		t.Fatalf("got %s (%v), with %+v", r, r.err, r.stats)
	}
}

func TestASolverThatTakesOverListsOnlyTheRest(t *testing.T) {
	const subsets = "{ p(1..11); dear }. :- p(1), p(2). #show p/1. "
	solvers.Each(t, func(t *testing.T, path string) {
		for _, c := range []struct {
			program, models string
			want            int
		}{
			{subsets + ":- dear.", "0", 1536},
			{subsets + ":~ dear. [2@1] :~ . [-3@1] :~ not dear. [-1@0]", "1200", 1200},
			{subsets + ":~ dear. [2@1] :~ . [-3@1] :~ not dear. [5@0]", "0", 1536},
		} {
			options := Options{Solver: path, Args: []string{"-n", c.models}}
			r := solveLazily(t.Context(), t, c.program, config.LazyAlways, options, nil)
			different := map[string]bool{}
			for _, a := range r.answers {
				different[fmt.Sprint(a.Atoms, a.Costs)] = true
			}
			if r.err != nil || len(r.answers) != c.want || len(different) != c.want || !r.stats.Lazy[0].InFull {
				t.Errorf("%s: %d answer sets, %d different (%v)", c.program, len(r.answers), len(different), r.err)
			}
		}
	})
}

// Only cores prove these optima in a lifetime.
func TestCoresStillProveTheOptimum(t *testing.T) {
	const pairs = `i(1..60). { a(I); b(I) } :- i(I). f :- i(I), not a(I), not b(I), not f.
		:~ a(I). [2,I,a] :~ b(I). [3,I,b] #show c/1. `
	solvers.Each(t, func(t *testing.T, path string) {
		// The least costs rise in the second round, and only one answer set has them.
		const program = pairs + "{ c(1) }. :~ c(1). [1] :- not c(1)."
		for _, args := range []string{"", "-n 2"} {
			ctx, cancel := limits.WithTime(t.Context(), 2*time.Minute)
			options := Options{Solver: path, Args: strings.Fields(args + " --opt-strategy=usc")}
			r := solveLazily(ctx, t, program, config.LazyAlways, options, nil)
			cancel()
			if r.err != nil || !r.Optimal || len(r.answers) != 1 {
				t.Errorf("%q: %d answer sets (%v)", args, len(r.answers), r.err)
			}
		}
	})
}

// In these programs, the first candidate is no answer set, and the search for the best never ends.
func TestAStoppedSearchGivesOnlyAnswerSets(t *testing.T) {
	t.Parallel()
	// The pigeons' bounds stay in force: they are rules on odd loops, which are never lazy.
	const base = `{ in(P,1..19) } :- P = 1..20, a. f :- P = 1..20, a, not 1 { in(P,H) }, not f.
		f :- H = 1..19, 2 { in(P,H) }, not f. { a; c }. b :- not a. #show b/0. #show c/0. :~ b. [1@1] `
	for program, want := range map[string]string{
		base + ":~ c. [1] :- not c.": "{b,c}[1 1] improvable stopped",
		base + ":~ not c. [1] :- c.": "{b}[1 1] improvable stopped",
		base + ":- b.":               "stopped",
	} {
		for limit := 300 * time.Millisecond; ; limit *= 2 {
			ctx, cancel := limits.WithTime(t.Context(), limit)
			r := solveLazily(ctx, t, program, config.LazyAlways, Options{}, nil)
			cancel()
			// Which candidates there are by then is up to the solver.
			if r.String() != want && r.String() != "stopped" {
				t.Errorf("%s\ngot %s (%v), want %s", program, r, r.err, want)
			}
			if r.stats.Round > 0 || limit > 10*time.Second {
				break
			}
		}
	}
	eventually(t, "{b}[1] improvable stopped", 300*time.Millisecond, func(limit time.Duration) outcome {
		ctx, cancel := limits.WithTime(t.Context(), limit)
		defer cancel()
		return solveLazily(ctx, t, base+":- c.", config.LazyAlways, Options{}, nil).outcome
	})
}
