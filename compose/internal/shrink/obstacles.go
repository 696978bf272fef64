package shrink

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/depend"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// This file says why a large statement has been left as it is, and what would help.

const fewerVariables = "give the statement fewer variables, or narrow what they range over"

// decline records what has kept the search from shrinking a body with about so many instances.
func (b *body) decline(instances float64) {
	obstacle := b.obstacle()
	obstacle.Span = b.source.Rule.Span
	// What is written gets counted. This is for a statement that only takes long, or that --explain does not finish.
	// A recursion may reach far fewer instances than its estimate has.
	obstacle.IsLarge = instances >= float64(b.job.Thresholds.LargeRule) && !isRecursive(b.source)
	b.job.Meter.AddObstacle(obstacle)
}

func (b *body) obstacle() job.Obstacle {
	variables := b.variablesOf(b.goals)
	inHead := b.variablesIn(headArguments(b.source))
	isInHead := func(g plan.Goal) bool { return !isLoop(g) || inHead.KnowsAll(g.Args) }
	mayFail := slices.IndexFunc(b.fallible, plan.Goal.MayFail)
	switch {
	case len(b.source.Rule.Head) > 0 && all(b.source.Goals, isInHead):
		return obstacleOfHead(b.source.Rule.Head[0].Pred)
	case mayFail >= 0:
		const why = "%s may have no value, or overflow, and that depends on %s together"
		return job.Obstacle{
			Why:  fmt.Sprintf(why, b.textOf(b.fallible[mayFail]), b.userNames(b.variablesOf(b.fallible))),
			Help: "rule such values out by a comparison, or compute the term in a rule of its own",
		}
	case b.lacksBounds:
		return job.Obstacle{
			Why:  "its test adds up values of which several could be chosen at once",
			Help: "if each has at most one, say so by a bound, as in { value(K,V) : domain(V) } 1 :- key(K).",
		}
	case b.account.fellShort:
		return job.Obstacle{Why: "finding a smaller form would take longer than grounding it", Help: fewerVariables}
	}
	why := "no part of its body can be done apart with a clear gain, as %s hang together"
	if len(b.done) > 0 {
		why = "in what is left of its body, %s hang together"
	}
	return job.Obstacle{Why: fmt.Sprintf(why, b.userNames(variables)), Help: fewerVariables}
}

// textOf returns the source of what a goal computes.
func (s *Shrinker) textOf(g plan.Goal) string {
	span := g.Span
	for _, arg := range g.Args {
		if arg.Kind == core.Operation {
			span = arg.Span
		}
	}
	if span == (diag.Span{}) {
		return "a term"
	}
	return s.job.Files.Text(span)
}

func obstacleOfHead(pred *core.Predicate) job.Obstacle {
	isChosen := slices.ContainsFunc(pred.Rules, func(rule *core.Rule) bool { return rule.Kind != core.Derive })
	switch {
	case pred.Role != core.User || isChosen:
		return job.Obstacle{Why: "each instance has a head of its own", Help: fewerVariables}
	case pred.Shown:
		return job.Obstacle{
			Why:  "each instance has an atom of its own, and " + pred.Name + " is shown",
			Help: "hide it with #show, so that it is derived only as far as it is read",
		}
	}
	readsPred := func(rule *core.Rule) bool { return slices.Contains(depend.Called(rule), pred) }
	if slices.ContainsFunc(pred.Rules, readsPred) {
		return job.Obstacle{
			Why:  "the recursion of " + pred.Name + " has an atom for each instance",
			Help: "pass the arguments that its readers know on unchanged, as in path(X,Z) :- path(X,Y), edge(Y,Z).",
		}
	}
	return job.Obstacle{
		Why:  "each instance has an atom of its own, and the readers of " + pred.Name + " may need any of them",
		Help: "give it fewer arguments, or let its readers ask for fewer",
	}
}

// ObstacleOf says why a clause that has turned out large was left, if no search has come to say so.
func (s *Shrinker) ObstacleOf(clause *plan.Clause) job.Obstacle {
	head := clause.Rule.Head
	switch {
	case s.definesExternal(clause.Rule):
		return job.Obstacle{
			Why:  "#external names its head, so the solver must see its rules as they are",
			Help: "derive a predicate of its own, and the external one from that",
		}
	case !s.mayRewrite(clause):
		return job.Obstacle{Why: "a theory or a recursive aggregate needs its instances", Help: fewerVariables}
	case len(clause.Goals) > mostGoals:
		return job.Obstacle{Why: fmt.Sprintf("its body has more than %d literals", mostGoals), Help: "split it"}
	case s.hasSums(clause):
		return s.obstacleOfSum(clause)
	case len(head) == 0 && slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool { return g.Aggregate != nil }):
		return job.Obstacle{Why: "each instance and each tuple of its aggregate needs a rule", Help: fewerVariables}
	case len(head) > 0:
		if b := s.newBody(clause, &account{Shrinker: s}); b.loops() < 2 {
			return obstacleOfHead(head[0].Pred)
		}
	}
	return job.Obstacle{Why: "no rewriting applies to its body", Help: fewerVariables}
}

func (s *Shrinker) obstacleOfSum(clause *plan.Clause) job.Obstacle {
	const compare = "only compare or minimise the value of the sum, by linear terms"
	head := clause.Rule.Head
	if len(head) != 1 || !s.needsValues(clause) {
		return job.Obstacle{Why: "it needs each value of a sum, or few of them pass", Help: compare}
	}
	pred := head[0].Pred
	if reader := s.readerOfValues(pred); reader != nil {
		place := s.job.Files.Place(reader.Rule.Span)
		why := fmt.Sprintf("%s:%d needs each value of its sum", place.File, place.Line)
		return job.Obstacle{Why: why, Help: compare}
	}
	if !s.plan.Shows(pred) || s.sums[pred] == nil {
		return job.Obstacle{Why: "each value of its sum has an atom of its own", Help: compare}
	}
	return job.Obstacle{Why: "each value of its sum is an atom of " + pred.Name + ", which is shown", Shown: pred}
}

// readerOfValues returns a clause that cannot take the sums of a predicate in the place of its atoms, or nil.
func (s *Shrinker) readerOfValues(pred *core.Predicate) *plan.Clause {
	for _, r := range s.readingsOf(pred) {
		if r.outer != nil || r.clause.Pattern != "" || !s.hasSums(r.clause) || s.needsValues(r.clause) {
			return r.top()
		}
		if summings, _ := s.summingsOf(r.clause); summings == nil {
			return r.clause
		}
	}
	return nil
}
