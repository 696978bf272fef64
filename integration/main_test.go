// Package integration tests the built command and the library against the real clingo.
package integration

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/frontend"
	"github.com/fp2ground/fp2ground/internal/dev/seeded"
	"github.com/fp2ground/fp2ground/internal/formats"
	"github.com/fp2ground/fp2ground/internal/job"
)

// binary is the path of the command under test. It has the race detector if
// the tests do. fastBinary never has: it is for large inputs, and for tests that start it hundreds of times.
var binary, fastBinary string

func underRaceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

func TestMain(m *testing.M) {
	seeded.Fix()
	os.Exit(setUpAndRun(m))
}

func setUpAndRun(m *testing.M) int {
	if _, err := exec.LookPath("clingo"); err != nil {
		fmt.Fprintln(os.Stderr, "these tests need clingo on PATH: run scripts/test.sh, which installs it or says how")
		return 1
	}
	folder, err := os.MkdirTemp("", "fp2ground-test")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer os.RemoveAll(folder)
	binary = filepath.Join(folder, "fp2ground")
	fastBinary = filepath.Join(folder, "fast", "fp2ground")
	// Building with the recorded profile takes long, and changes no behaviour.
	for path, race := range map[string]bool{binary: underRaceDetector(), fastBinary: false} {
		build := exec.Command("go", "build", "-pgo=off", fmt.Sprint("-race=", race), "-o", path, "../cmd/fp2ground")
		if out, err := build.CombinedOutput(); err != nil {
			fmt.Fprintf(os.Stderr, "cannot build the command: %v\n%s", err, out)
			return 1
		}
	}
	// The detector would sleep for a second at each exit.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0 halt_on_error=1"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return m.Run()
}

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

type outcome struct {
	status   int
	out, err string
}

// patience is how long any one process may take. It is there to end a hang, not to measure.
const patience = 2 * time.Minute

func run(t tester, input string, program string, args ...string) outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, program, args...)
	var out, complaints bytes.Buffer
	command.Stdin = strings.NewReader(input)
	command.Stdout = &out
	command.Stderr = &complaints
	if err := command.Run(); ctx.Err() != nil || err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatalf("%s %v: %v", program, args, errors.Join(err, ctx.Err()))
	}
	return outcome{command.ProcessState.ExitCode(), out.String(), complaints.String()}
}

// ground runs the library, so that the race detector sees it.
func ground(t tester, program, format string, options fp2ground.Options) string {
	t.Helper()
	out, err := tryGround(program, format, options)
	if err != nil {
		t.Fatalf("%v\nin:\n%.3000s", err, program)
	}
	return out
}

// groundText returns the statements of a ground program, less the opening comment.
func groundText(t tester, program string, options fp2ground.Options) string {
	t.Helper()
	_, statements, _ := strings.Cut(ground(t, program, "text", options), "*%\n")
	return statements
}

func tryGround(program, format string, options fp2ground.Options) (string, error) {
	var out strings.Builder
	options.Timeout = patience
	sources := []fp2ground.Source{fp2ground.Text("in.lp", program)}
	err := fp2ground.Write(context.Background(), sources, options, format, &out)
	return out.String(), err
}

// planUnder plans a program for engines that take their fast paths from other sizes on.
func planUnder(thresholds job.Thresholds, program string, options fp2ground.Options) (*compose.Plan, error) {
	options.Timeout = patience
	loaded, err := frontend.Load(context.Background(), []fp2ground.Source{fp2ground.Text("in.lp", program)}, options)
	if err != nil {
		return nil, err
	}
	setup, _ := job.Unwrap(loaded)
	setup.Thresholds = thresholds
	return compose.Split(context.Background(), loaded)
}

func groundUnder(thresholds job.Thresholds, program, format string, options fp2ground.Options) (string, error) {
	plan, err := planUnder(thresholds, program, options)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = plan.Ground(context.Background(), formats.Named(format).New(&out))
	return out.String(), err
}

