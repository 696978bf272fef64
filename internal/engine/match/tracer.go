package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Tracer runs clauses against one answer set, and can say at which goal an instance fails.
// An operation with no value, or one that overflows, only fails, and is not reported.
//
// Its methods take the values of a rule's variables, with term.None for each that has none.
// They keep a join for each set of known variables.
type Tracer struct {
	env     Environment
	machine *Machine
	stored  func(*plan.Clause, plan.Goal) *relation.Relation

	traces             compiled[*plan.Clause, trace]
	matchers, builders compiled[*core.Atom, Join]
	// tuples holds those of the aggregates that have been evaluated, in the machine's form.
	tuples map[rowsKey]support.Answers
	// registers serves the joins that make no calls, and so never run inside each other.
	registers []term.Term
}

// A Model is what a Tracer must ask of an answer set. Its methods may use the tracer.
type Model interface {
	// Atoms returns the true atoms of a goal's predicate, among them all that have some arguments.
	// An argument that is not known is term.None. For an aggregate, it returns just those with its global variables.
	// It may append to rows that it has returned, but must not change them.
	Atoms(goal plan.Goal, args []term.Term) [][]term.Term
	// Meets reports whether the condition of a stored atom holds.
	Meets(relation.Condition) bool
}

// An Observer is told of the instances of a clause. It may keep their values.
type Observer struct {
	// Matched gets each instance whose body holds, and reports whether more are wanted.
	Matched func(values []term.Term) bool
	// Failed, if set, gets each goal that does not hold, with the values that the goals before it gave.
	Failed func(position int, values []term.Term)
}

// NewTracer returns a tracer for one goroutine. Stored returns the complete
// relation that an atom of a clause reads, or nil if the Model is to be asked.
func NewTracer(j *job.Job, terms *term.Builder, stored func(*plan.Clause, plan.Goal) *relation.Relation) *Tracer {
	t := &Tracer{
		// The model is told the goal itself, so procedures need no numbers.
		env:      Environment{Job: j, Terms: terms, Callee: func(plan.Goal) CalleeID { return 0 }},
		stored:   stored,
		traces:   compiled[*plan.Clause, trace]{},
		matchers: compiled[*core.Atom, Join]{},
		builders: compiled[*core.Atom, Join]{},
		tuples:   map[rowsKey]support.Answers{},
	}
	t.machine = t.env.loneMachine(true)
	t.machine.Nodes = support.NewNodes().NewWriter()
	return t
}

// Match gives values to more variables, so that an atom has some arguments, and reports whether it can.
// An argument that is term.None may be anything.
func (t *Tracer) Match(atom *core.Atom, args, values []term.Term) bool {
	// A program may have very many ground rules, and their atoms need no join.
	needsJoin := false
	for i, arg := range args {
		switch e := &atom.Args[i]; {
		case arg == term.None:
		case e.Kind != core.Ground:
			needsJoin = true
		case e.Term != arg:
			return false
		}
	}
	if !needsJoin {
		return true
	}
	inputs := append(append(t.machine.scratch[:0], values...), args...)
	t.machine.scratch = inputs
	join := t.matchers.get(atom, inputs, func() *Join { return t.compileMatcher(atom, inputs) })
	f, matches := t.start(join, inputs)
	if matches {
		for v, r := range join.variables {
			values[v] = f.registers[r]
		}
	}
	return matches
}

// Arguments returns those of an atom, with term.None for each in which some variable has no value.
func (t *Tracer) Arguments(atom *core.Atom, values []term.Term) []term.Term {
	if !slices.ContainsFunc(atom.Args, func(e core.Expr) bool { return e.Kind != core.Ground }) {
		args, _ := core.GroundTerms(atom.Args)
		return args
	}
	join := t.builders.get(atom, values, func() *Join { return t.compileBuilder(atom, values) })
	f, _ := t.start(join, values) // building a pattern cannot fail
	return f.AppendMatch(make([]term.Term, 0, len(atom.Args)))
}

