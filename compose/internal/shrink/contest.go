package shrink

import (
	"math"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A Contest decides, again and again, whether a recursive clause runs plainly or through a decomposition.
//
// Nothing tells beforehand how far a recursion goes, and one round of the plain clause can take for ever. So that
// runs first, and its work is counted. A decomposition takes over, if need be in the middle of a run, once it looks
// clearly cheaper than the plain clause is known to be. It may then spend half of that, in work and in size.
// Beyond that and the run's reserve, the plain clause goes on from the last round that was finished.
type Contest struct {
	// Decomposition is nil while the plain clause should run.
	Decomposition *Decomposition
	// LeavesToWorkers says that the plain clause should run uncounted.
	LeavesToWorkers bool

	ledger
	// layout is nil until the first look. IsOver says that this found the clause to have no valid decomposition.
	layout *layout
	isOver bool
	// hasNoDraft says that the last look found no variable to eliminate.
	hasNoDraft bool
	// lookedRows is how many rows the recursive goals had at the last look.
	lookedRows int
	// lookAt is the work or the size at which to look for a better form, be it counted or spent.
	lookAt expense
	// run is what the plain clause has taken in its current run.
	run heldRun

	// draft is that of the decomposition. It took over when begunAt had been spent.
	draft   *draft
	begunAt float64
	// giveUpAt is the work spent at which its run is given up, to look for a better one.
	giveUpAt float64
	// mayWrite says that it is clearly smaller, too. Otherwise it may only derive facts, or find that nothing follows.
	mayWrite bool
	// wantsToWrite says that its run was given up for that reason.
	wantsToWrite bool
}

// A heldRun is the work of a run whose matches wait for its end, and their words.
type heldRun struct{ work, words float64 }

// NewContest returns nil for a clause that will never be decomposed.
func (d *Decomposer) NewContest(clause *plan.Clause) *Contest {
	if !d.mayDecompose(clause) {
		return nil
	}
	c := &Contest{
		ledger: ledger{decomposer: d, clause: clause}, LeavesToWorkers: hasCall(clause),
		lookAt: expense{work: d.firstLook(), size: math.Inf(1)},
	}
	// A long body takes long to compile for each of its recursive goals. That much is known at once.
	for _, g := range clause.Goals {
		if g.IsRecursive() {
			c.counted.work += compileWork * c.goals()
		}
	}
	d.contests = append(d.contests, c)
	return c
}

func hasCall(clause *plan.Clause) bool { return slices.ContainsFunc(clause.Goals, isCall) }

// Suffices reports whether a rewriting of the closed goals could gain nothing more. Its helpers are complete,
// so they can become chains, and need no atoms of their own for single conditions.
func (c *Contest) Suffices() bool {
	goals := c.clause.Goals
	if c.hasNoDraft || slices.ContainsFunc(goals, isOrder) {
		return false
	}
	if c.decomposer.yield == onlyFacts {
		return true
	}
	kept := neededBy(c.clause.Rule, slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return !g.Open }))
	return !slices.ContainsFunc(goals, func(g plan.Goal) bool { return g.Generates() && !kept.KnowsAll(g.Args) })
}

// BeginRound may change the form, given how many rows the recursive goals have. No run may be in progress.
func (c *Contest) BeginRound(rows int) {
	d := c.decomposer
	c.rows = rows
	c.run = heldRun{}
	// Looks at doubled sizes together cost about twice the last one.
	hasDoubled := rows >= 2*c.lookedRows
	switch {
	case c.isOver || d.always && c.Decomposition != nil:
	case d.always:
		c.look()
	case c.Decomposition != nil:
		c.provide()
		if hasDoubled || c.spent.reaches(c.lookAt) {
			c.replan()
		}
	case c.LeavesToWorkers && hasDoubled:
		c.lookedRows = rows
		if d.isLargeGuess(d.compiler.Guess(front(c.clause))) {
			c.look()
		}
	case !c.LeavesToWorkers && c.counted.reaches(c.lookAt):
		c.look()
	}
}

// BeginRun counts the compiling of a join of the current form, if there was any.
func (c *Contest) BeginRun(join *match.Join, isCompiled bool) {
	c.run = heldRun{}
	switch {
	case isCompiled && c.Decomposition == nil:
		c.counted.work += compilingOf(join)
	case isCompiled:
		c.spent.work += compilingOf(join)
	}
}

// CountPlain counts the progress of the plain clause, and reports whether its run should go on.
// The run must not have changed any relation.
func (c *Contest) CountPlain(join *match.Join, progress match.Progress) bool {
	c.run.work += c.count(join, progress)
	c.run.words += float64(len(progress.Records))
	isFull := c.run.words > mostHeld
	if isFull || c.counted.reaches(c.lookAt) {
		c.look()
	}
	c.LeavesToWorkers = c.LeavesToWorkers || isFull
	return c.Decomposition == nil && !c.LeavesToWorkers
}

// Admits reports whether some matches of the root may be committed. If not, a review is due.
func (c *Contest) Admits(progress match.Progress) bool {
	c.wantsToWrite = !c.mayWrite && progress.Count > 0 && c.writesRules()
	return !c.wantsToWrite
}

// Pay counts the progress of the decomposition, and what that has written. It reports false if a review is due.
func (c *Contest) Pay(join *match.Join, progress match.Progress, rules, literals int64) bool {
	c.spend(join, progress, float64(ruleSize*rules+literals))
	return c.decomposer.always || c.affords(1) && c.spent.work < c.giveUpAt
}

