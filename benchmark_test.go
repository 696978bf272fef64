package fp2ground_test

import (
	"io"
	"testing"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/internal/dev/workload"
)

// BenchmarkWorkloads runs the whole pipeline. Its allocations do not grow with the number of ground rules.
func BenchmarkWorkloads(b *testing.B) {
	for _, w := range workload.All {
		if !w.MeasuresGrounding() {
			continue
		}
		b.Run(w.Name, func(b *testing.B) {
			program := w.Program(w.Size, false)
			b.ReportAllocs()
			for b.Loop() {
				sources := []fp2ground.Source{fp2ground.Text(w.Name, program)}
				if err := fp2ground.Write(b.Context(), sources, fp2ground.Options{}, "aspif", io.Discard); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
