// Package integers infers which terms are integers, and what a body says about
// them. Every integer is below every symbol, so a comparison bounds a number
// only if its other side is known to be an integer too.
package integers

import (
	"math"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Sort is a set of terms. Each contains those before it.
type Sort uint8

// The sorts.
const (
	Positive Sort = iota
	Natural
	Integer
	Anything
)

// Sorts knows the sort of each argument of each predicate, in all its true atoms.
type Sorts struct {
	program   *core.Program
	arguments [][]Sort // by predicate; inferred on first use
	inferring bool

	findings    map[*core.Literal][]finding
	insideDepth int
	orders      map[*core.Predicate][]order
	limits      map[limitKey][]int
	depth       int
}

// NewSorts returns the sorts of a program.
func NewSorts(program *core.Program) *Sorts {
	return &Sorts{
		program:  program,
		orders:   map[*core.Predicate][]order{},
		limits:   map[limitKey][]int{},
		findings: map[*core.Literal][]finding{},
	}
}

func (s *Sorts) ofArgument(pred *core.Predicate, i int) Sort {
	if s.arguments == nil {
		s.infer()
	}
	if pred.ID >= len(s.arguments) {
		return Anything
	}
	return s.arguments[pred.ID][i]
}

// infer starts from the facts and widens until every rule keeps the sorts.
func (s *Sorts) infer() {
	s.inferring = true
	defer func() { s.inferring = false }()
	s.arguments = make([][]Sort, len(s.program.Predicates))
	for _, pred := range s.program.Predicates {
		sorts := make([]Sort, pred.Arity)
		pred.EachFact(func(row []term.Term) {
			for i, t := range row {
				sorts[i] = max(sorts[i], s.ofTerm(t))
			}
		})
		s.arguments[pred.ID] = sorts
	}
	readers := make([][]*core.Rule, len(s.arguments))
	queued := map[*core.Rule]bool{}
	var queue []*core.Rule
	enqueue := func(rules []*core.Rule) {
		for _, rule := range rules {
			if len(rule.Head) > 0 && !queued[rule] {
				queued[rule] = true
				queue = append(queue, rule)
			}
		}
	}
	for _, rule := range s.program.Rules {
		rule.EachAtom(func(atom, _ *core.Literal) { readers[atom.Pred.ID] = append(readers[atom.Pred.ID], rule) })
	}
	enqueue(s.program.Rules)
	for ; len(queue) > 0; queue = queue[1:] {
		rule := queue[0]
		queued[rule] = false
		variables := s.Variables(rule, rule.Literals(), "")
		for _, head := range rule.Head {
			for i := range head.Args {
				if sort, known := variables.Of(&head.Args[i]), &s.arguments[head.Pred.ID][i]; sort > *known {
					*known = sort
					enqueue(readers[head.Pred.ID])
				}
			}
		}
	}
}

func (s *Sorts) ofTerm(t term.Term) Sort {
	switch n, ok := s.program.Terms.Int(t); {
	case !ok:
		return Anything
	case n > 0:
		return Positive
	case n == 0:
		return Natural
	}
	return Integer
}

// Variables holds the sorts of a rule's variables.
type Variables struct {
	*Sorts
	sorts []Sort
	// floored marks the variables that lie above an integer.
	floored []bool
	changed bool
}

// Variables returns the sorts that a rule's variables have when some of its
// literals hold and its head is called in the given pattern.
func (s *Sorts) Variables(rule *core.Rule, given []*core.Literal, pattern plan.CallPattern) *Variables {
	v := &Variables{Sorts: s, sorts: make([]Sort, len(rule.Vars)), floored: make([]bool, len(rule.Vars))}
	for i := range v.sorts {
		v.sorts[i] = Anything
	}
	for i := range len(pattern) {
		if pattern.Mode(i) == plan.KnownToInt {
			v.narrow(&rule.Head[0].Args[i], Integer)
		}
	}
	v.changed = true
	for v.changed {
		v.changed = false
		for _, l := range given {
			v.learn(l)
		}
	}
	return v
}

func (v *Variables) narrow(e *core.Expr, sort Sort) {
	switch {
	case e.Kind == core.Variable && sort < v.sorts[e.Var]:
		v.sorts[e.Var] = sort
		v.changed = true
	case e.Kind == core.Operation && (e.Op != term.Negate || sort <= Integer):
		for i := range e.Args {
			v.narrow(&e.Args[i], Integer)
		}
	}
}

func (v *Variables) learn(l *core.Literal) {
	switch {
	case l.Generates():
		for i := range l.Args {
			v.narrow(&l.Args[i], v.ofArgument(l.Pred, i))
		}
		for _, f := range v.inside(l) {
			v.narrow(f.variable, f.sort)
		}
	case l.Kind == core.Range:
		v.narrow(&l.Args[0], min(v.Of(&l.Args[1]), Integer))
		v.narrow(&l.Args[1], Integer)
		v.narrow(&l.Args[2], Integer)
	case l.Kind == core.Applies:
		v.narrow(&l.Args[0], v.ofResult(l))
	case l.Kind == core.Is && l.Class == term.ClassOf(term.Integer):
		v.narrow(&l.Args[0], Integer)
	case l.Kind == core.Compare:
		v.compare(&l.Args[0], l.Comparison, &l.Args[1])
		v.compare(&l.Args[1], l.Comparison.Flip(), &l.Args[0])
	case l.Kind == core.Aggregates && l.Sign == core.Positive:
		for i, guard := range l.Aggregate.Guards {
			if sort, numeric := aggregateSorts[l.Aggregate.Function]; numeric && guard.Comparison == term.Equal {
				v.narrow(&l.Aggregate.Guards[i].Bound, sort)
			}
		}
	}
}

func (v *Variables) ofResult(l *core.Literal) Sort {
	switch l.Calls.Result {
	case function.Integer:
		return Integer
	case function.Natural:
		return Natural
	case function.OneArgument:
		widest := Positive
		for i := 1; i < len(l.Args); i++ {
			widest = max(widest, v.Of(&l.Args[i]))
		}
		return widest
	}
	return Anything
}

var aggregateSorts = map[core.Function]Sort{core.Count: Natural, core.SumPlus: Natural, core.Sum: Integer}

// compare learns about the left side of a comparison.
func (v *Variables) compare(e *core.Expr, comparison term.Comparison, other *core.Expr) {
	v.narrow(e, Anything)
	// Prolog's arithmetic writes a lone variable as X+0.
	if e.Kind == core.Operation && e.Op == term.Add && e.Args[1].Term == term.SmallInt(0) {
		e = &e.Args[0]
	}
	limit := v.Of(other)
	switch {
	case comparison == term.Equal:
		v.narrow(e, limit)
	case e.Kind != core.Variable || limit == Anything:
	case comparison == term.NotEqual:
		if v.sorts[e.Var] == Natural && other.Term == term.SmallInt(0) {
			v.narrow(e, Positive)
		}
	case comparison&term.Less != 0:
		if v.floored[e.Var] {
			v.narrow(e, Integer)
		}
	case v.sorts[e.Var] == Anything:
		v.changed = v.changed || !v.floored[e.Var]
		v.floored[e.Var] = true
	case comparison == term.Greater && limit == Natural:
		v.narrow(e, Positive)
	default:
		v.narrow(e, limit)
	}
}

// Of returns the sort of an expression, where it has a value.
func (v *Variables) Of(e *core.Expr) Sort {
	switch e.Kind {
	case core.Ground:
		return v.ofTerm(e.Term)
	case core.Variable:
		return v.sorts[e.Var]
	case core.Compound:
		return Anything
	}
	// A minus also applies to symbols.
	if e.Op == term.Negate && v.Of(&e.Args[0]) == Anything {
		return Anything
	}
	left := v.integersOf(&e.Args[0])
	right := left
	if !e.Op.Unary() {
		right = v.integersOf(&e.Args[1])
	}
	switch result, _ := e.Op.Range(left, right); {
	case result.Low > 0:
		return Positive
	case result.Low == 0:
		return Natural
	}
	return Integer
}

// integersOf returns the integers that an operand can be.
func (v *Variables) integersOf(e *core.Expr) term.Interval {
	if e.Kind == core.Ground {
		if n, isInteger := v.program.Terms.Int(e.Term); isInteger {
			return term.Interval{Low: int64(n), High: int64(n)}
		}
	}
	lowest := [...]int64{Positive: 1, Natural: 0, Integer: math.MinInt32, Anything: math.MinInt32}
	return term.Interval{Low: lowest[v.Of(e)], High: math.MaxInt32}
}
