package shrink

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// A Decomposition is a recursive clause with its variables eliminated. Its helpers read recursive goals too,
// and so take part in the recursion:
//
//	reach(W) :- reach(X), e(X,Y), e(Y,Z), e(Z,W).
//
//	h1(Y) :- reach(X), e(X,Y).   h2(Z) :- h1(Y), e(Y,Z).   reach(W) :- h2(Z), e(Z,W).
//
// A helper stands in bodies only positively, and unfolding it gives plain instances.
// So the answer sets stay the same, also with the helpers on positive loops.
type Decomposition struct {
	// Helpers holds the one clause of each, after those that it reads.
	Helpers []*plan.Clause
	// Root has the head of the plain clause.
	Root *plan.Clause
}

// A Decomposer decomposes the recursive clauses of one stratum.
type Decomposer struct {
	*Shrinker
	stratum *plan.Stratum
	// yield is 0 until it is needed.
	yield    yield
	contests []*Contest
	spreads  map[spreadKey]spread
	// plainInstances counts those that the contests' clauses have found in their plain form.
	plainInstances float64
	// helpers finds the clause of a helper by its spelling. Many rules have parts of their bodies in common.
	helpers map[string]*plan.Clause
}

// NewDecomposer begins a recursion. All that it starts from must have been committed.
func (s *Shrinker) NewDecomposer(stratum *plan.Stratum) *Decomposer {
	return &Decomposer{
		Shrinker: s, stratum: stratum, spreads: map[spreadKey]spread{}, helpers: map[string]*plan.Clause{},
	}
}

// mayDecompose reports false for the clauses that must stay whole, or that have no variable to lose.
func (d *Decomposer) mayDecompose(clause *plan.Clause) bool {
	rule := clause.Rule
	// A function may fail on what the rest of the body rules out.
	applies := func(g plan.Goal) bool { return g.Kind == core.Applies }
	hasForm := len(rule.Vars) > 1 && len(clause.Goals) <= mostDecomposedGoals
	if !hasForm || !d.mayRewrite(clause) || slices.ContainsFunc(clause.Goals, applies) {
		return false
	}
	// Operations are taken to be quiet here. Finding out takes a pass over the rows.
	isTest := func(g plan.Goal) bool { return g.Kind == core.Compare }
	if !newLayout(rule, slices.DeleteFunc(slices.Clone(clause.Goals), isTest)).hasBucket() {
		return false
	}
	if d.yield == 0 {
		d.yield = d.yieldOf(d.stratum)
	}
	// The planner's helpers include the tuples of a recursive aggregate, whose translation looks into their bodies.
	isPlanners := func(head core.Atom) bool { return head.Pred.Component == nil }
	if d.yield != onlyFacts && slices.ContainsFunc(rule.Head, isPlanners) {
		return false
	}
	return d.yield != someFacts || !d.isObserved(clause)
}

// Close reports the decompositions, and frees their helpers.
func (d *Decomposer) Close() {
	for _, c := range d.contests {
		c.close()
	}
	for _, helper := range d.helpers {
		d.host.Forget(helper.Rule.Head[0].Pred)
	}
}

// carryOut gives a draft its helpers.
func (d *Decomposer) carryOut(r *draft, rule *core.Rule) *Decomposition {
	result := &Decomposition{}
	atoms := map[*core.Predicate]core.Atom{}
	withHelpers := func(factors []*factor) (goals []plan.Goal) {
		for _, g := range goalsOf(factors) {
			if atom, isHelper := atoms[g.Pred]; isHelper {
				g.Literal = &core.Literal{Atom: atom}
			}
			// Two branches of a body that differ only in their variables have the same helper.
			if !slices.ContainsFunc(goals, func(other plan.Goal) bool { return isSameAtom(g, other) }) {
				goals = append(goals, g)
			}
		}
		return goals
	}
	for _, b := range r.buckets {
		helper, atom := d.helperFor(b.head, withHelpers(b.factors), rule)
		atoms[b.head.Pred] = atom
		if !slices.Contains(result.Helpers, helper) {
			result.Helpers = append(result.Helpers, helper)
		}
	}
	result.Root = plan.NewClause(rule, rule.Kind, rule.Head, append(withHelpers(r.rootFactors()), r.layout.fixed...))
	return result
}

func isSameAtom(g, other plan.Goal) bool {
	same := func(x, y core.Expr) bool { return x.Same(&y) }
	return g.Generates() && other.Generates() && g.Pred == other.Pred && g.DomainOnly == other.DomainOnly &&
		slices.EqualFunc(g.Args, other.Args, same)
}

// helperFor returns the clause that projects some goals on the variables of a head, and the atom that reads it.
func (d *Decomposer) helperFor(head *factor, goals []plan.Goal, like *core.Rule) (*plan.Clause, core.Atom) {
	// Goals and variables are put in an order that does not depend on the rule. Ties only miss some sharing.
	slices.SortStableFunc(goals, func(x, y plan.Goal) int {
		return cmp.Or(cmp.Compare(x.Kind, y.Kind), cmp.Compare(x.Sign, y.Sign), cmp.Compare(idOf(x), idOf(y)))
	})
	var all []core.Expr
	for _, g := range goals {
		all = append(all, g.Args...)
	}
	variables := variablesIn(all)
	var args []core.Expr
	for _, v := range variables {
		if head.has(v) {
			args = append(args, v.Expr())
		}
	}
	spelling := spell(args, goals, variables)
	if d.helpers[spelling] == nil {
		d.helpers[spelling] = d.newOpenHelper(args, goals, variables, like)
	}
	helper := d.helpers[spelling]
	return helper, core.Atom{Pred: helper.Rule.Head[0].Pred, Args: args}
}

func idOf(g plan.Goal) int {
	if g.Kind != core.Holds {
		return 0
	}
	return g.Pred.ID
}

// spell returns a text that two helpers have in common only if they mean the same.
func spell(head []core.Expr, goals []plan.Goal, variables []core.Var) string {
	text := appendPatterns(nil, head, variables)
	for _, g := range goals {
		text = append(text, ';')
		for _, n := range []int{idOf(g), int(g.Kind), int(g.Sign), int(g.Comparison), int(g.Class)} {
			text = append(strconv.AppendInt(text, int64(n), 10), ' ')
		}
		text = strconv.AppendBool(strconv.AppendBool(text, g.DomainOnly), g.Open)
		text = appendPatterns(text, g.Args, variables)
	}
	return string(text)
}

// newOpenHelper returns the clause of a new helper. It has only the variables that it needs.
func (d *Decomposer) newOpenHelper(
	args []core.Expr, goals []plan.Goal, variables []core.Var, like *core.Rule,
) *plan.Clause {
	rename := func(v core.Var) core.Var { return core.Var(slices.Index(variables, v)) }
	rule := &core.Rule{Span: like.Span}
	for _, v := range variables {
		rule.Vars = append(rule.Vars, like.Vars[v])
	}
	renamed := make([]plan.Goal, len(goals))
	for i, g := range goals {
		renamed[i] = g.Renamed(rename)
		renamed[i].OfElement = false
	}
	return deriving(rule, d.host.NewPredicate(len(args), core.Helper, like), core.Rename(args, rename), renamed)
}
