package rewrite

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
)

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

// forbidContradictions adds ":- p(X), -p(X)." where both are defined, unless the rules of one exclude the other.
func (r *rewriter) forbidContradictions() {
	for _, negative := range r.program.Predicates {
		if !negative.Functor.Negative() || !negative.Defined() {
			continue
		}
		positive := r.predicates[predicateKey{functor: negative.Functor.Negate()}]
		if positive == nil || !positive.Defined() || excludes(negative, positive) || excludes(positive, negative) {
			continue
		}
		why := positive.Name + " stands beside " + negative.Name
		pin(positive, negative.Span, why)
		pin(negative, negative.Span, why)
		both := []core.Literal{holds(positive.General()), holds(negative.General())}
		r.addGeneral(core.Derive, nil, positive.Arity, negative.Span, both...)

		clash := r.program.Rules[len(r.program.Rules)-1]
		for i := range clash.Vars {
			clash.Vars[i] = fmt.Sprint("X", i+1)
		}
		clash.Origin = &core.Origin{Text: core.NewPrinter(r.terms.Store).Rule(clash)}
	}
}
