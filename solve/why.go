package solve

import (
	"context"

	"github.com/fp2ground/fp2ground/compose"
	"github.com/fp2ground/fp2ground/internal/base/limits"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/solve/explanation"
	"github.com/fp2ground/fp2ground/solve/internal/why"
)

// Why takes an answer set, and says why the atom that the plan's options name as Why is in it or not.
// The answer set has the atom if any has. If none has, the tree comes with a conflict that forbids it.
// If only the search for that is stopped, it returns the tree and the smallest conflict found, beside the error.
func Why(ctx context.Context, plan *compose.Plan, options Options) (explanation.Tree, error) {
	ctx, cancel := withTimeout(ctx, plan)
	defer cancel()
	request, err := options.request(ctx, plan)
	if err != nil {
		return explanation.Tree{}, published(plan, err)
	}
	tree, err := why.Atom(ctx, plan, request, options.extent(), options.BeforeConflict)
	return tree, published(plan, err)
}

// WhyUnsat names ground instances that together leave no answer set.
// If the search is stopped, it returns the smallest such set that it has found, beside the error.
func WhyUnsat(ctx context.Context, plan *compose.Plan, options Options) (explanation.Conflict, error) {
	ctx, cancel := withTimeout(ctx, plan)
	defer cancel()
	request, err := options.request(ctx, plan)
	if err != nil {
		return explanation.Conflict{}, published(plan, err)
	}
	conflict, err := why.Conflict(ctx, plan, request, options.extent())
	return conflict, published(plan, err)
}

func (o Options) extent() why.Extent {
	if o.Abridged {
		return why.Abridged
	}
	return why.Whole
}

// withTimeout applies the plan's time limit to all of an explanation, which runs many stages.
func withTimeout(ctx context.Context, plan *compose.Plan) (context.Context, context.CancelFunc) {
	setup, _ := job.Unwrap(plan.Program())
	return limits.WithTime(ctx, setup.Timeout)
}
