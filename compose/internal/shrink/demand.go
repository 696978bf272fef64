package shrink

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// In ":- word(A,B,C), not apart(A,B,C).", only those atoms of apart/3 matter whose arguments are a word. When the first
// reader needs a definition that has waited, the goals beside each reading give the values of some of its arguments.
// Its clauses are then narrowed to those. They have a part of their instances, and the readers stay as they are.

// A want holds the values for which some arguments of a definition are read.
type want struct {
	positions []int
	values    *core.Predicate
	// clauses derive the values, one for each reading.
	clauses []*plan.Clause
}

// filter returns a goal that passes the instances of a clause that are wanted.
func (w *want) filter(clause *plan.Clause) plan.Goal {
	return domainOnly(atomGoal(w.values, plan.Select(clause.Rule.Head[0].Args, w.positions)))[0]
}

// narrowToDemand returns a definition with its clauses narrowed to what is read, if that is a clear gain.
func (s *Shrinker) narrowToDemand(d *deferral) *plan.Whole {
	pred := d.whole.Preds[0]
	isOwn := func(r reading) bool { return slices.Contains(depend.Def(r.top().Rule), pred) }
	readings := slices.DeleteFunc(slices.Clone(s.readingsOf(pred)), isOwn)
	positions := passedOn(d.whole)
	if len(positions) == 0 || len(readings) > mostReadings {
		return d.whole
	}
	for _, r := range readings {
		s.groundSmaller(r, d)
	}
	if !all(readings, func(r reading) bool { return s.tellsSome(r, positions) }) {
		return d.whole
	}
	a := &account{Shrinker: s}
	defer a.close()
	narrowed := slices.DeleteFunc(clausesOf(d.whole), func(c *plan.Clause) bool { return !canBeNarrowed(c) })
	if len(narrowed) == 0 || !s.always && !a.affordsLook(match.Guess{Matching: d.work}) {
		return d.whole
	}
	plain := a.instancesOf(narrowed, d.work)
	wants := a.findWants(readings, positions, plain)
	if wants == nil || !a.deriveWants(wants, narrowed[0].Rule) {
		return d.whole
	}

	var parts []*plan.Clause
	whole := d.whole.WithClauses(func(clause *plan.Clause) (clauses []*plan.Clause) {
		if !slices.Contains(narrowed, clause) {
			return []*plan.Clause{clause}
		}
		for _, w := range wants {
			clauses = append(clauses, withGoals(clause, w.filter(clause)))
		}
		parts = append(parts, clauses...)
		return clauses
	})
	after := a.instancesOf(parts, 0)
	if !s.always && clearGain*after > plain {
		for _, w := range wants {
			s.host.Forget(w.values)
		}
		return d.whole
	}
	s.wants[pred] = wants
	s.report(narrowed[0], []string{pred.Name + " derived only where it is read"}, plain, after)
	return whole
}

// passedOn returns the arguments of a definition that each of its recursive atoms has unchanged from the head.
// An atom then rests only on others with the same values there, so it is enough to narrow the other clauses.
func passedOn(whole *plan.Whole) []int {
	pred := whole.Preds[0]
	positions := plan.Uniform(plan.Known, pred.Arity).Positions(true)
	for _, clause := range clausesOf(whole) {
		for _, g := range clause.Goals {
			changes := func(i int) bool { return g.Pred == pred && !g.Args[i].Same(&clause.Rule.Head[0].Args[i]) }
			positions = slices.DeleteFunc(positions, changes)
		}
	}
	return positions
}

func canBeNarrowed(clause *plan.Clause) bool {
	// An interval could get its ends from the wanted values, before the other goals have ruled those out.
	return !slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		return g.Pred == clause.Rule.Head[0].Pred || g.Kind == core.Range && g.MayFail()
	})
}

// groundSmaller grounds the definitions beside a reading that are clearly smaller than d, so that they can narrow it.
func (s *Shrinker) groundSmaller(r reading, d *deferral) {
	_, _, beside := r.context()
	for _, g := range beside {
		other := s.deferred[g.Pred]
		if other != nil && g.Generates() && s.sums[g.Pred] == nil && clearGain*other.work < d.work {
			s.groundIfDeferred(g.Pred)
		}
	}
}

// tellsSome is a quick test of whether a reading could know some of its arguments beforehand.
func (s *Shrinker) tellsSome(r reading, positions []int) bool {
	return all(s.contextsOf(r), func(context *plan.Clause) bool {
		known := bindingsFor(context)
		s.completeGoals(context.Goals, known)
		return slices.ContainsFunc(positions, func(i int) bool { return known.Knows(&context.Rule.Head[0].Args[i]) })
	})
}

// instancesOf estimates those of some clauses. The largest of the first that it is given pays for the account.
// A clause that reads what still waits is judged by its other goals, and has at least so many.
func (a *account) instancesOf(clauses []*plan.Clause, least float64) (total float64) {
	var largest *body
	var most match.Estimate
	for _, clause := range clauses {
		b := a.newBody(clause, a)
		ready := a.completeGoals(b.goals, b.newBindings())
		a.host.Await(&plan.Clause{Goals: ready})
		estimate := b.estimate(ready, b.isKept)
		switch {
		case len(ready) < len(b.goals):
			estimate.Matches = max(estimate.Matches, least)
		case estimate.Matches > most.Matches:
			largest = b
			most = estimate
		}
		total += estimate.Matches
	}
	if largest != nil && a.plain == nil {
		largest.openAccount(most)
	}
	return total
}