var (
	// readerArgs holds the solver's arguments for each format that has #show.
	readerArgs = map[string][]string{"aspif": {"--mode=clasp"}, "lparse": {"--mode=clasp"}, "text": nil}
	word       = regexp.MustCompile(`("([^"\\]|\\.)*"|[^\s"])+`)
)

// model spells an answer set as its sorted atoms.
func model(line string) string {
	isAuxiliary := func(atom string) bool { return strings.HasPrefix(atom, "fp2_aux(") }
	atoms := slices.DeleteFunc(word.FindAllString(line, -1), isAuxiliary)
	slices.Sort(atoms)
	return strings.Join(slices.Compact(atoms), " ")
}

// solve returns all answer sets, sorted. With costs, it returns the optimal ones, each followed by "| costs".
func solve(t tester, input string, args ...string) []string {
	t.Helper()
	models := enumerate(t, input, append([]string{"--opt-mode=optN"}, args...))
	if len(models) == 0 || !strings.Contains(models[0], " | ") {
		return slices.Sorted(slices.Values(models))
	}
	_, best, _ := strings.Cut(models[len(models)-1], " | ")
	return distinct(slices.DeleteFunc(models, func(m string) bool { return !strings.HasSuffix(m, " | "+best) }))
}

// allAnswers is solve for all answer sets, whatever they cost.
func allAnswers(t tester, input string, args ...string) []string {
	t.Helper()
	return slices.Sorted(slices.Values(enumerate(t, input, append([]string{"--opt-mode=enum"}, args...))))
}

func enumerate(t tester, input string, args []string) (models []string) {
	t.Helper()
	if !slices.Contains(args, "--mode=clasp") {
		args = append(args, "-W", "none")
	}
	result := run(t, input, "clingo", append([]string{"-n", "0", "--quiet=0", "--verbose=1"}, args...)...)
	if result.status != 20 && result.status != 30 {
		t.Fatalf("clingo exits with %d: %s\non:\n%.3000s", result.status, result.err, input)
	}
	lines := append(strings.Split(result.out, "\n"), "", "")
	for i, line := range lines {
		if !strings.HasPrefix(line, "Answer: ") {
			continue
		}
		found := model(lines[i+1])
		if costs, has := strings.CutPrefix(lines[i+2], "Optimization:"); has {
			found += " |" + costs
		}
		models = append(models, found)
	}
	return models
}

// answers grounds a program in a format and solves it.
func answers(t tester, program, format string, options fp2ground.Options, solverArgs ...string) []string {
	t.Helper()
	return solve(t, ground(t, program, format, options), slices.Concat(readerArgs[format], solverArgs)...)
}

func distinct(models []string) []string { return slices.Compact(slices.Sorted(slices.Values(models))) }

func withoutCosts(models []string) (plain []string) {
	for _, m := range models {
		atoms, _, _ := strings.Cut(m, " |")
		plain = append(plain, atoms)
	}
	slices.Sort(plain)
	return plain
}

func requireSame(t tester, what string, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%.5000s\ngot  %d: %.2000s\nwant %d: %.2000s",
			what, len(got), fmt.Sprintf("%q", got), len(want), fmt.Sprintf("%q", want))
	}
}

func requireWords(t tester, text string, words ...string) {
	t.Helper()
	for _, w := range words {
		if !strings.Contains(text, w) {
			t.Fatalf("%q is missing from:\n%.3000s", w, text)
		}
	}
}

// requireSameBytes checks that the number of workers does not show in the output.
func requireSameBytes(t tester, program string, options fp2ground.Options) {
	t.Helper()
	options.Jobs = 1
	one := ground(t, program, "aspif", options)
	for _, options.Jobs = range []int{2, 7} {
		if ground(t, program, "aspif", options) != one {
			t.Fatalf("%d workers write other bytes than one for:\n%.3000s", options.Jobs, program)
		}
	}
}
