package match

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A trace is a join that keeps the order of its clause, and in which no two goals share a loop.
// So each failure is that of one goal.
type trace struct {
	join  *Join
	goals []tracedGoal
	// knownFrom holds, for each variable, the position of the first goal that starts with its value.
	knownFrom []int
}

// A tracedGoal is a goal with its part of a join.
type tracedGoal struct {
	plan.Goal
	// entry has one candidate. It tests, or computes the key of loop, which is nil if the goal needs none.
	entry, loop *loop
	// condition receives that of a stored atom, unless it is 0.
	condition register
}

// compiled keeps what has been made of clauses or of atoms, for each set of known inputs.
type compiled[Source comparable, Result any] struct {
	results map[compiledKey[Source]]Result
	known   []byte
}

type compiledKey[Source comparable] struct {
	source Source
	inputs int
	// known has a bit for each of the inputs.
	known string
}

func (c *compiled[Source, Result]) get(source Source, inputs []term.Term, compile func() Result) Result {
	c.known = append(c.known[:0], make([]byte, (len(inputs)+7)/8)...)
	for i, input := range inputs {
		if input != term.None {
			c.known[i/8] |= 1 << (i % 8)
		}
	}
	result, found := c.results[compiledKey[Source]{source, len(inputs), string(c.known)}]
	if !found {
		if c.results == nil {
			c.results = map[compiledKey[Source]]Result{}
		}
		result = compile()
		c.results[compiledKey[Source]{source, len(inputs), string(c.known)}] = result
	}
	return result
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
	// With room for two loops a goal, none of them moves once a goal points to it.
	c.join.loops = append(make([]loop, 0, 1+2*len(clause.Goals)), c.join.loops...)
	tr := &trace{join: c.join, goals: make([]tracedGoal, len(clause.Goals)), knownFrom: make([]int, len(values))}
	for position, g := range clause.Goals {
		g.EachVar(func(e *core.Expr) {
			if !c.bound[e.Var] {
				tr.knownFrom[e.Var] = position + 1
			}
		})
		tr.goals[position] = c.tracedGoal(g, position)
	}
	c.join.Look(Everything)
	return tr
}

func (c *compiler) tracedGoal(g plan.Goal, position int) tracedGoal {
	c.addLoop(loop{kind: start})
	traced := tracedGoal{Goal: g, entry: c.current()}
	// In an answer set nothing is still to be derived, and an atom that is only possible does not hold.
	decided := orderedGoal{Goal: plan.Goal{Literal: new(*g.Literal)}, position: position}
	decided.DomainOnly = false
	switch {
	case g.Kind == core.Aggregates:
		c.call(decided)
	case g.Kind == core.Holds && c.Stored(g) == nil:
		c.addLoop(loop{kind: call, key: c.knownValues(g.Args)})
		c.matchColumns(g.Args, nil)
	default:
		c.conditions = nil
		c.goal([]orderedGoal{decided})
		if len(c.conditions) > 0 {
			traced.condition = c.conditions[0]
		}
	}
	if c.current() != traced.entry {
		traced.loop = c.current()
	}
	return traced
}
