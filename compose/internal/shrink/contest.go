package shrink

import (
	"math"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/job"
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

	decomposer *Decomposer
	clause     *plan.Clause
	// layout is nil until the first look. IsOver says that this found no way to decompose the clause.
	layout *layout
	isOver bool
	// rows is how many the recursive goals have. The others are that number at the last look and the last estimate.
	rows, lookedRows, estimatedRows int

	// counted is what the plain clause has taken, and estimated what it would take over the rows at some time.
	counted, estimated expense
	// spent is what all decompositions have taken, and drawn is the part of its work that the reserve has paid.
	spent expense
	drawn float64
	// lookAt is the work, counted or spent, at which to look for a better form. GiveUpAt ends a decomposition's run.
	lookAt, giveUpAt float64
	// begunAt is the work spent when the decomposition took over.
	begunAt float64
	// run is what the plain clause has taken in its current run.
	run heldRun
	// draft is the last that was carried out.
	draft *draft
}

// An expense is what some runs take.
type expense struct{ instances, work, size float64 }

// A heldRun is the work of a run whose matches wait for its end, and their words.
type heldRun struct{ work, words float64 }

// NewContest returns nil for a clause that will never be decomposed.
func (d *Decomposer) NewContest(clause *plan.Clause) *Contest {
	if !d.mayDecompose(clause) {
		return nil
	}
	if d.contests == nil {
		d.spreads = map[spreadKey]spread{}
		d.helpers = map[string]*plan.Clause{}
	}
	c := &Contest{decomposer: d, clause: clause, lookAt: d.firstLook(), LeavesToWorkers: hasCall(clause)}
	// A long body takes long to compile for each of its recursive goals. That is no reason to write new atoms.
	if d.yield == onlyFacts {
		recursive := slices.DeleteFunc(slices.Clone(clause.Goals), func(g plan.Goal) bool { return !g.IsRecursive() })
		c.counted.work = float64(compileWork * len(clause.Goals) * len(recursive))
	}
	d.contests = append(d.contests, c)
	return c
}

func hasCall(clause *plan.Clause) bool { return slices.ContainsFunc(clause.Goals, isCall) }

// firstLook returns the work from which a clause is worth a look.
func (d *Decomposer) firstLook() float64 {
	return job.WorkPerInstance * d.job.Thresholds.ShrinkInstances
}

// Suffices reports whether a rewriting of the closed goals could gain nothing more. Its helpers are complete,
// so they can become chains, and need no atoms of their own for single conditions.
func (c *Contest) Suffices() bool {
	goals := c.clause.Goals
	if c.isOver || slices.ContainsFunc(goals, isOrder) {
		return false
	}
	open := make(core.Bindings, len(c.clause.Rule.Vars))
	for _, g := range goals {
		if g.Open {
			open.BindLiteral(g.Literal)
		}
	}
	for _, head := range c.clause.Rule.Head {
		open.Bind(head.Args)
	}
	hasOwnVariable := func(g plan.Goal) bool { return g.Generates() && !open.KnowsAll(g.Args) }
	return c.decomposer.yield == onlyFacts || !slices.ContainsFunc(goals, hasOwnVariable)
}

// BeginRound may change the form, given how many rows the recursive goals have. No run may be in progress.
func (c *Contest) BeginRound(rows int) {
	d := c.decomposer
	c.rows = rows
	c.run = heldRun{}
	switch {
	case c.isOver || d.always && c.lookedRows > 0:
	case d.always:
		c.look()
	case c.Decomposition != nil:
		// A run that is given up must be repeated, so the means for this round are found before it.
		isCostly := c.spent.size > 0 || c.spent.work > c.estimateWork()
		if isCostly && rows >= 2*c.estimatedRows && !c.affords(lookGrowth) {
			c.estimate()
		}
		if c.spent.work >= c.lookAt || rows >= 2*c.lookedRows {
			c.replan()
		}
	case c.LeavesToWorkers:
		// Uncounted work is followed by the rows. Looks at doubled sizes together cost about twice the last one.
		if rows >= 2*c.lookedRows {
			c.lookedRows = rows
			if d.isLargeGuess(d.compiler.Guess(c.front())) {
				c.look()
			}
		}
	case c.counted.work >= c.lookAt:
		c.look()
	}
}

// BeginRun counts the compiling of a join of the current form, if there was any.
func (c *Contest) BeginRun(join *match.Join, isCompiled bool) {
	c.run = heldRun{}
	account := &c.counted
	if c.Decomposition != nil {
		account = &c.spent
	}
	if isCompiled {
		account.work += float64(compileWork*len(join.Clause.Goals)) + min(join.Work/searchShare, mostSearchWork)
	}
}

