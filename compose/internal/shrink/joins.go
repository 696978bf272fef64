package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// isJoin reports whether a clause has the form that rewriteJoin needs.
func (s *Shrinker) isJoin(clause *plan.Clause) bool {
	hasForm := len(clause.Goals) >= 2 && len(clause.Goals) <= mostGoals && len(clause.Rule.Vars) > 0
	return hasForm && s.mayRewrite(clause) && !s.readsSum(clause)
}

// isLarge reports whether a clause may have enough instances for a rewriting to matter.
func (s *Shrinker) isLarge(clause *plan.Clause) bool {
	return s.always || s.isLargeGuess(s.guess(clause))
}

func (s *Shrinker) isLargeGuess(guess match.Guess) bool {
	return guessMargin*guess.Work >= s.job.Thresholds.ShrinkInstances
}

func (s *Shrinker) guess(clause *plan.Clause) match.Guess {
	s.host.Await(clause)
	if !isRecursive(clause) {
		// Several rewritings ask, and for a small clause the guess is most of the work.
		if _, isKnown := s.guesses[clause]; !isKnown {
			s.guesses[clause] = s.compiler.Guess(clause)
		}
		return s.guesses[clause]
	}
	guess := s.compiler.Guess(clause)
	// The rows of a recursive atom are not all there yet, so the guess also goes by the other goals.
	closed := slices.DeleteFunc(slices.Clone(clause.Goals), func(g plan.Goal) bool {
		return g.Open || !g.Generates() || isCall(g)
	})
	others := s.compiler.Guess(plan.NewClause(clause.Rule, core.Derive, nil, closed))
	guess.Work = max(guess.Work, recursiveFanout*others.Work)
	return guess
}

// isWorthALook reports whether a clause should be estimated.
func (a *account) isWorthALook(clause *plan.Clause) bool {
	guess := a.guess(clause)
	if a.always || !a.isLargeGuess(guess) {
		return a.always
	}
	return a.affordsLook(guess)
}

// affordsLook reports whether the first estimate of a large clause can be paid for.
func (a *account) affordsLook(guess match.Guess) bool {
	// Below the top of the reserve, a look must be small beside its clause.
	isShort := a.reserve() < a.job.Thresholds.ShrinkAllowance-a.job.Thresholds.ShrinkAllowance/lookShare
	a.fellShort = isShort && guess.Matching < rehearsalShare*lookWork
	return !a.fellShort
}

// rewriteJoin returns clauses with fewer instances, or one with as many.
func (s *Shrinker) rewriteJoin(clause *plan.Clause, a *account) []*plan.Clause {
	if !a.isWorthALook(clause) {
		return []*plan.Clause{clause}
	}
	plain := clause
	clause = dropImplied(clause)
	first := s.newBody(clause, a)
	instances := first.prepare()
	if instances == 0 {
		return []*plan.Clause{clause}
	}
	best := first.bestWithOrWithoutNames()
	if best == nil {
		first.decline(instances)
		return []*plan.Clause{clause}
	}
	a.hasRewritten = true
	var clauses []*plan.Clause
	var done []string
	for _, b := range best {
		clauses = append(clauses, b.clause())
		for _, aside := range b.asides {
			if !slices.Contains(clauses, aside) {
				clauses = append(clauses, aside)
			}
		}
		done = append(done, b.done...)
	}
	after := totalOf(best)
	remaining := instances * after / max(first.size, 1)
	best[0].decline(remaining)
	s.report(clause, done, instances, remaining)
	if best[0].spent > 0 {
		s.sizesWithHelpers[plain] = remaining
	}
	return clauses
}

// SizeWithHelpers estimates the ground rules that are left of a clause, if its own join has been given helpers.
// All that the clause reads has been grounded then, so it could still run as it is.
func (s *Shrinker) SizeWithHelpers(plain *plan.Clause) (size float64, hasHelpers bool) {
	size, hasHelpers = s.sizesWithHelpers[plain]
	return size, hasHelpers
}

