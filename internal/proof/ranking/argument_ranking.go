package ranking

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// unranked is the rank of a column whose depth has no bound.
const unranked = math.MaxInt32

// A source says that a variable is at least depth levels shallower than a column's terms.
type source struct {
	node          *Node
	column, depth int
}

// A need says that a head column holds, at some depth, a variable that only its sources bound.
type need struct {
	flow          *Flow
	column, depth int
	sources       []source
}

// rank computes the least argument ranking: for each column, how much deeper
// than the input its terms get. Columns that have a rank are finite. It reports
// whether it found new ones while others are left, which makes another try worthwhile.
func (a *attempt) rank() bool {
	columns, deepest := 0, 1
	for _, node := range a.nodes {
		clear(node.ranks)
		columns += len(node.ranks)
	}
	readers := map[*Node][]*need{}
	var queue []*need
	for _, flow := range a.flows {
		flow.needs = a.needsOf(flow)
		for i := range flow.needs {
			n := &flow.needs[i]
			deepest = max(deepest, n.depth)
			queue = append(queue, n)
			for _, s := range n.sources {
				readers[s.node] = append(readers[s.node], n)
			}
		}
	}
	a.culprit = nil
	if i := slices.IndexFunc(queue, func(n *need) bool { return len(n.sources) == 0 }); i >= 0 {
		a.culprit = queue[i] // a value that nothing bounds is the root of the trouble
	}
	for len(queue) > 0 {
		n := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		head, rank := n.flow.Head.Node, n.rank()
		if rank <= head.ranks[n.column] {
			continue
		}
		// No least ranking is higher than this, so a rank that passes it would rise for ever.
		if rank > columns*deepest || !a.Work.Spend(4*len(readers[head])) {
			rank = unranked
			if a.culprit == nil {
				a.culprit = n
			}
		}
		head.ranks[n.column] = rank
		queue = append(queue, readers[head]...)
	}
	return a.markFinite() && a.culprit != nil && a.Work.Spend(100*len(a.flows))
}

func (n *need) rank() int {
	rank := unranked
	for _, s := range n.sources {
		if r := s.node.ranks[s.column]; r != unranked {
			rank = min(rank, r-s.depth+n.depth)
		}
	}
	return rank
}

func (a *attempt) markFinite() (found bool) {
	for _, node := range a.nodes {
		for i, rank := range node.ranks {
			if rank != unranked && !node.Finite[i] {
				node.Finite[i] = true
				found = true
			}
		}
	}
	return found
}

// eachDepth calls visit with the depth of each occurrence of a variable in e.
func eachDepth(e *core.Expr, depth int, visit func(core.Var, int)) {
	if e.Kind == core.Variable {
		visit(e.Var, depth)
	}
	for i := range e.Args {
		eachDepth(&e.Args[i], depth+1, visit)
	}
}

// origins says where the variables of a flow get their values.
type origins struct {
	finite  core.Bindings
	sources [][]source
	// built holds the patterns that equations build variables from.
	built []*core.Expr
}

// inherit bounds the variables of a pattern by sources of the whole, unless they have bounds.
func (o *origins) inherit(pattern *core.Expr, sources []source) (changed bool) {
	eachDepth(pattern, 0, func(v core.Var, depth int) {
		if len(o.sources[v]) > 0 || o.finite[v] {
			return
		}
		for _, s := range sources {
			o.sources[v] = append(o.sources[v], source{s.node, s.column, s.depth + depth})
			changed = true
		}
	})
	return changed
}

// inheritChoice bounds a value that is one of several, if only one of those is not finite.
func (o *origins) inheritChoice(value core.Expr, choices []core.Expr) (changed bool) {
	open := slices.DeleteFunc(slices.Clone(choices), func(e core.Expr) bool { return o.finite.Knows(&e) })
	return len(open) == 1 && open[0].Kind == core.Variable && o.inherit(&value, o.sources[open[0].Var])
}

func (a *attempt) needsOf(flow *Flow) []need {
	o := origins{finite: a.finiteVariables(flow)}
	if o.finite.KnowsAll(flow.Head.Args) {
		return nil
	}
	o.sources = make([][]source, len(o.finite))
	o.built = make([]*core.Expr, len(o.finite))
	for _, use := range flow.Uses {
		for column := range use.Args {
			eachDepth(&use.Args[column], 0, func(v core.Var, depth int) {
				o.sources[v] = append(o.sources[v], source{use.Node, column, depth})
			})
		}
	}
	for changed := true; changed; {
		changed = a.followEquations(flow, &o) || a.followCalls(flow, &o) ||
			a.followIntegers(flow, &o) || a.followExtremes(flow, &o)
	}
	var needs []need
	for column := range flow.Head.Args {
		if !flow.Head.Node.Finite[column] {
			needs = o.appendNeeds(needs, need{flow: flow, column: column}, &flow.Head.Args[column], true)
		}
	}
	return needs
}

