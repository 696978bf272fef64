package fp2ground_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/emit/dlv"
	"github.com/fp2ground/fp2ground/emit/text"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/emit/aspif"
)

func program(text string) []fp2ground.Source {
	return []fp2ground.Source{fp2ground.Text("in.lp", text)}
}

type failingSink struct {
	emit.Sink
	fail func() error
}

func (s failingSink) Rule([]emit.Atom, []emit.Literal) error { return s.fail() }

func TestFailingSink(t *testing.T) {
	const large = "{ p(1..400) }. :- p(X), p(Y), X < Y."
	broken := errors.New("broken")
	for _, jobs := range []int{1, 4} {
		options := fp2ground.Options{Jobs: jobs, Shrink: config.ShrinkNever}
		failing := failingSink{aspif.New(io.Discard), func() error { return broken }}
		if err := fp2ground.Ground(t.Context(), program(large), options, failing); !errors.Is(err, broken) {
			t.Errorf("%d jobs: a sink's error becomes %v", jobs, err)
		}
		panicking := failingSink{aspif.New(io.Discard), func() error { panic("two\nlines") }}
		err := fp2ground.Ground(t.Context(), program(large), options, panicking)
		if err == nil || !strings.HasPrefix(err.Error(), "internal error: two (") ||
			strings.Contains(err.Error(), "\n") {
			t.Errorf("%d jobs: a panic becomes %q", jobs, err)
		}
	}
}

