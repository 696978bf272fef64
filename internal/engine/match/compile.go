package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An Environment is what joins are compiled against.
type Environment struct {
	Job *job.Job
	// Terms belongs to the goroutine that compiles.
	Terms *term.Builder
	// Stored returns the stored atoms that a goal reads.
	Stored func(plan.Goal) *relation.Relation
	// MayHaveFacts, if set, reports false for a predicate with no certain atom.
	MayHaveFacts func(*core.Predicate) bool
	// Callee returns the number of the procedure that solves a goal.
	Callee func(plan.Goal) CalleeID
	// NamesVariables ends each record with the values of all variables, which tell the instances apart.
	NamesVariables bool

	draws draws
	// guessed holds the orders of the clauses that have been guessed at, and not yet compiled.
	guessed map[*plan.Clause]*joinOrder
}

// NoDelta compiles a clause in which no goal reads only new rows.
const NoDelta = -1

type compiler struct {
	*Environment
	join  *Join
	delta int

	bound      core.Bindings
	constants  map[term.Term]register
	undecided  []register
	conditions []register

	// folds holds those of the clause's aggregates, by their positions.
	folds map[int]*fold
	// extreme is set for an element of #min or #max, of which only the best match is wanted.
	extreme *extreme
}

// Compile compiles a clause. Delta is the position of the goal that reads only new rows.
func (env *Environment) Compile(clause *plan.Clause, delta int) *Join {
	join, order := env.compile(clause, delta)
	if env.Job.Profile {
		join.cost = env.Job.Meter.Cost(order.describe(clause))
	}
	return join
}

func (env *Environment) compile(clause *plan.Clause, delta int) (*Join, *joinOrder) {
	return env.newCompiler(clause, delta).compile()
}

func (env *Environment) newCompiler(clause *plan.Clause, delta int) *compiler {
	env.Job.Poll()
	variables := len(clause.Rule.Vars)
	return &compiler{
		Environment: env, delta: delta, bound: make(core.Bindings, variables), constants: map[term.Term]register{},
		join: &Join{Clause: clause, template: make([]term.Term, 1, 16), variables: make([]register, variables)},
	}
}

func (c *compiler) compile() (*Join, *joinOrder) {
	clause := c.join.Clause
	order := c.orderFor(clause, c.delta)
	c.findFolds(order.goals)
	c.join.Work = order.work
	c.join.loops = make([]loop, 0, len(clause.Goals)+2)
	c.addLoop(loop{kind: start})
	c.matchColumns(clause.Inputs(), nil)
	for rest := order.goals; len(rest) > 0; {
		rest = c.goal(rest)
	}
	c.head()
	c.addLoop(loop{kind: finish, key: c.join.record})
	c.join.linkLoops()
	// This comes last, so that it keeps no loop from being jumped over.
	c.recordVariables()
	return c.join, order
}

func (c *compiler) registers(count int) register {
	first := register(len(c.join.template))
	c.join.template = append(c.join.template, make([]term.Term, count)...)
	return first
}

func (c *compiler) constant(t term.Term) register {
	if c.constants[t] == 0 {
		c.constants[t] = c.registers(1)
		c.join.template[c.constants[t]] = t
	}
	return c.constants[t]
}

func (c *compiler) addLoop(s loop) {
	s.number = len(c.join.loops)
	s.cursor = c.registers(len(cursor{}))
	c.join.loops = append(c.join.loops, s)
}

func (c *compiler) current() *loop { return &c.join.loops[len(c.join.loops)-1] }

// emit adds an operation to the current loop, and returns the first of its results.
func (c *compiler) emit(o operation, results int) register {
	s := c.current()
	if o.site != nil {
		o.site.loop = len(c.join.loops) - 1
		o.site.index = len(s.ops)
	}
	o.count = int32(results)
	if results > 0 {
		o.to = c.registers(results)
	}
	s.ops = append(s.ops, o)
	return o.to
}

// goal compiles the first of some goals, and returns those that are left.
func (c *compiler) goal(goals []orderedGoal) []orderedGoal {
	switch g := goals[0]; {
	case g.Callee != nil:
		c.call(g)
	case g.Kind == core.Compare:
		c.comparison(g.Literal)
	case g.Kind == core.Applies:
		c.addLoop(loop{kind: apply, key: c.values(g.Args[1:]), literal: g.Literal})
		c.matchColumns(g.Args[:1], nil)
	case g.Kind == core.Is:
		c.emit(operation{code: opIs, class: g.Class, a: c.value(&g.Args[0])}, 0)
	case g.Kind == core.Range && c.bound.Knows(&g.Args[0]):
		c.emit(operation{code: opWithin, args: c.values(g.Args), site: &site{span: g.Span}}, 0)
	case g.Kind == core.Range:
		c.addLoop(loop{kind: count, key: c.values(g.Args[1:]), literal: g.Literal})
		c.matchColumns(g.Args[:1], nil)
		// The atom may yet be derived, so only the committer can tell its condition.
	case g.Open && g.Sign != core.Positive:
		if !g.DomainOnly {
			c.undecided = append(c.undecided, c.values(g.Args)...)
			c.join.Undecided = append(c.join.Undecided, g.Literal)
		}
	case c.bound.KnowsAll(g.Args) && !c.startsWithDelta(g):
		c.lookUp(g)
	default:
		return c.atom(g, goals[1:])
	}
	return goals[1:]
}

