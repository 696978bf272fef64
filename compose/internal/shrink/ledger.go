package shrink

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A ledger is the account of a recursive clause. It lasts for the whole recursion, and both forms add to it.
type ledger struct {
	decomposer *Decomposer
	clause     *plan.Clause
	// rows is how many the recursive goals have.
	rows int
	// counted is what the plain clause has taken, and estimated what it would take over estimatedRows.
	counted, estimated expense
	estimatedRows      int
	// spent is what all decompositions have taken, and drawn is the part of its work that the reserve has paid.
	spent expense
	drawn float64
}

// An expense is what some runs take.
type expense struct{ instances, work, size float64 }

func (e expense) reaches(limit expense) bool { return e.work >= limit.work || e.size >= limit.size }

// firstLook returns the work from which a clause is worth a look.
func (d *Decomposer) firstLook() float64 {
	return job.WorkPerInstance * d.job.Thresholds.ShrinkInstances
}

func compilingOf(join *match.Join) float64 {
	goals := float64(len(join.Clause.Goals))
	return compileWork*goals + min(join.Work/searchShare, tripleWork*goals*goals*goals, mostSearchWork)
}

// count adds the progress of the plain clause, and returns its work.
func (l *ledger) count(join *match.Join, progress match.Progress) float64 {
	size := sizeOf(join, progress, 0)
	work := float64(workOf(progress, size))
	l.counted.instances += float64(progress.Count)
	l.counted.size += size
	l.counted.work += work
	l.decomposer.plainInstances += float64(progress.Count)
	return work
}

// spend adds the progress of a decomposition, which has written rules of some size.
func (l *ledger) spend(join *match.Join, progress match.Progress, size float64) {
	// Bodies that are held back take work too.
	held := float64(progress.Count * (join.Width - join.Values))
	l.spent.instances += float64(progress.Count)
	l.spent.size += size
	l.spent.work += float64(workOf(progress, size)) + held
}

// known returns the most that the plain clause is known to take.
func (l *ledger) known() expense {
	bias := l.decomposer.job.Thresholds.ShrinkBias
	return expense{
		instances: max(l.counted.instances, l.estimated.instances),
		work:      bias * max(l.counted.work, l.estimated.work),
		size:      bias * max(l.counted.size, l.estimated.size),
	}
}

// workToBeat returns what the plain clause must take for a draft to be clearly cheaper.
// What earlier decompositions have lost must be made up for too.
func (l *ledger) workToBeat(draft cost) float64 {
	return clearGain*(draft.matching+l.spent.work) + draft.compiling
}

// isSmaller reports whether a decomposition of some size is worth its new atoms.
func (l *ledger) isSmaller(size float64) bool {
	d := l.decomposer
	known := l.known()
	// A small recursion stays readable.
	isLarge := max(known.instances, d.plainInstances) >= d.job.Thresholds.ShrinkInstances
	return isLarge && clearGain*(size+l.spent.size) <= known.size*l.writtenShare()
}

// writtenShare guesses that of the plain instances which are written: none is whose head is a fact.
// The helpers of the others do not become fewer in proportion.
func (l *ledger) writtenShare() float64 {
	share := 1.0
	for _, head := range l.clause.Rule.Head {
		r := l.decomposer.compiler.Stored(plan.Goal{Literal: &core.Literal{Atom: head}, Open: true})
		sampled := min(r.Len(), sampledRows)
		facts := 0.0
		for i := range sampled {
			if r.Condition(i*(r.Len()/sampled)) == relation.Certain {
				facts++
			}
		}
		share = min(share, 1-facts/float64(sampled+unseenHeads))
	}
	return share
}

// affords reports whether some multiple of what was spent is within the plain clause's share and the reserve.
func (l *ledger) affords(times float64) bool {
	known := l.known()
	l.draw(max(0, l.spent.work-known.work/plainShare))
	// Other clauses need the reserve too.
	allowed := max(0, float64(l.decomposer.reserve())+l.drawn) / plainShare
	// Up to its own cost, an estimate would take more than it could save.
	if l.hasOutgrownEstimate() {
		allowed = min(allowed, l.estimateWork())
	}
	return times*l.spent.work <= known.work/plainShare+allowed && times*l.spent.size <= known.size/plainShare
}

