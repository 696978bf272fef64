package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A draft is a decomposition that has been weighed, and has no tables yet.
// It comes from bucket elimination (Dechter, 1999), in the order of the cheapest bucket first.
type draft struct {
	layout *layout
	// buckets holds those of the helpers, each after those that it reads.
	buckets []*bucket
	// left holds the factors of the root.
	left []*factor
	// applied marks the types that some helper has looked up, so that the root need not.
	applied map[*factor]bool
	gone    core.Bindings
	// cost covers the helpers and the root. Whole is that of the plain join, if it went through every witness.
	cost, whole cost
	// conditions counts those of an instance of the root besides its factors.
	conditions float64
}

// A bucket is the body of a helper: the goals that have some variable, and those that narrow them.
type bucket struct {
	factors []*factor
	// inside marks their variables.
	inside core.Bindings
	// borrowed holds the buckets that list the values of a variable in an atom outside.
	borrowed []*bucket
	// head has a predicate that only stands in for the helper.
	head *factor
	cost cost
}

// newDraft returns nil if no variable can go. Each instance of the root has some conditions besides its factors.
func (d *Decomposer) newDraft(l *layout, conditions float64) *draft {
	r := &draft{layout: l, conditions: conditions, applied: map[*factor]bool{}, gone: make(core.Bindings, len(l.bound))}
	for _, g := range slices.Concat(l.atoms, l.tests) {
		r.left = append(r.left, d.factorOf(g))
	}
	r.whole = productOf(r.left, len(l.bound), conditions).cost
	root := r.whole
	for b := r.cheapestBucket(); b != nil; b = r.cheapestBucket() {
		d.job.Poll()
		// The rest of the body may be so selective that a helper costs more than all of it.
		if !d.always && b.cost.matching > max(root.matching, smallStep) {
			break
		}
		r.eliminate(b)
		root = productOf(r.rootFactors(), len(l.bound), conditions).cost
	}
	if len(r.buckets) == 0 {
		return nil
	}
	r.cost = r.cost.plus(root)
	return r
}

// reweigh returns the cost of a draft over the rows that there are now.
func (d *Decomposer) reweigh(r *draft) (total cost) {
	helpers := map[*core.Predicate]spread{}
	join := func(factors []*factor, conditions float64) product {
		for _, f := range factors {
			if known, isHelper := helpers[f.Pred]; isHelper {
				f.spread = known
			} else {
				*f = *d.factorOf(f.Goal)
			}
		}
		p := productOf(factors, len(r.gone), conditions)
		total = total.plus(p.cost)
		return p
	}
	for _, b := range r.buckets {
		p := join(b.factors, 0)
		helpers[b.head.Pred] = p.onto(b.head.variables)
	}
	join(r.rootFactors(), r.conditions)
	return total
}

func (r *draft) rootFactors() []*factor {
	return slices.DeleteFunc(slices.Clone(r.left), func(f *factor) bool { return r.applied[f] })
}

func (r *draft) cheapestBucket() (best *bucket) {
	// The rows of a helper are joined again, so they count besides the work of finding them.
	price := func(b *bucket) float64 { return b.cost.matching + probeWork*b.head.rows }
	for v, isBound := range r.layout.bound {
		if !isBound || r.layout.kept[v] || r.gone[v] {
			continue
		}
		if b := r.bucketOf(core.Var(v)); b != nil && (best == nil || price(b) < price(best)) {
			best = b
		}
	}
	return best
}

// bucketOf returns nil if the bucket of a variable would have all variables, and so be no smaller than the root.
func (r *draft) bucketOf(v core.Var) *bucket {
	b := &bucket{inside: make(core.Bindings, len(r.gone))}
	for _, f := range r.left {
		if f.has(v) {
			b.add(f)
		}
	}
	if !slices.ContainsFunc(r.left, func(f *factor) bool { return !b.covers(f) }) {
		return nil
	}
	r.addFilters(b)
	r.borrowValues(b)
	var keys []core.Var
	for w := range core.Var(len(b.inside)) {
		isOutside := func(f *factor) bool { return f.has(w) && !slices.Contains(b.factors, f) }
		if b.inside[w] && (r.layout.kept[w] || slices.ContainsFunc(r.left, isOutside)) {
			keys = append(keys, w)
		}
	}
	b.finish(keys)
	return b
}

