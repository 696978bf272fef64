package rewrite

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/graph"
	"github.com/fp2ground/fp2ground/internal/term"
)

// constants holds the values that #const and --const give to names.
type constants struct {
	terms    *term.Builder
	values   map[term.Term]term.Term
	replacer *term.Folder[term.Term]
}

func defineConstants(log *diag.Log, terms *term.Builder, units []*syntax.Unit) *constants {
	c := &constants{terms: terms, values: map[term.Term]term.Term{}}
	c.replacer = term.NewFolder(terms.Store, c.replaceLeaf, func(_ term.Term, f term.Functor, args []term.Term) term.Term {
		return terms.Make(f, args)
	})
	definitions, numbers := winningDefinitions(log, terms.Store, units)
	uses := make(graph.Graph, len(definitions))
	for i, d := range definitions {
		eachConstant(terms.Store, d.Terms[1:], func(name term.Term) {
			if used, ok := numbers[name]; ok {
				uses.Add(i, used)
			}
		})
	}
	components, _ := uses.Components()
	for _, members := range components {
		d := definitions[members[0]]
		name := d.Terms[0].Term
		if len(members) > 1 || slices.Contains(uses[members[0]], members[0]) {
			log.Add(diag.Errorf(d.Span, "the constant %s is defined in terms of itself", terms.Brief(name)))
		} else if value := c.evaluate(d.Terms[1]); value.Kind == core.Ground {
			c.values[name] = value.Term
		} else {
			log.Add(diag.Errorf(value.Span, "the value of %s is undefined, or overflows 32 bits", terms.Brief(name)))
		}
	}
	return c
}

// winningDefinitions returns the definition with the highest priority of each name.
func winningDefinitions(log *diag.Log, terms *term.Store, units []*syntax.Unit) ([]*syntax.Statement, map[term.Term]int) {
	var definitions []*syntax.Statement
	numbers := map[term.Term]int{}
	for _, unit := range units {
		for i := range unit.Statements {
			d := &unit.Statements[i]
			if d.Kind != syntax.Const {
				continue
			}
			name := d.Terms[0].Term
			switch n, known := numbers[name]; {
			case !known:
				numbers[name] = len(definitions)
				definitions = append(definitions, d)
			case d.Priority > definitions[n].Priority:
				definitions[n] = d
			case d.Priority == definitions[n].Priority && !d.Terms[1].Same(&definitions[n].Terms[1]):
				log.Add(diag.Errorf(d.Span, "the constant %s is defined twice", terms.Brief(name)).
					Note(definitions[n].Span, "this is the other definition").Hintf("remove one, or put [override] after the one that should win"))
			}
		}
	}
	return definitions, numbers
}

// eachConstant calls visit for the constants in exprs, at any depth.
func eachConstant(terms *term.Store, exprs []core.Expr, visit func(term.Term)) {
	for _, e := range exprs {
		eachConstant(terms, e.Args, visit)
		if e.Kind == core.Ground {
			term.NewFolder(terms, func(t term.Term) (struct{}, bool) {
				visit(t)
				return struct{}{}, terms.Kind(t) != term.Compound
			}, func(term.Term, term.Functor, []struct{}) struct{} { return struct{}{} }).Of(e.Term)
		}
	}
}

func (c *constants) replaceLeaf(t term.Term) (term.Term, bool) {
	if t.IsSmall() || len(c.values) == 0 {
		return t, true
	}
	if value, ok := c.values[t]; ok {
		return value, true
	}
	return t, c.terms.Kind(t) != term.Compound
}

func (c *constants) mayBeInFacts(usage *syntax.Usage) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(c.values)), usage.MayBeInFacts)
}

func (c *constants) replaceAll(terms []term.Term) {
	for i, t := range terms {
		terms[i] = c.replacer.Of(t)
	}
}

// evaluate replaces the constants in e and computes what can be computed.
func (c *constants) evaluate(e core.Expr) core.Expr {
	return c.simplify(e, c.evaluate)
}

// simplify is one step of evaluate, with the arguments treated by operand. An
// operation without a value stays, to be reported if its rule ever applies.
func (c *constants) simplify(e core.Expr, operand func(core.Expr) core.Expr) core.Expr {
	if e.Kind == core.Ground {
		e.Term = c.replacer.Of(e.Term)
	}
	if len(e.Args) == 0 {
		return e
	}
	args := make([]core.Expr, len(e.Args))
	for i := range args {
		args[i] = operand(e.Args[i])
	}
	e.Args = args
	first, last := &args[0], &args[len(args)-1]
	switch {
	case e.Kind == core.Compound:
		return core.Apply(c.terms, e.Functor, args, e.Span)
	case e.Kind != core.Operation:
	case first.Kind == core.Ground && last.Kind == core.Ground:
		if value, outcome := c.terms.Apply(e.Op, first.Term, last.Term); outcome == term.Defined {
			return core.Expr{Term: value, Span: e.Span}
		}
	case e.Op == term.Negate && first.Kind == core.Compound && first.Functor != c.terms.Cons:
		return core.Expr{Kind: core.Compound, Functor: first.Functor.Negate(), Args: first.Args, Span: e.Span}
	}
	return e
}
