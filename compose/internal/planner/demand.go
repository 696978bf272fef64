package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
)

// followDemand works down from what is asked for, and finds the components that
// are needed and the procedures that are called. It reports whether it has
// forced an on-demand component to be grounded whole instead.
func (p *planner) followDemand() (forced bool) {
	p.Procedures = nil
	for _, pt := range p.parts {
		pt.needed, pt.procedures, pt.scanned = false, nil, false
	}
	f := follower{planner: p, seen: map[*core.Procedure]bool{}}
	for _, pt := range slices.Backward(p.parts) {
		if pt.OnDemand {
			f.close(pt)
			if pt.unbound == nil && !p.staysOnDemand(pt) {
				pt.forced, pt.needed, forced = true, true, true
			} else {
				for _, procedure := range pt.procedures {
					f.follow(procedure.Clauses, false)
				}
				continue
			}
		}
		pt.needed = pt.needed || pt.isRoot() || pt.asked || !p.Program.HasQuery || p.hazardOf(pt, false) != nil
		if pt.needed {
			f.follow(pt.clauses, !pt.isRoot() || len(pt.Preds) == 0)
		}
	}
	return forced
}

type follower struct {
	*planner
	seen map[*core.Procedure]bool
}

// request notes that a procedure is called, and reports whether that is news.
func (f follower) request(procedure *core.Procedure) bool {
	if f.seen[procedure] {
		return false
	}
	f.seen[procedure], f.Procedures = true, append(f.Procedures, procedure)
	if procedure.Pred.Role != core.Tuples {
		pt := f.partOf(procedure.Pred)
		pt.procedures = append(pt.procedures, procedure)
	}
	return true
}

// close adds the procedures of a component that its requested ones call.
func (f follower) close(pt *part) {
	for i := 0; i < len(pt.procedures); i++ {
		for _, clause := range pt.procedures[i].Clauses {
			for _, goal := range clause.Goals {
				if goal.Callee != nil && goal.Pred.Component == pt.Component {
					f.request(goal.Callee)
				}
			}
		}
	}
}

// follow passes the demand of some clauses on. Scanning says that they run over all values of their variables.
func (f follower) follow(clauses []*core.Clause, scanning bool) {
	for _, clause := range clauses {
		for _, goal := range clause.Goals {
			switch {
			case goal.Kind == core.Fold:
				if f.request(goal.Callee) {
					f.follow(goal.Callee.Clauses, scanning)
				}
			case goal.Callee != nil:
				f.request(goal.Callee)
				if scanning && slices.ContainsFunc(goal.Callee.Pattern.Inputs(goal.Args), func(e core.Expr) bool { return e.Kind != core.Ground }) {
					f.partOf(goal.Pred).scanned = true
				}
			case goal.Kind == core.Holds && !goal.Pred.Component.OnDemand:
				f.partOf(goal.Pred).needed = true
			}
		}
	}
}

// staysOnDemand reports whether a safe component's calls do better than grounding it whole would.
func (p *planner) staysOnDemand(pt *part) bool {
	if pt.elective {
		return p.paysOff(pt)
	}
	return pt.endless && pt.proof.Doubt != nil && !slices.ContainsFunc(pt.procedures, knowsNothing) ||
		!slices.ContainsFunc(pt.procedures, func(procedure *core.Procedure) bool { return procedure.Proof.Doubt != nil })
}

func knowsNothing(procedure *core.Procedure) bool { return len(procedure.Pattern.Positions(true)) == 0 }
