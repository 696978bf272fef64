package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A headIndex holds the positions of a predicate's clauses, by their heads.
// Without it, a derivation through many ground rules would try each of them for each atom.
type headIndex struct {
	// ground has those with one head that is ground, by its arguments.
	ground map[string][]int
	others []int
}

func newHeadIndex(clauses []*plan.Clause) *headIndex {
	index := &headIndex{ground: map[string][]int{}}
	for position, clause := range clauses {
		head := clause.Rule.Head
		if args, isGround := core.GroundTerms(head[0].Args); isGround && len(head) == 1 {
			index.ground[keyOf(args)] = append(index.ground[keyOf(args)], position)
		} else {
			index.others = append(index.others, position)
		}
	}
	return index
}

// clausesFor returns those that may derive a stored atom, in the order of the plan.
func (s *answerSet) clausesFor(a atom) (clauses []*plan.Clause) {
	// So few are quicker to try than to index.
	const few = 8
	all := s.clauses[a.pred]
	if len(all) <= few {
		return all
	}
	if s.heads[a.pred] == nil {
		s.heads[a.pred] = newHeadIndex(all)
	}
	positions := slices.Concat(s.heads[a.pred].ground[keyOf(a.args)], s.heads[a.pred].others)
	slices.Sort(positions)
	for _, position := range positions {
		clauses = append(clauses, all[position])
	}
	return clauses
}
