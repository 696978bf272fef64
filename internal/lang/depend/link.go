package depend

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// Link gives a program whose rules are complete its components, and the shifted forms of its disjunctions.
func Link(program *core.Program) {
	program.Components = Components(program)
	shiftDisjunctions(program)
}

// shiftDisjunctions gives each disjunctive rule the form in which it is called. See core.Rule.Shifted.
func shiftDisjunctions(program *core.Program) {
	others := map[*core.Predicate]*core.Predicate{}
	otherHead := func(head core.Atom, span diag.Span) core.Literal {
		if others[head.Pred] == nil {
			other := program.NewPredicate(head.Pred.Name, head.Pred.Arity, core.OtherHead, span)
			other.Component = head.Pred.Component
			body := []core.Literal{{Atom: head.Pred.General(), Span: span}}
			other.Rules = []*core.Rule{{
				Head: []core.Atom{other.General()}, Body: body, Vars: make([]string, other.Arity), Span: span,
			}}
			others[head.Pred] = other
		}
		return core.Literal{Sign: core.Not, Atom: core.Atom{Pred: others[head.Pred], Args: head.Args}, Span: span}
	}
	for _, rule := range program.Rules {
		if len(rule.Head) < 2 || len(rule.Head) > MostShiftedHeads {
			continue
		}
		rule.Head[0].Pred.Component.Disjunctive = true
		for i := range rule.Head {
			shifted := &core.Rule{
				Head:   rule.Head[i : i+1],
				Body:   slices.Clone(rule.Body),
				Vars:   rule.Vars,
				Span:   rule.Span,
				Origin: rule.Origin,
			}
			for j, head := range rule.Head {
				if j != i {
					shifted.Body = append(shifted.Body, otherHead(head, rule.Span))
				}
			}
			rule.Shifted = append(rule.Shifted, shifted)
		}
	}
}

// MostShiftedHeads bounds the disjunctions that can be on demand, as their shifted form is quadratic.
const MostShiftedHeads = 32
