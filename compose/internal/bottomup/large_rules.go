package bottomup

import (
	"fmt"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// explainLargeRules tells the meter why each large statement is so, and gives the largest a note.
func (e *engine) explainLargeRules() {
	sizes := e.committer.LargeStatements(e.job.Thresholds.ExplainedRule)
	if len(sizes) == 0 {
		return
	}
	clauses := e.largestClauses()
	avoidable := e.wouldBeLazy(sizes)
	for _, size := range sizes {
		obstacle := e.obstacleOf(size.Span, clauses[size.Span])
		isWorthHiding := obstacle.Shown != nil && size.Others < size.Lines/hidingGain
		if obstacle.Shown != nil {
			const hide = "hide %s with #show, and about %d lines are left of %d"
			obstacle.Help = fmt.Sprintf(hide, obstacle.Shown.Name, size.Others, size.Others+size.Lines)
		}
		e.job.Meter.SetObstacle(obstacle)
		if size.Instances >= e.job.Thresholds.LargeRule || isWorthHiding {
			const large = "this statement has %d ground instances"
			note := diag.Warnf(diag.LargeRule, size.Span, large, size.Instances).
				Note(diag.Span{}, "the solver must load them all: %s", obstacle.Why)
			if avoidable[size.Span] {
				note.Note(diag.Span{}, "--solve would leave them out, and add only those that a candidate breaks")
			}
			e.job.Log.Add(note.Hintf("%s", obstacle.Help))
		}
	}
}

// hidingGain is by how many times hiding a sum must shrink the program, for that to be worth a note at any size.
const hidingGain = 10

// largestClauses returns the clause of each statement that has most variables.
func (e *engine) largestClauses() map[diag.Span]*plan.Clause {
	clauses := map[diag.Span]*plan.Clause{}
	for _, whole := range e.plan.Wholes {
		for _, stratum := range whole.Strata {
			for _, clause := range stratum.Clauses {
				if known := clauses[clause.Rule.Span]; known == nil || len(known.Rule.Vars) < len(clause.Rule.Vars) {
					clauses[clause.Rule.Span] = clause
				}
			}
		}
	}
	return clauses
}

func (e *engine) obstacleOf(span diag.Span, clause *plan.Clause) job.Obstacle {
	obstacle, isKnown := e.job.Meter.Obstacle(span)
	switch {
	case isKnown:
	case e.shrinking.shrinker == nil:
		obstacle = job.Obstacle{Why: "shrinking is switched off", Help: "try --shrink=auto"}
	case clause == nil:
		obstacle = job.Obstacle{Why: "it is grounded on demand", Help: "let its callers ask for less"}
	default:
		obstacle = e.shrinking.shrinker.ObstacleOf(clause)
	}
	obstacle.Span = span
	obstacle.IsLarge = true
	return obstacle
}
