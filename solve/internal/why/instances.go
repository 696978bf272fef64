package why

import (
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An instance is a clause with values for its variables, in the model of its step.
type instance struct {
	model  *model
	clause *plan.Clause
	// values holds term.None for each variable that has none yet.
	values []term.Term
}

func (in instance) with(values []term.Term) instance { return instance{in.model, in.clause, values} }

// arguments returns those of an atom of the clause, with term.None for each that is not ground yet.
func (in instance) arguments(a *core.Atom) []term.Term {
	return in.model.tracer.Arguments(a, in.values)
}

// withHead returns the instance of a clause in which a head agrees with an atom that may have open arguments.
func (m *model) withHead(clause *plan.Clause, head *core.Atom, a atom) (instance, bool) {
	in := instance{m, clause, make([]term.Term, len(clause.Rule.Vars))}
	return in, head.Pred == a.pred && m.tracer.Match(head, a.args, in.values)
}

// eachInstance calls found for the instances of some clauses whose bodies
// hold, and whose heads agree with an atom that may have open arguments.
// Failed, if set, is told where each of the others fails.
func (m *model) eachInstance(a atom, clauses []*plan.Clause, failed func(miss), found func(instance, atom)) {
	for _, clause := range clauses {
		for i := range clause.Rule.Head {
			head := &clause.Rule.Head[i]
			partial, agrees := m.withHead(clause, head, a)
			if !agrees {
				continue
			}
			starts := partial.inItsSteps()
			if len(starts) == 0 && failed != nil {
				failed(miss{partial, noStep})
			}
			for _, start := range starts {
				start.complete(failed, func(in instance) { found(in, atom{a.pred, in.arguments(head)}) })
			}
		}
	}
}

// complete runs all goals of an instance that has only some of its values.
func (in instance) complete(failed func(miss), found func(instance)) {
	observer := match.Observer{Matched: func(values []term.Term) bool {
		found(in.with(values))
		return true
	}}
	if failed != nil {
		observer.Failed = func(position int, values []term.Term) { failed(miss{in.with(values), position}) }
	}
	in.model.tracer.Run(in.clause, in.values, in.model, observer)
}

// first returns the first instance that complete would find. The later ones are not tried.
func (in instance) first() (first instance, found bool) {
	in.model.tracer.Run(in.clause, in.values, in.model, match.Observer{Matched: func(values []term.Term) bool {
		first = in.with(values)
		found = true
		return false
	}})
	return first, found
}
