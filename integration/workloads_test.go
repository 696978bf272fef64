package integration

import (
	"testing"

	"github.com/fp2ground/fp2ground"
	"github.com/fp2ground/fp2ground/internal/dev/workload"
)

// A benchmark means something only if both sides do the same job.
func TestWorkloadsAgreeWithClingo(t *testing.T) {
	t.Parallel()
	for _, w := range workload.All {
		if w.Encoding == workload.Incremental {
			continue // TestStepsAgreeWithClingo covers those
		}
		got := answers(t, w.Program(w.Small, false), "aspif", fp2ground.Options{Strict: true})
		requireSame(t, w.Name, got, solve(t, w.Program(w.Small, true)))
	}
}
