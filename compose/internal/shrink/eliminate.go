package shrink

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An elimination moves some goals into a helper, so that the rest of the body
// no longer loops over the variables that only they need. In
//
//	:- start(A,S1), start(B,S2), before(A,B), S2 < S1+3.
//
// S2 can go: the inner goal is start(B,S2), the key is B, and the comparison
// is a link. What remains asks whether some start of B lies below S1+3.
type elimination struct {
	inner, rest []plan.Goal
	gone        core.Bindings
	// keys holds the inner variables that the rest needs.
	keys  []core.Expr
	links []link
}

// A link compares a term of the inner goals with one of the rest.
type link struct {
	inner      core.Expr
	comparison term.Comparison
	outer      core.Expr
}

func (e *elimination) innerTerms() []core.Expr {
	terms := slices.Clone(e.keys)
	for _, l := range e.links {
		terms = append(terms, l.inner)
	}
	return terms
}

// eliminations returns the ways to be rid of each variable: from the loops that
// have it, or from all those that hang together with them.
func (b *body) eliminations() (all []*elimination) {
	add := func(e *elimination) {
		isKnown := func(other *elimination) bool {
			return slices.Equal(e.gone, other.gone) && len(e.rest) == len(other.rest)
		}
		if e != nil && !slices.ContainsFunc(all, isKnown) {
			all = append(all, e)
		}
	}
	for v, occurs := range b.variablesOf(b.goals) {
		seed := core.Var(v)
		if !occurs || b.isKept(seed) {
			continue
		}
		loops := slices.DeleteFunc(slices.Clone(b.goals), func(g plan.Goal) bool {
			return !isLoop(g) || !mentions(g, seed)
		})
		if len(loops) == 0 {
			continue
		}
		add(b.elimination(seed, loops, false))
		add(b.elimination(seed, loops, true))
		if connected := b.connectedTo(loops); len(connected) > len(loops) && len(connected) < b.loops() {
			add(b.elimination(seed, connected, true))
		}
	}
	return all
}

// connectedTo adds the loops that share a variable with some, unless that variable stays anyway.
func (b *body) connectedTo(loops []plan.Goal) []plan.Goal {
	for {
		inside := b.variablesOf(loops)
		for v := range inside {
			inside[v] = inside[v] && !b.isKept(core.Var(v))
		}
		more := slices.DeleteFunc(without(b.goals, loops), func(g plan.Goal) bool {
			return !isLoop(g) || !inside.Touches(g.Args)
		})
		if len(more) == 0 {
			return loops
		}
		loops = slices.Concat(loops, more)
	}
}

// elimination plans to be rid of seed, starting from some loops.
// With greedy, each other variable that links allow goes too.
func (b *body) elimination(seed core.Var, loops []plan.Goal, greedy bool) *elimination {
	e := &elimination{inner: slices.Clone(loops)}
	for range b.goals {
		known := b.absorb(e)
		if _, unsafe := plan.Evaluable(e.inner, b.newBindings()); len(unsafe) > 0 {
			if !b.borrowDomain(e, unsafe[0]) {
				return nil
			}
			continue
		}
		blocker := b.chooseGone(e, known, seed, greedy)
		if blocker == nil {
			return b.finish(e, known)
		}
		// A goal that is no link can move inside once its other variables have values there.
		if !b.borrowDomain(e, *blocker) {
			return nil
		}
	}
	return nil
}

// absorb moves inside the goals that need only inner variables, and returns those.
func (b *body) absorb(e *elimination) core.Bindings {
	known := b.variablesOf(e.inner)
	for count := -1; count != len(e.inner); {
		count = len(e.inner)
		for _, g := range without(b.goals, e.inner) {
			if known.KnowsAll(g.Args) || b.computesFrom(g, known) {
				e.inner = append(e.inner, g)
				known.BindLiteral(g.Literal)
			}
		}
	}
	e.rest = without(b.goals, e.inner)
	return known
}

// computesFrom reports whether a goal gives a lone variable a value from known ones.
func (b *body) computesFrom(g plan.Goal, known core.Bindings) bool {
	for side := 0; side < 2 && g.IsEquation(); side++ {
		if g.Args[side].Kind == core.Variable && known.Knows(&g.Args[1-side]) && known.Touches(g.Args) {
			return true
		}
	}
	return false
}