// startsWithDelta reports whether g reads only new rows, and once in a run. No index pays for that.
func (c *compiler) startsWithDelta(g orderedGoal) bool {
	return g.position == c.delta && len(c.join.loops) == 1
}

func (c *compiler) view(g orderedGoal) *view {
	r := c.Stored(g.Goal)
	v := &view{relation: r, arity: r.Arity, goal: g.position, compiledRows: r.Len(), compiledCertain: r.AllCertain()}
	c.join.views = append(c.join.views, v)
	return v
}

// keep makes a register part of the ground body.
func (c *compiler) keep(ref register) register {
	c.conditions = append(c.conditions, ref)
	return ref
}

func (c *compiler) lookUp(g orderedGoal) {
	v := c.view(g)
	// The table of a relation may be searched only while nothing adds to it.
	clause := c.join.Clause
	isSamePred := func(head core.Atom) bool { return head.Pred == g.Pred }
	written := clause.Pattern != "" || slices.ContainsFunc(clause.Rule.Head, isSamePred)
	if written && !v.relation.Complete {
		v.index = v.relation.Index(c.Terms, relation.Columns(len(g.Args)), false)
	}
	v.searched = v.index == nil
	find := operation{code: opFind, sign: g.Sign, view: v, args: c.values(g.Args), stride: c.registers(len(stride{}))}
	ref := c.emit(find, 1)
	// A relation of facts adds nothing to the ground body.
	if !v.compiledCertain && !g.DomainOnly {
		c.keep(ref)
	}
}

func (c *compiler) call(g orderedGoal) {
	s := loop{kind: call, callee: c.Callee(g.Goal), literal: g.Literal, fold: c.folds[g.position]}
	var outputs []core.Expr
	if g.Kind == core.Aggregates {
		s.key = c.values(g.Args)
		s.guards = make([]register, len(g.Aggregate.Guards))
		for i := range s.guards {
			if bound := &g.Aggregate.Guards[i].Bound; c.bound.Knows(bound) {
				s.guards[i] = c.value(bound)
			} else {
				outputs = []core.Expr{*bound}
			}
		}
	} else {
		s.key = c.values(g.Callee.Pattern.Inputs(g.Args))
		outputs = g.Callee.Pattern.Outputs(g.Args)
	}
	s.width = 1 + len(outputs)
	if !g.DomainOnly {
		s.ref = c.keep(c.registers(1))
	}
	c.addLoop(s)
	c.matchColumns(outputs, nil)
}

func (c *compiler) head() {
	p, clause := c.join, c.join.Clause
	for _, head := range clause.Rule.Head {
		if clause.Pattern != "" {
			head.Args = clause.Pattern.Outputs(head.Args)
		}
		p.record = append(p.record, c.values(head.Args)...)
	}
	p.Values = len(p.record)
	p.record = slices.Concat(p.record, c.undecided, c.conditions)
	p.Width = len(p.record)
}

func (c *compiler) recordVariables() {
	p := c.join
	if !c.NamesVariables && !c.mayBeBrokenByFacts() {
		return
	}
	for v := range core.Var(len(c.bound)) {
		if c.bound[v] && (c.NamesVariables || p.Clause.Rule.IsWritten(v)) {
			p.Named = append(p.Named, v)
			p.record = append(p.record, p.variables[v])
		}
	}
	p.Width = len(p.record)
}

func (c *compiler) mayBeBrokenByFacts() bool {
	clause := c.join.Clause
	isNeverCertain := func(g plan.Goal) bool {
		return g.Generates() && g.Callee == nil && !g.DomainOnly && !c.MayHaveFacts(g.Pred)
	}
	return len(clause.Rule.Head) == 0 && c.MayHaveFacts != nil && !slices.ContainsFunc(clause.Goals, isNeverCertain)
}

// linkLoops sets up backjumping: it gives each loop the latest earlier one on which anything from it on depends.
func (p *Join) linkLoops() {
	// For each register: the loop that sets it, the last loop it depends on, and the last loop that reads it.
	type lifetime struct{ set, origin, read int32 }
	lives := make([]lifetime, len(p.template))
	for i := range p.loops {
		s, at := &p.loops[i], int32(i)
		s.eachInput(func(r register) { lives[r].read = at })
		s.eachOutput(func(r register) { lives[r] = lifetime{at, at, at} })
		for j := range s.ops {
			var origin int32
			s.ops[j].eachInput(func(r register) {
				origin = max(origin, lives[r].origin)
				lives[r].read = at
			})
			s.ops[j].eachOutput(func(r register) { lives[r] = lifetime{at, origin, at} })
		}
	}
	// A loop matters to each later one that still reads what it found. Any other is jumped over on the way back.
	for _, life := range lives {
		for i := life.set + 1; i <= life.read && life.origin > 0; i++ {
			p.loops[i].backjump = max(p.loops[i].backjump, life.origin)
		}
	}
}
