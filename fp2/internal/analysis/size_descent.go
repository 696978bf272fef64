package analysis

import (
	"fmt"
	"math/bits"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
)

// sizeDescent is the paper's method: the norm of some selected arguments
// decreases. With related, it also uses the size relations of earlier goals.
type sizeDescent struct {
	*Analysis
	norm    Norm
	related bool
	// offsets is how many constants may be added to a measure. With those, one call may grow if the next shrinks more.
	offsets    int
	selections map[*plan.Procedure][][]int
}

func newSizeDescent(a *Analysis, norm Norm, related bool) sizeDescent {
	return sizeDescent{a, norm, related, 1, map[*plan.Procedure][][]int{}}
}

func (d sizeDescent) withOffsets(offsets int) sizeDescent {
	d.offsets = offsets
	return d
}

func (d sizeDescent) value(p *plan.Procedure, measure int, args []core.Expr) linear.Form {
	selected := plan.Select(args, d.selectionsOf(p)[measure/d.offsets])
	return d.norms.Of(d.norm, selected...).Shift(int64(measure % d.offsets))
}

// selectionsOf returns the selections to try: each known argument, all of them,
// and, if they are few, every other subset.
func (d sizeDescent) selectionsOf(p *plan.Procedure) [][]int {
	const mostForSubsets = 5
	if known, ok := d.selections[p]; ok {
		return known
	}
	inputs := p.Pattern.Positions(true)
	var selections [][]int
	for i := range inputs {
		selections = append(selections, inputs[i:i+1])
	}
	if len(inputs) > 1 {
		selections = append(selections, inputs)
	}
	for set := uint(3); len(inputs) <= mostForSubsets && set < 1<<len(inputs)-1; set++ {
		if bits.OnesCount(set) > 1 {
			selections = append(selections, subset(inputs, set))
		}
	}
	d.selections[p] = selections
	return selections
}

func subset(items []int, set uint) (chosen []int) {
	for i, item := range items {
		if set>>i&1 != 0 {
			chosen = append(chosen, item)
		}
	}
	return chosen
}

func (d sizeDescent) Measures(p *plan.Procedure) int { return d.offsets * len(d.selectionsOf(p)) }

func (d sizeDescent) Judge(s *edge, from, to int) descent.Change {
	head := d.value(s.from, from, s.head())
	callee := d.value(s.to, to, s.goal.Args)
	d.Work.Spend(int(min(head.Constant+callee.Constant, 1e6)))
	switch {
	case Smaller(callee, head):
		return descent.Shrinks
	case d.related:
		return d.judgeRelated(s, head.Minus(callee))
	case NeverLarger(callee, head):
		return descent.NeverGrows
	}
	return descent.MayGrow
}

func (d sizeDescent) Describe(p *plan.Procedure, measure int) string {
	selection := d.selectionsOf(p)[measure/d.offsets]
	total := ""
	basis := ""
	if len(selection) > 1 {
		total = "total "
	}
	if d.offsets > 1 {
		basis = ", plus a constant for each predicate,"
	}
	if d.related {
		basis = ", given how large the results of earlier goals can be,"
	}
	return fmt.Sprintf("the %s%s of %s of %s%s", total, d.norm, plan.Arguments(selection), p.Pred.Name, basis)
}
