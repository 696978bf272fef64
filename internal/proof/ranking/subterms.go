package ranking

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A subterm says that in every true atom of a predicate, one argument is
// another or lies within it, as the element does in member/2.
type subterm struct{ part, whole int }

// Relations between arguments are inferred only within these bounds.
const (
	// MaxRelatedArity bounds the candidates, which grow faster than the arity.
	MaxRelatedArity = 12
	// MaxRelatedFacts bounds the facts to check each candidate against.
	MaxRelatedFacts = 64
	// MaxRelatedDepth bounds how many components down the inference recurses.
	MaxRelatedDepth = 200
)

// followCalls bounds the outputs of a call that are parts of its inputs.
func (a *attempt) followCalls(flow *Flow, o *origins) (changed bool) {
	for _, goal := range flow.goals() {
		if !goal.Generates() || goal.Callee == nil {
			continue
		}
		for _, s := range a.subtermsOf(goal.Pred) {
			whole := &goal.Args[s.whole]
			if whole.Kind == core.Variable && o.inherit(&goal.Args[s.part], o.sources[whole.Var]) {
				changed = true
				a.usedSubterm = true
			}
		}
	}
	return changed
}

// subtermsOf starts from all candidates in pred's component, and drops those that some rule does not keep.
func (p *Prover) subtermsOf(pred *core.Predicate) []subterm {
	if known, ok := p.subterms[pred]; ok || p.depth > MaxRelatedDepth {
		return known
	}
	p.depth++
	defer func() { p.depth-- }()
	for _, member := range pred.Component.Preds {
		p.subterms[member] = nil
		isSmall := member.Arity <= MaxRelatedArity && member.FactCount <= MaxRelatedFacts
		for i := 0; isSmall && i < member.Arity*member.Arity; i++ {
			if s := (subterm{i / member.Arity, i % member.Arity}); s.part != s.whole {
				p.subterms[member] = append(p.subterms[member], s)
			}
		}
	}
	for changed := true; changed; {
		changed = false
		EachHead(pred.Component, func(head core.Atom, body []core.Literal) {
			kept := slices.DeleteFunc(slices.Clone(p.subterms[head.Pred]), func(s subterm) bool {
				return !p.liesWithin(&head.Args[s.part], &head.Args[s.whole], body)
			})
			changed = changed || len(kept) < len(p.subterms[head.Pred])
			p.subterms[head.Pred] = kept
		})
	}
	return p.subterms[pred]
}

// EachHead calls visit for the facts, then for the head atoms, of a component.
// It leaves out the facts of predicates that have more than MaxRelatedFacts.
func EachHead(c *core.Component, visit func(head core.Atom, body []core.Literal)) {
	for _, pred := range c.Preds {
		if pred.FactCount > MaxRelatedFacts {
			continue
		}
		pred.EachFact(func(row []term.Term) {
			head := core.Atom{Pred: pred}
			for _, t := range row {
				head.Args = append(head.Args, core.Const(t))
			}
			visit(head, nil)
		})
	}
	for _, rule := range c.Rules {
		for _, head := range rule.Head {
			visit(head, rule.Body)
		}
	}
}

// liesWithin reports whether part is a subterm of whole whenever body holds.
func (p *Prover) liesWithin(part, whole *core.Expr, body []core.Literal) bool {
	within := []*core.Expr{whole}
	isWithin := func(e *core.Expr) bool {
		return slices.ContainsFunc(within, func(outer *core.Expr) bool { return p.occursIn(e, outer) })
	}
	link := func(inner, outer *core.Expr) {
		if inner.Kind != core.Operation && !slices.Contains(within, inner) && isWithin(outer) {
			within = append(within, inner)
		}
	}
	for count := 0; count != len(within); {
		count = len(within)
		for i := range body {
			if l := &body[i]; l.IsEquation() {
				link(&l.Args[0], &l.Args[1])
				link(&l.Args[1], &l.Args[0])
			} else if l.Generates() {
				for _, s := range p.subtermsOf(l.Pred) {
					link(&l.Args[s.part], &l.Args[s.whole])
				}
			}
		}
	}
	return isWithin(part)
}

func (p *Prover) occursIn(e, outer *core.Expr) bool {
	if !p.Work.Spend(10) {
		return false
	}
	for i := range outer.Args {
		if p.occursIn(e, &outer.Args[i]) {
			return true
		}
	}
	return e.Same(outer)
}
