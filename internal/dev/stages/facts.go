package stages

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Facts returns a function that gives each goal the facts of its predicate, as a complete relation.
func Facts() func(plan.Goal) *relation.Relation {
	relations := map[*core.Predicate]*relation.Relation{}
	return func(goal plan.Goal) *relation.Relation {
		r := relations[goal.Pred]
		if r == nil {
			r = &relation.Relation{Table: relation.Table{Arity: goal.Pred.Arity}, Complete: true}
			goal.Pred.EachFact(func(row []term.Term) { r.Insert(row) })
			relations[goal.Pred] = r
		}
		return r
	}
}
