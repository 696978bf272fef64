package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// In ":- pays(a,A), pays(b,B), pays(c,C), A+B+C != 9.", each combination of values has an instance. If the bounds allow
// each atom only one value, the test is one weight rule over all their rows, and the atoms only have to have some value.
//
// The weights stand on a chain, "at least 2", "at least 3", and not on the rows. So the solver learns a bound on
// the sum from the values that it has ruled out, before it has chosen one.

// A chosenTerm is a part of a linear test, with the goals that give it at most one value.
type chosenTerm struct {
	goals []plan.Goal
	// own marks the variables that only those goals and the tests have.
	own  core.Bindings
	term linearSum
	keys []core.Expr
	// some holds for the keys that have a value. Links has the keys, a weight, and a number that tells the links apart.
	some, links *core.Predicate
	// needed holds for the keys that have a value in every answer set.
	needed *core.Predicate
	// length is the mean number of links for a key.
	length float64
}

// weighChosen returns the body with weight rules in the place of some linear tests, or nil.
func (b *body) weighChosen() *body {
	// A bound must not rest on itself.
	isBound := b.boundStatements[b.source.Rule.Span]
	if isBound || isRecursive(b.source) || !slices.ContainsFunc(b.goals, plan.Goal.Computes) {
		return nil
	}
	goals := b.withoutEquations(b.goals, b.isKept)
	candidates := b.chosenTerms(goals)
	if len(candidates) < leastChosen {
		return nil
	}
	next := b.next()
	var terms []*chosenTerm
	for _, t := range candidates {
		if next.isBounded(t) && !next.boundStatements[b.source.Rule.Span] && next.link(t) {
			terms = append(terms, t)
		}
	}
	if len(terms) < leastChosen {
		b.lacksBounds = true
	} else if next.weigh(goals, terms) && b.isBetter(next) {
		return next
	}
	next.forgetSince(b)
	return nil
}

// chosenTerms finds the groups of goals that have a chosen atom, and that only linear tests join with the rest.
func (b *body) chosenTerms(goals []plan.Goal) (terms []*chosenTerm) {
	atoms := slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return g.Kind == core.Compare })
	isShared := b.sharedByChosen(atoms)
	for _, part := range b.connectedParts(atoms, func(v core.Var) bool { return !isShared[v] }) {
		t := &chosenTerm{goals: part, own: b.variablesOf(part)}
		known := slices.Clone(t.own)
		for v := range t.own {
			t.own[v] = t.own[v] && !isShared[v]
		}
		var tests []plan.Goal
		for _, g := range without(goals, atoms) {
			switch {
			case !t.own.Touches(g.Args):
			case known.KnowsAll(g.Args):
				t.goals = append(t.goals, g)
			default:
				tests = append(tests, g)
			}
		}
		_, unsafe := plan.Evaluable(t.goals, b.newBindings())
		if len(unsafe) == 0 && len(tests) > 0 && slices.ContainsFunc(part, b.isChosen) && b.findTerm(t, tests, known) {
			terms = append(terms, t)
		}
	}
	return terms
}

func (b *body) isChosen(g plan.Goal) bool { return g.Generates() && b.conditions([]plan.Goal{g}) > 0 }

// sharedByChosen marks the variables that the clause keeps, or that two chosen atoms have which each have others too.
func (b *body) sharedByChosen(atoms []plan.Goal) core.Bindings {
	var chosen []plan.Goal
	for _, g := range atoms {
		covers := func(other plan.Goal) bool { return b.variablesOf([]plan.Goal{other}).KnowsAll(g.Args) }
		if b.isChosen(g) && !slices.ContainsFunc(chosen, covers) {
			inside := b.variablesOf([]plan.Goal{g})
			chosen = append(slices.DeleteFunc(chosen, func(other plan.Goal) bool { return inside.KnowsAll(other.Args) }), g)
		}
	}
	shared := b.newBindings()
	for v := range core.Var(len(shared)) {
		shared[v] = b.isKept(v) || countFunc(chosen, func(g plan.Goal) bool { return mentions(g, v) }) > 1
	}
	return shared
}

// findTerm reports whether all tests have the same term of t's variables, but for its sign.
func (b *body) findTerm(t *chosenTerm, tests []plan.Goal, known core.Bindings) bool {
	for v, isKnown := range known {
		if isKnown && !t.own[v] {
			t.keys = append(t.keys, core.Var(v).Expr())
		}
	}
	t.term = t.partOf(tests[0])
	value := t.term.expr()
	return known.Knows(&value) && b.isInteger(&value) && all(tests, func(g plan.Goal) bool {
		return b.comparesIntegers(g) && t.signIn(g) != 0
	})
}

