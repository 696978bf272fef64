package why_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/snapshot"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/explanation"
	"github.com/fp2ground/fp2ground/solve/internal/why"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func prepare(t *testing.T, program, atom string) *compose.Plan {
	t.Helper()
	sources := []fp2ground.Source{fp2ground.Text("in.lp", program)}
	plan, err := fp2ground.Prepare(t.Context(), sources, fp2ground.Options{Why: atom, Shrink: config.ShrinkNever})
	must(t, err)
	return plan
}

var clingo = solver.Request{Path: "clingo", Mode: solver.Models}

func explain(t *testing.T, program, atom string, extent why.Extent) explanation.Tree {
	t.Helper()
	tree, err := why.Atom(t.Context(), prepare(t, program, atom), clingo, extent, nil)
	must(t, err)
	return tree
}

func conflict(t *testing.T, program string, extent why.Extent) explanation.Conflict {
	t.Helper()
	found, err := why.Conflict(t.Context(), prepare(t, program, ""), clingo, extent)
	must(t, err)
	return found
}

// conflictWith returns what is printed below the tree of a false atom.
func conflictWith(t *testing.T, program, atom string) string {
	t.Helper()
	_, text, _ := strings.Cut(explain(t, program, atom, why.Abridged).Text(), "\n\n")
	return text
}

// TestSnapshots answers each line "% why ATOM", "% why-not ATOM" or "% why-unsat" of a program.
// So that any solver gives the same, each has only one right answer.
func TestSnapshots(t *testing.T) {
	snapshot.Each(t, "testdata/*.txtar", func(t *testing.T, input txtar.File) (files []txtar.File) {
		program := string(input.Data)
		for line := range strings.Lines(program) {
			name := strings.TrimSpace(strings.TrimPrefix(line, "%"))
			var text string
			if atom, isAtom := strings.CutPrefix(name, "why "); isAtom {
				text = explain(t, program, atom, why.Abridged).Root.Text()
			} else if atom, isAtom := strings.CutPrefix(name, "why-not "); isAtom {
				text = conflictWith(t, program, atom)
			} else if name == "why-unsat" {
				text = conflict(t, program, why.Abridged).Text()
			} else {
				continue
			}
			files = append(files, txtar.File{Name: name, Data: []byte(text)})
		}
		return files
	})
}

// census counts the claims of an explanation by their reasons, and finds how deep they are nested.
func census(e explanation.Tree) (reasons map[explanation.Reason]int, depth int) {
	reasons = map[explanation.Reason]int{}
	var visit func(*explanation.Claim, int)
	visit = func(c *explanation.Claim, level int) {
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
		reason        explanation.Reason
		count         int
	}{
		{"n(0). n(X+1) :- n(X), X < 1000.", "n(1000)", explanation.Derived, 1000},
		{"n(1..20). a :- #count { X : n(X) } > 3.", "a", explanation.Derived, 21},
		{"n(1..20). a :- n(X), X > 20.", "a", explanation.Blocked, 20},
		{"n(1..20). a :- p(X) : n(X).", "a", explanation.Blocked, 21},
	} {
		whole, depth := census(explain(t, c.program, c.atom, why.Whole))
		if whole[explanation.Cut] > 0 || whole[c.reason] != c.count || depth > 40 {
			t.Errorf("%s gives %v, %d deep", c.program, whole, depth)
		}
		if abridged, _ := census(explain(t, c.program, c.atom, why.Abridged)); abridged[explanation.Cut] == 0 {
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
	items := conflict(t, facts+"1 { r(X) : p(X) }. :- r(X).", why.Whole).Items
	for _, name := range []string{long + "1", long + "2"} {
		if !strings.Contains(fmt.Sprint(items), ":- r("+name+").") {
			t.Errorf("an instance is missing from %.300v", items)
		}
	}
}
