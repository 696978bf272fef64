package why_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
	"github.com/fp2ground/fp2ground/internal/dev/snapshot"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/why"
)

// clingo is a why.Solver that starts the real one anew for each question.
type clingo struct {
	emit.Sink
	pending    bytes.Buffer
	statements string
}

func newClingo() *clingo {
	c := &clingo{}
	c.Sink = aspif.New(&c.pending)
	return c
}

func (c *clingo) Unwrap() emit.Sink { return c.Sink }

// Close leaves the program open for what explaining adds.
func (c *clingo) Close() error { return nil }

func (c *clingo) Ask(assumed []emit.Literal) (shown []string, satisfiable bool, err error) {
	const opening, closing = "asp 1 0 0\n", "0\n"
	if err := c.Sink.Close(); err != nil {
		return nil, false, err
	}
	c.statements += strings.TrimSuffix(strings.TrimPrefix(c.pending.String(), opening), closing)
	c.pending.Reset()
	c.Sink = aspif.New(&c.pending)

	program := opening + c.statements
	for _, literal := range assumed {
		program += fmt.Sprintf("6 1 %d\n", literal)
	}
	command := exec.Command("clingo", "--mode=clasp", "--outf=2")
	command.Stdin = strings.NewReader(program + closing)
	out, status := command.Output()
	var report struct {
		Result string
		Call   []struct{ Witnesses []struct{ Value []string } }
	}
	switch err := json.Unmarshal(out, &report); {
	case err == nil && report.Result == "SATISFIABLE":
		return report.Call[0].Witnesses[0].Value, true, nil
	case err == nil && report.Result == "UNSATISFIABLE":
		return nil, false, nil
	}
	return nil, false, fmt.Errorf("clingo gave no verdict: %w", status)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func prepare(t *testing.T, program, atom string) *compose.Plan {
	t.Helper()
	ctx := job.WithPrivate(t.Context(), func(p *job.Private) {
		p.Solving = true
		p.Why = atom
	})
	sources := []fp2ground.Source{fp2ground.Text("in.lp", program)}
	plan, err := fp2ground.Prepare(ctx, sources, fp2ground.Options{Shrink: config.ShrinkNever})
	must(t, err)
	return plan
}

func explain(t *testing.T, program, atom string, extent why.Extent) why.Explanation {
	t.Helper()
	plan := prepare(t, program, atom)
	query, _ := why.Question(plan.Program())
	ground := func(sink emit.Sink) error { return plan.Ground(t.Context(), sink) }
	e, err := why.Explain(t.Context(), plan.Program(), query, extent, newClingo(), ground)
	must(t, err)
	return e
}

func conflict(t *testing.T, program string, extent why.Extent) []why.Item {
	t.Helper()
	search := why.NewSearch(prepare(t, program, "").Program(), func(*core.Component) bool { return true })
	must(t, search.Run(func(program *job.Program, talk why.Talk) error {
		plan, err := compose.Split(t.Context(), program)
		must(t, err)
		return talk(newClingo(), func(sink emit.Sink) error { return plan.Ground(t.Context(), sink) })
	}))
	items, err := search.Conflict(extent)
	must(t, err)
	return items
}

// TestSnapshots answers each line "% why ATOM" or "% why-unsat" of a program.
// So that any solver gives the same, each has only one right answer.
func TestSnapshots(t *testing.T) {
	snapshot.Each(t, "testdata/*.txtar", func(t *testing.T, input txtar.File) (files []txtar.File) {
		program := string(input.Data)
		for line := range strings.Lines(program) {
			name := strings.TrimSpace(strings.TrimPrefix(line, "%"))
			var text string
			if atom, isAtom := strings.CutPrefix(name, "why "); isAtom {
				text = explain(t, program, atom, why.Abridged).Root.Text()
			} else if name == "why-unsat" {
				text = why.Describe(conflict(t, program, why.Abridged))
			} else {
				continue
			}
			files = append(files, txtar.File{Name: name, Data: []byte(text)})
		}
		return files
	})
}

// census counts the claims of an explanation by their reasons, and finds how deep they are nested.
func census(e why.Explanation) (reasons map[why.Reason]int, depth int) {
	reasons = map[why.Reason]int{}
	var visit func(*why.Claim, int)
	visit = func(c *why.Claim, level int) {
		reasons[c.Reason]++
		depth = max(depth, level)
		for _, below := range c.Below {
			visit(below, level+1)
		}
	}
	for _, root := range append(e.Continued, e.Root) {
		visit(root, 1)
	}
	return reasons, depth
}

func TestAWholeExplanationLeavesNothingOut(t *testing.T) {
	for _, c := range []struct {
		program, atom string
		reason        why.Reason
		count         int
	}{
		{"n(0). n(X+1) :- n(X), X < 1000.", "n(1000)", why.Derived, 1000},
		{"n(1..20). a :- #count { X : n(X) } > 3.", "a", why.Derived, 21},
		{"n(1..20). a :- n(X), X > 20.", "a", why.Blocked, 20},
		{"n(1..20). a :- p(X) : n(X).", "a", why.Blocked, 21},
	} {
		whole, depth := census(explain(t, c.program, c.atom, why.Whole))
		if whole[why.Cut] > 0 || whole[c.reason] != c.count || depth > 40 {
			t.Errorf("%s gives %v, %d deep", c.program, whole, depth)
		}
		if abridged, _ := census(explain(t, c.program, c.atom, why.Abridged)); abridged[why.Cut] == 0 {
			t.Errorf("%s is not abridged: %v", c.program, abridged)
		}
	}
}

func TestLongTermsStayWhole(t *testing.T) {
	long := strings.Repeat("a", 3000)
	facts := fmt.Sprintf("p(%s1). p(%[1]s2). ", long)

	root := explain(t, facts+"q(X) :- X = #min { Y : p(Y) }.", "q("+long+"1)", why.Whole).Root
	least := root.Below[0]
	for _, text := range []string{root.Subject, root.Detail, least.Subject, least.Detail, least.Below[0].Subject} {
		if !strings.Contains(text, long+"1") {
			t.Errorf("this is cut: %.100s", text)
		}
	}

	// The two instances look alike for longer than any message quotes them.
	items := conflict(t, facts+"1 { r(X) : p(X) }. :- r(X).", why.Whole)
	for _, name := range []string{long + "1", long + "2"} {
		if !strings.Contains(fmt.Sprint(items), ":- r("+name+").") {
			t.Errorf("an instance is missing from %.300v", items)
		}
	}
}