func (t *chosenTerm) partOf(test plan.Goal) linearSum {
	return slices.DeleteFunc(difference(test), func(s summand) bool { return !t.own.Touches([]core.Expr{s.term}) })
}

// signIn returns the factor of the term in a test, or 0 if the test does not have just that term.
func (t *chosenTerm) signIn(test plan.Goal) int64 {
	switch t.partOf(test).canonical() {
	case t.term.canonical():
		return 1
	case t.term.negated().canonical():
		return -1
	}
	return 0
}

func (b *body) isBounded(t *chosenTerm) (isBounded bool) {
	for _, g := range t.goals {
		isBounded = b.isChosen(g) && b.isBoundedBelow(g.Pred) || isBounded
	}
	return isBounded
}

// link derives the chains of a term. It reports false if the term could have two values at once.
func (b *body) link(t *chosenTerm) bool {
	if b.linkByKeys(t) {
		return true
	}
	// In "takes(Job,Hours)", the bound may be on each job, though the rest of the body does not ask which it is.
	inTerm := b.variablesIn([]core.Expr{t.term.expr()})
	count := len(t.keys)
	for v, isChosen := range b.variablesOf(slices.DeleteFunc(slices.Clone(t.goals), func(g plan.Goal) bool {
		return !b.isChosen(g)
	})) {
		if isChosen && t.own[v] && !inTerm[v] {
			t.keys = append(t.keys, core.Var(v).Expr())
		}
	}
	return len(t.keys) > count && b.linkByKeys(t)
}

func (b *body) linkByKeys(t *chosenTerm) bool {
	goals := t.goals
	value := b.named(t.term.expr(), &goals)
	spent := b.spent
	helper, rows := b.define(append(slices.Clip(t.keys), value), goals, b.limit())
	if helper == nil {
		return false
	}
	groups, cells := b.exclusiveGroups(rows)
	if cells == nil {
		b.spent = spent
		return false
	}
	t.length = float64(rows.Len()) / float64(len(groups))
	b.spent += 2 * usualRule * float64(rows.Len()) // each link has two rules
	b.fillChains(t, rows, groups, cells)
	return true
}

// exclusiveGroups returns the rows of each key by ascending value, and their cell. It returns nil unless each has one.
func (b *body) exclusiveGroups(rows *relation.Relation) (groups [][]relation.Row, cells []cell) {
	_, groups = groupRows(rows, rows.Arity-1)
	for _, group := range groups {
		b.job.Poll()
		slices.SortFunc(group, func(x, y relation.Row) int {
			return b.terms.Compare(rows.At(x)[rows.Arity-1], rows.At(y)[rows.Arity-1])
		})
		conditions := make([]relation.Condition, len(group))
		for i, row := range group {
			conditions[i] = rows.Condition(row)
		}
		partition := b.exclusive.partition(conditions)
		if len(partition) != 1 {
			return nil, nil
		}
		cells = append(cells, partition[0])
	}
	return groups, cells
}

// fillChains makes the term's predicates. Each link weighs what its value adds to the one below.
func (b *body) fillChains(t *chosenTerm, rows *relation.Relation, groups [][]relation.Row, cells []cell) {
	width := len(t.keys)
	t.links = b.newHelper(width + 2)
	some := make([]relation.Condition, len(groups))
	b.host.Fill(t.links, func(links *relation.Relation, nodes *support.Writer) {
		valueOf := func(row relation.Row) int32 { n, _ := b.terms.Int(rows.At(row)[width]); return n }
		for number, group := range groups {
			atLeast := rows.Condition(group[len(group)-1])
			for i, row := range slices.Backward(group) {
				if i < len(group)-1 {
					atLeast = nodes.NewDisjunction(t.links, []relation.Condition{rows.Condition(row), atLeast})
				}
				// The clause has the lowest link as a condition of its own.
				weight, condition := valueOf(row), relation.Certain
				if i > 0 {
					weight, condition = weight-valueOf(group[i-1]), atLeast
				}
				links.Insert(append(slices.Clone(rows.At(row)[:width]), b.terms.MakeInt(weight), b.terms.MakeInt(int32(i))))
				links.SetNewCondition(condition)
			}
			some[number] = atLeast
		}
	})
	t.some = b.newHelper(width)
	b.host.Fill(t.some, func(keys *relation.Relation, _ *support.Writer) {
		for number, group := range groups {
			keys.Insert(rows.At(group[0])[:width])
			keys.SetNewCondition(some[number])
		}
	})
	t.needed = b.newHelper(width)
	b.host.Fill(t.needed, func(keys *relation.Relation, _ *support.Writer) {
		for number, group := range groups {
			if cells[number].isExhaustive {
				keys.Insert(rows.At(group[0])[:width])
			}
		}
	})
}