func (l *ledger) hasOutgrownEstimate() bool { return l.rows >= 2*l.estimatedRows }

// draw sets what the decompositions have taken from the reserve. It goes back once the plain clause pays.
func (l *ledger) draw(work float64) {
	work = math.Floor(work)
	l.decomposer.drawn += int64(work - l.drawn)
	l.drawn = work
}

// provide finds the means for a round before it begins, as a run that is given up must be repeated.
func (l *ledger) provide() {
	isCostly := l.spent.size > 0 || l.spent.work > l.estimateWork()
	if isCostly && l.hasOutgrownEstimate() && !l.affords(lookGrowth) {
		l.estimate()
	}
}

// estimate finds what the plain clause takes over the rows so far, if there are new ones.
func (l *ledger) estimate() {
	if l.estimatedRows == l.rows {
		return
	}
	l.estimatedRows = l.rows
	clause := front(l.clause)
	// With one recursive goal, the plain clause never needs an index on that, so the estimate must not build one.
	first := match.NoDelta
	if countFunc(clause.Goals, plan.Goal.IsRecursive) == 1 {
		first = slices.IndexFunc(clause.Goals, plan.Goal.IsRecursive)
	}
	found := l.decomposer.compiler.EstimateFrom(clause, first)
	size := instanceSize(l.conditionsOf(l.clause.Goals))
	l.estimated = expense{instances: found.Matches, work: expectedWork(found, size), size: found.Matches * size}
	l.chargeLook(float64(found.Cost))
}

func (l *ledger) goals() float64 { return float64(len(l.clause.Goals)) }

func (l *ledger) estimateWork() float64 { return l.goals() * (walkWork + pairWork*l.goals()) }

func (l *ledger) draftWork() float64 { return planWork * l.goals() * l.goals() }

// affordsLook reports whether a look is small beside the plain clause, or else the reserve can pay for it.
// The first has to find the ranges of the operations too.
func (l *ledger) affordsLook(isFirst bool) bool {
	d := l.decomposer
	work := l.estimateWork() + l.draftWork()
	if isFirst && slices.ContainsFunc(l.clause.Goals, plan.Goal.MayFail) {
		for _, g := range closedGoals(l.clause) {
			if g.Generates() {
				work += probeWork * float64(d.compiler.Stored(g).Len())
			}
		}
	}
	return paidLookShare*work <= l.known().work || work <= float64(d.reserve())
}

func (l *ledger) chargeLook(work float64) {
	if paidLookShare*work > l.known().work {
		l.decomposer.drawn += int64(work)
	}
}

// writesRules goes by the rows so far.
func (l *ledger) writesRules() bool {
	return l.decomposer.yield != onlyFacts && l.conditionsOf(l.clause.Goals) > 0
}

// conditionsOf counts those that some goals give an instance. A choice or a disjunction is written even with none.
func (l *ledger) conditionsOf(goals []plan.Goal) (count float64) {
	for _, g := range goals {
		if l.decomposer.mayBeCondition(g) {
			count++
		}
	}
	if rule := l.clause.Rule; rule.Kind != core.Derive || len(rule.Head) != 1 {
		return max(count, 1)
	}
	return count
}

// front returns the part of a clause that can run without calls. Its head has the variables that the rest needs.
func front(clause *plan.Clause) *plan.Clause {
	isUndecided := func(g plan.Goal) bool { return g.Open && !g.Generates() }
	bound := make(core.Bindings, len(clause.Rule.Vars))
	goals, _ := plan.Evaluable(slices.DeleteFunc(beforeCalls(clause.Goals), isUndecided), bound)
	var args []core.Expr
	for v, isNeeded := range neededBy(clause.Rule, without(clause.Goals, goals)) {
		if isNeeded && bound[v] {
			args = append(args, core.Var(v).Expr())
		}
	}
	return deriving(clause.Rule, nil, args, goals)
}
