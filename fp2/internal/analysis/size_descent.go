package analysis

import (
	"fmt"
	"math/bits"

	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
)

// sizeDescent is the paper's method: the norm of some selected arguments
// decreases. With related, it also uses the size relations of earlier goals.
type sizeDescent struct {
	*Analysis
	norm       Norm
	related    bool
	selections map[*plan.Procedure][][]int
}

func newSizeDescent(a *Analysis, norm Norm, related bool) sizeDescent {
	return sizeDescent{a, norm, related, map[*plan.Procedure][][]int{}}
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

func (d sizeDescent) Measures(p *plan.Procedure) int { return len(d.selectionsOf(p)) }

func (d sizeDescent) Judge(s *edge, from, to int) descent.Change {
	head := d.norms.Of(d.norm, plan.Select(s.head(), d.selectionsOf(s.from)[from])...)
	callee := d.norms.Of(d.norm, plan.Select(s.goal.Args, d.selectionsOf(s.to)[to])...)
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
	selection := d.selectionsOf(p)[measure]
	total := ""
	basis := ""
	if len(selection) > 1 {
		total = "total "
	}
	if d.related {
		basis = ", given how large the results of earlier goals can be,"
	}
	return fmt.Sprintf("the %s%s of %s of %s%s", total, d.norm, plan.Arguments(selection), p.Pred.Name, basis)
}
