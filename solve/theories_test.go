package solve

import (
	"errors"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose"
)

func TestTheories(t *testing.T) {
	t.Parallel()
	const (
		logic    = "#include <clingo-dl>. "
		delays   = logic + "{ a; b }. &diff { 0-x } <= -7 :- not a. &diff { 0-x } <= -4 :- not b. &diff { 0-x } <= -1. "
		walk     = logic + "#include <incmode>. #show. #program check(t). #external query(t). "
		integers = "#include <clingcon>. "
		least    = integers + "{ a; b }. &sum { x } >= 7 :- not a. &sum { x } >= 4. &minimize { x }. "
		greatest = integers + "&dom { 1..9 } = x. &maximize { x }. { a }. #show."
		narrow   = least + "&dom { 0..9 } = x. "
	)
	for _, c := range []struct {
		program    string
		mode       Mode
		args, want string
	}{
		{logic + `dl(x,1). &diff { 0-f("a,b",(1,2)) } <= -3.`, Models, "", `{dl(x,1),f("a,b",(1,2))=3}`},
		{logic + "&diff { x-y } <= -1. &diff { y-x } <= -1.", Models, "", "none"},
		{delays, Models, "-n 0", "{a,b,x=1} {a,x=4} {b,x=7} {x=7}"},
		{delays + ":- b.", Brave, "", "{a}"},
		{delays + ":~ a. [1] :~ not b. [1]", Models, "", "{b,x=7}[0] optimal"},
		{delays, Models, "--minimize-variable=x", "{a,b,x=1}[1] optimal"},
		{delays, Models, "--minimize-variable x,0", "none bounded"},
		{delays, Models, "--minimize-variable=x -n 0", "failed"},
		{
			logic + `&diff { 0-f(1,"a b") } <= -3. &diff { 0-f(1,"ab") } <= -7.`, Models,
			`--minimize-variable=f(1,"ab")`, `{f(1,"a b")=3,f(1,"ab")=7}[7] optimal`,
		},
		{logic + `&diff { 0-x } <= "-2.5".`, Models, "--rdl", "{x=2.5}"},
		{walk + ":- query(t). &diff { x-0 } <= t.", Models, "--time-limit=1", "stopped"},
		{walk + "&diff { 0-x } <= -5. &diff { x-0 } <= 2*t :- query(t).", Models, "", "{x=5}"},

		{integers + "&dom { -1..0 } = x.", Models, "-n 0", "{x=-1} {x=0}"},
		{least + ":- b.", Models, "", "{a,x=4}[4] optimal"},
		{narrow, Models, "-n 0", "{a,b,x=4}[4] {a,x=4}[4] optimal"},
		{narrow, Cautious, "", "{a}[4] optimal"},
		{narrow + ":- b. :~ a. [5]", Models, "", "{x=7}[7] optimal"},
		{least, Models, "-n 0", "failed"},
		{greatest, Models, "--project", "{x=9}[-9] optimal"},
		{greatest, Models, "--enum-mode=record", "{x=9}[-9] optimal"},
	} {
		name := "clingcon"
		if strings.HasPrefix(c.program, logic) {
			name = "clingo-dl"
		}
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil {
				t.Skip(err)
			}
			r := solveText(t.Context(), t, Options{Mode: c.mode, Args: strings.Fields(c.args)}, c.program)
			if r.String() != c.want {
				t.Errorf("%s %s on %s\ngot  %s (%v)\nwant %s", c.mode, c.args, c.program, r, r.err, c.want)
			}
		})
	}
}

func TestClingconWithAnObjectiveThatHasNoEnd(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("clingcon"); err != nil {
		t.Skip(err)
	}
	prepare := func(program string) *compose.Plan {
		sources := []fp2ground.Source{fp2ground.Text("in.lp", "#include <clingcon>. &maximize { x }. "+program)}
		plan, err := fp2ground.Prepare(t.Context(), sources, fp2ground.Options{Timeout: time.Minute})
		if err != nil {
			t.Fatal(err)
		}
		return plan
	}
	conflict, err := WhyUnsat(t.Context(), prepare("&dom { 1..3 } = x. &sum { x } >= 5."), Options{})
	if err != nil || len(conflict.Items) != 2 {
		t.Errorf("got %+v, %v", conflict, err)
	}
	r := solvePlan(t.Context(), prepare("&sum { x } >= 1."), Options{Args: []string{"--time-limit=1"}})
	if !errors.Is(r.err, fp2ground.ErrLimit) || r.Satisfiable != r.MayImprove {
		t.Errorf("got %s, %v", r, r.err)
	}
}
