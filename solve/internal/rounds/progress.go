package rounds

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/solver"
)

// progress is what the rounds have found.
type progress struct {
	mode solver.Mode
	// count is how many optimal answer sets they have found, and least the costs of those.
	count int
	least []int64
	// listed counts those of each look that have been passed on.
	listed map[look]int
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

// A look is all that the caller can tell of an optimal answer set.
type look [sha256.Size]byte

func lookOf(a solver.Answer) look {
	hash := sha256.New()
	for _, atom := range a.Atoms {
		_, _ = fmt.Fprintf(hash, "%d:%s", len(atom), atom) // a hash takes anything
	}
	return look(hash.Sum(nil))
}

func (p *progress) result(more bool) solver.Result {
	return solver.Result{Satisfiable: p.count > 0, Optimal: p.least != nil, More: more, Consequences: p.consequences}
}
