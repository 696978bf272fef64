package shrink

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Naming a part of a body should cost nothing. ":- clash(A,B), vital(A)." only filters the atoms of clash/2, so with
// the body of that rule in their place it has no more instances than the rule has, and the rule itself can go.
// A reader with loops of its own could multiply them. It takes the body only if it can then be shrunk.

// isWorthInlining reports whether each clause of a definition has at most one reader, and all readers only filter.
func (s *Shrinker) isWorthInlining(whole *plan.Whole) bool {
	pred := whole.Preds[0]
	clauses := clausesOf(whole)
	readings := s.readingsOf(pred)
	if pred.FactCount > 0 || readsItself(whole) || len(clauses)*len(readings) > mostPairs {
		return false
	}
	return all(readings, s.onlyFilters) && all(clauses, func(clause *plan.Clause) bool {
		reads := func(r reading) bool { return core.MayUnify(s.terms.Store, r.atom().Args, clause.Rule.Head[0].Args) }
		return isPlain(clause) && !slices.ContainsFunc(clause.Goals, isCall) && !s.mergesFacts(clause) &&
			countFunc(readings, reads) <= 1
	})
}

// mergesFacts reports whether many instances of a clause could give one fact. A reader would repeat itself for each.
func (s *Shrinker) mergesFacts(clause *plan.Clause) bool {
	mayBeChosen := func(g plan.Goal) bool {
		if g.Kind != core.Holds {
			return false
		}
		if !s.isComplete(g.Pred) {
			return s.deferred[g.Pred] != nil && s.deferred[g.Pred].isInlined
		}
		return !s.rowsOf(g).AllCertain()
	}
	inHead := bindingsFor(clause)
	inHead.Bind(clause.Rule.Head[0].Args)
	return !all(clause.Goals, func(g plan.Goal) bool { return !isLoop(g) || inHead.KnowsAll(g.Args) }) &&
		!slices.ContainsFunc(clause.Goals, mayBeChosen)
}

// onlyFilters reports whether a reader has at most one instance for each atom that it reads, and adds little to it.
func (s *Shrinker) onlyFilters(r reading) bool {
	clause := r.clause
	atom := r.atom()
	isSimple := r.outer == nil && clause.Pattern == "" && len(clause.Rule.Head) <= 1 && clause.Rule.Kind == core.Derive
	if !isSimple || !atom.Generates() || atom.DomainOnly || !s.mayRewrite(clause) || !isPlain(clause) {
		return false
	}
	known := bindingsFor(clause)
	known.Bind(atom.Args)
	others := without(clause.Goals, []plan.Goal{atom})
	plan.Evaluable(equationsAmong(others), known)
	mayBeCondition := func(g plan.Goal) bool { return g.Kind == core.Holds && len(g.Pred.Rules) > 0 }
	isFilter := func(g plan.Goal) bool { return !isCall(g) && known.KnowsAll(g.Args) }
	return all(others, isFilter) && countFunc(others, mayBeCondition) <= mostFilters
}

// inlineDefinitions returns clauses in which the definitions that are worth it have been replaced by their bodies.
func (s *Shrinker) inlineDefinitions(clause *plan.Clause) (clauses []*plan.Clause) {
	i := slices.IndexFunc(clause.Goals, func(g plan.Goal) bool {
		d := s.deferred[g.Pred]
		return d != nil && d.isInlined && g.Generates() && !g.DomainOnly
	})
	if i < 0 {
		return []*plan.Clause{clause}
	}
	atom := clause.Goals[i]
	var inlined []*plan.Clause
	for _, definition := range clausesOf(s.deferred[atom.Pred].whole) {
		if core.MayUnify(s.terms.Store, atom.Args, definition.Rule.Head[0].Args) {
			inlined = append(inlined, s.inlined(clause, i, definition))
		}
	}
	// Whether an operation of the reader is reported depends on the atoms that it meets, so none may fail.
	if clause.MayFail() && !all(inlined, s.isTotalOnAnyRows) {
		return []*plan.Clause{clause}
	}
	s.reportWithoutSizes(clause, atom.Pred.Name+" unfolded")
	for _, c := range inlined {
		clauses = append(clauses, s.inlineDefinitions(c)...)
	}
	return clauses
}

