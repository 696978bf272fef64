package integers

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Guards returns tests that the known arguments of a head pass in every true atom, as
// "T >= 0" for a recursion that only facts at 0 can start. A call that fails one has no answer.
func (s *Sorts) Guards(head core.Atom, pattern plan.CallPattern, work *linear.Work) (guards []*core.Literal) {
	for _, i := range pattern.Positions(true) {
		low, high, found := s.extremes(head.Pred, i)
		if !found || head.Args[i].Kind != core.Variable {
			continue
		}
		// The second floor is for the rules that start from another predicate.
		for _, b := range slices.Compact([]limit{{low, true}, {min(low, 0), true}, {high, false}}) {
			if slices.Contains(s.argumentsWithin(head.Pred, b, work), i) {
				end := core.Const(term.SmallInt(int32(b.value)))
				comparison := map[bool]term.Comparison{true: term.GreaterEqual, false: term.LessEqual}[b.isFloor]
				guards = append(guards, &core.Literal{
					Kind: core.Compare, Comparison: comparison, Atom: core.Atom{Args: []core.Expr{head.Args[i], end}},
				})
			}
		}
	}
	return guards
}

// extremes returns the least and the greatest integer that facts and heads have in an argument. With
// none there, it looks at all arguments of the component, and else guesses 0.
func (s *Sorts) extremes(pred *core.Predicate, argument int) (low, high int64, found bool) {
	if s.ofArgument(pred, argument) > Integer {
		return 0, 0, false
	}
	note := func(t term.Term) {
		if !t.IsSmall() {
			return
		}
		n := int64(t.Small())
		if !found {
			low = n
			high = n
		}
		low = min(low, n)
		high = max(high, n)
		found = true
	}
	look := func(member *core.Predicate, i int) {
		member.EachFact(func(row []term.Term) { note(row[i]) })
		for _, rule := range member.Rules {
			if rule.Head[0].Pred == member {
				note(rule.Head[0].Args[i].Term)
			}
		}
	}
	look(pred, argument)
	for _, member := range pred.Component.Preds {
		for i := 0; i < member.Arity && member != pred; i++ {
			look(member, i)
		}
	}
	return low, high, true
}
