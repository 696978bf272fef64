package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/engine/support"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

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
			isCovered := func(other plan.Goal) bool { return inside.KnowsAll(other.Args) }
			chosen = append(slices.DeleteFunc(chosen, isCovered), g)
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
	chosen := slices.DeleteFunc(slices.Clone(t.goals), func(g plan.Goal) bool { return !b.isChosen(g) })
	for v, isChosen := range b.variablesOf(chosen) {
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

// fillChains makes the term's predicates from its rows.
func (b *body) fillChains(t *chosenTerm, rows *relation.Relation, groups [][]relation.Row, cells []cell) {
	width := len(t.keys)
	some := make([]relation.Condition, len(groups))
	t.links = b.newHelper(width + 2)
	b.host.Fill(t.links, func(links *relation.Relation, nodes *support.Writer) {
		either := func(x, y relation.Condition) relation.Condition {
			return nodes.NewDisjunction(t.links, []relation.Condition{x, y})
		}
		for number, group := range groups {
			some[number] = b.addLinks(links, rows, group, either)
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

// addLinks adds the chain of one key, from the top. Each link weighs what its value adds to the one below.
// It returns the condition that the key has some value.
func (b *body) addLinks(
	links, rows *relation.Relation, ascending []relation.Row, either func(x, y relation.Condition) relation.Condition,
) relation.Condition {
	width := rows.Arity - 1
	valueOf := func(row relation.Row) int32 {
		value, _ := b.terms.Int(rows.At(row)[width]) // findTerm has seen to that
		return value
	}
	add := func(i int, weight int32, condition relation.Condition) {
		key := slices.Clone(rows.At(ascending[i])[:width])
		links.Insert(append(key, b.terms.MakeInt(weight), b.terms.MakeInt(int32(i))))
		links.SetNewCondition(condition)
	}
	atLeast := rows.Condition(ascending[len(ascending)-1])
	for i := len(ascending) - 1; i > 0; i-- {
		add(i, valueOf(ascending[i])-valueOf(ascending[i-1]), atLeast)
		atLeast = either(rows.Condition(ascending[i-1]), atLeast)
	}
	// The clause has the lowest link as a condition of its own.
	add(0, valueOf(ascending[0]), relation.Certain)
	return atLeast
}
