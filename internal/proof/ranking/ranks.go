package ranking

import (
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
)

// climbs is the clock of a value whose rank moves one way, where facts give each value one integer rank at most:
// "pile((Y,(X,T))) :- pile((X,T)), rank(X,I), rank(Y,I+1)."
func (a *attempt) climbs(rank arrow, direction int64) func(*Flow, *core.Expr, *core.Expr) descent.Change {
	return func(flow *Flow, head, body *core.Expr) descent.Change {
		rankOf := func(value *core.Expr) *core.Expr {
			for _, g := range flow.goals() {
				if g.Generates() && g.Pred == rank.pred && g.Args[rank.from].Same(value) {
					return &g.Args[rank.to]
				}
			}
			return nil
		}
		later := rankOf(head)
		earlier := rankOf(body)
		if later == nil || earlier == nil {
			return descent.MayGrow
		}
		if direction < 0 {
			return a.exceeds(flow, earlier, later)
		}
		return a.exceeds(flow, later, earlier)
	}
}

// alongRanks offers the clocks of the ranks that a flow looks up twice.
func (a *attempt) alongRanks(cycle []*Use) (clocks []clock) {
	seen := map[*core.Predicate]bool{}
	for _, use := range cycle {
		mentions := map[*core.Predicate]int{}
		for _, g := range use.flow.goals() {
			if !g.Generates() || len(g.Pred.Rules) > 0 || g.Pred.Arity != 2 || seen[g.Pred] {
				continue
			}
			mentions[g.Pred]++
			seen[g.Pred] = mentions[g.Pred] == 2
			for _, rank := range []arrow{{g.Pred, 0, 1}, {g.Pred, 1, 0}} {
				if seen[g.Pred] && isFunction(rank) {
					verb := "moves along the ranks of " + g.Pred.Name
					clocks = append(clocks, clock{
						verb: verb, moves: a.climbs(rank, 1), endsByItself: true, looksInside: true,
					})
					clocks = append(clocks, clock{
						verb: verb, moves: a.climbs(rank, -1), endsByItself: true, looksInside: true,
					})
				}
			}
		}
	}
	return clocks
}

func isFunction(rank arrow) bool {
	ranks := map[term.Term]term.Term{}
	unique := true
	rank.pred.EachFact(func(row []term.Term) {
		other, known := ranks[row[rank.from]]
		unique = unique && (!known || other == row[rank.to])
		ranks[row[rank.from]] = row[rank.to]
	})
	return unique
}