// start runs a join that has only its first loop. The frame is good until the next such run.
func (t *Tracer) start(join *Join, inputs []term.Term) (Frame, bool) {
	t.registers = append(t.registers[:0], join.template...)
	return Frame{Join: join, registers: t.registers}, t.machine.try(&join.loops[0], t.registers, inputs)
}

// Run finds the instances of a clause that have some values. It takes the
// goals in the clause's order, and the atoms in that of their rows.
func (t *Tracer) Run(clause *plan.Clause, values []term.Term, model Model, observer Observer) {
	tr := t.traces.get(clause, values, func() *trace { return t.compileTrace(clause, values) })
	r := &tracing{Tracer: t, trace: tr, model: model, Observer: observer}
	// With only variables for inputs, any values will do.
	t.machine.Start(&r.frame, tr.join, make([]term.Term, tr.join.Registers()), values)
	r.from(0)
}

// A tracing is a run of a trace. It has the loops on the Go stack, as the model may start other runs from inside it.
type tracing struct {
	*Tracer
	*trace
	Observer
	model Model
	frame Frame
	// stopped says that the observer wants no more.
	stopped bool
}

// from runs the goals from a position on.
func (r *tracing) from(position int) {
	if position == len(r.goals) {
		r.stopped = !r.Matched(r.frame.Variables())
		return
	}
	if !r.holds(position) && r.Failed != nil {
		r.Failed(position, r.valuesBefore(position))
	}
}

// holds runs the later goals for each way in which a goal holds, and reports whether there is one.
func (r *tracing) holds(position int) bool {
	g := &r.goals[position]
	holds := r.machine.run(g.ops, r.frame.registers)
	switch {
	case !holds:
	case g.loop == nil:
		holds = r.meets(g)
	case g.Kind == core.Aggregates:
		holds = r.aggregate(g.loop, r.ask(g))
	case g.loop.kind != call:
		return r.eachCandidate(position)
	case g.Sign == core.Positive:
		return r.eachAnswer(position)
	default:
		isIt := func(row []term.Term) bool { return r.machine.try(g.loop, r.frame.registers, row) }
		holds = slices.ContainsFunc(r.ask(g), isIt) == (g.Sign == core.NotNot)
	}
	if holds {
		r.from(position + 1)
	}
	return holds
}

// eachCandidate is holds for a loop that the machine runs by itself.
func (r *tracing) eachCandidate(position int) (holds bool) {
	g := &r.goals[position]
	r.machine.frame = &r.frame // another run may have had the machine since
	r.machine.open(g.loop, r.frame.registers)
	for !r.stopped && r.machine.advance(g.loop, r.frame.registers) {
		if r.meets(g) {
			holds = true
			r.from(position + 1)
		}
	}
	return holds
}

// eachAnswer is holds for a positive atom that the model is asked for.
func (r *tracing) eachAnswer(position int) (holds bool) {
	g := &r.goals[position]
	for rows := r.ask(g); len(rows) > 0 && !r.stopped; rows = rows[1:] {
		if r.machine.try(g.loop, r.frame.registers, rows[0]) {
			holds = true
			r.from(position + 1)
		}
	}
	return holds
}

func (r *tracing) ask(g *tracedGoal) [][]term.Term {
	args := make([]term.Term, g.Pred.Arity)
	for i, from := range g.loop.key {
		args[i] = r.frame.registers[from]
	}
	return r.model.Atoms(*g.Goal, args)
}

// meets reports whether the condition that a goal has just found holds in the model.
func (r *tracing) meets(g *tracedGoal) bool {
	condition := relation.ConditionIn(r.frame.registers[g.condition])
	return condition == relation.Certain || r.model.Meets(condition.Unsigned()) != (condition.Sign() == core.Not)
}

func (r *tracing) valuesBefore(position int) []term.Term {
	values := r.frame.Variables()
	// The registers of the other variables hold what earlier candidates left there.
	for v, known := range r.knownFrom {
		if known > position {
			values[v] = term.None
		}
	}
	return values
}
