package bottomup

import (
	"slices"

	"github.com/fp2ground/fp2ground/compose/internal/commit"
	"github.com/fp2ground/fp2ground/compose/internal/shrink"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// contests is what the clauses of a stratum that may be decomposed have in common.
type contests struct {
	decomposer *shrink.Decomposer
	helpers    *commit.OpenHelpers
	matcher    *loneMatcher
	// followers holds those of the decompositions' clauses. Decompositions share helpers.
	followers map[*plan.Clause]*follower
	// held holds the matches of a plain run until it is sure not to be given up.
	held []term.Term
}

// A contested clause is grounded plainly or through a decomposition, as its contest says from one run to the next.
// It stands in for all the clause's delta rules.
type contested struct {
	*contests
	engine *engine
	plain  *follower
	// contest is nil for a successor that cannot be decomposed.
	contest *shrink.Contest
	// recursion and successors are as in a delta rule.
	recursion  *shrink.Recursion
	successors []*contested
	// round is the last in which it ran.
	round int
}

// openContests finds the clauses that may be decomposed. All that the recursion starts from must have been committed.
func (f *fixpoint) openContests(stratum *plan.Stratum) {
	shrinker := f.engine.shrinking.shrinker
	if shrinker == nil {
		return
	}
	decomposer := shrinker.NewDecomposer(stratum)
	for _, rules := range f.deltaRules {
		contest := decomposer.NewContest(rules[0].clause)
		if contest == nil {
			continue
		}
		if f.contests == nil {
			f.contests = &contests{
				decomposer: decomposer, helpers: f.engine.committer.NewOpenHelpers(),
				matcher: newLoneMatcher(f.engine), followers: map[*plan.Clause]*follower{},
			}
		}
		c := f.newContested(rules[0].clause, contest, rules[0].recursion)
		for _, d := range rules {
			d.contested = c
		}
	}
}

func (f *fixpoint) closeContests() {
	if f.contests != nil {
		f.contests.decomposer.Close()
	}
}

func (f *fixpoint) newContested(clause *plan.Clause, contest *shrink.Contest, recursion *shrink.Recursion) *contested {
	return &contested{
		contests: f.contests, engine: f.engine, plain: f.newFollower(clause), contest: contest, recursion: recursion,
	}
}

// applyInRound derives what the rows up to the frontiers give.
func (c *contested) applyInRound() {
	if c.round == c.plain.fixpoint.round || !c.plain.canMatch() {
		return
	}
	c.round = c.plain.fixpoint.round
	c.findSuccessors()
	switch {
	case c.successors != nil:
		for _, successor := range c.successors {
			successor.applyInRound()
		}
	case c.contest == nil:
		c.plain.catchUp(c.enqueue)
	default:
		c.engine.awaitReads(c.plain.clause)
		c.contest.BeginRound(c.plain.rows())
		for !c.catchUp() {
			c.engine.job.Poll()
		}
	}
}

// findSuccessors lets the closed goals be rewritten.
func (c *contested) findSuccessors() {
	if c.recursion == nil || c.successors != nil || c.contest != nil && c.contest.Suffices() {
		return
	}
	for _, recursion := range c.recursion.Successors(c.plain.rows()) {
		if recursion.Clause == c.plain.clause {
			c.recursion = nil // it has been found best as it is
			return
		}
		contest := c.decomposer.NewContest(recursion.Clause)
		successor := c.plain.fixpoint.newContested(recursion.Clause, contest, recursion)
		successor.plain.takeOver(c.plain)
		c.successors = append(c.successors, successor)
	}
}

// catchUp reports false if the form that it has tried was given up, after a review.
func (c *contested) catchUp() bool {
	decomposition := c.contest.Decomposition
	switch {
	case decomposition == nil && c.contest.LeavesToWorkers:
		return c.plain.catchUp(c.enqueue)
	case decomposition == nil:
		return c.plain.catchUp(c.tryPlain)
	case c.follow(decomposition):
		// The decomposition stands for all plain instances over these rows, even if it is dropped later.
		c.plain.skipAhead()
		return true
	}
	c.engine.awaitReads(c.plain.clause)
	c.contest.Review()
	return false
}

func (c *contested) enqueue(r run) bool {
	c.engine.enqueue(r.join, r.window, r.isNew)
	return true
}

// tryPlain commits all matches of a run or none. So no rule is written twice, and the contest
// can look at the relations in the middle of the run, as they have not changed since it began.
func (c *contested) tryPlain(r run) bool {
	// The last report of the run before may have changed the form.
	if c.contest.Decomposition != nil || c.contest.LeavesToWorkers {
		return false
	}
	c.held = c.held[:0]
	count := 0
	c.contest.BeginRun(r.join, r.isNew)
	finished := c.matcher.run(r.join, r.window, func(progress match.Progress) bool {
		c.held = append(c.held, progress.Records...)
		count += progress.Count
		return c.contest.CountPlain(r.join, progress)
	})
	if finished {
		c.engine.committer.Commit(r.join, c.held, count)
		c.engine.markWritten(r.join.Clause)
	}
	return finished
}

// follow brings the helpers up to date, and then the clause that reads them.
// So a round derives the same atoms as it would plainly.
func (c *contested) follow(decomposition *shrink.Decomposition) bool {
	for _, helper := range decomposition.Helpers {
		if !c.followClause(helper, c.helpers.Define) {
			return false
		}
	}
	return c.followClause(decomposition.Root, c.helpers.Commit)
}

// A consumer commits some matches.
type consumer func(join *match.Join, records []term.Term, count int)

func (c *contested) followClause(clause *plan.Clause, consume consumer) bool {
	f := c.followers[clause]
	if f == nil {
		f = c.plain.fixpoint.newFollower(clause)
		c.followers[clause] = f
	}
	carryOut := func(r run) bool { return c.tryDecomposed(r, consume) }
	// One row of a helper stands for many plain instances. If a later one has only facts, so should the head.
	if rule := clause.Rule; f.hasBegun && rule.Kind == core.Derive && len(rule.Head) == 1 {
		c.helpers.OnlyFacts = true
		finished := f.revisit(carryOut)
		c.helpers.OnlyFacts = false
		if !finished {
			return false
		}
	}
	return f.catchUp(carryOut)
}

// tryDecomposed reports false if the contest does not pay for all of a run. What was committed stays true.
func (c *contested) tryDecomposed(r run, consume consumer) bool {
	e := c.engine
	c.contest.BeginRun(r.join, r.isNew)
	rules := c.helpers.Rules
	literals := c.helpers.Literals
	pay := func(progress match.Progress) bool {
		isPaid := c.contest.Pay(r.join, progress, c.helpers.Rules-rules, c.helpers.Literals-literals)
		rules = c.helpers.Rules
		literals = c.helpers.Literals
		return isPaid
	}
	if !pay(match.Progress{}) {
		return false
	}
	isRoot := r.join.Clause == c.contest.Decomposition.Root
	if isRoot {
		defer e.markWritten(r.join.Clause)
	}
	// Only workers solve calls. The plain clause would make the same ones.
	if slices.ContainsFunc(r.join.Clause.Goals, func(g plan.Goal) bool { return g.Callee != nil }) {
		e.runNow(r, c.helpers)
		pay(match.Progress{}) // any debt stops the next run
		return true
	}
	isAdmitted := true
	finished := c.matcher.run(r.join, r.window, func(progress match.Progress) bool {
		isAdmitted = !isRoot || c.contest.Admits(progress)
		if !isAdmitted {
			return false
		}
		consume(r.join, progress.Records, progress.Count)
		return pay(progress)
	})
	return finished && isAdmitted
}
