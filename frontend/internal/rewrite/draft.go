package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// MaxExpansion is how many rules and elements the pools of one statement may stand for.
const MaxExpansion = 1_000_000

// A statement is the source of some core rules, which share its variables.
type statement struct {
	*rewriter
	source *syntax.Statement
	names  []string
	// global marks the written variables that occur outside all elements.
	global     []bool
	expansions int
	// step is the variable for the step, if the statement is grounded in many.
	step core.Expr
}

func (r *rewriter) newStatement(source *syntax.Statement) *statement {
	s := &statement{rewriter: r, source: source, names: slices.Clip(source.Vars)}
	s.global = make([]bool, len(source.Vars))
	if r.isStepping() {
		s.step = s.stepVariable()
		s.global = append(s.global, true)
		r.constants.step = s.step
	}
	mark := func(e *core.Expr) { s.global[e.Var] = true }
	markGuards := func(a *syntax.Aggregate) {
		for _, guard := range a.Guards {
			guard.Bound.EachVar(mark)
		}
	}
	core.EachVar(source.Terms, mark)
	for _, l := range source.Body.Literals {
		core.EachVar(l.Terms, mark)
	}
	for i := range source.Body.Aggregates {
		markGuards(&source.Body.Aggregates[i])
	}
	for _, a := range append(slices.Clip(source.Body.TheoryAtoms), source.TheoryHead) {
		if a != nil {
			core.EachVar([]core.Expr{a.Name, a.Right}, mark)
		}
	}
	heads := source.Head
	if choice := source.Choice; choice != nil {
		// A caller may bind the variables of a lone "{ p(X) }".
		markGuards(choice)
		if len(choice.Guards) == 0 && len(choice.Elements) == 1 {
			heads = choice.Elements
		}
	}
	for _, element := range heads {
		if element.Condition == nil {
			core.EachVar(element.Literal.Terms, mark)
		}
	}
	return s
}

// variablesOf returns the global or the local variables of elements, each once.
func (s *statement) variablesOf(global bool, elements ...syntax.Element) []core.Expr {
	var found []core.Expr
	seen := map[core.Var]bool{}
	add := func(e *core.Expr) {
		if s.global[e.Var] == global && !seen[e.Var] {
			seen[e.Var] = true
			found = append(found, *e)
		}
	}
	if s.isStepping() {
		add(&s.step)
	}
	for _, element := range elements {
		core.EachVar(element.Tuple, add)
		if element.Literal != nil {
			core.EachVar(element.Literal.Terms, add)
		}
		for _, l := range element.Condition {
			core.EachVar(l.Terms, add)
		}
	}
	return found
}

// A draft is the body of a core rule in the making.
type draft struct {
	*statement
	body []core.Literal
	// outer is the draft of the rule, if this is that of an aggregate's element.
	outer *draft
	pools *odometer
}

func (s *statement) draft() *draft { return &draft{statement: s} }

// inner returns an empty draft for an element of an aggregate in d.
func (d *draft) inner() *draft { return &draft{statement: d.statement, outer: d} }

// An odometer steps through all ways to pick from the pools that a build meets.
type odometer struct {
	picks, sizes []int
	met          int
	// least is a lower bound on the ways: the product of the pools that lie in no other.
	least, nesting int
}

// expand calls build with a copy of d for each way to pick from the pools that build meets.
func (d *draft) expand(build func(*draft)) {
	var o odometer
	for {
		o.met = 0
		o.least = 1
		build(&draft{statement: d.statement, body: slices.Clip(d.body), outer: d.outer, pools: &o})
		// Turn the last wheel that can turn. Those after it are met anew, as other picks may lead to other pools.
		last := len(o.picks) - 1
		for last >= 0 && o.picks[last] == o.sizes[last]-1 {
			last--
		}
		if last < 0 {
			return
		}
		o.picks = o.picks[:last+1]
		o.sizes = o.sizes[:last+1]
		o.picks[last]++
		d.job.Poll()
		d.expansions++
		if max(d.expansions, o.least) > MaxExpansion {
			const problem = "the pools of this statement expand to more than %d instances"
			diag.Abort(diag.Errorf(d.source.Span, problem, MaxExpansion).
				Hintf("list the values as facts, and join them with variables"))
		}
	}
}

// pick returns which of count alternatives this expansion takes.
func (d *draft) pick(count int) int {
	o := d.pools
	if o.met == len(o.picks) {
		o.picks = append(o.picks, 0)
		o.sizes = append(o.sizes, count)
	}
	o.met++
	if o.nesting == 0 {
		o.least = min(o.least*count, MaxExpansion+1)
	}
	return o.picks[o.met-1]
}

// within rewrites one alternative of a pool.
func within[T any](d *draft, pool core.Expr, rewrite func(core.Expr) T) T {
	alternative := pool.Args[d.pick(len(pool.Args))]
	d.pools.nesting++
	defer func() { d.pools.nesting-- }()
	return rewrite(alternative)
}

func (d *draft) fresh(span diag.Span) core.Expr {
	d.names = append(d.names, "")
	return core.Expr{Kind: core.Variable, Var: core.Var(len(d.names) - 1), Span: span}
}

// finish adds the rule to the program, with its variables numbered from zero.
func (d *draft) finish(kind core.RuleKind, head ...core.Atom) {
	isFact := kind == core.Derive && len(head) == 1 && len(d.body) == 0 && head[0].Pred.Role == core.User
	// Facts are tried before all rules, so one stays a rule where its place among them counts.
	if isFact && !d.isStepping() && head[0].Pred.Search.Keep == core.KeepAll {
		if row, ok := core.GroundTerms(head[0].Args); ok {
			head[0].Pred.AddFact(row)
			if d.job.Why != "" {
				head[0].Pred.FactPlaces = append(head[0].Pred.FactPlaces, d.source.Span)
			}
			return
		}
	}
	body := d.withTrigger(kind, head)
	rule := &core.Rule{Kind: kind, Head: slices.Clone(head), Body: body, Span: d.source.Span, Origin: d.origin}
	n := numbering{rule: rule, names: d.names}
	for i := range rule.Head {
		rule.Head[i].Args = n.copy(rule.Head[i].Args)
	}
	for i := range rule.Body {
		rule.Body[i] = n.literal(rule.Body[i])
	}
	d.applyBounds(&n)
	d.inlineEquations(rule)
	d.program.AddRule(rule)
}

// numbering maps the variables of a statement to those of one rule.
type numbering struct {
	rule    *core.Rule
	names   []string
	numbers map[core.Var]core.Var
	// originals holds the statement's variable for each of the rule's.
	originals []core.Var
}

func (n *numbering) copy(exprs []core.Expr) []core.Expr { return core.Rename(exprs, n.number) }

func (n *numbering) number(original core.Var) core.Var {
	number, known := n.numbers[original]
	if !known {
		if n.numbers == nil {
			n.numbers = map[core.Var]core.Var{}
		}
		number = core.Var(len(n.originals))
		n.numbers[original] = number
		n.originals = append(n.originals, original)
		n.rule.Vars = append(n.rule.Vars, n.names[original])
	}
	return number
}

func (n *numbering) literal(l core.Literal) core.Literal {
	l.Args = n.copy(l.Args)
	if l.Kind == core.Aggregates {
		l.Aggregate = &core.Aggregate{Function: l.Aggregate.Function, Guards: slices.Clone(l.Aggregate.Guards)}
		for i := range l.Aggregate.Guards {
			guard := &l.Aggregate.Guards[i]
			guard.Bound = n.copy([]core.Expr{guard.Bound})[0]
		}
	}
	return l
}
