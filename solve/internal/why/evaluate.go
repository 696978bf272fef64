package why

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/aggregate"
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// This file runs clauses against one answer set. It is slow beside the matcher, but it can say where a body fails.

// values holds those of a rule's variables, with term.None for the unbound.
type values []term.Term

func (v values) bindings() core.Bindings {
	bound := make(core.Bindings, len(v))
	for i := range v {
		bound[i] = v[i] != term.None
	}
	return bound
}

// value returns that of an expression, or term.None.
func (m *model) value(e *core.Expr, v values) term.Term {
	switch e.Kind {
	case core.Ground:
		return e.Term
	case core.Variable:
		return v[e.Var]
	}
	args := m.all(e.Args, v)
	switch {
	case slices.Contains(args, term.None):
		return term.None
	case e.Kind == core.Compound:
		return m.terms.Make(e.Functor, args)
	}
	return m.apply(e.Op, args[0], args[len(args)-1])
}

func (m *model) apply(op term.Op, x, y term.Term) term.Term {
	if x == term.None || y == term.None {
		return term.None
	}
	if result, outcome := m.terms.Apply(op, x, y); outcome == term.Defined {
		return result
	}
	return term.None
}

func (m *model) all(exprs []core.Expr, v values) []term.Term {
	terms := make([]term.Term, len(exprs))
	for i := range exprs {
		terms[i] = m.value(&exprs[i], v)
	}
	return terms
}

// match binds variables so that an expression equals a term, and reports whether it can.
func (m *model) match(e *core.Expr, t term.Term, v values) bool {
	switch {
	case t == term.None:
		return false
	case e.Kind == core.Variable && v[e.Var] == term.None:
		v[e.Var] = t
		return true
	case e.Kind == core.Compound:
		args := m.terms.Match(t, e.Functor)
		return args != nil && m.matchAll(e.Args, args, v)
	case e.Kind == core.Operation:
		path := v.bindings().Inversion(e)
		if path != nil && !m.match(&e.Args[path[0]], m.invert(e, path[0], t, v), v) {
			return false
		}
	}
	return m.value(e, v) == t
}

// matchAll leaves a pattern open where its term is term.None.
func (m *model) matchAll(patterns []core.Expr, terms []term.Term, v values) bool {
	for i := range patterns {
		if terms[i] != term.None && !m.match(&patterns[i], terms[i], v) {
			return false
		}
	}
	return true
}

// invert returns the only operand that could give an operation its result.
func (m *model) invert(e *core.Expr, unknown int, result term.Term, v values) term.Term {
	inverse := e.Op.MustInverse(unknown)
	if e.Op.Unary() {
		return m.apply(inverse.Op, result, result)
	}
	other := m.value(&e.Args[1-unknown], v)
	if inverse.ResultLast {
		return m.apply(inverse.Op, other, result)
	}
	return m.apply(inverse.Op, result, other)
}

// An instance is a clause with values for its variables, in the model of its step.
type instance struct {
	model  *model
	clause *plan.Clause
	values values
}

// run calls found for each way in which the goals from a position on hold.
// Failed, if set, is told each goal that does not.
func (m *model) run(clause *plan.Clause, position int, v values, found func(values), failed func(int, values)) {
	m.job.Poll()
	if position == len(clause.Goals) {
		found(v)
		return
	}
	var ways []values
	if g := clause.Goals[position]; selectsExternals(clause, g) {
		ways = m.possibleWays(g, v)
	} else {
		ways = m.ways(g, v)
	}
	if len(ways) == 0 && failed != nil {
		failed(position, v)
	}
	for _, next := range ways {
		m.run(clause, position+1, next, found, failed)
	}
}

