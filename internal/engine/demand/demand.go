// Package demand is the contract between the two halves of the grounder: what
// package compose asks of package fp2.
package demand

import (
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// An Analysis reasons about calls, given which components are on demand.
type Analysis interface {
	// CallPattern returns the procedure for a call, with its verdict.
	CallPattern(pred *core.Predicate, pattern plan.CallPattern) *plan.Procedure
	// Order arranges the body of a rule that is grounded whole, or says why it cannot.
	Order(rule *core.Rule) (*plan.Clause, *plan.Unbound)
	// Hazard returns what in a component could remove answer sets, or nil. With
	// byInstances, it discounts the odd cycles that no ground instance can have.
	Hazard(c *core.Component, byInstances bool) *plan.Hazard
	// Under returns an analysis that has found no procedures yet. A component's
	// treatment may be added to treatments at any time before its first call.
	Under(treatments plan.Treatments) Analysis
}

// An Engine solves calls. Its workers share what they have solved.
type Engine interface {
	// Callee returns the number of the procedure that solves a goal.
	Callee(goal plan.Goal) match.CalleeID
	// Prepare compiles what new joins call. No worker may be running.
	Prepare()
	// NewEvaluator returns the evaluator of a worker.
	NewEvaluator(worker int, machine *match.Machine) Evaluator
}

// A Evaluator is one worker's part of an Engine.
type Evaluator interface {
	// SupportSubProgram solves the call that a frame waits for, and answers it.
	SupportSubProgram(caller *match.Frame)
	// Budget returns the budget of the call being solved, or nil.
	Budget() *job.Budget
	// Position returns the rule that the evaluator is in, if any, and some of the calls that led there.
	Position(samples int) (*core.Rule, []string)
	// TakeSolved returns how many calls have been solved since it was last called.
	TakeSolved() int64
}

// A Setting is what an Engine works with.
type Setting struct {
	Plan *plan.Plan
	// Compiler compiles the clauses of procedures.
	Compiler *match.Environment
	Nodes    *support.Nodes
	// ManyCalls is told, on a worker, each time the calls of an optional component have grown fourfold. It may abort.
	ManyCalls func(c *core.Component, calls int64)
}
