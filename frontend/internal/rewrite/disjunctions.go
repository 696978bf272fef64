package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// shiftDisjunctions gives each disjunctive rule the form in which it is called. See core.Rule.Shifted.
func (r *rewriter) shiftDisjunctions() {
	others := map[*core.Predicate]*core.Predicate{}
	otherHead := func(head core.Atom, span diag.Span) core.Literal {
		if others[head.Pred] == nil {
			other := r.program.NewPredicate(head.Pred.Name, head.Pred.Arity, core.OtherHead, span)
			other.Component = head.Pred.Component
			body := []core.Literal{{Atom: general(head.Pred), Span: span}}
			other.Rules = []*core.Rule{{Head: []core.Atom{general(other)}, Body: body, Vars: make([]string, other.Arity), Span: span}}
			others[head.Pred] = other
		}
		return core.Literal{Sign: core.Not, Atom: core.Atom{Pred: others[head.Pred], Args: head.Args}, Span: span}
	}
	for _, rule := range r.program.Rules {
		if len(rule.Head) < 2 || len(rule.Head) > mostShiftedHeads {
			continue
		}
		rule.Head[0].Pred.Component.Disjunctive = true
		for i := range rule.Head {
			shifted := &core.Rule{Head: rule.Head[i : i+1], Body: slices.Clone(rule.Body), Vars: rule.Vars, Span: rule.Span}
			for j, head := range rule.Head {
				if j != i {
					shifted.Body = append(shifted.Body, otherHead(head, rule.Span))
				}
			}
			rule.Shifted = append(rule.Shifted, shifted)
		}
	}
}

// mostShiftedHeads bounds the disjunctions that can be on demand, as their shifted form is quadratic.
const mostShiftedHeads = 32

// excludes reports whether each way to derive an atom of a predicate needs the same atom of another to be false.
func excludes(pred, other *core.Predicate) bool {
	return pred.FactCount == 0 && !slices.ContainsFunc(pred.Rules, func(rule *core.Rule) bool {
		deniesOther := func(l core.Literal) bool {
			return l.Kind == core.Holds && l.Sign == core.Not && l.Pred == other && !l.DomainOnly &&
				slices.EqualFunc(l.Args, rule.Head[0].Args, func(a, b core.Expr) bool { return a.Same(&b) })
		}
		return len(rule.Head) > 1 || rule.Kind == core.Declare || !slices.ContainsFunc(rule.Body, deniesOther)
	})
}