// borrowDomain copies inside the smallest atom that gives a value to a variable which a goal lacks there.
func (b *body) borrowDomain(e *elimination, needy plan.Goal) bool {
	missing := b.variablesOf([]plan.Goal{needy})
	known := b.newBindings()
	plan.Evaluable(e.inner, known)
	for v := range missing {
		missing[v] = missing[v] && !known[v]
	}
	donors := slices.DeleteFunc(slices.Clone(e.rest), func(g plan.Goal) bool {
		return !g.Generates() || !missing.Touches(g.Args)
	})
	if len(donors) == 0 {
		return false
	}
	bySize := func(x, y plan.Goal) int { return cmp.Compare(b.compiler.Stored(x).Len(), b.compiler.Stored(y).Len()) }
	donor := slices.MinFunc(donors, bySize)
	// The atom stays outside as well, so it is no condition here, and its other arguments are of no interest.
	copied := domainOnly(donor)[0]
	e.inner = append(e.inner, copied)
	return true
}

// chooseGone decides which variables go, and makes links of the comparisons that
// have them. It returns a goal that keeps seed from going, if there is one.
func (b *body) chooseGone(e *elimination, known core.Bindings, seed core.Var, greedy bool) (blocker *plan.Goal) {
	e.gone = b.newBindings()
	tryGone := func(v core.Var) *plan.Goal {
		e.gone[v] = true
		for _, g := range e.rest {
			if _, isLink := b.separate(g, e.gone, known); e.gone.Touches(g.Args) && !isLink {
				e.gone[v] = false
				return &g
			}
		}
		return nil
	}
	blocker = tryGone(seed)
	if blocker != nil {
		return blocker
	}
	for v := range core.Var(len(known)) {
		outside := slices.ContainsFunc(e.rest, func(g plan.Goal) bool { return mentions(g, v) })
		if known[v] && v != seed && !b.isKept(v) && (greedy || !outside) {
			tryGone(v)
		}
	}
	return nil
}

// separate makes a link of a comparison: its inner term has only known variables, and its outer one none that are gone.
func (b *body) separate(g plan.Goal, gone, known core.Bindings) (link, bool) {
	if g.Kind != core.Compare {
		return link{}, false
	}
	for side := range g.Args {
		if known.Knows(&g.Args[side]) && !gone.Touches(g.Args[1-side:][:1]) {
			comparison := g.Comparison
			if side == 1 {
				comparison = comparison.Flip()
			}
			return link{g.Args[side], comparison, g.Args[1-side]}, true
		}
	}
	// Terms can change sides only if all are integers, and nothing overflows.
	var inner, outer linearSum
	for _, s := range difference(g) {
		switch {
		case !gone.Touches([]core.Expr{s.term}):
			outer = append(outer, summand{-s.coefficient, s.term})
		case known.Knows(&s.term):
			inner = append(inner, s)
		default:
			return link{}, false
		}
	}
	l := link{inner.expr(), g.Comparison, outer.expr()}
	if len(inner) > 0 && inner[0].coefficient < 0 {
		// So both ends of a window have the same inner term.
		l = link{inner.negated().expr(), g.Comparison.Flip(), outer.negated().expr()}
	}
	return l, b.isInteger(&l.inner) && b.isInteger(&l.outer)
}

// finish finds the links and the keys. It returns nil if the rest could not be evaluated without the inner goals.
func (b *body) finish(e *elimination, known core.Bindings) *elimination {
	var rest []plan.Goal
	var outerTerms, dimensions []core.Expr
	for _, g := range e.rest {
		if !e.gone.Touches(g.Args) {
			rest = append(rest, g)
			continue
		}
		l, _ := b.separate(g, e.gone, known)
		e.links = append(e.links, l)
		outerTerms = append(outerTerms, l.outer)
		if l.comparison != term.Equal && indexOf(dimensions, l.inner) < 0 {
			dimensions = append(dimensions, l.inner)
		}
	}
	e.rest = rest
	outside := b.variablesOf(rest)
	outside.Bind(outerTerms)
	bound := b.newBindings()
	for v := range core.Var(len(known)) {
		if known[v] && (outside[v] || b.isKept(v)) {
			e.keys = append(e.keys, v.Expr())
			bound[v] = true
		}
	}
	_, unsafe := plan.Evaluable(rest, bound)
	isTooWide := len(dimensions) > mostDimensions || len(dimensions) > 1 && b.race != nil && b.race.hasOnlyChains
	if len(unsafe) > 0 || !bound.KnowsAll(outerTerms) || isTooWide {
		return nil
	}
	return e
}

