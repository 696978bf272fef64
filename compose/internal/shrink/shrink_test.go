package shrink_test

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/internal/dev/snapshot"
)

// A run is what grounding a program has given.
type run struct {
	text              string
	rewritings, notes []string
	// atoms counts those that were stored, also for helpers that were dropped. It stands for the work.
	atoms int64
}

func groundAs(t testing.TB, program []byte, options config.Options, format string, out io.Writer) {
	t.Helper()
	sources := []fp2ground.Source{fp2ground.Text("in.lp", string(program))}
	if err := fp2ground.Write(t.Context(), sources, options, format, out); err != nil {
		t.Fatal(err)
	}
}

func ground(t *testing.T, program []byte, shrink config.Shrink, format string) (r run) {
	t.Helper()
	options := config.Options{Shrink: shrink, Profile: true}
	options.Warn = func(d config.Diagnostic) {
		r.notes = append(r.notes, fmt.Sprintf("line %d: %s\n", d.Line, d.Message))
	}
	options.Stats = func(stats config.Stats) {
		r.atoms = stats.Atoms
		for _, cost := range stats.Profile {
			if how, _, _ := strings.Cut(cost.Shrunk, ": about"); how != "" {
				r.rewritings = append(r.rewritings, fmt.Sprintf("line %d: %s\n", cost.Line, how))
			}
		}
	}
	var out strings.Builder
	groundAs(t, program, options, format, &out)
	r.text = out.String()
	slices.Sort(r.rewritings)
	return r
}

// sameLine compares two notes by their places. A place has one, for whichever instance fails first.
func sameLine(x, y string) bool { return strings.Split(x, ":")[0] == strings.Split(y, ":")[0] }

func section(name string, lines ...string) txtar.File {
	return txtar.File{Name: name, Data: []byte(strings.Join(lines, ""))}
}

// Each rewriting has a snapshot in which it fires, and one in which it must not. Update with -update.
func TestValidRewritings(t *testing.T) {
	snapshot.Each(t, "testdata/always/*.txtar", func(t *testing.T, input txtar.File) []txtar.File {
		r := ground(t, input.Data, config.ShrinkAlways, "text")
		never := ground(t, input.Data, config.ShrinkNever, "text")
		if !slices.EqualFunc(r.notes, never.notes, sameLine) {
			t.Errorf("the notes are %q, and %q without shrinking", r.notes, never.notes)
		}
		_, statements, _ := strings.Cut(r.text, "*%\n")
		return []txtar.File{
			section("rewritings", r.rewritings...), section("notes", r.notes...), section("ground text", statements),
		}
	})
}

// These programs are large enough for the default to weigh them. Some gain, and some only seem to.
func TestWeighedRewritings(t *testing.T) {
	snapshot.Each(t, "testdata/auto/*.txtar", func(t *testing.T, input txtar.File) []txtar.File {
		auto := ground(t, input.Data, config.ShrinkAuto, "aspif")
		never := ground(t, input.Data, config.ShrinkNever, "aspif")
		if 2*len(auto.text) > 3*len(never.text) {
			t.Errorf("%d bytes, and %d without shrinking", len(auto.text), len(never.text))
		}
		const format = "%s: %d bytes, %d atoms stored\n"
		return []txtar.File{section("rewritings", auto.rewritings...), section("sizes",
			fmt.Sprintf(format, "auto", len(auto.text), auto.atoms),
			fmt.Sprintf(format, "never", len(never.text), never.atoms),
		)}
	})
}

// BenchmarkAutoOverNever reports how many times as long grounding takes with shrinking as without.
func BenchmarkAutoOverNever(b *testing.B) {
	paths, _ := filepath.Glob("testdata/auto/*.txtar") // the pattern is valid
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(b *testing.B) {
			taken := map[config.Shrink]time.Duration{}
			for b.Loop() {
				for _, shrink := range []config.Shrink{config.ShrinkAuto, config.ShrinkNever} {
					began := time.Now()
					groundAs(b, archive.Files[0].Data, config.Options{Shrink: shrink}, "aspif", io.Discard)
					taken[shrink] += time.Since(began)
				}
			}
			b.ReportMetric(taken[config.ShrinkAuto].Seconds()/taken[config.ShrinkNever].Seconds(), "auto/never")
		})
	}
}