// completeGoals returns those of some goals that can be evaluated now.
func (s *Shrinker) completeGoals(goals []plan.Goal, bound core.Bindings) []plan.Goal {
	waits := func(g plan.Goal) bool { return g.Kind == core.Holds && (g.Open || !s.isComplete(g.Pred)) }
	ready, _ := plan.Evaluable(slices.DeleteFunc(slices.Clone(goals), waits), bound)
	return ready
}

// findWants returns nil if some reading could need all atoms. The definition has so many instances.
func (a *account) findWants(readings []reading, positions []int, instances float64) (wants []*want) {
	for _, r := range readings {
		for _, context := range a.contextsOf(r) {
			known, clause := a.wantedBy(context, positions, instances/wantGain)
			if clause == nil {
				return nil
			}
			i := slices.IndexFunc(wants, func(w *want) bool { return slices.Equal(w.positions, known) })
			if i < 0 {
				i = len(wants)
				wants = append(wants, &want{positions: known})
			}
			wants[i].clauses = append(wants[i].clauses, clause)
		}
	}
	if len(wants) > mostWants {
		return nil
	}
	return wants
}

// contextsOf returns clauses whose heads have the arguments of a reading, for all the instances that its reader has.
func (s *Shrinker) contextsOf(r reading) (contexts []*plan.Clause) {
	like, atom, beside := r.context()
	var wants []*want
	if head := r.top().Rule.Head; len(head) == 1 {
		wants = s.wants[head[0].Pred]
	}
	if wants == nil {
		return []*plan.Clause{deriving(like, nil, atom.Args, beside)}
	}
	for _, w := range wants {
		contexts = append(contexts, deriving(like, nil, atom.Args, append(slices.Clip(beside), w.filter(r.top()))))
	}
	return contexts
}

// wantedBy returns those of some positions whose values a context tells, and a clause that derives about
// enough of those at most. It returns no clause if there are none.
func (a *account) wantedBy(context *plan.Clause, positions []int, enough float64) ([]int, *plan.Clause) {
	args := context.Rule.Head[0].Args
	ready := a.completeGoals(context.Goals, bindingsFor(context))
	clause := plan.NewClause(context.Rule, core.Derive, nil, domainOnly(ready...))
	a.host.Await(clause)
	b := a.newBody(clause, a)
	if !a.spend(b.rangesWork(b.goals)) {
		return nil, nil
	}
	// An instance in which a goal fails is reported only if the atom is possible, so such a goal narrows nothing.
	b.ranges = b.rangesOf(b.goals)
	mayFail := func(g plan.Goal) bool { return !b.hasValues(g) }
	total, _ := plan.Evaluable(slices.DeleteFunc(b.goals, mayFail), b.newBindings())

	// Unconnected goals multiply the values, so the smallest go first, for as long as there are few.
	isArgument := func(v core.Var) bool { return holdsVariable(plan.Select(args, positions), v) }
	var chosen []plan.Goal
	count := 1.0
	for _, part := range b.partsBySize(quiet(total), isArgument) {
		if a.always || count*part.matches <= enough && a.affords(count*part.work) {
			chosen = append(chosen, part.goals...)
			count *= part.matches
		}
	}
	known := b.variablesOf(chosen)
	positions = slices.DeleteFunc(slices.Clone(positions), func(i int) bool { return !known.Knows(&args[i]) })
	if len(positions) == 0 {
		return nil, nil
	}
	return positions, deriving(context.Rule, nil, plan.Select(args, positions), chosen)
}

// A measuredPart is some goals that hang together, with estimates for the variables that are wanted of them.
type measuredPart struct {
	goals         []plan.Goal
	matches, work float64
}

func (b *body) partsBySize(goals []plan.Goal, isWanted func(core.Var) bool) (parts []measuredPart) {
	for _, part := range b.connectedParts(goals, isAny) {
		if len(b.projection(part, isWanted).Rule.Head[0].Args) > 0 {
			estimate := b.estimate(part, isWanted)
			parts = append(parts, measuredPart{part, estimate.Matches, expectedWork(estimate, factSize)})
		}
	}
	slices.SortStableFunc(parts, func(x, y measuredPart) int { return cmp.Compare(x.matches, y.matches) })
	return parts
}

// deriveWants reports false if the account cannot pay for them.
func (a *account) deriveWants(wants []*want, like *core.Rule) bool {
	for i, w := range wants {
		w.values = a.host.NewPredicate(len(w.positions), core.Helper, like)
		for _, clause := range w.clauses {
			clause.Rule.Head[0].Pred = w.values
			clause.Rule.Span = like.Span
		}
		if rows, _ := a.derive(func(work int64, _ float64) bool { return a.spend(work) }, w.clauses...); rows == nil {
			for _, begun := range wants[:i+1] {
				a.host.Forget(begun.values)
			}
			return false
		}
	}
	return true
}
