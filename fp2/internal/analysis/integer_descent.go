package analysis

import (
	"fmt"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

// integerDescent is the method from integers that move towards a guard: a sum
// or difference of known arguments decreases, and the body bounds it from below.
type integerDescent struct {
	*Analysis
	measures map[*plan.Procedure][]integerMeasure
}

// An integerMeasure adds up some arguments and subtracts others.
type integerMeasure struct{ plus, minus []int }

func newIntegerDescent(a *Analysis) integerDescent {
	return integerDescent{a, map[*plan.Procedure][]integerMeasure{}}
}

func (d integerDescent) measuresOf(p *plan.Procedure) []integerMeasure {
	const mostForPairs = 6
	if known, ok := d.measures[p]; ok || !d.computes[p.Pred.Component] {
		return known
	}
	inputs := p.Pattern.Positions(true)
	var measures []integerMeasure
	for _, i := range inputs {
		measures = append(measures, integerMeasure{plus: []int{i}}, integerMeasure{minus: []int{i}})
	}
	for _, i := range inputs {
		for _, j := range inputs {
			if i != j && len(inputs) <= mostForPairs {
				measures = append(measures, integerMeasure{[]int{i}, []int{j}})
			}
			if i < j && len(inputs) <= mostForPairs {
				measures = append(measures, integerMeasure{plus: []int{i, j}})
			}
		}
	}
	d.measures[p] = measures
	return measures
}

func (m integerMeasure) of(args []core.Expr, arithmetic *integers.Arithmetic) (value linear.Form) {
	for _, i := range m.plus {
		value = value.Plus(arithmetic.Value(&args[i]))
	}
	for _, i := range m.minus {
		value = value.Minus(arithmetic.Value(&args[i]))
	}
	return value
}

func (d integerDescent) Measures(p *plan.Procedure) int { return len(d.measuresOf(p)) }

func (d integerDescent) Judge(s *edge, from, to int) descent.Change {
	if s.arithmetic == nil {
		s.arithmetic = d.Sorts.Arithmetic(s.clause.Rule, plan.Literals(s.clause.Goals[:s.given]), s.clause.Pattern, d.Work)
	}
	head := d.measuresOf(s.from)[from].of(s.head(), s.arithmetic)
	decrease := head.Minus(d.measuresOf(s.to)[to].of(s.goal.Args, s.arithmetic))
	switch {
	case !s.arithmetic.Entails(decrease):
		return descent.MayGrow
		// Integers can fall for ever, so a decrease counts only above a floor.
	case s.arithmetic.Entails(decrease.Shift(-1)) && s.arithmetic.BoundedBelow(head, d.storedVariables(s)):
		return descent.Shrinks
	}
	return descent.NeverGrows
}

// storedVariables returns the variables that take their values from finite predicates.
func (d integerDescent) storedVariables(s *edge) core.Bindings {
	finite := make(core.Bindings, len(s.clause.Rule.Vars))
	for _, goal := range s.clause.Goals[:s.given] {
		if !goal.Generates() {
			continue
		}
		c := goal.Pred.Component
		if treatment := d.treatments[c]; treatment.Finite || !treatment.OnDemand && c != s.from.Pred.Component {
			finite.Bind(goal.Args)
		}
	}
	return finite
}

func (d integerDescent) Describe(p *plan.Procedure, measure int) string {
	m := d.measuresOf(p)[measure]
	switch {
	case len(m.plus)+len(m.minus) == 1:
		return fmt.Sprintf("the distance of %s of %s from its guard", plan.Arguments(append(m.plus, m.minus...)), p.Pred.Name)
	case len(m.minus) == 0:
		return fmt.Sprintf("the sum of %s of %s, which a guard bounds,", plan.Arguments(m.plus), p.Pred.Name)
	}
	return fmt.Sprintf("the distance from %s of %s up to %s, which a guard bounds,", plan.Arguments(m.minus), p.Pred.Name, plan.Arguments(m.plus))
}