// Review decides how to go on after a decomposition's run was given up.
func (c *Contest) Review() {
	// The run starts over, so there must be room for it to get further.
	const room = 2
	if !c.affords(room) || c.wantsToWrite {
		c.estimate()
	}
	size := c.decomposer.reweigh(c.draft).size
	c.mayWrite = c.mayWrite || c.isSmaller(size)
	if c.affords(room) && (c.mayWrite || !c.wantsToWrite) {
		c.replan()
		return
	}
	c.Decomposition = nil
	c.LeavesToWorkers = hasCall(c.clause)
	c.lookedRows = c.rows
	c.lookAt = expense{work: max(c.counted.work, lookGrowth*c.spent.work), size: c.nextSize(size)}
}

// look lets a decomposition take over from the plain clause, if one is clearly cheaper.
func (c *Contest) look() {
	d := c.decomposer
	c.lookedRows = c.rows
	c.lookAt = expense{work: lookGrowth * c.counted.work, size: math.Inf(1)}
	if !d.always && !c.affordsLook(c.layout == nil) {
		return
	}
	r := c.newDraft()
	c.hasNoDraft = r == nil
	if c.hasNoDraft {
		c.LeavesToWorkers = true
		return
	}
	// An estimate spares counting up to the work that is needed, and tells a clause for the workers.
	needed := c.workToBeat(r.cost)
	isTelling := r.whole.matching >= min(needed, workersFrom) && max(needed, c.counted.work) >= c.estimateWork()
	if !c.isGain(r) && (isTelling || c.LeavesToWorkers) {
		c.estimate()
	}
	if c.isGain(r) {
		c.adopt(r, d.carryOut(r, c.clause.Rule))
		return
	}
	c.lookAt.size = c.nextSize(r.cost.size)
	isLarge := c.estimated.work >= max(workersFrom, workersLoss*c.run.work)
	c.LeavesToWorkers = hasCall(c.clause) || isLarge && r.whole.matching < hiddenGain*r.cost.matching
}

// nextSize returns what the plain clause must write for another look at a decomposition of some size.
func (c *Contest) nextSize(size float64) float64 {
	if !c.writesRules() {
		return math.Inf(1)
	}
	return max(lookGrowth*c.counted.size, clearGain*(size+c.spent.size), 1)
}

func (c *Contest) isGain(r *draft) bool {
	if c.decomposer.always {
		return true
	}
	// A clause that has found nothing may stay so. Its decomposition can be stopped before it writes, but for calls.
	isIdle := c.known().instances < 1 && c.draft == nil && !hasCall(c.clause)
	return c.known().work >= c.workToBeat(r.cost) && (!c.writesRules() || isIdle || c.isSmaller(r.cost.size))
}

// replan replaces a decomposition that was drafted for relations of other sizes, if a far better one is found.
func (c *Contest) replan() {
	d := c.decomposer
	c.lookedRows = c.rows
	c.schedule(c.spent.work)
	work := max(d.reweigh(c.draft).matching, c.spent.work-c.begunAt)
	// Another would take about as long to compile.
	if work < replanGain*c.draft.cost.compiling {
		return
	}
	r := c.newDraft()
	if r == nil || replanGain*r.cost.work() > work {
		return
	}
	if next := d.carryOut(r, c.clause.Rule); !slices.Equal(next.Helpers, c.Decomposition.Helpers) {
		c.adopt(r, next)
	}
}

func (c *Contest) adopt(r *draft, decomposition *Decomposition) {
	c.Decomposition = decomposition
	c.draft = r
	c.begunAt = c.spent.work
	c.mayWrite = c.decomposer.always || c.isSmaller(r.cost.size)
	c.wantsToWrite = false
	c.schedule(c.spent.work + r.cost.work())
}

// schedule sets the next looks at a decomposition from which some work is expected.
func (c *Contest) schedule(work float64) {
	work = max(work, c.decomposer.firstLook(), 1)
	c.lookAt = expense{work: lookGrowth * work, size: math.Inf(1)}
	c.giveUpAt = runawayGrowth * work
}

// newDraft returns nil if the clause has no decomposition.
func (c *Contest) newDraft() *draft {
	if c.layout == nil {
		goals := c.decomposer.withQuietOperations(c.clause)
		c.layout = newLayout(c.clause.Rule, goals)
		c.isOver = goals == nil || !c.layout.keepsReports()
	}
	if c.isOver {
		return nil
	}
	c.chargeLook(c.draftWork())
	return c.decomposer.newDraft(c.layout, c.conditionsOf(c.layout.fixed))
}

// close reports the decomposition, if one has lasted.
func (c *Contest) close() {
	if c.Decomposition == nil {
		return
	}
	var names []string
	for v := range core.Var(len(c.draft.gone)) {
		if name := c.clause.Rule.Vars[v]; c.draft.gone[v] && name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		names = []string{"a computed value"}
	}
	what := strings.Join(names, ", ") + " eliminated within the recursion"
	// The plain clause may have been given up before it showed its size.
	before := c.known().instances
	if before < c.spent.instances {
		before = max(before, c.draft.whole.matches)
	}
	c.decomposer.report(c.clause, []string{what}, before, c.spent.instances)
}
