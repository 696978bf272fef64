package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A totality shows that an element gives no note and no error for some inputs: each operation has a value, and
// each weight counts. Only then can its matches be skipped unseen. It computes with intervals in place of integers.
type totality struct {
	clause   *plan.Clause
	function core.Function
	inputs   []core.Expr
	// stored holds what the rows of its atoms say of each variable.
	stored intervals
}

// intervals holds an interval for each variable that is known to be an integer.
type intervals []knownInterval

type knownInterval struct {
	term.Interval
	isKnown bool
}

func hasWeights(function core.Function) bool { return function == core.Sum || function == core.SumPlus }

func needsCheck(clause *plan.Clause, function core.Function) bool {
	return hasWeights(function) || slices.ContainsFunc(clause.Goals, plan.Goal.Computes)
}

func (env *Environment) newTotality(clause *plan.Clause, function core.Function) *totality {
	variables := len(clause.Rule.Vars)
	t := &totality{clause: clause, function: function, inputs: clause.Inputs(), stored: make(intervals, variables)}
	computed := make(core.Bindings, variables)
	for _, g := range clause.Goals {
		for i := 0; i < 2 && g.IsEquation(); i++ {
			if g.Args[i].Kind != core.Operation && g.Args[1-i].Kind != core.Ground {
				computed.Bind(g.Args[i : i+1])
			}
		}
		if g.Kind == core.Range {
			computed.Bind(g.Args[:1])
		}
	}
	for _, g := range clause.Goals {
		// An atom that needs a missing value is taken to hold (faults.go), so it rules out no operand.
		if !g.Generates() || computed.Touches(g.Args) {
			continue
		}
		for _, values := range ValuesOf(env.Terms, env.Stored(g), g.Args) {
			if values.AllIntegers && !t.stored[values.Var].isKnown {
				interval := term.Interval{Low: int64(values.Low), High: int64(values.High)}
				t.stored[values.Var] = knownInterval{interval, true}
			}
		}
	}
	return t
}

func intervalOf(terms *term.Store, t term.Term) knownInterval {
	n, isInteger := terms.Int(t)
	return knownInterval{term.Interval{Low: int64(n), High: int64(n)}, isInteger}
}

func (k knownInterval) hull(other knownInterval) knownInterval {
	return knownInterval{k.Hull(other.Interval), k.isKnown && other.isKnown}
}

// check reports whether some elements are total for their inputs, and whether they have no negative weight.
// If there are other inputs, that covers all between the two.
func (in *intervals) check(terms *term.Store, all []*totality, inputs, others []term.Term) (isTotal, isMonotone bool) {
	isMonotone = true
	for _, t := range all {
		*in = append((*in)[:0], t.stored...)
		for i := range t.inputs {
			given := intervalOf(terms, inputs[i])
			if others != nil {
				given = given.hull(intervalOf(terms, others[i]))
			}
			(*in)[t.inputs[i].Var] = given
		}
		for _, g := range t.clause.Goals {
			if !in.passes(terms, g.Literal) {
				return false, false
			}
		}
		if hasWeights(t.function) {
			weight := in.of(terms, &t.clause.Rule.Head[0].Args[len(inputs)])
			if !weight.isKnown || weight.Low < 0 && t.function == core.SumPlus {
				return false, false
			}
			isMonotone = isMonotone && weight.Low >= 0
		}
	}
	return true, isMonotone
}

// passes reports whether the arithmetic of a literal surely has values, and notes those that it gives to a variable.
func (in *intervals) passes(terms *term.Store, l *core.Literal) bool {
	switch l.Kind {
	case core.Range:
		values := in.of(terms, &l.Args[1]).hull(in.of(terms, &l.Args[2]))
		in.learn(&l.Args[0], values)
		return values.isKnown && values.High-values.Low < MaxInterval
	case core.Compare:
		for side := range l.Args {
			values := in.of(terms, &l.Args[side])
			if !values.isKnown && l.Args[side].Contains(core.Operation) {
				return false
			}
			if l.IsEquation() {
				in.learn(&l.Args[1-side], values)
			}
		}
	}
	return true
}

func (in *intervals) learn(e *core.Expr, values knownInterval) {
	if e.Kind == core.Variable && !(*in)[e.Var].isKnown {
		(*in)[e.Var] = values
	}
}

// of returns the values of an expression, if it is an integer that surely has one.
func (in *intervals) of(terms *term.Store, e *core.Expr) knownInterval {
	switch e.Kind {
	case core.Ground:
		return intervalOf(terms, e.Term)
	case core.Variable:
		return (*in)[e.Var]
	case core.Operation:
		x := in.of(terms, &e.Args[0])
		y := x
		if len(e.Args) > 1 {
			y = in.of(terms, &e.Args[1])
		}
		if x.isKnown && y.isKnown {
			result, isDefined := e.Op.Range(x.Interval, y.Interval)
			return knownInterval{result, isDefined && result.Fits()}
		}
	}
	return knownInterval{}
}
