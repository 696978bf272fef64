package integration

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/emit/text"
	"github.com/fp2ground/fp2ground/internal/formats/compact"
)

func TestShrinkingIsReported(t *testing.T) {
	t.Parallel()
	const program = "{ p(1..300) }.\n:- p(X), p(Y), p(Z), X < Y, Y < Z.\n"
	if lines := strings.Count(ground(t, program, "aspif", fp2ground.Options{}), "\n"); lines > 3000 {
		t.Errorf("%d lines", lines)
	}
	requireWords(t, run(t, program, binary, "--explain=json").out, `"rewritings"`, `"line": 2`)
	result := run(t, program, fastBinary, "--shrink=never", "-o", os.DevNull)
	requireWords(t, result.err, "<stdin>:2:1", "4455100 ground instances")
}

// One staircase would remove most instances at once, but four chains end far smaller.
func TestChainsCanBeatAStaircase(t *testing.T) {
	t.Parallel()
	const program = `job(1..12). { begin(J,1..50); end(J,1..50) } :- job(J).
:- begin(I,S), end(I,E), begin(J,T), end(J,F), I != J, S <= T, F <= E.`
	if lines := strings.Count(ground(t, program, "aspif", fp2ground.Options{}), "\n"); lines > 40_000 {
		t.Errorf("%d lines", lines)
	}
}

func TestLargeRulesAreExplained(t *testing.T) {
	t.Parallel()
	const sum = "{ p(1..200) }. total(S) :- S = #sum { X : p(X) }.\n"
	for program, why := range map[string]string{
		"{ p(1..200) }. q(X,Y) :- p(X), p(Y).":                            "q/2 is shown",
		"{ p(1..60) }. :- p(X), p(Y), p(Z), 9/(X+Y-Z) != 5.":              "9/(X+Y-Z) may have no value",
		"{ p(1..60) }. :- p(X), p(Y), p(Z), (X*Y+Y*Z+Z*X)\\7 > 1.":        "X, Y, Z hang together",
		"{ p(1..3,1..200) }. :- p(1,X), p(2,Y), p(3,Z), X+999*Y > 9*Z*Z.": "several could be chosen",
		"{ p(1..250) }. #external q. q :- p(X), p(Y), X < Y.":             "#external names its head",
		sum:                                    "hide total/1 with #show, and about 201 lines are left",
		sum + "ok(3).\n:- total(S), ok(S\\4).": "<stdin>:3 needs each value",
	} {
		requireWords(t, run(t, program, fastBinary, "--explain").out, "left large: ", why)
		requireWords(t, run(t, program, fastBinary, "--profile", "-o", os.DevNull).err, "left large: ", why)
	}
	requireWords(t, run(t, sum, fastBinary, "--explain=json").out, `"obstacles"`, `"help": "hide total/1`)
	if result := run(t, sum, fastBinary, "-W", "error", "-o", os.DevNull); result.status != 0 {
		t.Errorf("-W error makes the note an error:\n%s", result.err)
	}
}

// All instances of wide/3 are found, as a division could fail in any. Only one is written.
func TestOnlyWrittenRulesAreLarge(t *testing.T) {
	t.Parallel()
	const program = "{ p(1..130) }. wide(X,Y,Z) :- p(X), p(Y), p(Z), 1/(2*X-Y\\2*2-1) < 9." +
		":- not wide(1,2,3). #show p/1."
	if result := run(t, program, fastBinary, "--stats", "-o", os.DevNull); strings.Contains(result.err, "large-rule") {
		t.Errorf("a note on rules that are not written:\n%s", result.err)
	} else {
		requireWords(t, result.err, "2197130 stored", " 3 written")
	}
}

func TestStepsAreShrunk(t *testing.T) {
	t.Parallel()
	const program = `#include <incmode>. #const imin = 3.
#program step(t). { p(1..100,t) }. :- p(X,t), p(Y,t), p(Z,t), X < Y, Y < Z.
load(S,t) :- S = #sum { X : p(X,t) }. :- load(S,t), S < 5. :~ load(S,t). [S,t] #show p/2.`
	requireWords(t, run(t, program, fastBinary, "--explain").out, "3 different values of X counted")
	result := run(t, program, fastBinary, "--solve", "--json", "--stats")
	requireWords(t, strings.Join(strings.Fields(result.out), ""), `"costs":[10]`)
	requireWords(t, result.err, " 8 written")
}

// A large program goes to an old clingo as facts for a few general rules.
func TestCompactTextMeansTheSame(t *testing.T) {
	t.Parallel()
	const program = `n(1..900). { c(1..3) }. p(X) :- n(X), c(X\3+1), not c(X\2+1). p(X+1) | q(X) :- p(X), X < 3.
big :- #sum { X : p(X) } > 70000. #external x. [true] :~ c(X). [X@X\2] #show big/0. #show c/1. #show q/1. #show y : x.`
	var out strings.Builder
	sink := compact.New(&out, text.New(&out))
	sources := []fp2ground.Source{fp2ground.Text("in.lp", program)}
	if err := fp2ground.Ground(context.Background(), sources, fp2ground.Options{}, sink); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(out.String(), "p(1)") {
		t.Fatal("the program was written as plain text")
	}
	requireSame(t, program, allAnswers(t, out.String()), allAnswers(t, program))
}