func (o *origins) appendNeeds(needs []need, at need, e *core.Expr, expand bool) []need {
	eachDepth(e, at.depth, func(v core.Var, depth int) {
		n := need{at.flow, at.column, depth, o.sources[v]}
		switch {
		case o.finite[v]:
		case len(n.sources) == 0 && o.built[v] != nil && expand:
			needs = o.appendNeeds(needs, n, o.built[v], false)
		default:
			needs = append(needs, n)
		}
	})
	return needs
}

// followEquations carries sources across equations. A change of sign makes no term deeper.
func (a *attempt) followEquations(flow *Flow, o *origins) (changed bool) {
	for _, goal := range flow.goals() {
		if goal.Kind == core.Applies && goal.Calls.Result == function.OneArgument {
			changed = o.inheritChoice(goal.Args[0], goal.Args[1:]) || changed
		}
		for side := 0; side < 2 && goal.IsEquation(); side++ {
			known := &goal.Args[side]
			other := &goal.Args[1-side]
			if known.Kind == core.Operation && (known.Op == term.Negate || known.Op == term.Absolute) {
				known = &known.Args[0]
			}
			if known.Kind == core.Variable && other.Kind != core.Operation {
				changed = o.inherit(other, o.sources[known.Var]) || changed
			}
			if known.Kind == core.Compound && other.Kind == core.Variable {
				o.built[other.Var] = known
			}
		}
	}
	return changed
}

// followExtremes ranks the value of a recursive #min or #max like the one place that its values come from.
func (a *attempt) followExtremes(flow *Flow, o *origins) (changed bool) {
	for _, element := range flow.Elements {
		l := element.Aggregate
		sharesAggregate := func(other *Element) bool { return other != element && other.Aggregate == l }
		isAlone := !slices.ContainsFunc(flow.Elements, sharesAggregate)
		if l.Aggregate.Function != core.Min && l.Aggregate.Function != core.Max ||
			!isAlone || len(l.Aggregate.Guards) != 1 {
			continue
		}
		for _, use := range element.Uses {
			for column := range use.Args {
				if use.Args[column].Same(&element.Tuple[len(l.Args)]) {
					changed = o.inherit(&l.Aggregate.Guards[0].Bound, []source{{use.Node, column, 0}}) || changed
				}
			}
		}
	}
	return changed
}

func (f *Flow) isUse(l *core.Literal) bool {
	return slices.ContainsFunc(f.Uses, func(u *Use) bool { return u.Literal == l })
}

// finiteVariables returns the variables of a flow that take finitely many values.
func (a *attempt) finiteVariables(flow *Flow) core.Bindings {
	finite := flow.finiteInUses()
	goals := flow.outside(0)
	for {
		goals = a.spread(flow, goals, finite)
		if finite.KnowsAll(flow.Head.Args) || !a.boundIntegers(flow, finite) {
			return finite
		}
	}
}

func (f *Flow) finiteInUses() core.Bindings {
	finite := make(core.Bindings, len(f.Clause.Rule.Vars))
	for _, use := range f.Uses {
		for i := range use.Args {
			if use.earlier || use.Node.Finite[i] {
				finite.Bind(use.Args[i : i+1])
			}
		}
	}
	return finite
}

// outside returns the goals from a position on that are not part of the recursion.
func (f *Flow) outside(first int) []plan.Goal {
	return slices.DeleteFunc(slices.Clone(f.goals()[first:]), func(g plan.Goal) bool { return f.isUse(g.Literal) })
}

// spread marks what goals compute from finite variables, and returns the other goals.
func (a *attempt) spread(flow *Flow, goals []plan.Goal, finite core.Bindings) []plan.Goal {
	for count := -1; count != len(goals); {
		count = len(goals)
		goals = slices.DeleteFunc(goals, func(g plan.Goal) bool {
			var ready bool
			switch {
			case !g.Generates():
				ready = finite.Ready(g.Literal) &&
					(g.Kind != core.Aggregates || !g.Open || a.hasFiniteTuples(flow, g.Literal))
			case g.Callee != nil && !g.Callee.Finite:
				ready = finite.KnowsAll(g.Callee.Pattern.Inputs(g.Args))
			default:
				ready = true
			}
			if ready {
				finite.BindLiteral(g.Literal)
			}
			return ready
		})
	}
	return goals
}

// hasFiniteTuples reports whether a recursive aggregate has finitely many tuples for given global variables.
func (a *attempt) hasFiniteTuples(flow *Flow, aggregate *core.Literal) bool {
	traced := false
	for _, element := range flow.Elements {
		if element.Aggregate != aggregate {
			continue
		}
		traced = true
		finite := element.finiteInUses()
		finite.Bind(aggregate.Args)
		a.spread(&element.Flow, element.outside(element.First), finite)
		if !finite.KnowsAll(element.Tuple) {
			return false
		}
	}
	return traced
}
