package integration

import "testing"

// The arena of nodes has 2,048 blocks, so no step may take one of its own.
func TestStepsOutnumberTheBlocksOfAnArena(t *testing.T) {
	t.Parallel()
	const program = `#include <incmode>. #show done/1.
#program step(t). { a(t); b(t); c(t) }. :- #count { 1 : a(t); 2 : b(t); 3 : c(t) } > 1.
#program check(t). :- query(t), t < 2100. done(t) :- query(t).`
	result := run(t, program, fastBinary, "--solve")
	requireWords(t, result.out+result.err, "done(2100)")
}
