package shrink_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/config"
)

// BenchmarkEstimates sets the gain that the cost model expects of each program against the gain in literals.
// It takes the files that follow -args, or else the snapshots.
func BenchmarkEstimates(b *testing.B) {
	paths := flag.Args()
	if len(paths) == 0 {
		paths, _ = filepath.Glob("testdata/auto/*.txtar") // the pattern is valid
	}
	for _, path := range paths {
		program, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		if files := txtar.Parse(program).Files; len(files) > 0 {
			program = files[0].Data
		}
		expected, rest := expectedGain(b, program)
		if expected == 0 {
			continue
		}
		b.Run(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), func(b *testing.B) {
			var counted float64
			for b.Loop() {
				others := sizeOf(b, rest, config.ShrinkAuto)
				shrunk := sizeOf(b, program, config.ShrinkAuto) - others
				counted = (sizeOf(b, program, config.ShrinkNever) - others) / max(shrunk, 1)
			}
			if counted <= 0 {
				b.Skip("its gain is in work, or cannot be told from the rest of the program")
			}
			b.ReportMetric(expected, "expected")
			b.ReportMetric(counted, "counted")
			b.ReportMetric(expected/counted, "expected/counted")
		})
	}
}

// expectedGain returns 0 if nothing has been estimated. Rest is the program without the lines that have.
func expectedGain(b *testing.B, program []byte) (gain float64, rest []byte) {
	sources := []fp2ground.Source{fp2ground.Text("in.lp", string(program))}
	plan, err := fp2ground.Prepare(b.Context(), sources, config.Options{})
	if err != nil {
		b.Fatal(err)
	}
	lines := bytes.SplitAfter(program, []byte("\n"))
	var before, after int64
	for _, r := range plan.Explain(b.Context()).Rewritings {
		if r.Before == 0 {
			continue
		}
		before += r.Before
		after += r.After
		// A statement may go on over more lines.
		for i, isOver := r.Line-1, false; !isOver; i++ {
			isOver = !bytes.HasSuffix(bytes.TrimSpace(lines[i]), []byte(","))
			lines[i] = nil
		}
	}
	return float64(before) / float64(max(after, 1)), slices.Concat(lines...)
}

// sizeOf counts the literals of a ground program as the cost model does: those of each body, and two for the rule.
func sizeOf(b *testing.B, program []byte, shrink config.Shrink) (size float64) {
	var out strings.Builder
	groundAs(b, program, config.Options{Shrink: shrink}, "aspif", &out)
	for line := range strings.Lines(out.String()) {
		fields := strings.Fields(line)
		number := func(i int) int {
			n, _ := strconv.Atoi(fields[i]) // a rule and a cost have only numbers
			return n
		}
		switch fields[0] {
		case "1":
			// The kind of the body follows the head. A weight rule has its bound before its length.
			body := 3 + number(2)
			size += 2 + float64(number(body+1+number(body)))
		case "2":
			size += float64(number(2))
		}
	}
	return size
}
