package match

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

const (
	// maxPathDepth is how deep inside terms an index looks.
	maxPathDepth = 6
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
		for i := 0; i < len(e.Args) && len(path.Subterms) < maxPathDepth; i++ {
			subterms := append(slices.Clip(path.Subterms), relation.Subterm{Functor: e.Functor, Argument: i})
			walk(&e.Args[i], relation.Path{Column: path.Column, Subterms: subterms})
		}
	}
	for i := range args {
		walk(&args[i], relation.Path{Column: i})
	}
	return found
}

func (env *Environment) paysForCostlyIndex(g orderedGoal) bool {
	t := &env.Job.Thresholds
	return env.Stored(g.Goal).Complete && g.fanout >= t.CostlyFanout && g.probes >= t.CostlyProbes
}

// readsOften reports whether a loop would try each row of its relation many times.
func (env *Environment) readsOften(g orderedGoal) bool {
	return env.paysForPass(g.probes*g.fanout, float64(env.Stored(g.Goal).Len()))
}

// paysForPass reports whether sorting or measuring some rows is a small part of some work, in candidates.
func (env *Environment) paysForPass(work, rows float64) bool {
	// A row of such a pass costs as much as a few candidates: four, under the usual thresholds.
	const shareOfFanout = 0.25
	return work >= shareOfFanout*env.Job.Thresholds.CostlyFanout*rows
}

// runsOften reports whether the clause is recursive or part of a procedure. Nothing tells how often those run.
func (c *compiler) runsOften() bool { return c.delta != NoDelta || c.join.Clause.Pattern != "" }

// atom compiles a loop over stored atoms. It returns the later goals, less the
// comparisons that its index decides.
func (c *compiler) atom(g orderedGoal, later []orderedGoal) []orderedGoal {
	s := loop{kind: scan, view: c.view(g)}
	all := leaves(g.Args)
	var paths []relation.Path
	var keyed []*core.Expr
	for _, l := range all {
		if c.bound.Knows(l.Expr) {
			paths = append(paths, l.path)
			keyed = append(keyed, l.Expr)
		}
	}
	r := s.view.relation
	var sortedBy sorting
	// Such an index cannot grow, and takes long to build, so it is only for large complete relations.
	if c.paysForCostlyIndex(g) {
		paths, keyed = c.addComputedKeys(r, all, later, paths, keyed)
		s.limits, sortedBy, later = c.takeLimits(all, later, c.readsOften(g))
	}
	if r.Complete && g.fanout >= c.Job.Thresholds.CostlyFanout && (c.runsOften() || c.readsOften(g)) {
		sortedBy = c.sortToEndEarly(all, later, sortedBy)
	}
	if sortedBy.term != nil {
		s.view.index = r.SortedIndex(c.Terms, paths, sortedBy.Order)
	}
	if s.view.index == nil && len(paths) > 0 && !c.startsWithDelta(g) &&
		(int(r.Len()) > c.Job.Thresholds.ScannedRows || !r.Complete) {
		// For a single probe, a scan is cheaper than an index that nothing else uses.
		index := r.Index(c.Terms, paths, false)
		index.Wanted++
		if index.Wanted > 2 || len(c.join.loops) > 1 || c.join.Clause.Pattern != "" || g.Open {
			s.view.index = index
		}
	}
	// What the index has matched need not be matched again.
	var done settled
	if s.view.index != nil {
		s.kind = probe
		done = settled{}
		for _, e := range keyed {
			s.key = append(s.key, c.value(e))
			done[e] = true
		}
		for i := range g.Args {
			done.spread(&g.Args[i], 0)
		}
	}
	if !s.view.compiledCertain && !g.DomainOnly {
		s.ref = c.keep(c.registers(1))
	}
	c.addLoop(s)
	c.matchColumns(g.Args, done)
	return later
}

// spread settles the compound terms all of whose parts are settled.
func (done settled) spread(e *core.Expr, depth int) bool {
	if e.Kind == core.Compound && depth < maxPathDepth {
		all := true
		for i := range e.Args {
			all = done.spread(&e.Args[i], depth+1) && all
		}
		done[e] = all
	}
	return done[e]
}

// A sorting orders the rows of an atom by one of its variables, or by a tuple of them. Its term is nil if none does.
type sorting struct {
	term *core.Expr
	relation.Order
}

// sortingBy returns the ascending sorting by a term, if the leaves of an atom make that up.
func sortingBy(e *core.Expr, atom []leaf) (sorting, bool) {
	s := sorting{term: e}
	parts := []core.Expr{*e}
	if e.Kind == core.Compound {
		s.IsCompound = true
		s.Functor = e.Functor
		parts = e.Args
	}
	for _, part := range parts {
		i := slices.IndexFunc(atom, func(l leaf) bool { return l.Same(&part) })
		if i < 0 {
			return sorting{}, false
		}
		s.Paths = append(s.Paths, atom[i].path)
	}
	return s, true
}

func isOrdering(l *core.Literal) bool {
	return l.Kind == core.Compare && l.Comparison != term.Equal && l.Comparison != term.NotEqual
}

// takeLimits finds, among the tests that follow an atom, the comparisons of
// one of its new variables with known terms. With tuples, a tuple of them will do, though that is slower to sort by.
func (c *compiler) takeLimits(
	all []leaf, later []orderedGoal, tuples bool,
) (limits []limit, sortedBy sorting, rest []orderedGoal) {
	take := func(side *core.Expr, comparison term.Comparison, other *core.Expr) bool {
		if c.bound.Knows(side) || !c.bound.Knows(other) || sortedBy.term != nil && !sortedBy.term.Same(side) {
			return false
		}
		bySide, ok := sortingBy(side, all)
		ok = ok && (tuples || !bySide.IsCompound)
		if ok {
			sortedBy = bySide
			limits = append(limits, limit{comparison, c.value(other)})
		}
		return ok
	}
	for i, g := range later {
		if g.Kind != core.Compare {
			return limits, sortedBy, append(rest, later[i:]...)
		}
		taken := isOrdering(g.Literal) &&
			(take(&g.Args[0], g.Comparison, &g.Args[1]) || take(&g.Args[1], g.Comparison.Flip(), &g.Args[0]))
		if !taken {
			rest = append(rest, g)
		}
	}
	return limits, sortedBy, rest
}