// CountPlain counts the progress of the plain clause, and reports whether its run should go on.
// The run must not have changed any relation.
func (c *Contest) CountPlain(join *match.Join, progress match.Progress) bool {
	size := sizeOf(join, progress, 0)
	work := float64(workOf(progress, size))
	c.counted.instances += float64(progress.Count)
	c.counted.size += size
	c.counted.work += work
	c.run.work += work
	c.run.words += float64(len(progress.Records))
	isFull := c.run.words > mostHeld
	if isFull || c.counted.work >= c.lookAt {
		c.look()
	}
	c.LeavesToWorkers = c.LeavesToWorkers || isFull
	return c.Decomposition == nil && !c.LeavesToWorkers
}

// Pay counts the progress of the decomposition, and what that has written. It reports false if a review is due.
func (c *Contest) Pay(join *match.Join, progress match.Progress, rules, literals int64) bool {
	size := float64(ruleSize*rules + literals)
	// Bodies that are held back take work too.
	held := float64(progress.Count * (join.Width - join.Values))
	c.spent.instances += float64(progress.Count)
	c.spent.size += size
	c.spent.work += float64(workOf(progress, size)) + held
	return c.isPaidFor()
}

// known returns the most that the plain clause is known to take.
func (c *Contest) known() expense {
	bias := c.decomposer.job.Thresholds.ShrinkBias
	return expense{
		instances: max(c.counted.instances, c.estimated.instances),
		work:      bias * max(c.counted.work, c.estimated.work),
		size:      bias * max(c.counted.size, c.estimated.size),
	}
}

func (c *Contest) isPaidFor() bool {
	return c.decomposer.always || c.affords(1) && c.spent.work < c.giveUpAt
}

// affords reports whether some multiple of what was spent is within the plain clause's share and the reserve.
func (c *Contest) affords(times float64) bool {
	d := c.decomposer
	known := c.known()
	c.draw(max(0, c.spent.work-known.work/plainShare))
	needed := times*c.spent.work - known.work/plainShare
	// Other clauses need the reserve too.
	allowed := max(0, float64(d.reserve())+c.drawn) / plainShare
	// Up to its own cost, an estimate would take more than it could save.
	if c.estimatedRows < c.rows {
		allowed = min(allowed, c.estimateWork())
	}
	return needed <= allowed && times*c.spent.size <= known.size/plainShare
}

// draw sets what the contest has taken from the reserve.
func (c *Contest) draw(work float64) {
	work = math.Floor(work)
	c.decomposer.drawn += int64(work - c.drawn)
	c.drawn = work
}

// Review decides how to go on after a decomposition's run was given up.
func (c *Contest) Review() {
	// The run starts over, so there must be room for it to get further.
	const room = 2
	if !c.affords(room) {
		c.estimate()
	}
	if c.affords(room) {
		c.replan()
		return
	}
	c.Decomposition = nil
	c.LeavesToWorkers = hasCall(c.clause)
	c.lookedRows = c.rows
	c.lookAt = max(c.counted.work, lookGrowth*c.spent.work)
}

// replan replaces a decomposition that was drafted for relations of other sizes, if a far better one is found.
func (c *Contest) replan() {
	d := c.decomposer
	c.lookedRows = c.rows
	work := max(d.reweigh(c.draft).matching, c.spent.work-c.begunAt)
	c.schedule(c.spent.work)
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
	c.schedule(c.spent.work + r.cost.work())
}

// schedule sets the next looks at a decomposition from which some work is expected.
func (c *Contest) schedule(work float64) {
	work = max(work, c.decomposer.firstLook())
	c.lookAt = lookGrowth * work
	c.giveUpAt = runawayGrowth * work
}

// look lets a decomposition take over from the plain clause, if one is clearly cheaper.
func (c *Contest) look() {
	d := c.decomposer
	c.lookedRows = c.rows
	c.lookAt = lookGrowth * c.counted.work
	if work := c.lookWork(); !d.always && float64(d.reserve()) < work && c.known().work < lookShare*work {
		return
	}
	r := c.newDraft()
	if r == nil {
		c.isOver = true
		c.LeavesToWorkers = true
		return
	}
	// An estimate spares counting up to the work that is needed, and tells a clause for the workers.
	needed := c.workToGain(r)
	isTelling := r.whole.matching >= min(needed, workersFrom) && max(needed, c.counted.work) >= c.estimateWork()
	if !d.always && !c.isGain(r) && (isTelling || c.LeavesToWorkers) {
		c.estimate()
	}
	if d.always || c.isGain(r) {
		c.adopt(r, d.carryOut(r, c.clause.Rule))
		return
	}
	isLarge := c.estimated.work >= max(workersFrom, workersLoss*c.run.work)
	c.LeavesToWorkers = hasCall(c.clause) || isLarge && r.whole.matching < hiddenGain*r.cost.matching
}

