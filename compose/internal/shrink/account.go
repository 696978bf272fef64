package shrink

import (
	"iter"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// Estimates choose among rewritings, and can be far off. So they do not decide what may be
// spent. All work is counted as it is done, and is paid from one of two sources:
//
//   - half of the work that the plain clause is proved to take, by a rehearsal that finds its matches and writes none;
//   - the run's reserve, which is a fixed allowance and a share of the work done so far.
//
// When neither is enough, the plain clause runs. Work is counted, never timed, so the output is the same in each run.

// An account pays for the rewriting of one clause.
type account struct {
	*Shrinker
	// plain has the goals of the clause that can run without calls. The others add tailConditions to each instance.
	// Without it, the account has only the reserve.
	plain          *plan.Clause
	tailConditions float64
	// expected estimates the work of the plain clause.
	expected float64
	// spent is the work done for the rewriting, and paid what earlier tries took of the clause's share.
	spent, paid int64
	// fellShort says that something was left undone for lack of means.
	fellShort bool
	// hasRewritten says that a rewriting has been chosen.
	hasRewritten bool
	rehearsal    rehearsal
}

// A rehearsal is a run of the plain clause that goes only as far as it is asked to.
type rehearsal struct {
	join *match.Join
	next func() (match.Progress, bool)
	stop func()
	// These are what it has found so far, and so the least that the plain clause takes.
	ticks, work int64
	size        float64
}

// reserve returns what the run has left for rewritings that their clauses do not pay for.
func (s *Shrinker) reserve() int64 {
	return s.job.Thresholds.ShrinkAllowance + s.host.Work()/runShare - s.drawn
}

func (a *account) earned() int64 { return max(0, a.rehearsal.work/plainShare-a.paid) }

// spend counts work that has been done, and reports whether it is paid for.
func (a *account) spend(work int64) bool {
	a.spent += work
	return a.affords(0)
}

// affords reports whether some more work could be paid for.
func (a *account) affords(more float64) bool {
	if a.always {
		return true
	}
	needed := float64(a.spent) + more
	// What even the whole plain clause is not expected to pay for is not worth a rehearsal.
	if needed <= a.expected/plainShare+float64(a.reserve()) {
		for float64(a.earned()) < needed && a.rehearse() {
			a.job.Poll()
		}
	}
	isEnough := needed <= float64(a.earned()+max(0, a.reserve()))
	a.fellShort = a.fellShort || !isEnough
	return isEnough
}

// provesSize reports whether the plain clause is at least so large.
func (a *account) provesSize(size float64) bool {
	for a.job.Thresholds.ShrinkBias*a.rehearsal.size < size {
		if !a.rehearse() {
			return false
		}
	}
	return true
}

// rehearse runs the plain clause a little further, and reports whether it could.
func (a *account) rehearse() bool {
	r := &a.rehearsal
	if a.plain == nil || float64(r.ticks) > a.expected/rehearsalShare {
		return false
	}
	if r.next == nil {
		var run iter.Seq[match.Progress]
		r.join, run = a.compiler.Rehearse(a.plain)
		r.next, r.stop = iter.Pull(run)
	}
	progress, more := r.next()
	size := sizeOf(r.join, progress, a.tailConditions)
	r.ticks += progress.Ticks
	r.work += workOf(progress, size)
	r.size += size + tickSize*float64(progress.Ticks)
	return more
}

// close ends the rehearsal, and takes from the reserve what the clause has not paid for.
func (a *account) close() {
	if a.rehearsal.stop != nil {
		a.rehearsal.stop()
	}
	own := min(a.spent, a.earned())
	a.paid += own
	a.drawn += a.spent - own
}

// sizeOf returns the size of the rules of some matches, with more conditions in each.
func sizeOf(join *match.Join, progress match.Progress, more float64) (size float64) {
	for i := range progress.Count {
		count := more
		for _, word := range progress.Records[i*join.Width:][join.Values:join.Width] {
			if relation.ConditionIn(word) != relation.Certain {
				count++
			}
		}
		size += instanceSize(count)
	}
	return size
}

func instanceSize(conditions float64) float64 {
	if conditions == 0 {
		return factSize
	}
	return ruleSize + conditions
}

func workOf(progress match.Progress, size float64) int64 {
	return progress.Ticks + job.WorkPerInstance*int64(progress.Count) + int64(workPerLiteral*size)
}

// expectedWork is workOf for an estimate, each of whose matches has a size.
func expectedWork(estimate match.Estimate, size float64) float64 {
	return estimate.Ticks + estimate.Matches*(job.WorkPerInstance+workPerLiteral*size)
}

// derive grounds the clauses of a new predicate, and returns its rows and their size. Their rules are written
// only if something comes to refer to them. It gives up and returns nil once goesOn, if there is one, says so.
func (s *Shrinker) derive(
	goesOn func(work int64, size float64) bool, clauses ...*plan.Clause,
) (*relation.Relation, float64) {
	total := 0.0
	for _, clause := range clauses {
		if slices.ContainsFunc(clause.Goals, isCall) {
			panic("only the workers can make a call")
		}
		join := s.compiler.Compile(clause, match.NoDelta)
		for progress := range s.compiler.Matches(join) {
			s.host.Commit(join, progress)
			size := sizeOf(join, progress, 0)
			total += size
			if goesOn != nil && !goesOn(workOf(progress, size), total) {
				return nil, 0
			}
		}
	}
	return s.host.Complete(clauses[0].Rule.Head[0].Pred), total
}

// deriving returns the clause that derives one atom from some goals.
func deriving(like *core.Rule, pred *core.Predicate, args []core.Expr, goals []plan.Goal) *plan.Clause {
	return plan.NewClause(like, core.Derive, []core.Atom{{Pred: pred, Args: args}}, goals)
}
