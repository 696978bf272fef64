package solver

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

// An exitStatus is clasp's verdict. An interrupt, as by its own time limit, adds one to any of them.
type exitStatus int

const (
	undecided     exitStatus = 0
	interrupted   exitStatus = 1
	satisfiable   exitStatus = 10
	unsatisfiable exitStatus = 20
	exhausted     exitStatus = 30 // satisfiable, and no answer set is left
	outOfMemory   exitStatus = 33
)

var errUnfinished = &diag.Exceeded{What: "the solver stopped at one of its limits before it had finished"}

// wasStopped reports whether a limit or a signal has ended the solver.
func (p *process) wasStopped(status exitStatus) bool {
	verdicts := []exitStatus{undecided, satisfiable, unsatisfiable, exhausted}
	// A wrong flag has the same status as an interrupt.
	failed := strings.Contains(p.complaints.String(), "ERROR")
	return status == outOfMemory || slices.Contains(verdicts, status-interrupted) && !failed
}

// conclude takes the verdict from the solver's status, and requires its report to agree.
func (p *process) conclude(r *report, status exitStatus, malformed error) (Result, error) {
	s := r.search
	switch {
	case p.wasStopped(status) || r.isOutOfTime && status > exhausted: // clingcon takes its own limit for an error
		return Result{}, errUnfinished
	case status == undecided && r.result == "UNKNOWN":
		return Result{}, errUnfinished
	case status != satisfiable && status != unsatisfiable && status != exhausted:
		return Result{}, p.lackOfVerdict()
	case malformed != nil:
		return Result{}, p.failure("its output is not clasp's JSON: " + malformed.Error())
	case r.hasOwnCosts && status == satisfiable:
		return Result{}, errUnfinished
	case r.hasOwnCosts: // the search ends when no cheaper answer set is left, which clingo-dl calls unsatisfiable
		return Result{Satisfiable: true, Optimal: true}, r.deliver(*r.best)
	case status == unsatisfiable:
		return Result{Bounded: s.hasBound()}, nil
	case !s.isFinished(status == exhausted, r.summary):
		return Result{}, errUnfinished
	case r.mode() != s.mode: // it names the mode only once it has some consequences
		return Result{}, p.failure("it did not search for what --solve=" + string(s.mode) + " asks")
	}
	if s.mode != Models && r.consequences == nil {
		return Result{}, p.failure("it listed no consequences")
	}
	// clasp claims an optimum after any full list of answer sets with costs, even one that leaves supersets out.
	isOptimal := r.result == "OPTIMUM FOUND" && s.minimizes() && !s.skipsSupersets
	result := Result{Satisfiable: true, Optimal: isOptimal, More: status == satisfiable, Consequences: r.consequences}
	if r.best == nil || r.listed > 0 && r.listed == r.summary.Optimal {
		return result, nil
	}
	return result, r.deliver(*r.best)
}

// status returns the exit status that a run of only the latest call would have had.
func (r *report) status() exitStatus {
	switch {
	case r.result == "UNSATISFIABLE":
		return unsatisfiable
	case r.result != "SATISFIABLE" && r.result != "OPTIMUM FOUND":
		return interrupted
	case r.summary.More == "no":
		return exhausted
	}
	return satisfiable
}

// mode returns what the solver says that it has searched for.
func (r *report) mode() Mode {
	switch {
	case r.summary.Brave != "":
		return Brave
	case r.summary.Cautious != "":
		return Cautious
	}
	return Models
}

// stoppedBy passes on what an unfinished search has found. It needs no summary, as a solver that is killed gives none.
func (r *report) stoppedBy(cause error) (Result, error) {
	isOptimal := r.listed > 0 || r.best != nil && r.consequences != nil
	result := Result{
		Satisfiable: r.found, Optimal: isOptimal, MayImprove: r.best != nil && !isOptimal,
		More: true, Consequences: r.consequences,
	}
	if r.best == nil || r.isBestListed {
		return result, cause
	}
	return result, cmp.Or(r.deliver(*r.best), cause)
}

// deliver passes on an answer set, if answer sets are what is asked for.
func (r *report) deliver(answer Answer) error {
	if r.search.mode != Models {
		return nil
	}
	return diag.Guard(func() { r.each(answer) })
}
