package shrink

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A counting is a body that holds if enough values of some variables satisfy one copy.
type counting struct {
	copies
	// first holds the goals of the first copy, and rest those of none.
	first, rest []plan.Goal
	// keys holds the terms of the first copy on which all copies must agree.
	keys []core.Expr
}

// countCopies returns the body with a count in the place of some copies, or nil.
func (b *body) countCopies() *body {
	for _, c := range b.findCopies() {
		found := b.asCounting(c)
		if found == nil {
			continue
		}
		next := b.next()
		if next.count(found) && b.isBetter(next) {
			return next
		}
		next.forgetSince(b)
		break // the other guesses are the same copies, from another side
	}
	return nil
}

// A pair names two copies.
type pair struct{ from, to int }

// asCounting checks a guess at copies. Between them, there may be only equations
// of like terms, and comparisons that say no more than that all are different.
func (b *body) asCounting(c copies) *counting {
	if !b.areApart(c) {
		return nil
	}
	result := &counting{copies: c}
	parts := make([][]plan.Goal, len(c.renamings))
	between := crossings{differ: map[pair]term.Comparison{}}
	for _, g := range b.goals {
		var touched []int
		for i, r := range c.renamings {
			if b.own(r).Touches(g.Args) {
				touched = append(touched, i)
			}
		}
		switch len(touched) {
		case 0:
			result.rest = append(result.rest, g)
		case 1:
			parts[touched[0]] = append(parts[touched[0]], g)
		default:
			if len(touched) > 2 || !b.addCrossing(&between, c, pair{touched[0], touched[1]}, g) {
				return nil
			}
		}
	}
	result.first = parts[0]
	result.keys = between.keys
	for i, r := range c.renamings {
		if !sameGoals(parts[i], r.goals(parts[0])) {
			return nil
		}
	}
	known := b.newBindings()
	_, unsafe := plan.Evaluable(result.first, known)
	if len(unsafe) > 0 || !known.KnowsAll(slices.Concat(result.keys, c.distinct)) ||
		!between.allDiffer(len(parts)) || !between.allAgree(len(parts)) {
		return nil
	}
	return result
}

// crossings holds what a body says about pairs of copies.
type crossings struct {
	differ map[pair]term.Comparison
	keys   []core.Expr
	// agree holds, for each key, the pairs that an equation joins.
	agree [][]pair
}

func (b *body) addCrossing(between *crossings, c copies, p pair, g plan.Goal) bool {
	from := c.renamings[p.from]
	to := c.renamings[p.to]
	if left, right := sidesOf(g); left != nil {
		comparison := g.Comparison
		if !b.own(from).Touches(left) {
			left, comparison, right = right, comparison.Flip(), left
		}
		same := func(x, y core.Expr) bool { return x.Same(&y) }
		_, repeated := between.differ[p]
		between.differ[p] = comparison
		return !repeated &&
			slices.EqualFunc(left, core.Rename(c.distinct, from.of), same) &&
			slices.EqualFunc(right, core.Rename(c.distinct, to.of), same)
	}
	notTo := b.own(to)
	for v := range notTo {
		notTo[v] = !notTo[v]
	}
	l, separated := b.separate(g, b.own(from), notTo)
	if !separated || l.comparison != term.Equal {
		return false
	}
	key := core.Rename([]core.Expr{l.inner}, from.inverse().of)[0]
	if canonical(key) != canonical(core.Rename([]core.Expr{l.outer}, to.inverse().of)[0]) {
		return false
	}
	i := slices.IndexFunc(between.keys, func(other core.Expr) bool { return canonical(other) == canonical(key) })
	if i < 0 {
		i = len(between.keys)
		between.keys = append(between.keys, key)
		between.agree = append(between.agree, nil)
	}
	between.agree[i] = append(between.agree[i], p)
	return true
}

// allDiffer reports whether any different values, and only those, can be given to the copies in some order.
func (between *crossings) allDiffer(count int) bool {
	below := make(graph.Graph, count)
	for p, comparison := range between.differ {
		switch comparison {
		case term.Less:
			below.Add(p.from, p.to)
		case term.Greater:
			below.Add(p.to, p.from)
		}
	}
	for i := range count {
		for j := range i {
			_, compared := between.differ[pair{j, i}]
			rises := below.Path(i, j) != nil
			falls := below.Path(j, i) != nil
			if rises && falls || !compared && !rises && !falls {
				return false
			}
		}
	}
	return true
}

// allAgree reports whether the equations of each key join all copies.
func (between *crossings) allAgree(count int) bool {
	return !slices.ContainsFunc(between.agree, func(pairs []pair) bool {
		joined := make(graph.Graph, count)
		for _, p := range pairs {
			joined.Add(p.from, p.to)
			joined.Add(p.to, p.from)
		}
		groups, _ := joined.Components()
		return len(groups) > 1
	})
}

// count puts a count in the place of the copies.
func (b *body) count(c *counting) bool {
	limit := b.limit()
	shared, goals := b.groupOf(c)
	members, rows := b.define(slices.Concat(shared, c.distinct), goals, limit)
	if members == nil {
		return false
	}
	b.spent += float64(rows.Len()) // each is a literal of a weight rule

	// The count's rule has variables of its own, and so has the rest of the body for the computed keys.
	all := core.Variables(members.Arity)
	general := &core.Rule{Vars: make([]string, members.Arity), Span: b.source.Rule.Span}
	groups := b.keysOf(members, len(shared))
	for i := len(shared) - len(c.keys); i < len(shared); i++ {
		shared[i] = b.fresh()
	}
	tuples := b.host.NewPredicate(members.Arity, core.Tuples, b.source.Rule)
	head := []core.Atom{{Pred: tuples, Args: all}}
	element := plan.NewClause(general, core.Derive, head, []plan.Goal{atomGoal(members, all)})
	enough := core.Guard{Comparison: term.GreaterEqual, Bound: number(len(c.renamings))}
	counted := b.aggregateOver(core.Count, shared, enough, []*plan.Clause{element})
	b.tail = slices.Insert(b.tail, b.placeInTail(), counted)

	names := b.userNames(b.variablesIn(c.distinct))
	b.done = append(b.done, fmt.Sprintf("%d different values of %s counted", len(c.renamings), names))
	b.setGoals(append(slices.Clip(c.rest), atomGoal(groups, shared)))
	return true
}

// groupOf returns the terms on which all copies agree, and the goals of the first with the equations for those.
func (b *body) groupOf(c *counting) (shared []core.Expr, goals []plan.Goal) {
	own := b.own(c.renamings[0])
	goals = c.first
	for v, occurs := range b.variablesOf(c.first) {
		if occurs && !own[v] {
			shared = append(shared, core.Var(v).Expr())
		}
	}
	for _, key := range c.keys {
		shared = append(shared, b.named(key, &goals))
	}
	return shared, goals
}

// placeInTail is where a new aggregate goes. The proofs of the calls may rely on what it replaces,
// and an operation must not be tried where that cannot hold.
func (b *body) placeInTail() int {
	if i := slices.IndexFunc(b.tail, mayFailOrCall); i >= 0 {
		return i
	}
	return len(b.tail)
}

func (b *body) variablesIn(exprs []core.Expr) core.Bindings {
	marked := b.newBindings()
	marked.Bind(exprs)
	return marked
}
