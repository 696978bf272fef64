package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

// An Environment is what plans are compiled against.
type Environment struct {
	Job *job.Job
	// Terms belongs to the goroutine that compiles.
	Terms *term.Builder
	// Stored returns the stored atoms that a goal reads.
	Stored func(core.Goal) *relation.Relation
	// Callee returns the number of the procedure that solves a goal.
	Callee func(core.Goal) CalleeID
}

// NoDelta compiles a clause in which no goal reads only new rows.
const NoDelta = -1

type compiler struct {
	*Environment
	plan  *Plan
	delta int

	bound     core.Bindings
	constants map[term.Term]register
	undecided []register
	refs      []register
}

// Compile plans a clause. Delta is the position of the goal that reads only new rows.
func (env *Environment) Compile(clause *core.Clause, delta int) *Plan {
	env.Job.Poll()
	variables := len(clause.Rule.Vars)
	c := &compiler{
		Environment: env, delta: delta, bound: make(core.Bindings, variables), constants: map[term.Term]register{},
		plan: &Plan{Clause: clause, template: make([]term.Term, 1, 16), variables: make([]register, variables)},
	}
	order := env.joinOrder(clause, delta)
	c.plan.Work, c.plan.steps = order.work, make([]step, 0, len(clause.Goals)+2)
	c.addStep(step{kind: start})
	c.matchColumns(clause.Inputs(), nil)
	for rest := order.goals; len(rest) > 0; {
		rest = c.goal(rest)
	}
	c.head()
	c.addStep(step{kind: finish, key: c.plan.record})
	c.plan.linkSteps()
	if env.Job.Profile {
		c.plan.cost = env.Job.Meter.Cost(order.describe(clause))
	}
	return c.plan
}

func (c *compiler) registers(count int) register {
	first := register(len(c.plan.template))
	c.plan.template = append(c.plan.template, make([]term.Term, count)...)
	return first
}

func (c *compiler) constant(t term.Term) register {
	if c.constants[t] == 0 {
		c.constants[t] = c.registers(1)
		c.plan.template[c.constants[t]] = t
	}
	return c.constants[t]
}

func (c *compiler) addStep(s step) {
	s.cursor = c.registers(2)
	c.plan.steps = append(c.plan.steps, s)
}

func (c *compiler) current() *step { return &c.plan.steps[len(c.plan.steps)-1] }

// emit adds an operation to the current step, and returns the first of its results.
func (c *compiler) emit(o operation, results int) register {
	s := c.current()
	if o.site != nil {
		o.site.step, o.site.index = len(c.plan.steps)-1, len(s.ops)
	}
	if o.count = int32(results); results > 0 {
		o.to = c.registers(results)
	}
	s.ops = append(s.ops, o)
	return o.to
}

// goal compiles the first of some goals, and returns those that are left.
func (c *compiler) goal(goals []plannedGoal) []plannedGoal {
	switch g := goals[0]; {
	case g.Callee != nil:
		c.call(g.Goal)
	case g.Kind == core.Compare:
		c.comparison(g.Literal)
	case g.Kind == core.Is:
		c.emit(operation{code: opIs, class: g.Class, a: c.value(&g.Args[0])}, 0)
	case g.Kind == core.Range && c.bound.Knows(&g.Args[0]):
		c.emit(operation{code: opWithin, args: c.values(g.Args), site: &site{span: g.Span}}, 0)
	case g.Kind == core.Range:
		c.addStep(step{kind: count, key: c.values(g.Args[1:]), literal: g.Literal})
		c.matchColumns(g.Args[:1], nil)
	case g.Open && g.Sign != core.Positive:
		if !g.Silent {
			c.undecided, c.plan.Undecided = append(c.undecided, c.values(g.Args)...), append(c.plan.Undecided, g.Literal)
		}
	case c.bound.KnowsAll(g.Args) && !c.startsWithDelta(g):
		c.lookUp(g)
	default:
		return c.atom(g, goals[1:])
	}
	return goals[1:]
}

// startsWithDelta reports whether g reads only new rows, and once in a run. No index pays for that.
func (c *compiler) startsWithDelta(g plannedGoal) bool {
	return g.position == c.delta && len(c.plan.steps) == 1
}

func (c *compiler) view(g plannedGoal) *view {
	r := c.Stored(g.Goal)
	v := &view{relation: r, arity: r.Arity, goal: g.position, plannedRows: r.Len(), plannedCertain: r.AllCertain()}
	c.plan.views = append(c.plan.views, v)
	return v
}

// keep makes a register part of the ground body.
func (c *compiler) keep(ref register) register {
	c.refs = append(c.refs, ref)
	return ref
}

func (c *compiler) lookUp(g plannedGoal) {
	v := c.view(g)
	// The table of a relation may be searched only while nothing adds to it.
	clause := c.plan.Clause
	written := clause.Pattern != "" || slices.ContainsFunc(clause.Rule.Head, func(head core.Atom) bool { return head.Pred == g.Pred })
	if written && !v.relation.Complete {
		v.index = v.relation.Index(c.Terms, relation.Columns(len(g.Args)), false)
	}
	v.searched = v.index == nil
	ref := c.emit(operation{code: opFind, sign: g.Sign, view: v, args: c.values(g.Args), trail: c.registers(len(trail{}))}, 1)
	if !v.plannedCertain && !g.Silent {
		c.keep(ref)
	}
}

func (c *compiler) call(g core.Goal) {
	s := step{kind: call, callee: c.Callee(g), literal: g.Literal}
	var outputs []core.Expr
	if g.Kind == core.Fold {
		s.key, s.guards = c.values(g.Args), make([]register, len(g.Aggregate.Guards))
		for i := range s.guards {
			if bound := &g.Aggregate.Guards[i].Bound; c.bound.Knows(bound) {
				s.guards[i] = c.value(bound)
			} else {
				outputs = []core.Expr{*bound}
			}
		}
	} else {
		s.key, outputs = c.values(g.Callee.Pattern.Inputs(g.Args)), g.Callee.Pattern.Outputs(g.Args)
	}
	if s.width = 1 + len(outputs); !g.Silent {
		s.ref = c.keep(c.registers(1))
	}
	c.addStep(s)
	c.matchColumns(outputs, nil)
}

func (c *compiler) head() {
	p, clause := c.plan, c.plan.Clause
	for _, head := range clause.Rule.Head {
		if clause.Pattern != "" {
			head.Args = clause.Pattern.Outputs(head.Args)
		}
		p.record = append(p.record, c.values(head.Args)...)
	}
	p.Values = len(p.record)
	p.record = slices.Concat(p.record, c.undecided, c.refs)
	p.Width = len(p.record)
}

// linkSteps gives each step the latest earlier one on which anything from it on depends.
func (p *Plan) linkSteps() {
	// For each register: the step that sets it, the last loop it depends on, and the last step that reads it.
	type lifetime struct{ set, origin, read int32 }
	lives := make([]lifetime, len(p.template))
	for i := range p.steps {
		s, at := &p.steps[i], int32(i)
		s.eachInput(func(r register) { lives[r].read = at })
		s.eachOutput(func(r register) { lives[r] = lifetime{at, at, at} })
		for j := range s.ops {
			var origin int32
			s.ops[j].eachInput(func(r register) { origin, lives[r].read = max(origin, lives[r].origin), at })
			s.ops[j].eachOutput(func(r register) { lives[r] = lifetime{at, origin, at} })
		}
	}
	for _, life := range lives {
		for i := life.set + 1; i <= life.read && life.origin > 0; i++ {
			p.steps[i].back = max(p.steps[i].back, life.origin)
		}
	}
}
