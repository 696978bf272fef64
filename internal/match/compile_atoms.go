package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/relation"
	"github.com/fp2ground/fp2ground/internal/term"
)

const (
	// maxPathSteps is how deep inside terms an index looks.
	maxPathSteps = 6
)

// A leaf is a variable or a ground term in an atom.
type leaf struct {
	*core.Expr
	path relation.Path
}

// leaves returns the leaves of an atom that an index can reach.
func leaves(args []core.Expr) (found []leaf) {
	var walk func(e *core.Expr, path relation.Path)
	walk = func(e *core.Expr, path relation.Path) {
		if e.Kind != core.Compound {
			found = append(found, leaf{e, path})
		}
		for i := 0; i < len(e.Args) && len(path.Steps) < maxPathSteps; i++ {
			steps := append(slices.Clip(path.Steps), relation.Step{Functor: e.Functor, Argument: i})
			walk(&e.Args[i], relation.Path{Column: path.Column, Steps: steps})
		}
	}
	for i := range args {
		walk(&args[i], relation.Path{Column: i})
	}
	return found
}

func (env *Environment) paysForCostlyIndex(g plannedGoal) bool {
	t := &env.Job.Thresholds
	return env.Stored(g.Goal).Complete && g.fanout >= t.CostlyFanout && g.probes >= t.CostlyProbes
}

// atom compiles a loop over stored atoms. It returns the later goals, less the
// comparisons that its index decides.
func (c *compiler) atom(g plannedGoal, later []plannedGoal) []plannedGoal {
	s, all := step{kind: scan, view: c.view(g)}, leaves(g.Args)
	var paths []relation.Path
	var keyed []*core.Expr
	for _, l := range all {
		if c.bound.Knows(l.Expr) {
			paths, keyed = append(paths, l.path), append(keyed, l.Expr)
		}
	}
	r := s.view.relation
	if c.paysForCostlyIndex(g) {
		paths, keyed = c.addComputedKeys(r, all, later, paths, keyed)
		var sortedBy relation.Path
		if s.limits, sortedBy, later = c.takeLimits(all, later); len(s.limits) > 0 {
			s.view.index = r.Index(c.Terms, append(paths, sortedBy), true)
		}
	}
	if s.view.index == nil && len(paths) > 0 && !c.startsWithDelta(g) && (int(r.Len()) > c.Job.Thresholds.ScannedRows || !r.Complete) {
		// For a single probe, a scan is cheaper than an index that nothing else uses.
		index := r.Index(c.Terms, paths, false)
		if index.Wanted++; index.Wanted > 2 || len(c.plan.steps) > 1 || c.plan.Clause.Pattern != "" || g.Open {
			s.view.index = index
		}
	}
	var done settled
	if s.view.index != nil {
		s.kind, done = probe, settled{}
		for _, e := range keyed {
			s.key, done[e] = append(s.key, c.value(e)), true
		}
		for i := range g.Args {
			done.spread(&g.Args[i], 0)
		}
	}
	if !s.view.plannedCertain && !g.Silent {
		s.ref = c.keep(c.registers(1))
	}
	c.addStep(s)
	c.matchColumns(g.Args, done)
	return later
}

// spread settles the compound terms all of whose parts are settled.
func (done settled) spread(e *core.Expr, depth int) bool {
	if e.Kind == core.Compound && depth < maxPathSteps {
		all := true
		for i := range e.Args {
			all = done.spread(&e.Args[i], depth+1) && all
		}
		done[e] = all
	}
	return done[e]
}

// takeLimits finds, among the tests that follow an atom, the comparisons of
// one of its new variables with known terms.
func (c *compiler) takeLimits(all []leaf, later []plannedGoal) (limits []limit, sortedBy relation.Path, rest []plannedGoal) {
	var chosen *core.Expr
	take := func(variable *core.Expr, relation term.Relation, other *core.Expr) bool {
		i := slices.IndexFunc(all, func(l leaf) bool { return l.Same(variable) })
		if i < 0 || c.bound.Knows(variable) || !c.bound.Knows(other) || chosen != nil && !chosen.Same(variable) {
			return false
		}
		chosen, sortedBy, limits = variable, all[i].path, append(limits, limit{relation, c.value(other)})
		return true
	}
	for i, g := range later {
		if g.Kind != core.Compare {
			return limits, sortedBy, append(rest, later[i:]...)
		}
		ordering := g.Relation != term.Equal && g.Relation != term.NotEqual
		if taken := ordering && (take(&g.Args[0], g.Relation, &g.Args[1]) || take(&g.Args[1], g.Relation.Flip(), &g.Args[0])); !taken {
			rest = append(rest, g)
		}
	}
	return limits, sortedBy, rest
}
