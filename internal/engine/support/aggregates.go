package support

import (
	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// TalliedColumns returns how many columns of an aggregate's tuples its answers
// keep. Once the tuples are told apart, most functions need only the first.
func TalliedColumns(literal *core.Literal) int {
	switch literal.Aggregate.Function {
	case core.Count:
		return 0
	case core.All, core.List:
		return literal.Pred.Arity - len(literal.Args)
	}
	return 1
}

// Tally sums up the answers to the call of an aggregate.
func (n *Nodes) Tally(t *aggregate.Tally, terms *term.Builder, literal *core.Literal, tuples Answers) {
	t.Reset(terms, literal.Aggregate.Function)
	count, words := n.Rows(tuples)
	for width := 1 + TalliedColumns(literal); count > 0; count, words = count-1, words[width:] {
		t.Add(relation.ConditionIn(words[0]), words[1:width])
	}
	t.Finish()
}

// Runs returns where an aggregate holds, given the values of its guards.
func Runs(t *aggregate.Tally, literal *core.Literal, bounds []term.Term) aggregate.Runs {
	guards := make([]aggregate.Guard, 0, 2)
	for i, g := range literal.Aggregate.Guards {
		guards = append(guards, aggregate.Guard{Comparison: g.Comparison, Bound: bounds[i]})
	}
	return t.Runs(guards, literal.Sign == core.Not)
}
