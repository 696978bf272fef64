package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
)

// A stageBuilder rewrites the clauses of a component into those that the engine runs.
type stageBuilder struct {
	*planner
	stage   *core.Stage
	clauses []*core.Clause
}

func (p *planner) addStage(pt *part, projector *core.Projector) {
	b := &stageBuilder{planner: p, stage: &core.Stage{Preds: slices.Clip(pt.Preds), Strata: pt.strata}}
	for _, clause := range pt.clauses {
		p.refuseHugeIntervals(clause)
		b.add(b.lowerAggregates(b.project(clause, pt.Component, projector)))
	}
	if !slices.Equal(b.clauses, pt.clauses) {
		b.stage.Strata = stratify(p.Program.Terms.Store, b.clauses)
		markMonotone(b.clauses)
	}
	for _, stratum := range b.stage.Strata {
		stratum.Unproved = pt.proof.Doubt != nil && slices.ContainsFunc(stratum.Clauses, isRecursive)
	}
	for _, clause := range b.clauses {
		b.offerShortcut(clause)
	}
	p.Stages = append(p.Stages, b.stage)
}

func (b *stageBuilder) add(clause *core.Clause) { b.clauses = append(b.clauses, clause) }

// helper adds a predicate to the stage. Messages call it by the rule that it serves.
func (b *stageBuilder) helper(rule *core.Rule, arity int) *core.Predicate {
	pred := b.Program.NewPredicate(rule.Subject(), arity, core.Helper, rule.Span)
	b.stage.Preds = append(b.stage.Preds, pred)
	return pred
}

// newClause returns a clause with the variables and the position of a rule, and with copies of some goals.
func newClause(like *core.Rule, kind core.RuleKind, head []core.Atom, goals []core.Goal) *core.Clause {
	rule := &core.Rule{Kind: kind, Head: head, Body: make([]core.Literal, len(goals)), Vars: like.Vars, Span: like.Span}
	clause := &core.Clause{Rule: rule, Goals: slices.Clone(goals)}
	for i, goal := range goals {
		rule.Body[i], clause.Goals[i].Literal = *goal.Literal, &rule.Body[i]
	}
	return clause
}
