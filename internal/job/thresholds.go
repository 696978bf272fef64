package job

import (
	"math"
	"time"
)

// Thresholds say from which size on the engines take their fast paths. None of
// them changes an answer. Tests lower them, so that small programs reach those paths.
type Thresholds struct {
	// ScannedRows is the size up to which a relation is scanned rather than indexed.
	ScannedRows int
	// An index that sorts or computes must save CostlyFanout candidates on each of CostlyProbes probes.
	CostlyFanout, CostlyProbes float64
	// MorselTicks is about how many candidates a worker tries before it takes a
	// new morsel. Less work than that is not divided.
	MorselTicks int64
	// BatchMatches bounds the matches that a worker hands over at once, so that they stay in the cache.
	BatchMatches int
	// MaxQueued bounds the joins that wait together.
	MaxQueued int
	// CachedSlots is the size up to which a table is taken to fit the processor's cache, and is not prefetched.
	CachedSlots int
	// GridRows is the size from which on a dense table is addressed by its values rather than hashed.
	GridRows int
	// LargeRound is from how many new rows on a delta rule may start with another goal,
	// and RoundMargin how many times cheaper that must look.
	LargeRound  int
	RoundMargin float64
	// LargeTally is from how many tuples on the evaluation of an aggregate is remembered.
	// It is at least 2: all calls share the answers that have fewer.
	LargeTally int
	// SemiJoinMargin is how many times cheaper a semi-join must look. Estimates of calls run high.
	SemiJoinMargin float64
	// OptionalCalls is after how many calls a component that could be grounded whole is first tried that way.
	OptionalCalls int64
	// ShrinkInstances is from how many instances on a clause is worth shrinking.
	ShrinkInstances float64
	// ShrinkBias is how many times its size a plain clause counts for, when it is weighed against a rewriting.
	ShrinkBias float64
	// ShrinkAllowance is the work that a run may spend on rewritings that save none. It takes about 50 ms.
	ShrinkAllowance int64
	// ChainValues is from how many values on those of #min and #max are defined from each other.
	// Below that, a chain saves fewer literals than its rules take.
	ChainValues int
	// Constraints are lazy if they have LazyInstances together, and LazyGain times as many as the rest has lines.
	// Fewer are loaded in half a second.
	LazyInstances, LazyGain float64
	// LazyInstanceTime is less than an instance takes to be grounded and loaded. That was 1.7 to 4 µs.
	LazyInstanceTime time.Duration
	// LargeRule is from how many ground rules on a statement gets a note. From ExplainedRule on,
	// the reports say why it has so many.
	LargeRule, ExplainedRule int64
}

var usual = Thresholds{
	ScannedRows: 4, CostlyFanout: 16, CostlyProbes: 16, MorselTicks: 8 << 10, BatchMatches: 2 << 10,
	MaxQueued: 256, CachedSlots: 32 << 10, LargeTally: 32, SemiJoinMargin: 20, OptionalCalls: 1 << 17,
	ShrinkInstances: 5000, ShrinkBias: 1, ShrinkAllowance: 10_000_000, ChainValues: 8,
	LargeRule: 2_000_000, ExplainedRule: 20_000,
	LazyInstances: 400_000, LazyGain: 2, LazyInstanceTime: time.Microsecond,
	GridRows: 1 << 10, LargeRound: 256, RoundMargin: 2,
}

// Lowest takes every fast path as soon as it can be taken.
var Lowest = Thresholds{
	MorselTicks: 1, BatchMatches: 1, MaxQueued: 3, LargeTally: 2, OptionalCalls: 4,
	ShrinkBias: 100, ShrinkAllowance: math.MaxInt32, LargeRule: math.MaxInt64, ExplainedRule: math.MaxInt64,
	GridRows: 1,
}