func indexOf(exprs []core.Expr, e core.Expr) int {
	return slices.IndexFunc(exprs, func(other core.Expr) bool { return other.Same(&e) })
}

// eliminate carries an elimination out, unless what it spends would reach a limit.
func (b *body) eliminate(e *elimination, limit float64) bool {
	inner := e.inner
	rest := e.rest
	innerKeys := slices.Clone(e.keys)
	outerKeys := slices.Clone(e.keys)
	var dimensions, columns, bounds []core.Expr
	var tests []test
	for _, l := range e.links {
		if l.comparison == term.Equal {
			innerKeys = append(innerKeys, b.named(l.inner, &inner))
			outerKeys = append(outerKeys, b.named(l.outer, &rest))
			continue
		}
		if indexOf(dimensions, l.inner) < 0 {
			dimensions = append(dimensions, l.inner)
			columns = append(columns, b.named(l.inner, &inner))
		}
		tests = append(tests, test{indexOf(dimensions, l.inner), l.comparison})
		bounds = append(bounds, b.named(l.outer, &rest))
	}
	helper, rows := b.define(slices.Concat(innerKeys, columns), inner, limit)
	if helper == nil {
		return false
	}
	answer := atomGoal(helper, slices.Concat(outerKeys, bounds))
	what := "%s eliminated"
	if len(tests) > 0 {
		answer.Pred = b.chain(helper, rows, answer.Args, rest, tests, limit)
		what = "%s eliminated through " + describeTests(tests, len(dimensions))
	}
	if answer.Pred == nil {
		return false
	}
	answer.OfElement = slices.ContainsFunc(e.inner, func(g plan.Goal) bool { return g.OfElement })
	b.done = append(b.done, fmt.Sprintf(what, b.userNames(e.gone)))
	b.setGoals(append(slices.Clip(rest), answer))
	return true
}

func describeTests(tests []test, dimensions int) string {
	switch {
	case dimensions > 1:
		return "a staircase"
	case len(tests) > 1:
		return "a range"
	case tests[0].comparison == term.NotEqual:
		return "two chains"
	}
	return "a chain"
}

// chain returns a predicate that holds for the keys and bounds that the rest of
// the body asks about, if some row of a helper has those keys and passes the tests.
func (b *body) chain(
	helper *core.Predicate, rows *relation.Relation, asked []core.Expr, rest []plan.Goal, tests []test, limit float64,
) *core.Predicate {
	keys := len(asked) - len(tests)
	known := atomGoal(b.keysOf(helper, keys), asked[:keys])
	requested, requests := b.define(asked, domainOnly(append(slices.Clip(rest), known)...), limit)
	if requested == nil {
		return nil
	}
	answers := b.newHelper(len(asked))
	withinLimit := true
	b.host.Fill(answers, func(result *relation.Relation, nodes *support.Writer) {
		c := &chains{job: b.job, terms: b.terms.Store, nodes: nodes, pred: answers, keys: keys, tests: tests}
		c.allows = func(size float64) bool {
			if isStaircase := rows.Arity-keys > 1; isStaircase && b.race != nil && size > b.race.most {
				b.race.wasCutShort = true
				return false
			}
			return b.spent+size <= b.race.narrow(limit) && b.account.affords(workPerLiteral*size)
		}
		withinLimit = c.answer(rows, requests, result)
		b.spent += c.size
		b.account.spent += int64(workPerLiteral * c.size)
	})
	if !withinLimit {
		return nil
	}
	return answers
}
