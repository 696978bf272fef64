package shrink

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A body is a clause on its way to being smaller. Its goals are those that may
// be moved into helpers: they read complete relations, and precede all calls.
type body struct {
	*Shrinker
	source *plan.Clause
	// names holds the clause's variables, and then those that the steps have made.
	names []string
	goals []plan.Goal
	// tail holds the goals that stay as they are.
	tail []plan.Goal
	// fanout is the result of openFanout.
	fanout float64
	ranges ranges

	// size estimates what the clause would write, and spent what its helpers do.
	size, spent float64
	helpers     []*core.Predicate
	// done says what the steps did, in the user's terms.
	done []string
}

func (s *Shrinker) newBody(clause *plan.Clause) *body {
	b := &body{Shrinker: s, source: clause, names: slices.Clip(clause.Rule.Vars)}
	firstCall := slices.IndexFunc(clause.Goals, isCall)
	if firstCall < 0 {
		firstCall = len(clause.Goals)
	}
	closed := slices.DeleteFunc(slices.Clone(clause.Goals[:firstCall]), func(g plan.Goal) bool { return g.Open })
	b.goals, _ = evaluable(closed, b.newBindings())
	b.tail = without(clause.Goals, b.goals)
	b.ranges = s.rangesOf(b.goals)
	b.fanout = b.openFanout()
	return b
}

func isCall(g plan.Goal) bool { return g.Callee != nil }

func isLoop(g plan.Goal) bool { return g.Generates() || g.Kind == core.Range }

func (b *body) loops() (count int) {
	for _, g := range b.goals {
		if isLoop(g) {
			count++
		}
	}
	return count
}

func (b *body) total() float64 { return b.size + b.spent }

// next returns a copy for a step to change.
func (b *body) next() *body {
	next := *b
	next.names = slices.Clip(b.names)
	next.helpers = slices.Clip(b.helpers)
	next.done = slices.Clip(b.done)
	next.tail = slices.Clip(b.tail)
	next.ranges = maps.Clone(b.ranges)
	return &next
}

// forgetSince frees the helpers of steps that are not taken after all.
func (b *body) forgetSince(earlier *body) {
	for _, pred := range b.helpers[len(earlier.helpers):] {
		b.host.Forget(pred)
	}
}

func (b *body) newBindings() core.Bindings { return make(core.Bindings, len(b.names)) }

// variablesOf marks the variables of some goals.
func (b *body) variablesOf(goals []plan.Goal) core.Bindings {
	found := b.newBindings()
	for _, g := range goals {
		found.BindLiteral(g.Literal)
	}
	return found
}

// isKept reports whether the head or the tail needs a variable.
func (b *body) isKept(v core.Var) bool {
	inHead := slices.ContainsFunc(b.source.Rule.Head, func(head core.Atom) bool { return holdsVariable(head.Args, v) })
	return inHead || slices.ContainsFunc(b.tail, func(g plan.Goal) bool { return mentions(g, v) })
}

func holdsVariable(exprs []core.Expr, v core.Var) (found bool) {
	core.EachVar(exprs, func(e *core.Expr) { found = found || e.Var == v })
	return found
}

func mentions(g plan.Goal, v core.Var) (found bool) {
	g.EachVar(func(e *core.Expr) { found = found || e.Var == v })
	return found
}

// evaluable divides goals into those that can be evaluated from some bindings, which it adds to, and the others.
func evaluable(goals []plan.Goal, bound core.Bindings) (ready, left []plan.Goal) {
	left = slices.Clone(goals)
	for count := -1; count != len(left); {
		count = len(left)
		left = slices.DeleteFunc(left, func(g plan.Goal) bool {
			if !g.Generates() && !bound.Ready(g.Literal) {
				return false
			}
			bound.BindLiteral(g.Literal)
			ready = append(ready, g)
			return true
		})
	}
	return ready, left
}

func without(goals, dropped []plan.Goal) []plan.Goal {
	return slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return slices.Contains(dropped, g) })
}

func domainOnly(goals ...plan.Goal) []plan.Goal {
	result := make([]plan.Goal, len(goals))
	for i, g := range goals {
		l := *g.Literal
		l.DomainOnly = true
		result[i] = plan.Goal{Literal: &l}
	}
	return result
}

func atomGoal(pred *core.Predicate, args []core.Expr) plan.Goal {
	return plan.Goal{Literal: &core.Literal{Atom: core.Atom{Pred: pred, Args: args}}}
}

func compareGoal(left core.Expr, comparison term.Comparison, right core.Expr) plan.Goal {
	return plan.Goal{Literal: &core.Literal{Kind: core.Compare, Comparison: comparison, Atom: core.Atom{Args: []core.Expr{left, right}}}}
}

func number(n int) core.Expr { return core.Const(term.SmallInt(int32(n))) }

func (b *body) fresh() core.Expr {
	b.names = append(b.names, "")
	return core.Var(len(b.names) - 1).Expr()
}

// named returns a variable or a constant with the value of e. It adds the equation that this takes to some goals.
func (b *body) named(e core.Expr, goals *[]plan.Goal) core.Expr {
	if len(e.Args) == 0 {
		return e
	}
	v := b.fresh()
	if span, isInteger := b.ranges.of(&e, b.terms.Store); isInteger {
		b.ranges[v.Var] = span
	}
	*goals = append(slices.Clip(*goals), compareGoal(v, term.Equal, e))
	return v
}

