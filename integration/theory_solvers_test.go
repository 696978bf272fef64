package integration

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground"
)

const crates = "#show. c(1..3). on(1,a;1,b).\n"

// addends holds sums for clingcon, with the tuples of their elements and their values.
var addends = []struct{ elements, tuples, value string }{
	{"5", "5", "5"},
	{"5; 5", "5,0 5,1", "10"},
	{"5 : c(C)", "5,1 5,2 5,3", "15"},
	{"C : c(C)", "1 2 3", "6"},
	{"C : on(C,Z), c(A), A > 2", "1,3,a 1,3,b", "2"},
	{"5 : c(C), not on(C,_); 1", "1,1 5,0,2 5,0,3", "11"},
	{"5 : c(_)", "5", "5"},
	{"5 : c(1..3)", "5", "5"},
	{"5 : c(1;2;4)", "5,0 5,1", "10"},
	{"5 : c(C;2)", "5,0,1 5,0,2 5,0,3 5,1", "20"},
	{"5 : c(C+1)", "5,0 5,1 5,2", "15"},
	{"5 : c(C), not 2 < C < 1", "5,1 5,2 5,3", "15"},
}

var braced = regexp.MustCompile(`(?m)^&\w+ \{ (.*) \}`)

func tuplesOf(t *testing.T, program string) []string {
	t.Helper()
	elements := braced.FindStringSubmatch(groundText(t, program, fp2ground.Options{}))[1]
	return slices.Sorted(strings.SplitSeq(elements, "; "))
}

func TestClingconKeepsEqualAddends(t *testing.T) {
	t.Parallel()
	for _, sum := range addends {
		program := "#include <clingcon>.\n" + crates + "&sum { " + sum.elements + " } = x."
		requireSame(t, program, tuplesOf(t, program), strings.Fields(sum.tuples))
	}
}

func TestOnlyClingconsMultisetsAreToldApart(t *testing.T) {
	t.Parallel()
	for program, want := range map[string]string{
		"#include <clingcon>. &nsum { x; x } = 2.":      "x,0 x,1",
		"#include <clingcon>. &diff { x; x } <= 2.":     "x,0 x,1",
		"#include <clingcon>. &distinct { x; x }.":      "x,0 x,1",
		"#include <clingcon>. &disjoint { x; x }.":      "x,0 x,1",
		"#include <clingcon>. &minimize { x; x }.":      "x,0 x,1",
		"#include <clingcon>. &maximize { x; x }.":      "x,0 x,1",
		"#include <clingcon>. &dom { 1; 1 } = x.":       "1",
		"#include <clingcon>. &show { x : c(C) }.":      "x",
		"#include <clingo-dl>. &diff { x : c(C) } < 1.": "x",
		theory + "&sum { x; x } = 2.":                   "x",
	} {
		requireSame(t, program, tuplesOf(t, crates+program), strings.Fields(want))
	}
	if _, err := tryGround("#include <clingcon>. &sum { : a; 1 } = x.", "aspif", fp2ground.Options{}); err == nil {
		t.Error("a position is taken for an addend")
	}
}

// solveWith returns the answer sets that a solver for a theory prints, each with its assignment.
func solveWith(t *testing.T, solver, input string) (models []string) {
	t.Helper()
	if _, err := exec.LookPath(solver); err != nil {
		t.Skipf("%s is not on PATH", solver)
	}
	result := run(t, input, solver, "-n", "0", "--verbose=1")
	if result.status != 20 && result.status != 30 {
		t.Fatalf("%s exits with %d: %s\non:\n%s", solver, result.status, result.err, input)
	}
	answer := regexp.MustCompile(`Answer: .*\n(.*)\n(?:Assignment:\n(.*)\n)?`)
	for _, match := range answer.FindAllStringSubmatch(result.out, -1) {
		models = append(models, model(match[1]+" "+match[2]))
	}
	slices.Sort(models)
	return models
}

// requireAsAlone requires a solver to find in the ground program what it finds in the source, and returns that.
func requireAsAlone(t *testing.T, solver, program string) []string {
	t.Helper()
	want := solveWith(t, solver, program)
	included := "#include <" + solver + ">.\n" + program
	requireSame(t, program, solveWith(t, solver, ground(t, included, "aspif", fp2ground.Options{})), want)
	regrounded := run(t, ground(t, included, "text", fp2ground.Options{}), "clingo", "--mode=gringo").out
	requireSame(t, program, solveWith(t, solver, regrounded), want)
	return want
}

func TestWithClingcon(t *testing.T) {
	t.Parallel()
	for _, sum := range addends {
		program := crates + "&sum { " + sum.elements + " } = x."
		requireSame(t, program, requireAsAlone(t, "clingcon", program), []string{"x=" + sum.value})
	}
	requireAsAlone(t, "clingcon", "c(1..2). &dom { 0..4 } = x. low :- &sum { 1 : c(C) } > x. :- &sum { x; x } > 6.")
	requireAsAlone(t, "clingcon", "&dom { 1..2 } = x. { same }. &distinct { x; x } :- same.")
}

func TestWithClingoDL(t *testing.T) {
	t.Parallel()
	requireAsAlone(t, "clingo-dl", "{ a }. &diff { 0 - x } <= -5 :- a. late :- &diff { 0 - x } <= -3.")
	requireAsAlone(t, "clingo-dl", "&diff { x - y } <= -1. &diff { y - x } <= -1.")
	example, err := os.ReadFile(filepath.Join(repository(t), "examples/applications/jobs.lp"))
	if err != nil {
		t.Fatal(err)
	}
	if len(requireAsAlone(t, "clingo-dl", strings.Replace(string(example), "#include <clingo-dl>.", "", 1))) == 0 {
		t.Error("the example has no schedule")
	}
}