// ways returns the values with which a goal holds.
func (m *model) ways(g plan.Goal, v values) (ways []values) {
	try := func(patterns []core.Expr, terms ...term.Term) {
		next := slices.Clone(v)
		if !slices.Contains(terms, term.None) && m.matchAll(patterns, terms, next) {
			ways = append(ways, next)
		}
	}
	args := m.all(g.Args, v)
	holds := false
	switch {
	case g.Generates():
		for _, row := range m.atoms(g, args) {
			try(g.Args, row...)
		}
	case g.Kind == core.Holds:
		// The other heads of a disjunction are no condition.
		isAtom := func(row []term.Term) bool { return slices.Equal(row, args) }
		isOtherHead := g.Pred.Role == core.OtherHead
		holds = isOtherHead || slices.ContainsFunc(m.atoms(g, args), isAtom) == (g.Sign == core.NotNot)
	case g.Kind == core.Aggregates:
		return m.aggregateWays(g, v)
	case g.Kind == core.Is:
		holds = g.Class.Has(m.terms.Kind(args[0]))
	case g.IsEquation() && args[0] == term.None:
		try(g.Args[:1], args[1])
	case g.IsEquation():
		try(g.Args[1:], args[0])
	case g.Kind == core.Compare:
		holds = !slices.Contains(args, term.None) && g.Comparison.Accepts(m.terms.Compare(args[0], args[1]))
	case !slices.Contains(args[1:], term.None):
		for _, value := range m.enumerate(g.Literal, args) {
			try(g.Args[:1], value)
		}
	}
	if holds {
		return []values{v}
	}
	return ways
}

// enumerate returns the values of a range or a function.
func (m *model) enumerate(l *core.Literal, args []term.Term) (all []term.Term) {
	switch {
	case l.Kind == core.Applies && l.Calls.User == nil:
		return []term.Term{l.Calls.Apply(m.terms, args[1:])}
	case l.Kind == core.Applies:
		diag.Check(l.Calls.User.Call(m.job.Context(), m.terms, [][]term.Term{args[1:]}))
		if outcome, _ := l.Calls.User.Recall(args[1:]); outcome.Failure == "" {
			all, _ = m.terms.Items(outcome.Values)
		}
		return all
	}
	low, lowIsInt := m.terms.Int(args[1])
	high, highIsInt := m.terms.Int(args[2])
	if args[0] != term.None {
		n, _ := m.terms.Int(args[0])
		low = max(low, n)
		high = min(high, n)
	}
	for n := int64(low); n <= int64(high) && lowIsInt && highIsInt; n++ {
		all = append(all, m.terms.MakeInt(int32(n)))
	}
	return all
}

// tally returns the value of an aggregate, or term.None for a conditional literal, and the tuples that it counts.
func (m *model) tally(g plan.Goal, v values) (value term.Term, t *aggregate.Tally, rows [][]term.Term) {
	pattern := append(m.all(g.Args, v), make([]term.Term, g.Pred.Arity-len(g.Args))...)
	rows = slices.Clone(m.atoms(g, pattern))
	if !g.Pred.Search.Keep.HasPath() {
		slices.SortFunc(rows, func(a, b []term.Term) int { return slices.CompareFunc(a, b, m.terms.Compare) })
	}
	var firsts []term.Term
	t = &aggregate.Tally{}
	t.Reset(m.terms, g.Aggregate.Function)
	for _, row := range rows {
		firsts = append(firsts, row[len(g.Args)])
		t.Add(relation.Certain, row[len(g.Args):])
	}
	t.Finish()
	switch g.Aggregate.Function {
	case core.All:
		return term.None, t, rows
	case core.List:
		return m.terms.List(firsts, m.terms.Nil), t, rows
	}
	return t.Values(g.Span)[0], t, rows
}

func (m *model) aggregateWays(g plan.Goal, v values) []values {
	value, t, _ := m.tally(g, v)
	v = slices.Clone(v)
	holds := true
	if g.Aggregate.Function == core.All {
		holds = t.Runs(nil, false).Always
	}
	for _, guard := range g.Aggregate.Guards {
		if guard.Comparison == term.Equal {
			holds = m.match(&guard.Bound, value, v) && holds
		}
	}
	for _, guard := range g.Aggregate.Guards {
		holds = holds && guard.Comparison.Accepts(m.terms.Compare(value, m.value(&guard.Bound, v)))
	}
	if holds == (g.Sign == core.Not) {
		return nil
	}
	return []values{v}
}
