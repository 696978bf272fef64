package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A usage is what the rest of the program wants of a component. If nothing, it is skipped.
type usage struct {
	// needed says that it is grounded whole, and procedures how it is called if not.
	needed     bool
	procedures []*plan.Procedure
	// scanned says that a rule grounded whole calls it with values from other predicates.
	scanned bool
}

// followCalls works down from what is asked for, and finds the usage of each
// component. It returns those on demand whose calls do no better than grounding them whole.
func (r *round) followCalls() (betterWhole []*core.Component) {
	f := follower{round: r, seen: map[*plan.Procedure]bool{}}
	for _, a := range slices.Backward(r.assessments) {
		if !a.decision.OnDemand {
			// Without a query nothing is skipped, so that the number of answer sets is gringo's.
			wanted := isRoot(a.Component) || isAsked(a.Component) || !r.program.HasQuery || a.decision.hazard != nil
			a.usage.needed = a.usage.needed || wanted
		} else {
			f.close(a)
			a.usage.needed = a.whole.isSafe() && !r.staysOnDemand(a)
			if a.usage.needed {
				betterWhole = append(betterWhole, a.Component)
			}
		}
		if a.usage.needed {
			// A directive's calls are those that the user asked for, however many.
			isDirective := isRoot(a.Component) && len(a.Preds) > 0
			f.follow(a.whole.clauses, !isDirective)
			continue
		}
		for _, procedure := range a.usage.procedures {
			f.follow(procedure.Clauses, false)
		}
	}
	return betterWhole
}

type follower struct {
	*round
	seen map[*plan.Procedure]bool
}

// request notes that a procedure is called, and reports whether that is news.
func (f follower) request(procedure *plan.Procedure) bool {
	if f.seen[procedure] {
		return false
	}
	f.seen[procedure] = true
	f.procedures = append(f.procedures, procedure)
	if procedure.Pred.Role != core.Tuples {
		used := &f.assessmentOf(procedure.Pred).usage
		used.procedures = append(used.procedures, procedure)
	}
	return true
}

// close adds the procedures of a component that its requested ones call.
func (f follower) close(a *assessment) {
	for i := 0; i < len(a.usage.procedures); i++ {
		f.requestWithin(a.Component, a.usage.procedures[i].Clauses)
	}
}

func (f follower) requestWithin(c *core.Component, clauses []*plan.Clause) {
	for _, clause := range clauses {
		for _, goal := range clause.Goals {
			switch {
			case goal.Kind == core.Aggregates:
				f.requestWithin(c, goal.Callee.Clauses)
			case goal.Callee != nil && goal.Pred.Component == c:
				f.request(goal.Callee)
			}
		}
	}
}

// follow passes the demand of some clauses on. Scanning says that they run over all values of their variables.
func (f follower) follow(clauses []*plan.Clause, scanning bool) {
	varies := func(e core.Expr) bool { return e.Kind != core.Ground }
	for _, clause := range clauses {
		for _, goal := range clause.Goals {
			switch {
			case goal.Kind == core.Aggregates:
				if f.request(goal.Callee) {
					f.follow(goal.Callee.Clauses, scanning)
				}
			case goal.Callee != nil:
				f.request(goal.Callee)
				if scanning && slices.ContainsFunc(goal.Callee.Pattern.Inputs(goal.Args), varies) {
					f.assessmentOf(goal.Pred).usage.scanned = true
				}
			case goal.Kind == core.Holds && !f.treatments.OnDemand(goal.Pred):
				f.assessmentOf(goal.Pred).usage.needed = true
			}
		}
	}
}

// staysOnDemand reports whether a safe component's calls do better than grounding it whole would.
func (r *round) staysOnDemand(a *assessment) bool {
	if a.decision.fixed {
		return true
	}
	if a.decision.Finite {
		return a.callsPayOff()
	}
	if !slices.ContainsFunc(a.usage.procedures, isUnproved) {
		return true
	}
	// Neither way is proved. If its own recursion surely never ends, calls that know something are the only hope.
	// So they are for Prolog, which was written to end when it is called.
	needsHope := a.decision.endless || r.program.HasQuery && isProlog(a.Component)
	return needsHope && a.whole.proof.Failure != nil && !slices.ContainsFunc(a.usage.procedures, knowsNothing)
}

func isUnproved(procedure *plan.Procedure) bool   { return procedure.Proof.Failure != nil }
func knowsNothing(procedure *plan.Procedure) bool { return len(procedure.Pattern.Positions(true)) == 0 }
