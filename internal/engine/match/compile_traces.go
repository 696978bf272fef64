package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A trace is a join that keeps the order of its clause, and in which each operation belongs to one goal.
// So each failure is that of one goal.
type trace struct {
	join  *Join
	goals []tracedGoal
	// knownFrom holds, for each variable, the position of the first goal that starts with its value.
	knownFrom []int
}

// A tracedGoal is a goal with its part of a join.
type tracedGoal struct {
	*plan.Goal
	// ops run first. They test, or compute the key of the loop.
	ops []operation
	// loop is nil if the goal needs none.
	loop *loop
	// condition receives that of a stored atom, unless it is 0.
	condition register
}

// compiled keeps what has been made of clauses or of atoms, for each set of known inputs.
type compiled[Source comparable, Result any] map[Source][]compilation[Result]

type compilation[Result any] struct {
	// inputs are those that it was first wanted for.
	inputs []term.Term
	result *Result
}

func (c compiled[Source, Result]) get(source Source, inputs []term.Term, compile func() *Result) *Result {
	areAlike := func(a, b term.Term) bool { return (a == term.None) == (b == term.None) }
	all := c[source]
	for i := range all {
		if slices.EqualFunc(all[i].inputs, inputs, areAlike) {
			if all[i].result == nil {
				all[i].result = compile()
			}
			return all[i].result
		}
	}
	// A join is far larger than its rule, and most rules of a long program run once. So only a second use keeps it.
	c[source] = append(all, compilation[Result]{inputs: slices.Clone(inputs)})
	return compile()
}

// startWith begins a join whose inputs are the values of the clause's variables,
// and then terms for some patterns. It ignores those that are term.None.
func (t *Tracer) startWith(clause *plan.Clause, patterns []core.Expr, inputs []term.Term) *compiler {
	c := t.env.newCompiler(clause, NoDelta)
	patterns = append(core.Variables(len(clause.Rule.Vars)), patterns...)
	ignored := settled{}
	for i := range patterns {
		ignored[&patterns[i]] = inputs[i] == term.None
	}
	c.addLoop(loop{kind: start})
	c.matchColumns(patterns, ignored)
	return c
}

// emptyClause returns a clause that has nothing but variables.
func emptyClause(variables int) *plan.Clause {
	return &plan.Clause{Rule: &core.Rule{Vars: make([]string, variables)}}
}

func (t *Tracer) compileMatcher(atom *core.Atom, inputs []term.Term) *Join {
	return t.startWith(emptyClause(len(inputs)-len(atom.Args)), atom.Args, inputs).join
}

func (t *Tracer) compileBuilder(atom *core.Atom, values []term.Term) *Join {
	c := t.startWith(emptyClause(len(values)), nil, values)
	c.join.record = c.knownValues(atom.Args)
	return c.join
}

// knownValues is values with register 0 for each pattern that has an unknown variable.
func (c *compiler) knownValues(patterns []core.Expr) []register {
	registers := make([]register, len(patterns))
	for i := range patterns {
		if c.bound.Knows(&patterns[i]) {
			registers[i] = c.value(&patterns[i])
		}
	}
	return registers
}

func (t *Tracer) compileTrace(clause *plan.Clause, values []term.Term) *trace {
	t.env.Stored = func(g plan.Goal) *relation.Relation { return t.stored(clause, g) }
	c := t.startWith(clause, nil, values)
	// With room for all loops, none of them moves once a goal points to it.
	c.join.loops = slices.Grow(c.join.loops, len(clause.Goals)+1)
	tr := &trace{join: c.join, goals: make([]tracedGoal, len(clause.Goals)), knownFrom: make([]int, len(values))}
	for position, g := range clause.Goals {
		g.EachVar(func(e *core.Expr) {
			if !c.bound[e.Var] {
				tr.knownFrom[e.Var] = position + 1
			}
		})
		tr.goals[position] = c.tracedGoal(position)
	}
	c.join.Look(Everything)
	return tr
}

func (c *compiler) tracedGoal(position int) tracedGoal {
	g := tracedGoal{Goal: &c.join.Clause.Goals[position]}
	// Operations join the current loop. One that is taken out again keeps them apart from those of earlier goals.
	c.addLoop(loop{kind: start})
	number := c.current().number
	c.conditions = nil
	c.decidedGoal(*g.Goal, position)
	if len(c.conditions) > 0 {
		g.condition = c.conditions[0]
	}
	g.ops = c.join.loops[number].ops
	c.join.loops = slices.Delete(c.join.loops, number, number+1)
	if number < len(c.join.loops) {
		g.loop = c.current()
		g.loop.number = number
	}
	return g
}

// decidedGoal compiles a goal for an answer set. There no goal is open, and an atom that is only possible is false.
func (c *compiler) decidedGoal(g plan.Goal, position int) {
	decided := orderedGoal{Goal: plan.Goal{Literal: g.Literal}, position: position}
	if g.DomainOnly {
		decided.Literal = new(*g.Literal)
		decided.DomainOnly = false
	}
	switch {
	case g.Kind == core.Aggregates:
		c.call(decided)
	case g.Kind == core.Holds && c.Stored(g) == nil:
		// The model may go by any argument that is known, and may also return atoms that lack it.
		c.addLoop(loop{kind: call, key: c.knownValues(g.Args)})
		c.matchColumns(g.Args, nil)
	default:
		c.goal([]orderedGoal{decided})
	}
}