// weigh puts a sum in the place of each test of some terms. It reports false if that is invalid, or costs too much.
func (b *body) weigh(goals []plan.Goal, terms []*chosenTerm) bool {
	for _, t := range terms {
		goals = without(goals, t.goals)
	}
	rest := slices.DeleteFunc(slices.Clone(goals), func(g plan.Goal) bool { return len(termsIn(g, terms)) > 0 })
	tests := without(goals, rest)
	// One inequality can hold if it does for the least or the greatest values. The sum does not know the gaps between.
	isExact := len(tests) == 1 && tests[0].Comparison != term.Equal && tests[0].Comparison != term.NotEqual
	if !isExact && (b.isObserved(b.source) || slices.ContainsFunc(b.tail, mayFailOrCall)) {
		return false
	}
	for _, t := range terms {
		rest = append(rest, atomGoal(t.some, t.keys))
	}
	var sums []plan.Goal
	for _, test := range tests {
		sum, isValid := b.sumFor(test, termsIn(test, terms), &rest)
		if !isValid {
			return false
		}
		sums = append(sums, sum)
	}
	if _, unsafe := plan.Evaluable(rest, b.newBindings()); len(unsafe) > 0 {
		return false
	}
	for i, sum := range sums {
		requested, requests := b.define(append(slices.Clip(sum.Args), sum.Aggregate.Guards[0].Bound), domainOnly(rest...), b.limit())
		if requested == nil {
			return false
		}
		for _, t := range termsIn(tests[i], terms) {
			b.spent += float64(requests.Len()) * t.length
		}
	}
	b.tail = slices.Insert(b.tail, b.placeInTail(), sums...)
	own := b.newBindings()
	for _, t := range terms {
		own.Bind([]core.Expr{t.term.expr()})
		// The solver would find this only by search, and until then the sum would tell it nothing.
		lacking := atomGoal(t.some, t.keys)
		lacking.Sign = core.Not
		b.asides = append(b.asides, plan.NewClause(b.like(), core.Derive, nil, []plan.Goal{atomGoal(t.needed, t.keys), lacking}))
	}
	b.done = append(b.done, "the test of "+b.userNames(own)+" made a weight rule")
	b.setGoals(rest)
	return true
}

func termsIn(test plan.Goal, terms []*chosenTerm) []*chosenTerm {
	return slices.DeleteFunc(slices.Clone(terms), func(t *chosenTerm) bool { return !t.own.Touches(test.Args) })
}

// sumFor returns the sum for a test of some terms, and adds the equation for its bound to the rest.
// It reports false if the bound or a weight could overflow.
func (b *body) sumFor(test plan.Goal, terms []*chosenTerm, rest *[]plan.Goal) (sum plan.Goal, isValid bool) {
	var globals []core.Expr
	heaviest := int64(0)
	offset := difference(test)
	for _, t := range terms {
		globals = appendNew(globals, t.keys...)
		offset = slices.DeleteFunc(offset, func(s summand) bool { return t.own.Touches([]core.Expr{s.term}) })
		value := t.term.expr()
		values, _ := b.ranges.of(&value, b.terms.Store) // findTerm has seen to that
		heaviest += max(values.Low, -values.Low) + 2*(values.High-values.Low)
	}
	bound := offset.negated().expr()
	if heaviest >= mostWeight || !b.isInteger(&bound) {
		return sum, false
	}
	tuples := b.host.NewPredicate(len(globals)+tupleWidth, core.Tuples, b.source.Rule)
	var elements []*plan.Clause
	for i, t := range terms {
		weight, apart := b.fresh(), b.fresh()
		goals := []plan.Goal{atomGoal(t.links, append(slices.Clip(t.keys), weight, apart))}
		tuple := []core.Expr{b.named(linearSum{{t.signIn(test), weight}}.expr(), &goals), number(i), apart}
		elements = append(elements, deriving(b.like(), tuples, slices.Concat(globals, tuple), goals))
	}
	guard := core.Guard{Comparison: test.Comparison, Bound: b.named(bound, rest)}
	return b.aggregateOver(core.Sum, globals, guard, elements), true
}