// isTotalOnAnyRows is isTotal without the help of the comparisons, and so holds in any order of the goals.
func (s *Shrinker) isTotalOnAnyRows(clause *plan.Clause) bool {
	if !s.readsOnlyComplete(clause) {
		return false
	}
	s.host.Await(clause)
	b := s.newBody(clause, nil)
	b.ranges = s.rangesOf(b.goals)
	return all(clause.Goals, func(g plan.Goal) bool {
		// An interval whose ends are integers can still be too long.
		isSafe := g.Kind != core.Range || !g.MayFail()
		return isSafe && isTotalBy(g, func(e *core.Expr) bool { return e.Quiet || b.isInteger(e) })
	})
}

// bestWithOrWithoutNames is bestOf for a body, or for the same with the bodies of the joins that it reads by name.
func (b *body) bestWithOrWithoutNames() []*body {
	opened, rows := b.bestOpened()
	// Any rewriting that keeps the names has about a rule for each of their rows.
	if opened != nil && (b.always || totalOf(opened) <= usualRule*rows) {
		return opened
	}
	best := b.bestOf(b)
	if best == nil || opened != nil && clearGain*totalOf(opened) <= totalOf(best) {
		best, opened = opened, best
	}
	for _, unused := range opened {
		unused.forgetSince(b)
	}
	return best
}

// bestOpened is bestOf with the bodies of the named joins in their place. It also returns how many rows those have.
func (b *body) bestOpened() (best []*body, rows float64) {
	// Whether an operation is reported depends on the atoms that it meets. The others have been shown not to fail.
	clause := b.source
	early := beforeCalls(clause.Goals)
	mayFail := func(g plan.Goal) bool { return g.Kind == core.Range && g.MayFail() || !b.hasValues(g) }
	if len(b.fallible)+len(b.asides) > 0 || slices.ContainsFunc(early, mayFail) {
		return nil, 0
	}
	goals := append(quiet(early), clause.Goals[len(early):]...)
	clause = plan.NewClause(clause.Rule, clause.Rule.Kind, clause.Rule.Head, goals)
	var done []string
	// From the last goal on, the positions of the others stay.
	for i, g := range slices.Backward(beforeCalls(clause.Goals)) {
		if definition := b.namedJoin(g); definition != nil {
			clause = b.inlined(clause, i, definition)
			rows += float64(b.rowsOf(g).Len())
			done = append(done, g.Pred.Name+" unfolded")
		}
	}
	if done == nil || len(clause.Goals) > mostGoals {
		return nil, 0
	}
	b.host.Await(clause)
	other := b.newBody(clause, b.account)
	if !b.account.spend(b.rangesWork(other.goals)) {
		return nil, 0
	}
	other.keepFallible()
	other.size = b.size // it never counts for more than the clause that it would replace
	best = b.bestOf(other)
	// Merely halving it could leave more than the clause has.
	if best == nil || !b.always && (len(best[0].helpers) == 0 || clearGain*totalOf(best) > b.size) {
		return nil, 0
	}
	best[0].done = slices.Concat(done, best[0].done)
	return best, rows
}

// onlyClauseFor returns the one clause that has derived all atoms for a positive goal, without recursion, or nil.
func (s *Shrinker) onlyClauseFor(atom plan.Goal) *plan.Clause {
	whole := s.grounded[atom.Pred]
	if whole == nil || !atom.Generates() || atom.DomainOnly || isCall(atom) {
		return nil
	}
	hasFewRules := len(atom.Pred.Rules) <= mostSearchedRules && atom.Pred.FactCount == 0
	if len(whole.Preds) != 1 || !hasFewRules || readsItself(whole) {
		return nil
	}
	clauses := slices.DeleteFunc(clausesOf(whole), func(c *plan.Clause) bool {
		return len(c.Rule.Head) == 1 && !core.MayUnify(s.terms.Store, atom.Args, c.Rule.Head[0].Args)
	})
	if len(clauses) != 1 || clauses[0].Rule.Kind != core.Derive || len(clauses[0].Rule.Head) != 1 {
		return nil
	}
	return clauses[0]
}

