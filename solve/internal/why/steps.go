package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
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

func (s *answerSet) isTrigger(pred *core.Predicate) bool {
	steps := s.plan.Program.Steps
	return steps != nil && (pred == steps.Base || pred == steps.Step || pred == steps.Check)
}

// tick returns the one atom that a trigger has in this step.
func (m *model) tick(trigger *core.Predicate) []term.Term {
	return []term.Term{m.terms.MakeInt(m.step)}[:trigger.Arity]
}

// existence returns the condition that a true atom, which the sink heard of in some step, exists yet.
func (s *answerSet) existence(a atom, step int32) relation.Condition {
	step = min(step, s.lastStep)
	if step == 0 || a.pred.Role != core.User {
		return relation.Certain
	}
	// The sink may hear of a fact of base only when a step first reads it.
	if _, isFact := s.factPlace(a); isFact {
		return relation.Certain
	}
	return relation.Placeholder(int(step))
}

// Meets reports whether a condition that existence has made holds in this step.
func (m *model) Meets(condition relation.Condition) bool {
	step, _ := condition.PlaceholderIndex()
	return step <= int(m.step)
}

// inItsSteps returns an instance once for each step so far that grounds it, with the model and the value of that step.
func (in instance) inItsSteps() (instances []instance) {
	m, clause := in.model, in.clause
	i := slices.IndexFunc(clause.Goals, func(g plan.Goal) bool { return m.isTrigger(g.Pred) })
	// A call is solved in the step of its caller.
	if i < 0 || m.plan.Treatments.OnDemand(clause.Rule.Head[0].Pred) {
		return []instance{in}
	}
	trigger := &clause.Goals[i].Atom
	first, last := int32(0), m.step
	switch trigger.Pred {
	case m.plan.Program.Steps.Base:
		return []instance{{m.at(0), clause, in.values}}
	case m.plan.Program.Steps.Step:
		first = 1
	}
	// Most heads name their step, which spares trying them all.
	if named := in.arguments(trigger)[0]; named != term.None {
		step, _ := m.terms.Int(named)
		first = max(first, step)
		last = min(last, step)
	}
	for step := first; step <= last; step++ {
		stepped := instance{m.at(step), clause, slices.Clone(in.values)}
		if m.tracer.Match(trigger, stepped.model.tick(trigger.Pred), stepped.values) {
			instances = append(instances, stepped)
		}
	}
	return instances
}
