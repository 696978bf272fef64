package match

import (
	"cmp"
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A orderedGoal is a goal with its position in the clause, and, if it is a
// loop, estimates of how often it starts and how many candidates it has.
type orderedGoal struct {
	plan.Goal
	position       int
	probes, fanout float64
}

// A joinOrder is the start of an order, with its estimates.
type joinOrder struct {
	goals, left []orderedGoal
	bound       core.Bindings
	// domains estimates how many values each bound variable has.
	domains    []float64
	rows, work float64
	// indexing is the part of the work that goes into building indexes.
	indexing float64
	// delta is the position of the goal that reads only new rows.
	delta int
}

// A round is what is known of the run that an order is for.
type round struct {
	delta int
	// share is the part of the delta's rows that are new. It is zero in an order for any round.
	share      float64
	deltaFirst bool
}

// isKnown reports whether the order is for the round at hand.
func (r round) isKnown() bool { return r.share > 0 }

const (
	// probeWork is the cost of an index lookup, in candidates.
	probeWork = 3
	// unknownCount stands for the length of a range whose ends are computed, and for how often a procedure is called.
	unknownCount = 100
	// maxCandidates bounds the goals that are compared for one place.
	maxCandidates = 16
	// The search tries one more partial order for each workPerTry of the best order so far, up to maxTries.
	workPerTry, maxTries = 2000, 2000
)

// orderer searches the orders of a clause's goals, greedily first, and then for
// as long as the estimated work makes that worthwhile.
type orderer struct {
	*Environment
	round       round
	occurrences []int
	inHead      core.Bindings
	samples     []*sample

	best  *joinOrder
	tries int
	// bodyFirst keeps the loops of a choice element inside those of the body.
	bodyFirst bool
}

// A Guess is what the order of a join promises, in candidates tried.
type Guess struct {
	// Work is all of it. Matching leaves out the building of indexes, which many clauses may share.
	Work, Matching float64
}

// Guess estimates a run of a clause. It is far quicker than Estimate, and far rougher.
func (env *Environment) Guess(clause *plan.Clause) Guess {
	order := env.joinOrder(clause, NoDelta)
	// Finding the order is most of the work of a small clause, so it is kept for when that is compiled.
	env.keepOrder(clause, order)
	return Guess{Work: order.work, Matching: order.work - order.indexing}
}

// keepOrder sets the order in which a clause is compiled next, if that is for the same delta.
func (env *Environment) keepOrder(clause *plan.Clause, order *joinOrder) {
	if env.guessed == nil {
		env.guessed = map[*plan.Clause]*joinOrder{}
	}
	env.guessed[clause] = order
}

// orderFor returns the order in which to compile a clause.
func (env *Environment) orderFor(clause *plan.Clause, delta int) *joinOrder {
	order := env.guessed[clause]
	delete(env.guessed, clause)
	if order == nil || order.delta != delta {
		return env.joinOrder(clause, delta)
	}
	return order
}

// joinOrder orders the goals between each two calls. New rows come first, as there are fewest of them.
func (env *Environment) joinOrder(clause *plan.Clause, delta int) *joinOrder {
	return env.orderOfRound(clause, round{delta: delta, deltaFirst: true})
}

func (env *Environment) orderOfRound(clause *plan.Clause, r round) *joinOrder {
	variables := len(clause.Rule.Vars)
	p := &orderer{
		Environment: env,
		round:       r,
		occurrences: clause.Rule.Occurrences(),
		inHead:      make(core.Bindings, variables),
		samples:     make([]*sample, len(clause.Goals)),
	}
	for _, head := range clause.Rule.Head {
		p.inHead.Bind(head.Args)
	}
	o := &joinOrder{bound: make(core.Bindings, variables), domains: make([]float64, variables), rows: 1, delta: r.delta}
	o.bound.Bind(clause.Inputs())
	if clause.Pattern != "" {
		o.rows = unknownCount
	}
	for i, goal := range clause.Goals {
		g := orderedGoal{Goal: goal, position: i}
		if goal.Callee == nil {
			o.left = append(o.left, g)
			continue
		}
		// A call is a barrier: its proof of termination may rely on the goals before it.
		o = p.complete(o)
		o.work += o.rows * unknownCount
		o.place(g)
	}
	return p.complete(o)
}

func (p *orderer) complete(o *joinOrder) *joinOrder {
	if i := slices.IndexFunc(o.left, p.isDelta); i >= 0 && p.round.deltaFirst {
		p.addLoop(o, i, max(1, p.fanout(o, o.left[i])))
	}
	if !slices.ContainsFunc(o.left, func(g orderedGoal) bool { return g.OfElement }) {
		return p.bestFrom(o, false)
	}
	// With the body outside, the elements of a choice come out together and make
	// one ground rule. That is worth some more matching.
	const worth = 4
	together := p.bestFrom(o.clone(), true)
	free := p.bestFrom(o, false)
	if together.work <= worth*free.work {
		return together
	}
	return free
}

func (p *orderer) isDelta(g orderedGoal) bool { return g.position == p.round.delta }

func (p *orderer) bestFrom(o *joinOrder, bodyFirst bool) *joinOrder {
	p.best = nil
	p.tries = 0
	p.bodyFirst = bodyFirst
	p.search(o)
	return p.best
}

func (o *joinOrder) place(g orderedGoal) {
	o.goals = append(o.goals, g)
	o.bound.BindLiteral(g.Literal)
}

func (o *joinOrder) clone() *joinOrder {
	c := *o
	c.goals = slices.Clip(o.goals)
	c.left = slices.Clone(o.left)
	c.bound = slices.Clone(o.bound)
	c.domains = slices.Clone(o.domains)
	return &c
}

type candidate struct {
	index  int
	fanout float64
}

func (p *orderer) search(o *joinOrder) {
	// Branch and bound: a start that costs more than the best whole order is given up.
	for p.best == nil || o.work < p.best.work {
		p.placeTests(o, false)
		candidates := p.candidates(o)
		if len(candidates) == 0 {
			p.placeTests(o, true)
			if p.best == nil || o.work < p.best.work {
				p.best = o
			}
			return
		}
		// A very long body is ordered greedily.
		if len(candidates) == 1 || len(o.left) > 2*maxCandidates {
			p.addLoop(o, candidates[0].index, candidates[0].fanout)
			continue
		}
		for _, c := range candidates {
			p.tries++
			if p.best != nil && float64(p.tries) > min(maxTries, p.best.work/workPerTry) {
				break
			}
			next := o.clone()
			p.addLoop(next, c.index, c.fanout)
			p.search(next)
		}
		return
	}
}

// candidates returns the goals that can start a loop, those with the fewest candidates first.
func (p *orderer) candidates(o *joinOrder) (candidates []candidate) {
	var unconnected []candidate
	canLoop := func(g orderedGoal) bool { return g.Generates() || g.Kind == core.Range && o.bound.Ready(g.Literal) }
	isLoopOfBody := func(g orderedGoal) bool { return !g.OfElement && canLoop(g) }
	bodyOnly := p.bodyFirst && slices.ContainsFunc(o.left, isLoopOfBody)
	for i, g := range o.left {
		switch {
		case len(candidates) == maxCandidates || !canLoop(g) || bodyOnly && g.OfElement:
		case o.bound.Touches(g.Args):
			candidates = append(candidates, candidate{index: i})
		case len(unconnected) < maxCandidates:
			unconnected = append(unconnected, candidate{index: i})
		}
	}
	connected := len(candidates)
	candidates = append(candidates, unconnected...)
	// There, a product is the last resort. In a short body, a small unconnected relation may well come first.
	if len(o.left) > 2*maxCandidates && connected > 0 {
		candidates = candidates[:connected]
	}
	for i := range candidates {
		candidates[i].fanout = p.fanout(o, o.left[candidates[i].index])
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.fanout, b.fanout) })
	return candidates
}

