package commit

import (
	"fmt"

	"github.com/fp2ground/fp2ground/emit"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// steps is what an incremental program carries from one step to the next,
// besides the atoms of the user's predicates.
type steps struct {
	step int32
	// solved is the last atom that the solver has seen. It takes no more rules for those, unless they are externals.
	solved    emit.Atom
	externals map[emit.Atom]bool
	// query is the external that is true in this step.
	query emit.Atom
	// paid holds the conditions under which earlier steps have charged each tuple of costs.
	paid map[string][]emit.Literal
}

// BeginStep opens the user's predicates again, and empties all others.
func (c *Committer) BeginStep(step int32) {
	if step == 0 {
		c.steps = &steps{externals: map[emit.Atom]bool{}, paid: map[string][]emit.Literal{}}
	}
	c.steps.step = step
	c.steps.solved = c.out.Atoms()
	if c.steps.query != 0 {
		c.out.External(c.steps.query, emit.Release)
		delete(c.steps.externals, c.steps.query)
	}
	c.out.ForgetCalls()
	c.lateDirectives = nil
	c.directivesTaken = 0
	for id, t := range c.tables {
		switch {
		case t == nil:
		case t.Pred.Role != core.User:
			c.tables[id] = nil
		case t.Begun:
			t.Begun = false
			t.Reopen()
		}
	}

	triggers := c.plan.Program.Steps
	for _, trigger := range []*core.Predicate{triggers.Step, triggers.Check} {
		t := &Table{Pred: trigger, hasFacts: true}
		t.Arity = 1
		t.Complete = true
		if step > 0 || trigger == triggers.Check {
			t.Insert([]term.Term{c.terms.MakeInt(step)})
		}
		c.tables[trigger.ID] = t
	}
}

// EndStep makes the step's query true.
func (c *Committer) EndStep() {
	t := c.Table(c.plan.Program.Steps.Query)
	c.steps.query = 0
	row, found := t.Find([]term.Term{c.terms.MakeInt(c.steps.step)})
	if found && c.steps.externals[t.Condition(row).Atom()] {
		c.steps.query = t.Condition(row).Atom()
		c.out.External(c.steps.query, emit.True)
	}
}

// define refuses a rule for an atom of an earlier step, as clingo does.
func (c *Committer) define(t *Table, args []term.Term, atom emit.Atom) {
	if c.steps == nil || atom > c.steps.solved || c.steps.externals[atom] || c.rule.Kind == core.Declare {
		return
	}
	if c.plan.Program.Steps.SolvedOnce {
		return // the solver has seen no atom yet
	}
	name := c.terms.BriefAtom(t.Pred.Functor, args)
	diag.Abort(diag.Errorf(c.rule.Span, "step %d defines %s again", c.steps.step, name).
		Hintf("all rules for an atom must come in one step; give it the step as an argument"))
}

// unpaid narrows the literal of a cost to where no earlier step has charged its tuple.
func (c *Committer) unpaid(pred *core.Predicate, tuple []term.Term, literal emit.Literal) emit.Literal {
	if c.steps == nil {
		return literal
	}
	key := fmt.Sprint(pred.ID, tuple)
	earlier := c.steps.paid[key]
	if len(earlier) > 0 {
		body := []emit.Literal{literal}
		for _, paid := range earlier {
			body = append(body, -paid)
		}
		literal = emit.Literal(c.out.NewAtom())
		c.out.WriteRule([]emit.Atom{literal.Atom()}, body)
	}
	c.steps.paid[key] = append(earlier, literal)
	return literal
}
