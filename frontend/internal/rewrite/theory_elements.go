package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A theoryElement is an element with one pick from each of its pools, on its way to being a rule.
type theoryElement struct {
	*draft
	// position counts the elements of an atom from 0, once their pools are expanded.
	position int
	// owner holds the arguments of the instance that it belongs to.
	owner []core.Expr
	terms []core.Expr
	// variables holds those of its condition.
	variables []core.Expr
}

func (d *draft) theoryElements(
	a *syntax.TheoryAtom, operators syntax.TheoryOperators, instances *core.Predicate, globals []core.Expr,
) (elements []theoryElement) {
	position := 0
	for _, element := range a.Elements {
		d.draft().expand(func(e *draft) {
			owner := append([]core.Expr{e.fresh(a.Span), e.fresh(a.Span)}, globals...)
			instance := core.Atom{Pred: instances, Args: owner}
			e.body = append(e.body, core.Literal{Atom: instance, DomainOnly: true, Span: a.Span})
			chains := e.addAllButNegatedChains(element.Condition)
			tuple := make([]core.Expr, len(element.Tuple))
			for i := range tuple {
				tuple[i] = e.theoryTerm(element.Tuple[i], operators)
			}
			variables := variablesIn(e.body[1:], chains) // the first literal is the owner
			// The links of a negated chain give several rules, but all for one element.
			e.expand(func(link *draft) {
				link.addLiterals(chains)
				elements = append(elements, theoryElement{link, position, owner, slices.Clip(tuple), variables})
			})
			position++
		})
	}
	return elements
}

func variablesIn(body []core.Literal, chains []syntax.Literal) (variables []core.Expr) {
	add := func(v *core.Expr) { variables = append(variables, *v) }
	for _, l := range body {
		core.EachVar(l.Args, add)
	}
	for _, l := range chains {
		core.EachVar(l.Terms, add)
	}
	return variables
}

// addAllButNegatedChains returns the literals that it leaves out, with a pick from each of their pools.
func (d *draft) addAllButNegatedChains(literals []syntax.Literal) (chains []syntax.Literal) {
	for _, l := range literals {
		if l.Sign != core.Not || len(l.Comparisons) < 2 {
			d.addLiteral(l)
			continue
		}
		l.Terms = slices.Clone(l.Terms)
		for i := range l.Terms {
			l.Terms[i] = d.single(l.Terms[i])
		}
		chains = append(chains, l)
	}
	return chains
}