func (p *orderer) sample(g orderedGoal) *sample {
	if p.samples[g.position] == nil {
		p.samples[g.position] = p.sampleOf(p.Stored(g.Goal), g.Args)
	}
	return p.samples[g.position]
}

func (p *orderer) fanout(o *joinOrder, g orderedGoal) float64 {
	if p.isDelta(g) {
		// The new rows of a round are a guessed eighth of all, unless they have been counted.
		return cmp.Or(p.round.share, 1.0/8) * p.sample(g).fanout(o.bound, o.domains)
	}
	if g.Kind != core.Range {
		return p.sample(g).fanout(o.bound, o.domains)
	}
	if count, known := g.Values(p.Terms.Store); known {
		return max(0.5, count)
	}
	return unknownCount
}

// addLoop places the goal at an index of those left, as a loop with some candidates.
func (p *orderer) addLoop(o *joinOrder, index int, fanout float64) {
	g := o.left[index]
	g.probes = o.rows
	g.fanout = fanout
	o.work += o.rows * (probeWork + p.tried(o, g))
	needed := false
	g.EachVar(func(e *core.Expr) {
		if !o.bound[e.Var] {
			needed = needed || p.occurrences[e.Var] > 1 || p.inHead[e.Var]
			o.domains[e.Var] = fanout
		}
	})
	if g.Kind == core.Holds {
		s, r := p.sample(g), p.Stored(g.Goal)
		indexing := p.indexingWork(o, g)
		o.work += indexing
		o.indexing += indexing
		for i, v := range s.variables {
			if !o.bound[v] || s.distinct(i) < o.domains[v] {
				o.domains[v] = s.distinct(i)
			}
		}
		needed = needed || !r.AllCertain()
	}
	if !needed {
		fanout = min(fanout, 1) // the first witness will do
	}
	o.rows = min(o.rows*fanout, math.MaxFloat32)
	o.left = slices.Delete(o.left, index, index+1)
	o.place(g)
}

