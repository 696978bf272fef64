package integers

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An order says that in every true atom of a predicate, one integer argument
// exceeds another by at least a margin of 0 or 1, as in span(From,To).
type order struct {
	low, high int
	margin    int64
}

// Orders are inferred for predicates up to this arity. They and ceilings are inferred this many components down.
const maxOrderedArity, maxDepth = 8, 200

// AssumeOrders adds how the arguments of the positive atoms among given are ordered.
func (a *Arithmetic) AssumeOrders(given []*core.Literal) {
	for _, l := range given {
		if l.Generates() {
			for _, o := range a.ordersOf(l.Pred, a.Work) {
				a.Assume(a.excess(o, l.Args))
			}
		}
	}
}

func (a *Arithmetic) excess(o order, args []core.Expr) linear.Form {
	return a.Value(&args[o.high]).Minus(a.Value(&args[o.low])).Shift(-o.margin)
}

// ordersOf starts from the orders that the facts of pred's component allow, and drops those that
// some rule does not keep.
func (s *Sorts) ordersOf(pred *core.Predicate, work *linear.Work) []order {
	if known, ok := s.orders[pred]; ok || s.depth > maxDepth {
		return known
	}
	s.depth++
	defer func() { s.depth-- }()
	for _, member := range pred.Component.Preds {
		s.orders[member] = s.ordersOfFacts(member)
	}
	untilStable(pred.Component, func(rule *core.Rule, head core.Atom) bool { return s.dropBroken(rule, head, work) })
	return s.orders[pred]
}

func (s *Sorts) ordersOfFacts(pred *core.Predicate) (orders []order) {
	for i := 0; i < pred.Arity*pred.Arity && pred.Arity <= maxOrderedArity; i++ {
		low, high := i/pred.Arity, i%pred.Arity
		if low != high && max(s.ofArgument(pred, low), s.ofArgument(pred, high)) <= Integer {
			orders = append(orders, order{low, high, 0}, order{low, high, 1})
		}
	}
	pred.EachFact(func(row []term.Term) {
		orders = slices.DeleteFunc(orders, func(o order) bool {
			return int64(s.program.Terms.Compare(row[o.high], row[o.low])) < o.margin
		})
	})
	return orders
}

func (s *Sorts) dropBroken(rule *core.Rule, head core.Atom, work *linear.Work) bool {
	before := len(s.orders[head.Pred])
	if before > 0 {
		body := s.Arithmetic(rule, rule.Literals(), "", work)
		body.AssumeOrders(rule.Literals())
		s.orders[head.Pred] = slices.DeleteFunc(slices.Clone(s.orders[head.Pred]), func(o order) bool {
			return !body.Entails(body.excess(o, head.Args))
		})
	}
	return len(s.orders[head.Pred]) < before
}

// untilStable calls weaken for the head atoms of a component until it reports no change for any.
func untilStable(c *core.Component, weaken func(*core.Rule, core.Atom) bool) {
	for changed := true; changed; {
		changed = false
		for _, rule := range c.Rules {
			for _, head := range rule.Head {
				changed = weaken(rule, head) || changed
			}
		}
	}
}
