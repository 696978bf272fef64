// Package demand is the contract between the two halves of the grounder: what
// package compose asks of package fp2.
package demand

import (
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/match"
)

// An Analysis reasons about calls, given which components are on demand.
type Analysis interface {
	// CallPattern returns the procedure for a call, with its verdict.
	CallPattern(pred *core.Predicate, pattern core.CallPattern) *core.Procedure
	// Order arranges the body of a rule that is grounded whole, or says why it cannot.
	Order(rule *core.Rule) (*core.Clause, *core.Unbound)
	// OddCycle returns a possible odd cycle of a component, or nil. With
	// measured, it discounts cycles that no ground instance can have.
	OddCycle(c *core.Component, measured bool) *core.Doubt
	// Reset must be called when a component that has been called changes its treatment.
	Reset()
}

// An Engine solves calls. Its workers share what they have solved.
type Engine interface {
	// Prepare compiles what new plans call. No worker may be running.
	Prepare()
	// NewSolver returns the solver of a worker.
	NewSolver(worker int, machine *match.Machine) Solver
}

// A Solver is one worker's part of an Engine.
type Solver interface {
	// SupportSubProgram solves the call that a frame waits for, and answers it.
	SupportSubProgram(caller *match.Frame)
	// Budget returns the budget of the call being solved, or nil.
	Budget() *job.Budget
	// Position returns the rule that the solver is in, if any, and some of the calls that led there.
	Position(samples int) (*core.Rule, []string)
	// TakeSolved returns how many calls have been solved since it was last called.
	TakeSolved() int64
}
