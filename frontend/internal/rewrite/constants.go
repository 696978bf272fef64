package rewrite

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/base/graph"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// constants holds the values that #const and --const give to names.
type constants struct {
	terms    *term.Builder
	values   map[term.Term]term.Term
	replacer *term.Folder[term.Term]
	// undefined holds the operation of each constant that has no value. Such a
	// constant, and any term that holds it, is replaced by term.None.
	undefined map[term.Term]core.Expr
	// call gives the value of a function, for the value of a constant.
	call func(core.Expr) core.Expr
	// parameter, if set, is replaced by the variable step.
	parameter term.Term
	step      core.Expr
}

func (r *rewriter) defineConstants() {
	log := r.job.Log
	terms := r.terms
	c := &constants{
		terms:     terms,
		call:      r.callNow,
		values:    map[term.Term]term.Term{},
		undefined: map[term.Term]core.Expr{},
	}
	c.replacer = term.NewFolder(terms.Store, c.replaceLeaf, c.rebuild)
	definitions, numbers := winningDefinitions(log, terms.Store, r.units)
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
		// "#const a = a." changes nothing, and "#const a = a+1." has no value. Only a term around the name is endless.
		usesItself := slices.Contains(uses[members[0]], members[0])
		wrapsItself := usesItself && d.Terms[1].Kind != core.Operation && !d.Terms[1].Same(&d.Terms[0])
		if len(members) > 1 || wrapsItself {
			log.Add(diag.Errorf(d.Span, "the constant %s is defined in terms of itself", terms.Brief(d.Terms[0].Term)))
			continue
		}
		c.define(d.Terms[0].Term, d.Terms[1])
	}
	r.constants = c
}

// with returns the constants under which a part's parameters have some values.
func (c *constants) with(parameters, values []term.Term) *constants {
	inner := *c
	inner.values = maps.Clone(c.values)
	for i, parameter := range parameters {
		inner.values[parameter] = values[i]
	}
	inner.replacer = term.NewFolder(c.terms.Store, inner.replaceLeaf, inner.rebuild)
	return &inner
}

// withVariable returns the constants under which a parameter stands for the variable of the step.
func (c *constants) withVariable(parameter term.Term) *constants {
	inner := c.with([]term.Term{parameter}, []term.Term{term.None})
	inner.parameter = parameter
	return inner
}

func (c *constants) define(name term.Term, written core.Expr) {
	value := c.evaluate(written)
	if value.Kind == core.Ground {
		c.values[name] = value.Term
		return
	}
	c.values[name] = term.None
	c.undefined[name] = innermostOperation(value)
}

// innermostOperation returns the part of a term without variables that keeps it from having a value.
func innermostOperation(e core.Expr) core.Expr {
	for _, arg := range e.Args {
		if arg.Kind != core.Ground {
			return innermostOperation(arg)
		}
	}
	return e
}

func (c *constants) rebuild(_ term.Term, f term.Functor, args []term.Term) term.Term {
	if slices.Contains(args, term.None) {
		return term.None
	}
	return c.terms.Make(f, args)
}

// replace returns a ground term with its constants replaced. If one has no value, it returns that one's operation.
func (c *constants) replace(e core.Expr) core.Expr {
	result := e
	result.Term = c.replacer.Of(e.Term)
	if result.Term != term.None {
		return result
	}
	if c.parameter != term.None && e.Term == c.parameter {
		return c.step
	}
	if f, args, _ := e.Split(c.terms.Store); c.parameter != term.None && len(args) > 0 {
		result = c.simplify(core.Expr{Kind: core.Compound, Functor: f, Args: args, Span: e.Span}, c.replace)
	}
	eachConstant(c.terms.Store, []core.Expr{e}, func(name term.Term) {
		if operation, found := c.undefined[name]; found {
			result = operation
		}
	})
	return result
}

// winningDefinitions returns the definition with the highest priority of each name.
func winningDefinitions(
	log *diag.Log, terms *term.Store, units []*syntax.Unit,
) ([]*syntax.Statement, map[term.Term]int) {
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
					Note(definitions[n].Span, "this is the other definition").
					Hintf("remove one, or put [override] after the one that should win"))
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

// evaluate replaces the constants in e and computes what can be computed.
func (c *constants) evaluate(e core.Expr) core.Expr {
	e = c.simplify(e, c.evaluate)
	if e.Kind == core.Call {
		return c.call(e)
	}
	return e
}

// simplify is one step of evaluate, with the arguments treated by operand. An
// operation without a value stays, to be reported if its rule ever applies.
func (c *constants) simplify(e core.Expr, operand func(core.Expr) core.Expr) core.Expr {
	if e.Kind == core.Ground {
		return c.replace(e)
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