func (b *bucket) add(f *factor) {
	b.factors = append(b.factors, f)
	for _, v := range f.variables {
		b.inside[v] = true
	}
}

func (b *bucket) covers(f *factor) bool {
	return !slices.ContainsFunc(f.variables, func(v core.Var) bool { return !b.inside[v] })
}

// addFilters adds the factors that bring no new variable.
func (r *draft) addFilters(b *bucket) {
	// A bucket with one atom for all variables is linear anyway. With fewer goals, more clauses can share its helper.
	variables := 0
	for _, isInside := range b.inside {
		if isInside {
			variables++
		}
	}
	isLinear := slices.ContainsFunc(b.factors, func(f *factor) bool {
		return f.Generates() && len(f.variables) == variables
	})
	for _, f := range r.left {
		isWanted := !isLinear || f.isType() || !f.Generates()
		if isWanted && len(f.variables) > 0 && b.covers(f) && !slices.Contains(b.factors, f) {
			b.add(f)
		}
	}
}

// borrowValues narrows each variable to its values in an atom outside, if only tests have it, or if that is a
// clear gain. This semi-join keeps a helper near the rows that the recursion has reached.
func (r *draft) borrowValues(b *bucket) {
	p := productOf(b.factors, len(b.inside), 0)
	for v := range core.Var(len(b.inside)) {
		if !b.inside[v] {
			continue
		}
		var lender *factor
		for _, f := range r.left {
			isOutside := f.Generates() && f.has(v) && !slices.Contains(b.factors, f)
			if isOutside && (lender == nil || f.valuesOf(v) < lender.valuesOf(v)) {
				lender = f
			}
		}
		if lender == nil {
			continue
		}
		isGain := borrowGain*lender.valuesOf(v) <= p.values[v] && borrowGain*lender.rows <= p.matches
		if p.values[v] == 0 || isGain {
			b.borrow(lender, v)
		}
	}
}

func (b *bucket) borrow(lender *factor, v core.Var) {
	if len(lender.variables) == 1 {
		b.add(lender)
		return
	}
	// The atom stays outside, so it is no condition here.
	possible := *lender
	possible.Literal = domainOnly(lender.Goal)[0].Literal
	possible.isCondition = false
	values := &bucket{factors: []*factor{&possible}, inside: b.inside}
	values.finish([]core.Var{v})
	b.borrowed = append(b.borrowed, values)
	b.add(values.head)
}

// finish gives the bucket its head, with some variables, and its cost.
func (b *bucket) finish(keys []core.Var) {
	p := productOf(b.factors, len(b.inside), 0)
	b.cost = p.cost
	for _, values := range b.borrowed {
		b.cost = b.cost.plus(values.cost)
	}
	var args []core.Expr
	for _, v := range keys {
		args = append(args, v.Expr())
	}
	b.head = &factor{
		Goal: atomGoal(&core.Predicate{Arity: len(args)}, args), variables: keys, spread: p.onto(keys),
		isCondition: slices.ContainsFunc(b.factors, func(f *factor) bool { return f.isCondition }),
	}
	// A helper gets its rows during the recursion, whatever it reads.
	b.head.Open = true
}

// eliminate replaces the factors of a bucket by its head. A type stays for other helpers while its variable does.
func (r *draft) eliminate(b *bucket) {
	for v := range core.Var(len(b.inside)) {
		r.gone[v] = r.gone[v] || b.inside[v] && !b.head.has(v)
	}
	r.left = slices.DeleteFunc(r.left, func(f *factor) bool {
		if !slices.Contains(b.factors, f) {
			return false
		}
		r.applied[f] = true
		return !f.isType() || r.gone[f.variables[0]]
	})
	r.left = append(r.left, b.head)
	r.buckets = append(append(r.buckets, b.borrowed...), b)
	r.cost = r.cost.plus(b.cost)
}

func goalsOf(factors []*factor) (goals []plan.Goal) {
	for _, f := range factors {
		goals = append(goals, f.Goal)
	}
	return goals
}
