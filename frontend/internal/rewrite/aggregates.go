package rewrite

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// A tupleRule is an element of an aggregate, on its way to being a rule of the aggregate's helper.
type tupleRule struct {
	*draft
	tuple []core.Expr
}

func (d *draft) guards(a *syntax.Aggregate) []core.Guard {
	guards := make([]core.Guard, len(a.Guards))
	for i, guard := range a.Guards {
		guards[i] = core.Guard{Comparison: guard.Comparison, Bound: d.leaf(guard.Bound)}
	}
	return guards
}

// addAggregate adds a Fold over a new helper that has one rule for each element.
func (d *draft) addAggregate(a *syntax.Aggregate, guards []core.Guard) {
	var rules []tupleRule
	if a.Function == core.All {
		rules = d.implications(a.Elements[0])
	} else {
		rules = d.elements(a)
	}
	width := 1
	for _, rule := range rules {
		width = max(width, len(rule.tuple))
	}
	globals := d.variablesOf(true, a.Elements...)
	helper := d.program.NewPredicate("the aggregate", len(globals)+width, core.Tuples, a.Span)
	if a.ByPath {
		helper.Search.Keep = core.KeepRanked
	}
	for _, rule := range rules {
		// Tuples of different lengths are different, and still fit one predicate.
		padding := slices.Repeat([]core.Expr{core.Const(d.terms.Filler)}, width-len(rule.tuple))
		rule.finish(core.Derive, core.Atom{Pred: helper, Args: slices.Concat(globals, rule.tuple, padding)})
	}
	d.body = append(d.body, core.Literal{
		Kind: core.Aggregates, Sign: a.Sign, Atom: core.Atom{Pred: helper, Args: globals},
		Aggregate: &core.Aggregate{Function: a.Function, Guards: guards}, Span: a.Span,
	})
}

func (d *draft) elements(a *syntax.Aggregate) []tupleRule {
	var rules []tupleRule
	for _, element := range a.Elements {
		d.inner().expand(func(e *draft) {
			if a.Set && element.Literal.Kind != syntax.Atom {
				rules = e.appendCountedComparison(rules, element)
				return
			}
			tuple := e.patterns(element.Tuple)
			if a.Set {
				tuple = e.addCountedAtom(*element.Literal)
			} else if element.Literal != nil {
				e.addLiteral(*element.Literal)
			}
			e.addLiterals(element.Condition)
			rules = append(rules, tupleRule{e, tuple})
		})
	}
	return rules
}

// appendCountedComparison handles a comparison that bare braces count. As in
// gringo, comparisons in different elements are different literals. The links
// of a negated chain give several rules, but all for one tuple.
func (d *draft) appendCountedComparison(rules []tupleRule, element syntax.Element) []tupleRule {
	identity := number(-1 - len(rules))
	values := d.patterns(element.Literal.Terms)
	d.addLiterals(element.Condition)
	d.expand(func(link *draft) {
		link.addChain(*element.Literal, values)
		rules = append(rules, tupleRule{link, append([]core.Expr{identity}, values...)})
	})
	return rules
}

// addCountedAtom adds an atom that bare braces count, and returns a tuple that identifies it with its sign.
func (d *draft) addCountedAtom(l syntax.Literal) []core.Expr {
	d.addLiteral(l)
	added := d.body[len(d.body)-1]
	return append([]core.Expr{number(3*added.Pred.ID + int(added.Sign))}, added.Args...)
}

// implications returns the rules for "conclusion : condition". Variables that
// the two share tell its instances apart. Pools, intervals and further
// variables in the conclusion make it true if any of its alternatives is.
func (d *draft) implications(element syntax.Element) []tupleRule {
	inCondition := d.variablesOf(false, syntax.Element{Condition: element.Condition})
	key := slices.DeleteFunc(d.variablesOf(false, syntax.Element{Literal: element.Literal}), func(v core.Expr) bool {
		return !slices.ContainsFunc(inCondition, func(other core.Expr) bool { return other.Var == v.Var })
	})
	var rules []tupleRule
	d.inner().expand(func(premise *draft) {
		premise.addLiterals(element.Condition)
		rules = append(rules, tupleRule{premise, append([]core.Expr{core.Const(core.Premise)}, key...)})

		// The conclusion is needed only where the premise is possible, but must not depend on it.
		given := d.inner()
		for _, l := range premise.body {
			l.DomainOnly = true
			given.body = append(given.body, l)
		}
		given.expand(func(conclusion *draft) {
			conclusion.addLiteral(*element.Literal)
			rules = append(rules, tupleRule{conclusion, append([]core.Expr{core.Const(core.Conclusion)}, key...)})
		})
	})
	return rules
}
