// Package solve runs a plan with a solver: clingo or clasp, or clingo-dl or clingcon for their theories.
// Run gives answer sets or consequences, and Why and WhyUnsat explain them.
//
// The errors are those of fp2ground.Prepare. A solver that is missing or fails is an fp2ground.ErrInput.
package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/solver"
	"github.com/fp2ground/fp2ground/solve/explanation"
	"github.com/fp2ground/fp2ground/solve/internal/session"
)

// A Mode is what to ask of the solver.
type Mode string

// The modes. Under costs, only the optimal answer sets count in each.
const (
	Models   Mode = "models"   // answer sets
	Brave    Mode = "brave"    // what is in some answer set
	Cautious Mode = "cautious" // what is in every answer set
)

// Options say how to solve. The zero value asks the clingo or clasp on PATH for one answer set.
type Options struct {
	// Mode is for Run. The default is Models.
	Mode Mode
	// Solver is the name or the path of the program to run.
	Solver string
	// Args go to the solver, such as "-n", "0" for all answer sets. Those that would falsify the result are refused.
	Args []string
	// Abridged makes Why and WhyUnsat leave out what would not fit a few screens.
	Abridged bool
	// BeforeConflict, if set, gets the tree of a false atom before Why searches for its conflict, which can take long.
	BeforeConflict func(explanation.Tree)
}

// An Answer is an answer set, or the consequences of all.
type Answer struct {
	// Atoms holds what is shown, as it would be typed.
	Atoms []string
	// Costs has the highest priority first. It is nil if the program has none.
	Costs []int64
	// Values is nil unless it is an answer set of clingo-dl or clingcon.
	Values []Value
	// Step is nil unless the program is incremental.
	Step *int32
	// Verdicts says which queries hold in it.
	Verdicts []Verdict
}

// A Result is what the solver found in the end, or until it was stopped. With steps, it is that of the last.
type Result struct {
	// Satisfiable says that it found an answer set.
	Satisfiable bool
	// Optimal says that the answers have been proved to have the least costs.
	Optimal bool
	// MayImprove says that it was stopped on its way to the least costs.
	MayImprove bool
	// More says that there may be answer sets that were not asked for.
	More bool
	// Bounded says that it looked only for answer sets within the bound on the costs that Args has set.
	Bounded bool
	// Consequences is set in the modes Brave and Cautious, if there is an answer set. After a
	// stop, it holds those of the answer sets found so far, if any of them is known to count.
	Consequences *Answer
	// Step is nil unless the program is incremental.
	Step *int32
	// Verdicts says which queries are consequences, or hold in some answer set that was passed on.
	Verdicts []Verdict
}

// Run solves a plan. In mode Models, each receives every answer set as soon as it is
// known to be wanted, on the caller's goroutine. It may be nil. An error from it ends the run.
//
// If ctx or a limit stops the search, the error says so, and the result and each still get what was found.
func Run(ctx context.Context, plan *compose.Plan, options Options, each func(Answer) error) (Result, error) {
	r := &run{mode: cmp.Or(options.Mode, Models), each: each, questions: newQuestions(plan)}
	request, err := options.request(ctx, plan)
	if err != nil {
		return Result{}, published(plan, err)
	}
	request.Mode = solver.Mode(r.mode)
	_, rules := job.Unwrap(plan.Program())
	isCost := func(p *core.Predicate) bool { return p.Role == core.Minimize }
	request.HasCosts = slices.ContainsFunc(rules.Predicates, isCost)
	if rules.Steps != nil {
		request.Calls = solver.ManyCalls
	}
	err = session.Run(ctx, plan, request, r.solve)
	return r.result(err == nil), err
}

// request finds the solver.
func (o Options) request(ctx context.Context, plan *compose.Plan) (solver.Request, error) {
	if !slices.Contains([]Mode{"", Models, Brave, Cautious}, o.Mode) {
		return solver.Request{}, diag.Usagef("unknown mode %q", o.Mode)
	}
	if err := session.Planned(plan).Refusal(); err != nil {
		return solver.Request{}, err
	}
	path, theory, err := o.findSolver(ctx, plan.Program())
	// A solver that was stopped while it printed its version seems to be the wrong one.
	err = cmp.Or(context.Cause(ctx), err)
	return solver.Request{Path: path, Theory: theory, Mode: solver.Models, Args: o.Args}, err
}

// published returns the public form of an error that no stage has reported.
func published(plan *compose.Plan, err error) error {
	setup, _ := job.Unwrap(plan.Program())
	return setup.Publish(err)
}