// namedJoin returns the only clause for an atom, if that has made many rows from few.
func (s *Shrinker) namedJoin(atom plan.Goal) *plan.Clause {
	clause := s.onlyClauseFor(atom)
	if clause == nil || !s.isLocal(atom.Pred) {
		return nil
	}
	rows := float64(s.compiler.Stored(atom).Len())
	isSimple := func(g plan.Goal) bool {
		if g.Kind != core.Holds {
			return g.Kind == core.Compare || !g.MayFail() && !isCall(g)
		}
		isReady := !isCall(g) && s.isComplete(g.Pred)
		return isReady && (s.always || clearGain*float64(s.rowsOf(g).Len()) < rows)
	}
	if countFunc(clause.Goals, isLoop) < 2 || !all(clause.Goals, isSimple) {
		return nil
	}
	return clause
}

// inlined puts the body of a definition in the place of an atom that may unify with its head.
// Whatever could fail in that body is reported for the definition itself, so it is quiet here.
func (s *Shrinker) inlined(clause *plan.Clause, position int, definition *plan.Clause) *plan.Clause {
	atom := clause.Goals[position]
	u := unifier{terms: s.terms.Store, first: core.Var(len(clause.Rule.Vars)), same: renaming{}}
	u.unify(atom.Args, definition.Rule.Head[0].Args)

	names := slices.Concat(clause.Rule.Vars, definition.Rule.Vars)
	for v, name := range definition.Rule.Vars {
		to := u.rename(core.Var(v))
		switch {
		case slices.Contains(clause.Rule.Vars, name):
			names[u.first+core.Var(v)] = "" // a message would take it for the reader's variable
		case to < u.first && !clause.Rule.IsWritten(to):
			names[to] = name
		}
	}

	var goals []plan.Goal
	for _, g := range quiet(definition.Goals) {
		g = g.Renamed(u.rename)
		g.OfElement = atom.OfElement
		goals = append(goals, g)
	}
	counts := occurrences(clause, headArguments(clause))
	for _, sides := range u.equations {
		if isBlind := (use{sides[0], counts}).isBlind(); !isBlind {
			goals = append(goals, compareGoal(sides[0], term.Equal, core.Rename(sides[1:], u.rename)[0]))
		}
	}
	like := &core.Rule{Vars: names, Span: clause.Rule.Span, Origin: clause.Rule.Origin}
	goals = slices.Concat(clause.Goals[:position], goals, clause.Goals[position+1:])
	return plan.NewClause(like, clause.Rule.Kind, clause.Rule.Head, goals)
}

// A unifier matches the terms of a reader with those of a head.
type unifier struct {
	terms *term.Store
	// same holds the variables of the head that are variables of the reader. The others are numbered from first on.
	same  renaming
	first core.Var
	// equations holds what else must be equal: a term of the reader, and one of the head.
	equations [][]core.Expr
}

func (u *unifier) rename(v core.Var) core.Var {
	if other, isSame := u.same[v]; isSame {
		return other
	}
	return u.first + v
}

func (u *unifier) unify(reader, head []core.Expr) {
	for i := range reader {
		x, y := &reader[i], &head[i]
		_, isTaken := u.same[y.Var]
		switch {
		case x.Kind == core.Variable && y.Kind == core.Variable && !isTaken:
			u.same[y.Var] = x.Var
		case x.Kind == core.Variable || y.Kind == core.Variable:
			u.equations = append(u.equations, []core.Expr{*x, *y})
		case x.Kind == core.Compound || y.Kind == core.Compound:
			_, xArgs, _ := x.Split(u.terms)
			_, yArgs, _ := y.Split(u.terms)
			u.unify(xArgs, yArgs)
		}
	}
}
