package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// In "fault(P,A,B) :- ..." with the only reader ":- fault(P,_,_), vital(P).", nothing depends on A and B. Such a
// variable of a head, at any depth, is replaced by the constant _any. The readers match that as they did any
// value, so they stay as they are. The clause need no longer keep the variable, and may be rid of it.

// blank marks an unused place in a head.
var blank = core.Const(term.None)

// dropUnusedArguments returns a component, if it is large, without the variables that no reader uses in its heads.
func (s *Shrinker) dropUnusedArguments(whole *plan.Whole) *plan.Whole {
	if whole.Unread || !slices.ContainsFunc(whole.Preds, s.mayLoseArguments) {
		return whole
	}
	if s.blanked == nil {
		s.findUnused()
	}
	hasBlanks := func(clause *plan.Clause) bool { return s.blanked[clause] != nil }
	if !slices.ContainsFunc(clausesOf(whole), hasBlanks) || !s.isLargeWhole(whole) {
		return whole
	}
	return whole.WithClauses(func(clause *plan.Clause) []*plan.Clause {
		// Over facts, a loop whose variable nothing needs ends at its first row. A later one could fail.
		if !hasBlanks(clause) || clause.MayFail() && !s.isTotal(clause) {
			return []*plan.Clause{clause}
		}
		return []*plan.Clause{s.withoutBlanks(clause)}
	})
}

func (s *Shrinker) mayLoseArguments(pred *core.Predicate) bool {
	// Prolog counts the solutions of a goal, whatever becomes of their values.
	return pred.Arity > 0 && s.isHidden(pred) && !s.feedsExternal[pred] && !pred.Search.IsProlog()
}

// findUnused works from the top of the plan down, as a variable is also unused if it only goes into an unused place.
func (s *Shrinker) findUnused() {
	s.blanked = map[*plan.Clause][]core.Expr{}
	for _, whole := range slices.Backward(s.plan.Wholes) {
		s.job.Poll()
		clauses := s.clausesToBlank(whole)
		// In a recursion, a place is unused unless some reader outside of it comes to use it.
		for _, clause := range clauses {
			s.blanked[clause] = blankedFor(s.terms.Store, clause.Rule.Head[0].Args, nil)
		}
		for isSettled := false; !isSettled; {
			isSettled = true
			for _, clause := range clauses {
				args := s.blankedHead(clause)
				isSettled = isSettled && sameTerms(args, s.blanked[clause])
				s.blanked[clause] = args
			}
		}
		for _, clause := range clauses {
			if sameTerms(s.blanked[clause], clause.Rule.Head[0].Args) {
				delete(s.blanked, clause)
			}
		}
	}
}

func sameTerms(x, y []core.Expr) bool {
	return slices.EqualFunc(x, y, func(x, y core.Expr) bool { return x.Same(&y) })
}

func (s *Shrinker) clausesToBlank(whole *plan.Whole) (clauses []*plan.Clause) {
	// Without a proof, the limits count atoms, and a message shows some of them.
	if slices.ContainsFunc(whole.Strata, func(stratum *plan.Stratum) bool { return stratum.Unproved }) {
		return nil
	}
	mayLose := map[*core.Predicate]bool{}
	for _, pred := range whole.Preds {
		readings := len(s.readingsOf(pred))
		mayLose[pred] = readings > 0 && readings*len(pred.Rules) <= mostPairs && s.mayLoseArguments(pred)
	}
	return slices.DeleteFunc(clausesOf(whole), func(c *plan.Clause) bool {
		head := c.Rule.Head
		return len(head) != 1 || !mayLose[head[0].Pred] || c.SemiJoin != nil || !s.staysInItsStep(c, head[0].Args)
	})
}

// A use is the pattern by which a reader matches a term, with how often each variable occurs in the reader.
type use struct {
	pattern     core.Expr
	occurrences []int
}