// prepare measures the plain body. It returns about how many instances that has, or 0 if it must stay as it is.
func (b *body) prepare() float64 {
	if b.loops() < 2 {
		return 0
	}
	closed := b.estimate(b.goals, b.isKept)
	instances := closed.Matches * b.fanout
	if !b.always && instances < b.job.Thresholds.ShrinkInstances {
		return 0
	}
	b.size = b.job.Thresholds.ShrinkBias * closed.Matches * b.weight(b.goals)
	b.openAccount(closed)
	if !b.account.spend(b.rangesWork(b.goals)) {
		return 0
	}
	b.keepFallible()
	return max(instances, 1)
}

// openAccount tells the account what the plain clause is, given the estimate of the goals that may be moved.
func (b *body) openAccount(closed match.Estimate) {
	// A recursion may reach little of what those goals join, so it goes by the rows that it has derived so far.
	needsMore := func(g plan.Goal) bool { return g.Open && !g.Generates() }
	goals, _ := plan.Evaluable(slices.DeleteFunc(beforeCalls(b.source.Goals), needsMore), b.newBindings())
	rest := without(b.source.Goals, goals)
	isNeeded := func(v core.Var) bool {
		return b.isInHead(v) || slices.ContainsFunc(rest, func(g plan.Goal) bool { return mentions(g, v) })
	}
	estimate := closed
	if isRecursive(b.source) {
		estimate = b.estimate(goals, isNeeded)
	}
	a := b.account
	a.plain = b.projection(goals, isNeeded)
	a.tailConditions = b.conditions(rest)
	if !b.derivesFacts() {
		a.tailConditions = max(a.tailConditions, 1) // a choice or a constraint is written even if its body is certain
	}
	a.expected = expectedWork(estimate, instanceSize(b.conditions(b.source.Goals)))
}

// totalOf estimates what some bodies write that have come from one.
func totalOf(bodies []*body) float64 {
	total := bodies[0].asideSize
	for _, b := range bodies {
		total += b.total()
	}
	return total
}

// bestOf returns the bodies that together are clearly smaller than one, or nil.
func (s *Shrinker) bestOf(first *body) []*body {
	var reduced []*body
	spent := 0.0
	for _, alternative := range first.withoutAbsolutes() {
		b := alternative.reduceEitherWay()
		reduced = append(reduced, b)
		spent += b.spent
		first.lacksBounds = first.lacksBounds || b.lacksBounds
	}
	total := totalOf(reduced)
	changed := slices.ContainsFunc(reduced, func(b *body) bool { return len(b.done) > 0 })
	isCheap := cheapGain*total <= first.size && fewHelpers*spent <= first.size
	isGain := isCheap || clearGain*total <= first.size
	if changed && (s.always || isGain && first.isSafeToAdd(spent)) {
		return reduced
	}
	for _, b := range reduced {
		b.forgetSince(first)
	}
	// This adds no atoms, so it is worth its gain of two.
	if half := first.breakSymmetry(); half != nil {
		return []*body{half}
	}
	return nil
}

// isSafeToAdd reports whether helpers of some size cannot make the output much larger, whatever the estimates said.
// Each instance of what remains of the clause stands for some of the plain one, so only the helpers could.
func (b *body) isSafeToAdd(size float64) bool {
	// A recursion has not yet shown its size. Only those rules of a helper are written that it comes to reach.
	return isRecursive(b.source) || b.account.provesSize(plainShare*size)
}

// reduce applies the best step again and again. Each leaves a body with fewer of the user's variables.
func (b *body) reduce() *body {
	for range len(b.names) {
		b.job.Poll()
		if !b.account.affords(0) || b.race.isLost() {
			break
		}
		next := b.countCopies()
		if next == nil {
			next = b.weighChosen()
		}
		if next == nil {
			next = b.eliminateBest()
		}
		if next == nil {
			break
		}
		b = next
	}
	return b
}

// isBetter reports whether a step from b should be taken.
func (b *body) isBetter(next *body) bool {
	return next != nil && (b.always || leastGain*(next.total()-b.spent) < b.size)
}
