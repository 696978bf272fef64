package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A rule of an incremental program is grounded once, in its own step, and never
// sees what a later step derives. So each step has its own model of the one answer set.

// at returns the model that the rules of a step see.
func (s *answerSet) at(step int32) *model {
	if s.bySteps[step] == nil {
		s.bySteps[step] = &model{answerSet: s, step: step, tables: newTables()}
	}
	return s.bySteps[step]
}

func (m *model) isTrigger(pred *core.Predicate) bool {
	steps := m.plan.Program.Steps
	return steps != nil && (pred == steps.Base || pred == steps.Step || pred == steps.Check)
}

// tick returns the one atom that a trigger has in this step.
func (m *model) tick(trigger *core.Predicate) []term.Term {
	return []term.Term{m.terms.MakeInt(m.step)}[:trigger.Arity]
}

// known returns those of some stored atoms that exist in this step.
func (m *model) known(pred *core.Predicate, rows [][]term.Term) [][]term.Term {
	if m.step == m.lastStep {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row []term.Term) bool {
		if m.numbers[atom{pred, row}.key()].step <= m.step {
			return false
		}
		// The sink may hear of a fact of base only when a step first reads it.
		_, isFact := m.factPlace(atom{pred, row})
		return !isFact
	})
}

// inItsSteps returns an instance once for each step so far that grounds it, with the model and the value of that step.
func (m *model) inItsSteps(clause *plan.Clause, v values) (instances []instance) {
	i := slices.IndexFunc(clause.Goals, func(g plan.Goal) bool { return m.isTrigger(g.Pred) })
	// A call is solved in the step of its caller.
	if i < 0 || m.plan.Treatments.OnDemand(clause.Rule.Head[0].Pred) {
		return []instance{{m, clause, v}}
	}
	trigger := clause.Goals[i]
	first, last := int32(0), m.step
	switch trigger.Pred {
	case m.plan.Program.Steps.Base:
		return []instance{{m.at(0), clause, v}}
	case m.plan.Program.Steps.Step:
		first = 1
	}
	// Most heads name their step, which spares trying them all.
	if named := m.value(&trigger.Args[0], v); named != term.None {
		step, _ := m.terms.Int(named)
		first = max(first, step)
		last = min(last, step)
	}
	for step := first; step <= last; step++ {
		in := instance{m.at(step), clause, slices.Clone(v)}
		if m.matchAll(trigger.Args, in.model.tick(trigger.Pred), in.values) {
			instances = append(instances, in)
		}
	}
	return instances
}