// like returns a rule with the body's variables and position.
func (b *body) like() *core.Rule { return &core.Rule{Vars: b.names, Span: b.source.Rule.Span} }

func (b *body) clause() *plan.Clause {
	return plan.NewClause(b.like(), b.source.Rule.Kind, b.source.Rule.Head, slices.Concat(b.goals, b.tail))
}

// instances estimates the matches of some goals, of which only some variables are wanted.
func (b *body) instances(goals []plan.Goal, isWanted func(core.Var) bool) float64 {
	var head core.Atom
	for v, occurs := range b.variablesOf(goals) {
		if occurs && isWanted(core.Var(v)) {
			head.Args = append(head.Args, core.Var(v).Expr())
		}
	}
	return b.compiler.Estimate(plan.NewClause(b.like(), core.Derive, []core.Atom{head}, goals))
}

// conditions counts the goals that stay in a ground body.
func (s *Shrinker) conditions(goals []plan.Goal) (count float64) {
	for _, g := range goals {
		isAtom := g.Kind == core.Holds && !g.DomainOnly
		if isCall(g) || isAtom && (g.Open || !s.compiler.Stored(g).AllCertain()) {
			count++
		}
	}
	return count
}

// weight returns the size of one instance of the clause, were these its goals.
func (b *body) weight(goals []plan.Goal) float64 {
	count := b.conditions(goals) + b.conditions(b.tail)
	if rule := b.source.Rule; count == 0 && rule.Kind == core.Derive && len(rule.Head) == 1 {
		return factSize
	}
	return (ruleSize + count) * b.fanout
}

// openFanout guesses how many ground rules the tail makes of one instance of the goals.
func (b *body) openFanout() float64 {
	known := b.variablesOf(b.goals)
	evaluable(slices.DeleteFunc(slices.Clone(b.tail), plan.Goal.IsRecursive), known)
	if slices.ContainsFunc(b.tail, func(g plan.Goal) bool { return g.IsRecursive() && !known.KnowsAll(g.Args) }) {
		return recursiveFanout
	}
	return 1
}

// recursiveFanout stands for the matches of an atom that is still being derived, and that has a variable of its own.
const recursiveFanout = 16

// setGoals ends a step.
func (b *body) setGoals(goals []plan.Goal) {
	b.goals = goals
	b.size = b.instances(goals, b.isKept) * b.weight(goals)
}

// helperSize estimates what a helper with some arguments would write.
func (b *body) helperSize(args []core.Expr, goals []plan.Goal) float64 {
	instances := b.instances(goals, func(v core.Var) bool { return holdsVariable(args, v) })
	if count := b.conditions(goals); count > 0 {
		return instances * (ruleSize + count)
	}
	return instances * factSize
}

// define derives a helper, unless that alone would bring what the body has spent up to a limit.
func (b *body) define(args []core.Expr, goals []plan.Goal, limit float64) (*core.Predicate, *relation.Relation) {
	size := b.helperSize(args, goals)
	if b.spent+size >= limit {
		return nil, nil
	}
	pred := b.newHelper(len(args))
	rows := b.host.Derive(plan.NewClause(b.like(), core.Derive, []core.Atom{{Pred: pred, Args: args}}, goals))
	// A row with one body of one literal is that literal, and is not written.
	if b.conditions(goals) == 1 {
		size = max(0, size-float64(rows.Len())*(ruleSize+1)) + float64(rows.Len())*factSize
	}
	b.spent += size
	return pred, rows
}

// keysOf derives the facts that hold the first so many arguments of a helper's rows.
func (b *body) keysOf(helper *core.Predicate, count int) *core.Predicate {
	keys := b.newHelper(count)
	all := core.Variables(helper.Arity)
	general := &core.Rule{Vars: make([]string, helper.Arity), Span: b.source.Rule.Span}
	b.host.Derive(plan.NewClause(general, core.Derive, []core.Atom{{Pred: keys, Args: all[:count]}}, domainOnly(atomGoal(helper, all))))
	return keys
}

func (b *body) newHelper(arity int) *core.Predicate {
	pred := b.host.NewPredicate(arity, core.Helper, b.source.Rule)
	b.helpers = append(b.helpers, pred)
	return pred
}

// aggregateOver returns a goal for an aggregate whose tuples are the heads of some clauses, after the global variables.
func (b *body) aggregateOver(function core.Function, globals []core.Expr, guard core.Guard, elements []*plan.Clause) plan.Goal {
	tuples := elements[0].Rule.Head[0].Pred
	pattern := plan.Uniform(plan.Known, len(globals)) + plan.Uniform(plan.Free, tuples.Arity-len(globals))
	for _, element := range elements {
		element.Pattern = pattern
	}
	literal := &core.Literal{
		Kind: core.Aggregates, Atom: core.Atom{Pred: tuples, Args: globals},
		Aggregate: &core.Aggregate{Function: function, Guards: []core.Guard{guard}}, Span: b.source.Rule.Span,
	}
	return plan.Goal{Literal: literal, Callee: &plan.Procedure{Pred: tuples, Pattern: pattern, Clauses: elements, Verdict: plan.Proved}}
}

// userNames lists the marked variables that the user wrote.
func (b *body) userNames(marked core.Bindings) string {
	var names []string
	for v, isMarked := range marked {
		if isMarked && b.names[v] != "" && !slices.Contains(names, b.names[v]) {
			names = append(names, b.names[v])
		}
	}
	return cmp.Or(strings.Join(names, ", "), "a computed value")
}