func (s *Shrinker) blankedHead(clause *plan.Clause) []core.Expr {
	head := clause.Rule.Head[0]
	uses := make([][]use, len(head.Args))
	for _, r := range s.readingsOf(head.Pred) {
		if !core.MayUnify(s.terms.Store, r.atom().Args, head.Args) {
			continue
		}
		kept := s.blanked[r.clause]
		if kept == nil {
			kept = headArguments(r.clause)
		}
		// A count that asks for any tuple does not care which.
		if r.outer != nil && asksForAny(r.outer.Goals[r.outerPosition]) {
			kept = r.clause.Inputs()
		}
		counts := occurrences(r.clause, kept)
		for i, pattern := range r.atom().Args {
			uses[i] = append(uses[i], use{pattern, counts})
		}
	}
	return blankedFor(s.terms.Store, head.Args, uses)
}

// blankedFor blanks the variables of some terms that none of the uses of each looks at.
func blankedFor(terms *term.Store, exprs []core.Expr, uses [][]use) []core.Expr {
	exprs = slices.Clone(exprs)
	for i := range exprs {
		var looking []use
		if uses != nil {
			looking = slices.DeleteFunc(slices.Clone(uses[i]), use.isBlind)
		}
		takesAll := func(u use) bool { return u.pattern.Kind == core.Variable }
		switch e := &exprs[i]; {
		case e.Kind == core.Variable && len(looking) == 0:
			*e = blank
		case e.Kind == core.Compound && !slices.ContainsFunc(looking, takesAll):
			inner := make([][]use, len(e.Args))
			for _, u := range looking {
				_, patterns, _ := u.pattern.Split(terms) // it unifies with e
				for j, pattern := range patterns {
					inner[j] = append(inner[j], use{pattern, u.occurrences})
				}
			}
			e.Args = blankedFor(terms, e.Args, inner)
		}
	}
	return exprs
}

func (u use) isBlind() bool {
	return u.pattern.Kind == core.Variable && u.occurrences[u.pattern.Var] == 1
}

// withoutBlanks returns a clause that cannot fail with a constant in the unused places of its head.
func (s *Shrinker) withoutBlanks(clause *plan.Clause) *plan.Clause {
	filler := s.terms.Symbol("_any")
	if s.plan.Program.Steps != nil {
		// All rules for an atom must come in one step.
		filler = s.terms.Make(s.terms.Functor(s.terms.Name("_any"), 1), []term.Term{s.terms.MakeInt(s.step)})
	}
	head := core.Atom{Pred: clause.Rule.Head[0].Pred, Args: s.filled(s.blanked[clause], filler)}
	s.reportWithoutSizes(clause, "unused arguments of "+head.Pred.Name+" dropped")
	return plan.NewClause(clause.Rule, core.Derive, []core.Atom{head}, withoutUnusedEquations(clause, head.Args))
}

// withoutUnusedEquations returns the goals of a clause that cannot fail, less those that compute a value which a new
// head does not need. They would still tie their operands together.
func withoutUnusedEquations(clause *plan.Clause, head []core.Expr) []plan.Goal {
	goals := slices.Clone(clause.Goals)
	for count := -1; count != len(goals); {
		count = len(goals)
		counts := occurrences(&plan.Clause{Rule: clause.Rule, Goals: goals}, head)
		isLone := func(e core.Expr) bool { return use{e, counts}.isBlind() }
		goals = slices.DeleteFunc(goals, func(g plan.Goal) bool {
			return g.IsEquation() && slices.ContainsFunc(g.Args, isLone)
		})
	}
	return goals
}

func (s *Shrinker) filled(exprs []core.Expr, filler term.Term) []core.Expr {
	exprs = slices.Clone(exprs)
	for i, e := range exprs {
		switch {
		case e.Same(&blank):
			exprs[i] = core.Const(filler)
		case e.Kind == core.Compound:
			exprs[i] = core.Apply(s.terms, e.Functor, s.filled(e.Args, filler), e.Span)
		}
	}
	return exprs
}
