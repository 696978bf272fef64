package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A lowering rewrites the clauses of a component into those that the engine runs.
type lowering struct {
	*round
	projector *core.Projector
	whole     *plan.Whole
	clauses   []*plan.Clause
	// below holds the helpers that must be grounded before the component.
	below []*plan.Whole
}

// passes are the rewritings that each clause goes through, in order. A pass
// returns the clause itself if it has nothing to do, and may add clauses for helpers.
var passes = []func(*lowering, *plan.Clause) *plan.Clause{
	(*lowering).unfoldBetweens,
	(*lowering).assignFirst,
	(*lowering).project,
	(*lowering).lowerAggregates,
}

// schedule makes the plan from the components that are needed.
func (r *round) schedule() *plan.Plan {
	result := &plan.Plan{Program: r.program, Treatments: r.treatments, Listed: r.listed}
	projector := core.NewProjector(r.program)
	read := r.readComponents()
	r.findFacts()
	r.findBetweens()
	for _, a := range r.assessments {
		if a.usage.needed && !a.isUnfolded {
			r.job.Poll()
			result.Wholes = append(result.Wholes, r.lower(a, projector, !read[a.Component])...)
		}
	}
	result.Procedures = r.procedures
	result.InputTerms = r.program.Terms.Frontier()
	return result
}

func (r *round) lower(a *assessment, projector *core.Projector, unread bool) []*plan.Whole {
	whole := &plan.Whole{
		Component:  a.Component,
		Preds:      slices.Clip(a.Preds),
		Strata:     a.whole.strata,
		Written:    a.whole.clauses,
		Definition: isDefinition(a),
		Unread:     unread,
	}
	if unread {
		projector = core.NewProjector(r.program) // its helpers go if it does, so others must not share them
	}
	b := &lowering{round: r, projector: projector, whole: whole}
	for _, clause := range a.whole.clauses {
		r.refuseHugeIntervals(clause)
		for _, pass := range passes {
			clause = pass(b, clause)
		}
		b.add(clause)
	}
	if !slices.Equal(b.clauses, a.whole.clauses) {
		whole.Strata = stratify(r.program.Terms.Store, b.clauses)
		markMonotone(b.clauses)
	}
	for _, stratum := range whole.Strata {
		stratum.Unproved = a.whole.proof.Failure != nil && slices.ContainsFunc(stratum.Clauses, isRecursive)
	}
	// This comes last, as it needs to know which goals are open.
	for _, clause := range b.clauses {
		b.offerSemiJoin(clause)
	}
	for _, helper := range b.below {
		helper.Unread = unread && !a.mayFail()
	}
	whole.Definition = whole.Definition && len(whole.Preds) == 1
	return append(b.below, whole)
}

func (b *lowering) add(clause *plan.Clause) { b.clauses = append(b.clauses, clause) }

// helper adds a predicate to the component. Messages call it by the rule that it serves.
func (b *lowering) helper(rule *core.Rule, arity int) *core.Predicate {
	pred := b.program.NewPredicate(rule.Subject(), arity, core.Helper, rule.Span)
	b.whole.Preds = append(b.whole.Preds, pred)
	return pred
}
