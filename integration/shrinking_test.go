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
