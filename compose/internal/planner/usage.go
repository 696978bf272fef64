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
	for _, pt := range slices.Backward(r.parts) {
		if !pt.decision.OnDemand {
			// Without a query nothing is skipped, so that the number of answer sets is gringo's.
			wanted := isRoot(pt.Component) || isAsked(pt.Component) || !r.program.HasQuery || pt.decision.hazard != nil
			pt.usage.needed = pt.usage.needed || wanted
		} else {
			f.close(pt)
			pt.usage.needed = pt.whole.isSafe() && !pt.staysOnDemand()
			if pt.usage.needed {
				betterWhole = append(betterWhole, pt.Component)
			}
		}
		if pt.usage.needed {
			// A directive's calls are those that the user asked for, however many.
			isDirective := isRoot(pt.Component) && len(pt.Preds) > 0
			f.follow(pt.whole.clauses, !isDirective)
			continue
		}
		for _, procedure := range pt.usage.procedures {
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
		used := &f.partOf(procedure.Pred).usage
		used.procedures = append(used.procedures, procedure)
	}
	return true
}

// close adds the procedures of a component that its requested ones call.
func (f follower) close(pt *part) {
	for i := 0; i < len(pt.usage.procedures); i++ {
		for _, clause := range pt.usage.procedures[i].Clauses {
			for _, goal := range clause.Goals {
				if goal.Callee != nil && goal.Pred.Component == pt.Component {
					f.request(goal.Callee)
				}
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
					f.partOf(goal.Pred).usage.scanned = true
				}
			case goal.Kind == core.Holds && !f.treatments.OnDemand(goal.Pred):
				f.partOf(goal.Pred).usage.needed = true
			}
		}
	}
}

// staysOnDemand reports whether a safe component's calls do better than grounding it whole would.
func (pt *part) staysOnDemand() bool {
	if pt.decision.Finite {
		return pt.callsPayOff()
	}
	if !slices.ContainsFunc(pt.usage.procedures, isUnproved) {
		return true
	}
	// Neither way is proved. If its own recursion surely never ends, calls that know something are the only hope.
	return pt.decision.endless && pt.whole.proof.Failure != nil && !slices.ContainsFunc(pt.usage.procedures, knowsNothing)
}

func isUnproved(procedure *plan.Procedure) bool   { return procedure.Proof.Failure != nil }
func knowsNothing(procedure *plan.Procedure) bool { return len(procedure.Pattern.Positions(true)) == 0 }
