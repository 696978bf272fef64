package rounds

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/solver"
)

// progress is what the rounds have found.
type progress struct {
	mode solver.Mode
	// count is how many optimal answer sets they have found, and least the costs of those.
	count int
	least []int64
	// best is the cheapest answer set since the last of those.
	best *solver.Answer
	// consequences are those of the optimal answer sets so far.
	consequences *solver.Answer
}

func (p *progress) consider(answer solver.Answer) {
	if p.best == nil || slices.Compare(answer.Costs, p.best.Costs) < 0 {
		p.best = &answer
	}
}

func (p *progress) hasReached(costs []int64) bool {
	return p.best != nil && slices.Equal(p.best.Costs, costs)
}

// listed returns how many answer sets have been passed on.
func (p *progress) listed() int {
	if p.mode != solver.Models {
		return 0
	}
	return p.count
}

func (p *progress) result(more bool) solver.Result {
	return solver.Result{Satisfiable: p.count > 0, Optimal: p.least != nil, More: more, Consequences: p.consequences}
}
