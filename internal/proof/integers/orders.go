package integers

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/linear"
	"github.com/fp2ground/fp2ground/internal/term"
)

// An order says that in every true atom of a predicate, one integer argument
// exceeds another by at least a margin of 0 or 1, as in span(From,To).
type order struct {
	low, high int
	margin    int64
}

// Orders are inferred for predicates up to this arity, and this many components down.
const maxOrderedArity, maxOrderedDepth = 8, 200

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

// ordersOf starts from the orders that the facts of pred's component allow, and drops those that some rule does not keep.
func (s *Sorts) ordersOf(pred *core.Predicate, work *linear.Work) []order {
	if known, ok := s.orders[pred]; ok || s.orderDepth > maxOrderedDepth {
		return known
	}
	s.orderDepth++
	defer func() { s.orderDepth-- }()
	for _, member := range pred.Component.Preds {
		s.orders[member] = s.ordersOfFacts(member)
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range pred.Component.Rules {
			changed = s.dropBroken(rule, work) || changed
		}
	}
	return s.orders[pred]
}

func (s *Sorts) ordersOfFacts(pred *core.Predicate) (orders []order) {
	for i := 0; i < pred.Arity*pred.Arity && pred.Arity <= maxOrderedArity; i++ {
		if low, high := i/pred.Arity, i%pred.Arity; low != high && max(s.ofArgument(pred, low), s.ofArgument(pred, high)) <= Integer {
			orders = append(orders, order{low, high, 0}, order{low, high, 1})
		}
	}
	pred.EachFact(func(row []term.Term) {
		orders = slices.DeleteFunc(orders, func(o order) bool { return int64(s.program.Terms.Compare(row[o.high], row[o.low])) < o.margin })
	})
	return orders
}

func (s *Sorts) dropBroken(rule *core.Rule, work *linear.Work) (changed bool) {
	for _, head := range rule.Head {
		if len(s.orders[head.Pred]) == 0 {
			continue
		}
		body := s.Arithmetic(rule, rule.Literals(), "", work)
		body.AssumeOrders(rule.Literals())
		kept := slices.DeleteFunc(slices.Clone(s.orders[head.Pred]), func(o order) bool { return !body.Entails(body.excess(o, head.Args)) })
		changed = changed || len(kept) < len(s.orders[head.Pred])
		s.orders[head.Pred] = kept
	}
	return changed
}