// lookWork returns about what a look takes.
func (c *Contest) lookWork() float64 {
	work := c.estimateWork() + c.draftWork()
	if c.layout == nil {
		work += float64(c.decomposer.rangesWork(closedGoals(c.clause)))
	}
	return work
}

func (c *Contest) estimateWork() float64 {
	goals := float64(len(c.clause.Goals))
	return goals * (walkWork + pairWork*goals)
}

func (c *Contest) draftWork() float64 {
	goals := float64(len(c.clause.Goals))
	return planWork * goals * goals
}

// workToGain returns what the plain clause must take for a draft to be clearly cheaper.
// What earlier decompositions have lost must be made up for too.
func (c *Contest) workToGain(r *draft) float64 {
	return clearGain*(r.cost.matching+c.spent.work) + r.cost.compiling
}

func (c *Contest) isGain(r *draft) bool {
	known := c.known()
	if known.work < c.workToGain(r) {
		return false
	}
	if !c.writesRules() {
		return true
	}
	isLarge := known.instances >= c.decomposer.job.Thresholds.ShrinkInstances
	return isLarge && clearGain*(r.cost.size+c.spent.size) <= known.size
}

func (c *Contest) writesRules() bool { return c.conditionsOf(c.clause.Goals) > 0 }

// conditionsOf counts those that some goals give an instance. A choice or a disjunction is written even with none.
func (c *Contest) conditionsOf(goals []plan.Goal) (count float64) {
	for _, g := range goals {
		if c.decomposer.mayBeCondition(g) {
			count++
		}
	}
	if rule := c.clause.Rule; rule.Kind != core.Derive || len(rule.Head) != 1 {
		return max(count, 1)
	}
	return count
}

// newDraft returns nil if the clause has no decomposition.
func (c *Contest) newDraft() *draft {
	d := c.decomposer
	if c.layout == nil {
		goals := d.withQuietOperations(c.clause)
		if goals == nil {
			return nil
		}
		c.layout = newLayout(c.clause.Rule, goals)
	}
	if !c.layout.keepsReports() {
		return nil
	}
	c.chargeLook(c.draftWork())
	return d.newDraft(c.layout, c.conditionsOf(c.layout.fixed))
}

// chargeLook takes the work of a look from the reserve, unless it is small beside the plain clause.
func (c *Contest) chargeLook(work float64) {
	if c.known().work < lookShare*work {
		c.decomposer.drawn += int64(work)
	}
}

// front returns the part of the plain clause that can run without calls. Its head has the variables that the rest needs.
func (c *Contest) front() *plan.Clause {
	rule := c.clause.Rule
	isUndecided := func(g plan.Goal) bool { return g.Open && !g.Generates() }
	bound := make(core.Bindings, len(rule.Vars))
	goals, _ := evaluable(slices.DeleteFunc(beforeCalls(c.clause.Goals), isUndecided), bound)
	needed := make(core.Bindings, len(rule.Vars))
	for _, g := range without(c.clause.Goals, goals) {
		needed.BindLiteral(g.Literal)
	}
	for _, head := range rule.Head {
		needed.Bind(head.Args)
	}
	var args []core.Expr
	for v := range core.Var(len(bound)) {
		if bound[v] && needed[v] {
			args = append(args, v.Expr())
		}
	}
	return deriving(rule, nil, args, goals)
}

// estimate finds what the plain clause takes over the rows so far, if there are new ones.
func (c *Contest) estimate() {
	if c.estimatedRows == c.rows {
		return
	}
	c.estimatedRows = c.rows
	estimate := c.decomposer.compiler.Estimate(c.front())
	size := instanceSize(c.conditionsOf(c.clause.Goals))
	c.estimated = expense{instances: estimate.Matches, work: expectedWork(estimate, size), size: estimate.Matches * size}
	c.chargeLook(float64(estimate.Cost))
}

// close reports the decomposition, if one has lasted.
func (c *Contest) close() {
	if c.Decomposition == nil {
		return
	}
	var names []string
	for v, isGone := range c.draft.gone {
		if name := c.clause.Rule.Vars[v]; isGone && name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		names = []string{"a computed value"}
	}
	what := strings.Join(names, ", ") + " eliminated within the recursion"
	c.decomposer.report(c.clause, []string{what}, max(c.known().instances, c.draft.whole.matches), c.spent.instances)
}
