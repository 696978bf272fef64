package planner

import (
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/stages"
	"github.com/fp2ground/fp2ground/internal/job"
)

func planOf(t *testing.T, text string, options config.Options) (printed string) {
	t.Helper()
	setup, program := stages.Read(t, text, options)
	stages.Run(t, setup, func(j *job.Job) { printed = Make(j, program, nil).Plan.String() })
	return printed
}

const (
	between   = "e(1). e(2). #show succ/2. between(X,Y) :- e(X), e(Z), e(Y), X < Z, Z < Y. "
	successor = "succ(X,Y) :- e(X), e(Y), not between(X,Y), X < Y. "
)

func TestBetweensAreUnfolded(t *testing.T) {
	const want = "stratum succ(X,Y) :- e(X), e(Y), X < Y, #count { #tuples1(X,Y) } = 0@bbf. " +
		"procedure #tuples1 bbf #tuples1(X,Y,0) :- e(Z), X < Z, Z < Y."
	if got := strings.Join(strings.Fields(planOf(t, between+successor, config.Options{})), " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestBetweensStay(t *testing.T) {
	const outer = "outer(X,Y) :- e(X), e(Z), e(Y), X < Z, Z < Y, not between(X,Z). "
	for why, text := range map[string]string{
		"it is shown":                  between + successor + "#show between/2.",
		"it reads choices":             between + successor + "{ e(3) }.",
		"it reads externals":           between + successor + "#external e(3).",
		"it has a fact":                between + successor + "between(1,2).",
		"it is also read positively":   between + successor + "succ(X,Y) :- between(Y,X).",
		"an aggregate reads it":        between + successor + "succ(X,X) :- e(X), not between(X,Y) : e(Y).",
		"its reader has choices":       between + "{ c(1) }. succ(X,Y) :- c(X), e(Y), not between(X,Y).",
		"its reader computes first":    between + "succ(X,Y) :- e(X), 1/X > 0, e(Y), not between(X,Y).",
		"its reader is a between":      between + outer + "succ(X,Y) :- e(X), e(Y), not outer(X,Y).",
		"an operation may be reported": strings.Replace(between, "X < Z", "X+1 < Z", 1) + successor,
		"it is no product":             strings.Replace(between, "e(X), e(Z), e(Y)", "r(X,Z), r(Z,Y)", 1) + successor,
	} {
		if got := planOf(t, text, config.Options{}); !strings.Contains(got, "between(X,Y) :-") {
			t.Errorf("%s, but the plan is\n%s", why, got)
		}
	}
	got := planOf(t, between+successor, config.Options{Shrink: config.ShrinkNever})
	if !strings.Contains(got, "between(X,Y) :-") {
		t.Errorf("without shrinking, the plan is\n%s", got)
	}
}

func TestExtremesAssignFirst(t *testing.T) {
	for rule, assigns := range map[string]bool{
		"h(X,Y) :- e(X), e(Y), Y = #min { Z : e(Z), Z > X }.":           true,
		"h(X,Y) :- e(Y), r(G,X), Y = #max { Z : r(G,Z), Z < X }.":       true,
		"h(X,Y) :- e(X), e(Y), r(X,Y), Y = #min { Z : e(Z), Z > X }.":   false,
		"h(X,Y) :- e(X), e(Y), Y = #min { Z : e(Z), Z > X+1 }.":         false,
		"h(X,Y) :- e(X), e(Y), Y = #min { Z : c(Z), Z > X }. { c(1) }.": false,
	} {
		got := planOf(t, "e(1). r(1,2). "+rule, config.Options{})
		if strings.Contains(got, "f, e(Y).") != assigns {
			t.Errorf("%s\nbecomes\n%s", rule, got)
		}
	}
}