func TestReasons(t *testing.T) {
	missing := []fp2ground.Source{fp2ground.File("missing.lp")}
	fewAtoms := fp2ground.Options{MaxAtoms: 5}
	for want, err := range map[error]error{
		fp2ground.ErrRefused: fp2ground.Check(t.Context(), program("p(X)."), fp2ground.Options{}),
		fp2ground.ErrInput:   fp2ground.Check(t.Context(), missing, fp2ground.Options{}),
		fp2ground.ErrLimit:   fp2ground.Write(t.Context(), program("p(1..9)."), fewAtoms, "aspif", io.Discard),
	} {
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

// addSeeds adds the programs that match a pattern.
func addSeeds(f *testing.F, pattern string, add func(text string, isProlog bool)) {
	f.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		f.Fatalf("nothing matches %s", pattern)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		add(string(text), filepath.Ext(path) == ".pl" || strings.Contains(string(text), "dialect=prolog"))
	}
}

func seed(f *testing.F) {
	f.Helper()
	for _, pattern := range []string{"examples/*.lp", "examples/*.pl", "integration/testdata/cases/*/*.lp"} {
		addSeeds(f, pattern, func(text string, isProlog bool) { f.Add(text, isProlog) })
	}
	f.Add(`{a;b}. 1{p(1..2;x):a}1. q(X):p(X);-r :- not not b, #sum{1,X:q(X);-1:a}!=1, a:b. `+
		`:~ a.[1@2,x] #show t:a. #external e.[free]`, false)
	f.Add(`#const n=2. #heuristic a:b.[1,sign] #edge(1,2):a. #project a/0. #minimize{X:p(X)}. `+
		`p(X):-0<X<n**2,|X|&1=~0?1. m(N):-N=#max{X:p(X)}.`, false)
	f.Add(`p(X) :- (X = 1 ; X is 0'a mod 2), \+ (q(X,Y), Y @< 'a b'), (X > 0 -> true ; fail). `+
		`:- dynamic q/2. ?- p(X).`, true)
}

// fuzzSource leaves out includes, which would read other files.
func fuzzSource(t *testing.T, text string, isProlog bool) []fp2ground.Source {
	t.Helper()
	includes := strings.Contains(strings.ReplaceAll(text, "include <", ""), "include")
	if includes || strings.Contains(text, "_loaded") || strings.Contains(text, "use_module") {
		t.Skip()
	}
	return []fp2ground.Source{fp2ground.Text(map[bool]string{false: "in.lp", true: "in.pl"}[isProlog], text)}
}

// requireExplained fails on an error that is no fault of the input, or that does not say where.
func requireExplained(t *testing.T, err error) {
	t.Helper()
	problem, explained := errors.AsType[*fp2ground.Error](err)
	if err != nil && (!explained || len(problem.Diagnostics) == 0 || len(err.Error()) > 60_000) {
		t.Fatalf("%.2000v", err)
	}
}

func FuzzReadAndAnalyse(f *testing.F) {
	seed(f)
	f.Fuzz(func(t *testing.T, text string, isProlog bool) {
		options := fp2ground.Options{Jobs: 1, Timeout: time.Second}
		err := fp2ground.Check(t.Context(), fuzzSource(t, text, isProlog), options)
		requireExplained(t, err)
		if errors.Is(err, fp2ground.ErrRefused) {
			if problem, _ := errors.AsType[*fp2ground.Error](err); problem.Diagnostics[0].Line == 0 {
				t.Fatalf("a refusal has no place: %v", err)
			}
		}
	})
}

func FuzzPipeline(f *testing.F) {
	seed(f)
	f.Fuzz(func(t *testing.T, text string, isProlog bool) {
		options := fp2ground.Options{Jobs: 1, MaxAtoms: 2000, MaxDepth: 12, Timeout: 200 * time.Millisecond}
		var out strings.Builder
		err := fp2ground.Write(t.Context(), fuzzSource(t, text, isProlog), options, "text", &out)
		requireExplained(t, err)
		if (err != nil) != strings.HasSuffix("\n"+out.String(), "\n7\n") {
			t.Fatalf("the error is %v, and the output ends in %q", err, out.String()[max(0, out.Len()-20):])
		}
		if err == nil {
			// What it writes, it must be able to read.
			options.MaxAtoms = 0
			err := fp2ground.Check(t.Context(), program(out.String()), options)
			if err != nil && !errors.Is(err, fp2ground.ErrLimit) {
				t.Fatalf("%v\nin:\n%.2000s", err, &out)
			}
		}
	})
}

// Go's usual limit on the stack is too low for these, and an overflow would end the whole process.
func TestDeepestTerms(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs a gigabyte")
	}
	const depth = 999_000
	for _, text := range []string{
		"q(1). p(X" + strings.Repeat("+1", depth) + ") :- q(X).",
		"q(1). p(" + strings.Repeat("f(", depth) + "X" + strings.Repeat(")", depth) + ") :- q(X).",
	} {
		if err := fp2ground.Write(t.Context(), program(text), fp2ground.Options{}, "aspif", io.Discard); err != nil {
			t.Errorf("%.20s: %.200v", text, err)
		}
		err := fp2ground.Check(t.Context(), program(text), fp2ground.Options{MaxMemory: 1 << 20})
		if !errors.Is(err, fp2ground.ErrLimit) {
			t.Errorf("%.20s with little memory: %.200v", text, err)
		}
	}
}

type wrapped struct{ emit.Sink }

func (w wrapped) Unwrap() emit.Sink { return w.Sink }

func TestWrappingASinkLosesNothing(t *testing.T) {
	for name, open := range map[string]func(io.Writer) emit.Sink{"text": text.New, "dlv": dlv.New} {
		const source = "{ p((1,2)); hidden }. #show p/1."
		var direct, indirect strings.Builder
		err := errors.Join(
			fp2ground.Ground(t.Context(), program(source), fp2ground.Options{}, open(&direct)),
			fp2ground.Ground(t.Context(), program(source), fp2ground.Options{}, wrapped{open(&indirect)}),
		)
		if err != nil || direct.String() != indirect.String() {
			t.Errorf("%s: error %v, and\n%s\nfor\n%s", name, err, &indirect, &direct)
		}
	}
}

func TestTimeoutEndsAReadThatBlocks(t *testing.T) {
	blocked, writer := io.Pipe()
	defer writer.Close()
	sources := []fp2ground.Source{fp2ground.Reader("in.lp", blocked)}
	err := fp2ground.Check(t.Context(), sources, fp2ground.Options{Timeout: time.Millisecond})
	if !errors.Is(err, fp2ground.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
