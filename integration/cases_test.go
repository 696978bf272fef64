package integration

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A testCase is a program that states what it expects in comments:
//
//	% args: FLAGS      more arguments for the command
//	% solver: FLAG     one more argument for clingo
//	% model: ATOMS     one line for each distinct set of shown atoms
//	% count: N         there are N answer sets, or N optimal ones
//	% costs: N M       what those cost, from the highest priority down
//	% unsat            no answer set
//	% exit N: A | B    it fails with status N, and the message holds A and B
//	% says: A | B      it succeeds, and standard error holds A and B
//	% rules: N         the aspif output has at most N rules
type testCase struct{ path, text string }

func (c testCase) lines(key string) (values []string) {
	for _, match := range regexp.MustCompile(`(?m)^% `+key+`:? ?(.*)$`).FindAllStringSubmatch(c.text, -1) {
		values = append(values, match[1])
	}
	return values
}

func (c testCase) run(t *testing.T, flags ...string) outcome {
	t.Helper()
	command := binary
	if strings.Contains(c.path, "limit") {
		command = fastBinary
	}
	args := strings.Fields(strings.Join(c.lines("args:"), " "))
	return run(t, "", command, slices.Concat(flags, args, []string{c.path})...)
}

func (c testCase) check(t *testing.T) {
	t.Helper()
	if exits := c.lines("exit "); len(exits) > 0 {
		c.checkFailure(t, exits[0])
		return
	}
	want := []string{}
	for _, line := range c.lines("model:") {
		want = append(want, model(line))
	}
	if len(want) == 0 && len(c.lines("unsat")) == 0 {
		t.Fatalf("%s expects nothing", c.path)
	}
	for format, solverArgs := range readerArgs {
		result := c.run(t, "--output="+format)
		if result.status != 0 {
			t.Fatalf("status %d: %s", result.status, result.err)
		}
		got := solve(t, result.out, slices.Concat(solverArgs, c.lines("solver:"))...)
		requireSame(t, format, distinct(withoutCosts(got)), distinct(want))
		if format == "aspif" {
			c.checkCountAndCosts(t, got)
		}
	}
	one := c.run(t, "--output=aspif", "--jobs=1")
	if one.out != c.run(t, "--output=aspif", "--jobs=8").out {
		t.Error("the output depends on --jobs")
	}
	for _, words := range c.lines("says:") {
		requireWords(t, one.err, strings.Split(words, " | ")...)
	}
	for _, most := range c.lines("rules:") {
		if limit, _ := strconv.Atoi(most); strings.Count(one.out, "\n1 ") > limit {
			t.Errorf("%d rules, want at most %d", strings.Count(one.out, "\n1 "), limit)
		}
	}
}

// checkCountAndCosts is given each answer set with its costs. Neither those nor their number may depend on shrinking.
func (c testCase) checkCountAndCosts(t *testing.T, got []string) {
	t.Helper()
	for _, count := range c.lines("count:") {
		requireSame(t, "the count", []string{strconv.Itoa(len(got))}, []string{count})
	}
	for _, want := range c.lines("costs:") {
		_, costs, _ := strings.Cut(got[0], " | ")
		requireSame(t, "the costs", []string{costs}, []string{want})
	}
	// A case with a limit may rely on the default to stay within it.
	args := strings.Join(c.lines("args:"), " ")
	if strings.Contains(args, "--timeout") || strings.Contains(args, "--max") {
		return
	}
	for _, shrink := range []string{"--shrink=never", "--shrink=always"} {
		out := c.run(t, "--output=aspif", shrink).out
		requireSame(t, shrink, solve(t, out, append(c.lines("solver:"), "--mode=clasp")...), got)
	}
}

func (c testCase) checkFailure(t *testing.T, expectation string) {
	t.Helper()
	status, words, _ := strings.Cut(expectation, ": ")
	result := c.run(t, "--output=aspif")
	if strconv.Itoa(result.status) != status || len(result.err) > 8000 {
		t.Fatalf("status %d, want %s: %.2000s", result.status, status, result.err)
	}
	requireWords(t, result.err, strings.Split(words, " | ")...)
	solver := run(t, result.out, "clingo", "--mode=clasp")
	if solver.status != 65 && len(c.lines("args: --check")) == 0 {
		t.Errorf("the solver exits with %d, and does not fail", solver.status)
	}
}

func TestCases(t *testing.T) {
	t.Parallel()
	for _, root := range []string{"testdata/cases", "../examples"} {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || root == "../examples" && filepath.Dir(path) != root {
				return err
			}
			text, err := os.ReadFile(path)
			t.Run(strings.TrimPrefix(path, root+"/"), func(t *testing.T) {
				t.Parallel()
				testCase{path, string(text)}.check(t)
			})
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
