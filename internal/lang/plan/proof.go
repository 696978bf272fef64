package plan

import (
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A Verdict is what the analysis knows of a computation. Greater is better.
type Verdict uint8

// The verdicts.
const (
	Unsafe   Verdict = iota // some variable gets no value
	Unproved                // all variables get values, but it may not end
	Proved                  // it ends
)

// Unbound says why a rule cannot be evaluated: a call is unsafe, or else a
// variable gets no value.
type Unbound struct {
	Rule     *core.Rule
	Call     Goal
	Variable *core.Expr
}

// A Proof says why a recursion ends, or what stands in the way of saying so.
type Proof struct {
	Reasons []string
	Failure *FailedProof
}

// A FailedProof is the cycle that defeats a proof.
type FailedProof struct {
	Pred  *core.Predicate
	Rule  *core.Rule
	Span  diag.Span // the place in the rule
	Text  string
	Cycle []*core.Predicate
}

// CycleText names the cycle as "p/1 -> q/2 -> p/1", shortened if it is long.
func (d *FailedProof) CycleText() string {
	const most = 8
	var names []string
	for i, pred := range d.Cycle {
		if i < most || i == len(d.Cycle)-1 {
			names = append(names, pred.Name)
		} else if i == most {
			names = append(names, "...")
		}
	}
	return strings.Join(names, " -> ")
}

// A Hazard is something in a component that could remove answer sets. Such a
// component must be grounded whole, whether or not a query reaches it.
type Hazard struct {
	Pred *core.Predicate
	Span diag.Span
	Why  string
	// ThroughNegation says that it is a cycle, which an argument that shrinks would break.
	ThroughNegation bool
}
