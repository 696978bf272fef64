package integration

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/internal/job"
)

// recursionsOverData holds rules that read each other. Only the last has conditions from the start.
var recursionsOverData = []string{
	"p(X,Z) :- e(X,Y), p(Y,Z).",
	"p(X,Z) :- p(X,Y), p(Y,Z).",
	"p(X,Y) :- e(X,A), e(Y,B), p(A,B).",
	"p(X,Y) :- p(Y,X), p(X,A), e(A,Y).",
	"p(X,Y) :- e(X,Y), p(X,_), q(_,_,Y).",
	"p(X,Z) :- t(X,F,Y), p(Y,B), q(B,F,Z).",
	"p(X,Y) :- q(X,F,A), q(A,F,Y), not e(Y,X).",
	"q(B,F,Z) :- t(X,F,Y), p(X,B), p(Y,Z).",
	"q(X,F,Y) :- q(Y,F,A), p(A,X), e(X,_), X < Y.",
	"q(X,F,Y) :- p(X,Y), t(X,F,_).",
	"p(X,Y) :- t(X,F,Y), on(F). { on(0;1) }.",
}

// randomDatalog returns some of those rules, over data that may be dense or sparse.
func randomDatalog(t *rapid.T) string {
	var text strings.Builder
	text.WriteString("p(X,Y) :- s(X,Y).\n")
	rules := rapid.SliceOfNDistinct(rapid.SampledFrom(recursionsOverData), 2, 6, rapid.ID).Draw(t, "rules")
	text.WriteString(strings.Join(rules, "\n") + "\n")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	values := 4 + random.IntN(20)
	spelling := rapid.SampledFrom([]string{"%d", "v%d", "f(%d)"}).Draw(t, "spelling")
	value := func() string { return fmt.Sprintf(spelling, random.IntN(values)) }
	for range values {
		fmt.Fprintf(&text, "s(%s,%s). e(%s,%s). ", value(), value(), value(), value())
		fmt.Fprintf(&text, "t(%s,%d,%s).\n", value(), random.IntN(3), value())
	}
	return text.String()
}

// The other random programs have too few atoms for long rounds, and for tables that change their form.
func TestRandomDatalogAgreesWithClingo(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := randomDatalog(t)
		thresholds := job.Lowest
		thresholds.GridRows = rapid.SampledFrom([]int{0, 1, 100}).Draw(t, "grid rows")
		thresholds.BatchMatches = rapid.SampledFrom([]int{5, 300}).Draw(t, "batch")
		thresholds.MorselTicks = 50
		alone, err := groundUnder(thresholds, program, "aspif", fp2ground.Options{Jobs: 1})
		if err != nil {
			t.Fatalf("%v in:\n%s", err, program)
		}
		if together, _ := groundUnder(thresholds, program, "aspif", fp2ground.Options{Jobs: 3}); together != alone {
			t.Fatalf("three workers write other bytes than one for:\n%s", program)
		}
		requireSame(t, program, solve(t, alone, readerArgs["aspif"]...), solve(t, program))
	})
}
