package rewrite

import (
	"math"
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/linear"
	"github.com/fp2ground/fp2ground/internal/term"
)

// bindByBounds adds a range for each variable that nothing binds but that
// comparisons confine between two integers, as in "p(X) :- 0 < X < 5."
func (d *draft) bindByBounds(n *numbering) {
	rule := n.rule
	if !slices.ContainsFunc(rule.Body, func(l core.Literal) bool { return l.Kind == core.Compare && !l.IsEquation() }) {
		return
	}
	bound := make(core.Bindings, len(rule.Vars))
	for v, original := range n.originals {
		bound[v] = d.outer != nil && int(original) < len(d.global) && d.global[original]
	}
	saturate(bound, rule.Body)
	var limits intervals
	for v := range bound {
		if bound[v] {
			continue
		}
		if limits == nil {
			limits = d.propagateBounds()
		}
		if i := limits.of(linear.Unknown(n.originals[v])); term.Fits(i.low) && term.Fits(i.high) {
			args := []core.Expr{core.Var(v).Expr(), core.Const(d.terms.MakeInt(int32(i.low))), core.Const(d.terms.MakeInt(int32(i.high)))}
			rule.Body = append(rule.Body, core.Literal{Kind: core.Range, Atom: core.Atom{Args: args}, Span: rule.Span})
			saturate(bound, rule.Body)
		}
	}
}

// saturate binds all that a body can bind.
func saturate(bound core.Bindings, body []core.Literal) {
	done := make([]bool, len(body))
	for progress := true; progress; {
		progress = false
		for i := range body {
			if l := &body[i]; !done[i] && (l.Generates() || bound.Ready(l)) {
				bound.BindLiteral(l)
				done[i], progress = true, true
			}
		}
	}
}

type interval struct{ low, high int64 }

type intervals map[linear.Unknown]interval

func (is intervals) of(u linear.Unknown) interval {
	if i, ok := is[u]; ok {
		return i
	}
	return interval{math.MinInt64, math.MaxInt64}
}

func (d *draft) propagateBounds() intervals {
	var facts []linear.Form
	value := func(e *core.Expr) linear.Form {
		return e.Linear(d.terms.Store, func(*core.Expr) linear.Form { return linear.Form{Spoilt: true} })
	}
	for scope := d; scope != nil; scope = scope.outer {
		for i := range scope.body {
			facts = append(facts, scope.body[i].Inequalities(value)...)
		}
	}
	// Each round carries a bound across one more comparison. More rounds would only tighten.
	limits := intervals{}
	for round, changed := 0, true; changed && round <= len(facts); round++ {
		changed = false
		for _, fact := range facts {
			for _, p := range fact.Products {
				changed = !fact.Spoilt && limits.tighten(fact, p) || changed
			}
		}
	}
	return limits
}

// tighten narrows the interval of one unknown of a fact, given those of the others.
func (is intervals) tighten(fact linear.Form, p linear.Product) bool {
	rest := linear.Number(fact.Constant) // the most that the other terms can add up to
	for _, other := range fact.Products {
		most := is.of(other.Unknown).high
		if other.Coefficient < 0 {
			most = is.of(other.Unknown).low
		}
		if other.Unknown == p.Unknown {
			continue
		}
		if rest = rest.PlusTimes(other.Coefficient, linear.Number(most)); !term.Fits(most) || rest.Spoilt {
			return false
		}
	}
	before := is.of(p.Unknown)
	after := before
	if p.Coefficient > 0 {
		after.low = max(after.low, -floorDivide(rest.Constant, p.Coefficient))
	} else {
		after.high = min(after.high, floorDivide(rest.Constant, -p.Coefficient))
	}
	is[p.Unknown] = after
	return after != before
}

func floorDivide(n, positive int64) int64 {
	return (n - (n%positive+positive)%positive) / positive
}
