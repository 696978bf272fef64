package integration

import (
	"context"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit/text"
	"github.com/fp2ground/fp2ground/internal/formats/compact"
)

// joiningRule has the long bodies that shrinking rewrites: chains, copies of one predicate, comparisons and sums.
func joiningRule(d dice) string {
	variables := []string{"A", "B", "C", "D"}[:2+d.IntN(3)]
	v := func() string { return d.of(variables...) }
	var body []string
	for _, bound := range variables {
		body = append(body, d.of("p("+bound+")", "p("+bound+")", "e("+bound+","+v()+")", "n("+bound+")", "s("+bound+")"))
	}
	for range d.IntN(4) {
		relation := d.of("<", "<", "<=", "!=", "!=", "=")
		body = append(body, d.of(v()+relation+v(), v()+relation+v(), v()+"+1"+relation+v(), "|"+v()+"-"+v()+"|"+relation+"1", "not e("+v()+","+v()+")"))
	}
	if d.chance(20) {
		body = append(body, "total(S)", "S "+d.of("<", ">", "=")+" "+v()+"+2")
	}
	head := d.of("", "", "h", "g("+v()+")", "{ g("+v()+") }", "p("+v()+")")
	if d.chance(15) {
		return ":~ " + strings.Join(body, ", ") + ". [1," + v() + "]"
	}
	return head + " :- " + strings.Join(body, ", ") + "."
}

func TestShrinkingKeepsTheAnswerSets(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		program := "n(1..3). { p(1..3); s(1;a) }. e(1,2). { e(2,3); e(3,1) }. total(S) :- S = #sum { X : p(X) }. :~ . [0]\n" +
			"#show p/1. #show g/1. #show h/0. #show e/2. #show s/1.\n" + strings.Join(draws(t, "rules", 1, 3, joiningRule), "\n")
		out := ground(t, program, "aspif", fp2ground.Options{Shrink: config.ShrinkAlways})
		requireSame(t, program, allAnswers(t, out, "--mode=clasp"), allAnswers(t, program))
	})
}

func TestShrinkingIsReported(t *testing.T) {
	t.Parallel()
	const program = "{ p(1..300) }.\n:- p(X), p(Y), p(Z), X < Y, Y < Z.\n"
	if lines := strings.Count(ground(t, program, "aspif", fp2ground.Options{}), "\n"); lines > 3000 {
		t.Errorf("%d lines", lines)
	}
	requireWords(t, run(t, program, binary, "--explain=json").out, `"rewritings"`, `"line": 2`)
	requireWords(t, run(t, program, fastBinary, "--shrink=never", "-o", os.DevNull).err, "<stdin>:2:1", "4455100 ground instances")
}

// A large program goes to an old clingo as facts for a few general rules.
func TestCompactTextMeansTheSame(t *testing.T) {
	t.Parallel()
	const program = `n(1..900). { c(1..3) }. p(X) :- n(X), c(X\3+1), not c(X\2+1). p(X+1) | q(X) :- p(X), X < 3.
big :- #sum { X : p(X) } > 70000. #external x. [true] :~ c(X). [X@X\2] #show big/0. #show c/1. #show q/1. #show y : x.`
	var out strings.Builder
	sink := compact.New(&out, text.New(&out))
	if err := fp2ground.Ground(context.Background(), []fp2ground.Source{fp2ground.Text("in.lp", program)}, fp2ground.Options{}, sink); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(out.String(), "p(1)") {
		t.Fatal("the program was written as plain text")
	}
	requireSame(t, program, allAnswers(t, out.String()), allAnswers(t, program))
}
