package shrink

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// eliminateBest returns the body after the best elimination, or nil if none is worth it.
func (b *body) eliminateBest() (best *body) {
	limit := b.limit()
	candidates := b.promising(b.eliminations())
	for _, e := range candidates[:min(len(candidates), mostTries)] {
		if b.race.isLost() {
			break
		}
		next := b.next()
		if !next.eliminate(e, limit) || !b.isBetter(next) || next.total() >= limit {
			next.forgetSince(b)
			continue
		}
		if best != nil {
			best.forgetSince(b)
		}
		best = next
		limit = next.total()
	}
	return best
}

// promising sorts eliminations by a guess at their result, and drops those that cannot gain.
func (b *body) promising(all []*elimination) []*elimination {
	guesses := map[*elimination]float64{}
	helpers := map[*elimination]float64{}
	for _, e := range all {
		if !b.account.affords(0) {
			return nil
		}
		helper, _ := b.helperSize(e.innerTerms(), e.inner)
		// The rest has an instance wherever the inner goals have a witness, so one witness is as good as the helper.
		witnessed := slices.Concat(e.rest, domainOnly(e.inner...), b.fallible)
		for _, l := range e.links {
			if l.comparison == term.Equal {
				witnessed = append(witnessed, compareGoal(l.inner, l.comparison, l.outer))
			}
		}
		wanted := b.variablesOf(e.rest)
		wanted.Bind(e.keys)
		rest := b.compiler.EstimateDistinct(plan.NewClause(b.like(), core.Derive, nil, witnessed), wanted)
		b.account.spent += rest.Cost
		helpers[e] = helper
		guesses[e] = helper + rest.Matches*min(b.weight(b.goals), b.weight(e.rest)+1)
	}
	all = slices.DeleteFunc(all, func(e *elimination) bool {
		// Chains take long to build, so they must promise a clear gain even with their links.
		if len(e.links) > 0 {
			return !b.always && clearGain*(guesses[e]+linkShare*helpers[e]) >= b.size
		}
		// A small gain may be the first of many, but not if its helper is a large part of the whole.
		isCostly := clearGain*guesses[e] >= b.size && smallStepHelpers*helpers[e] >= b.size
		return !b.always && (guesses[e] >= b.size || isCostly)
	})
	// Two small steps cost less than one that does both, so a step waits for a good one that is a part of it.
	first := slices.Clone(all)
	all = slices.DeleteFunc(all, func(e *elimination) bool {
		return slices.ContainsFunc(first, func(part *elimination) bool {
			return part.isPartOf(e) && partGain*guesses[part] < b.size
		})
	})
	slices.SortStableFunc(all, func(x, y *elimination) int { return cmp.Compare(guesses[x], guesses[y]) })
	return all
}

func (e *elimination) isPartOf(other *elimination) bool {
	for v, gone := range e.gone {
		if gone && !other.gone[v] {
			return false
		}
	}
	return len(e.links) == 0 && len(e.rest) > len(other.rest)
}