// indexingWork estimates the building of the index that a loop over stored atoms needs.
func (p *orderer) indexingWork(o *joinOrder, g orderedGoal) float64 {
	r := p.Stored(g.Goal)
	switch {
	case !o.bound.Touches(g.Args):
		return 0
	case p.round.isKnown():
		// One round must pay for a new index, which then takes memory for the rest of the run.
		var paths []relation.Path
		for _, l := range leaves(g.Args) {
			if o.bound.Knows(l.Expr) {
				paths = append(paths, l.path)
			}
		}
		return probeWork * float64(r.Unindexed(paths))
	case g.Open:
		return 0 // it grows with the relation, over all rounds
	}
	return probeWork * float64(r.Len())
}

// tried estimates the candidates of a loop, which an index on computed values makes fewer.
func (p *orderer) tried(o *joinOrder, g orderedGoal) float64 {
	if g.Kind == core.Holds && p.paysForCostlyIndex(g) && len(o.left) <= 2*maxCandidates {
		atom := leaves(g.Args)
		for _, other := range o.left {
			if _, ok := computedKeyOf(other.Literal, atom, o.bound); ok {
				return math.Sqrt(g.fanout)
			}
		}
	}
	return g.fanout
}

// A testRank orders the goals that need no loop, the cheapest first.
type testRank uint8

const (
	pureTest testRank = iota
	assignment
	lookup
	noTest
)

func (p *orderer) rankOf(o *joinOrder, g orderedGoal, last bool) testRank {
	switch known := o.bound.KnowsAll(g.Args); {
	case known && g.Kind == core.Holds:
		return lookup
	case known:
		return pureTest
	case (g.IsEquation() || g.Kind == core.Applies) && o.bound.Ready(g.Literal) &&
		(last || !o.bound.OnlyFeedsHead(g.Literal, p.occurrences)):
		return assignment
	}
	return noTest
}

func (p *orderer) placeTests(o *joinOrder, last bool) {
	for {
		best, bestRank := -1, noTest
		for i := 0; i < len(o.left) && bestRank != pureTest; i++ {
			if rank := p.rankOf(o, o.left[i], last); rank < bestRank {
				best = i
				bestRank = rank
			}
		}
		if best < 0 {
			return
		}
		g := o.left[best]
		o.work += o.rows * [...]float64{pureTest: 0.5, assignment: 0.5, lookup: probeWork}[bestRank]
		o.rows *= p.selectivity(o, g, bestRank)
		o.left = slices.Delete(o.left, best, best+1)
		o.place(g)
	}
}

// selectivity estimates the share of bindings that pass a test.
func (p *orderer) selectivity(o *joinOrder, g orderedGoal, rank testRank) float64 {
	widest := 1.0
	g.EachVar(func(e *core.Expr) { widest = max(widest, o.domains[e.Var]) })
	switch {
	case rank == assignment:
		g.EachVar(func(e *core.Expr) {
			if !o.bound[e.Var] {
				o.domains[e.Var] = widest
			}
		})
		return 1
	case g.Generates() && o.bound.Touches(g.Args):
		return min(1, p.fanout(o, g))
	case g.IsEquation():
		return 1 / max(2, widest)
	case g.Kind == core.Holds || g.Comparison == term.NotEqual:
		return 0.9
	}
	return 0.5
}

// describe lists the literals that the user wrote, in their order here.
func (o *joinOrder) describe(clause *plan.Clause) job.Order {
	order := job.Order{Rule: clause.Rule}
	for _, g := range o.goals {
		made := g.IsEquation() && g.Args[0].Kind == core.Variable && clause.Rule.Vars[g.Args[0].Var] == ""
		if !made && g.Span != (diag.Span{}) && !slices.Contains(order.Literals, g.Span) {
			order.Literals = append(order.Literals, g.Span)
		}
	}
	return order
}
