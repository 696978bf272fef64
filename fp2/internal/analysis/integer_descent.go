package analysis

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/proof/descent"
	"github.com/fp2ground/fp2ground/internal/proof/integers"
)

// integerDescent is the method from integers that move towards a guard: a sum
// or difference of known integers decreases, and the body bounds it from below.
type integerDescent struct {
	*Analysis
	// offsets is as in sizeDescent.
	offsets  int
	measures map[*plan.Procedure][]integerMeasure
}

// An integerMeasure adds up the integers in some places and subtracts others.
type integerMeasure struct{ plus, minus []place }

// A place is an argument, or a part of one, as the count is in "[(X,N)|Rest]".
type place struct {
	argument int
	path     []int
}

func newIntegerDescent(a *Analysis, offsets int) integerDescent {
	return integerDescent{a, offsets, map[*plan.Procedure][]integerMeasure{}}
}

// placesOf returns the known arguments, and then their parts that some clause computes or compares with.
func placesOf(p *plan.Procedure) (places []place) {
	const mostParts, deepest = 3, 3
	inputs := p.Pattern.Positions(true)
	for _, i := range inputs {
		places = append(places, place{argument: i})
	}
	for _, clause := range p.Clauses {
		computed := make(core.Bindings, len(clause.Rule.Vars))
		for _, goal := range clause.Goals {
			if goal.Computes() || goal.Kind == core.Compare && !goal.IsEquation() {
				computed.Bind(goal.Args)
			}
		}
		var walk func(e *core.Expr, at place)
		walk = func(e *core.Expr, at place) {
			isKnown := slices.ContainsFunc(places, func(other place) bool {
				return other.argument == at.argument && slices.Equal(other.path, at.path)
			})
			if e.Kind == core.Variable && computed[e.Var] && !isKnown && len(places) < len(inputs)+mostParts {
				places = append(places, at)
			}
			for i := 0; i < len(e.Args) && len(at.path) < deepest; i++ {
				walk(&e.Args[i], place{at.argument, append(slices.Clip(at.path), i)})
			}
		}
		for _, i := range inputs {
			walk(&clause.Rule.Head[0].Args[i], place{argument: i})
		}
	}
	return places
}

func (d integerDescent) measuresOf(p *plan.Procedure) []integerMeasure {
	const mostForPairs = 6
	if known, ok := d.measures[p]; ok || !d.computes[p.Pred.Component] {
		return known
	}
	places := placesOf(p)
	var measures []integerMeasure
	for i := range places {
		measures = append(measures, integerMeasure{plus: places[i : i+1]}, integerMeasure{minus: places[i : i+1]})
	}
	if len(p.Pattern.Positions(true)) > mostForPairs {
		places = nil
	}
	for i := range places {
		for j := range places {
			if i != j {
				measures = append(measures, integerMeasure{places[i : i+1], places[j : j+1]})
			}
			if i < j {
				measures = append(measures, integerMeasure{plus: []place{places[i], places[j]}})
			}
		}
	}
	d.measures[p] = measures
	return measures
}

// valueIn returns the integer in a place. It is spoilt if the place lies inside a variable.
func (at place) valueIn(args []core.Expr, arithmetic *integers.Arithmetic) linear.Form {
	e := &args[at.argument]
	for _, i := range at.path {
		if e.Kind != core.Compound || i >= len(e.Args) {
			return linear.Form{Spoilt: true}
		}
		e = &e.Args[i]
	}
	return arithmetic.Value(e)
}

func (d integerDescent) value(
	p *plan.Procedure, measure int, args []core.Expr, arithmetic *integers.Arithmetic,
) linear.Form {
	value := linear.Number(int64(measure % d.offsets))
	m := d.measuresOf(p)[measure/d.offsets]
	for _, at := range m.plus {
		value = value.Plus(at.valueIn(args, arithmetic))
	}
	for _, at := range m.minus {
		value = value.Minus(at.valueIn(args, arithmetic))
	}
	return value
}

func (d integerDescent) Measures(p *plan.Procedure) int { return d.offsets * len(d.measuresOf(p)) }

func (d integerDescent) Judge(s *edge, from, to int) descent.Change {
	if s.arithmetic == nil {
		given := plan.Literals(s.clause.Goals[:s.given])
		s.arithmetic = d.Sorts.Arithmetic(s.clause.Rule, given, s.clause.Pattern, d.Work)
	}
	head := d.value(s.from, from, s.head(), s.arithmetic)
	decrease := head.Minus(d.value(s.to, to, s.goal.Args, s.arithmetic))
	if decrease.Spoilt || !s.arithmetic.Entails(decrease) {
		return descent.MayGrow
	}
	// Integers can fall for ever, so a decrease counts only above a floor.
	if s.arithmetic.Entails(decrease.Shift(-1)) && s.arithmetic.BoundedBelow(head, d.storedVariables(s)) {
		return descent.Shrinks
	}
	return descent.NeverGrows
}

// storedVariables returns the variables that take their values from finite predicates.
func (a *Analysis) storedVariables(s *edge) core.Bindings {
	finite := make(core.Bindings, len(s.clause.Rule.Vars))
	for _, goal := range s.clause.Goals[:s.given] {
		if !goal.Generates() {
			continue
		}
		c := goal.Pred.Component
		if treatment := a.treatments[c]; treatment.Finite || !treatment.OnDemand && c != s.from.Pred.Component {
			finite.Bind(goal.Args)
		}
	}
	return finite
}

func describePlaces(places []place) string {
	var arguments []int
	prefix := ""
	for _, at := range places {
		arguments = append(arguments, at.argument)
		if len(at.path) > 0 {
			prefix = "an integer in "
		}
	}
	return prefix + plan.Arguments(arguments)
}

func (d integerDescent) Describe(p *plan.Procedure, measure int) string {
	m := d.measuresOf(p)[measure/d.offsets]
	switch {
	case len(m.plus)+len(m.minus) == 1:
		places := describePlaces(slices.Concat(m.plus, m.minus))
		return fmt.Sprintf("the distance of %s of %s from its guard", places, p.Pred.Name)
	case len(m.minus) == 0:
		return fmt.Sprintf("the sum of %s of %s, which a guard bounds,", describePlaces(m.plus), p.Pred.Name)
	}
	return fmt.Sprintf("the distance from %s of %s up to %s, which a guard bounds,",
		describePlaces(m.minus), p.Pred.Name, describePlaces(m.plus))
}
