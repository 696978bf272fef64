package planner

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/core"
)

// orderWhole orders a component's rules for grounding it whole, and reports whether they are all safe.
func (p *planner) orderWhole(pt *part) bool {
	pt.clauses, pt.unbound, pt.strata = nil, nil, nil
	for _, rule := range pt.Rules {
		clause, unbound := p.analysis.Order(rule)
		if unbound != nil {
			pt.clauses, pt.unbound = nil, unbound
			return false
		}
		pt.clauses = append(pt.clauses, clause)
	}
	pt.strata = stratify(p.Program.Terms.Store, pt.clauses)
	return true
}

// proveWhole is the test of argument restriction, stratum by stratum.
func (p *planner) proveWhole(pt *part) {
	pt.proof = core.Proof{}
	for _, stratum := range pt.strata {
		if !slices.ContainsFunc(stratum.Clauses, isRecursive) {
			continue
		}
		p.job.Poll()
		p.prover.Allow(len(stratum.Clauses))
		proof := p.prover.Prove(flows(stratum))
		if pt.proof.Doubt == nil {
			pt.proof.Doubt = proof.Doubt
		}
		for _, reason := range proof.Reasons {
			if !slices.Contains(pt.proof.Reasons, reason) {
				pt.proof.Reasons = append(pt.proof.Reasons, reason)
			}
		}
	}
}

func isRecursive(clause *core.Clause) bool {
	return slices.ContainsFunc(clause.Goals, func(g core.Goal) bool { return g.Open && (g.Generates() || g.Kind == core.Fold) })
}

// isEndless reports whether grounding a component whole evidently never ends:
// it feeds on an endless one, or nothing at all can stop its recursion.
func (p *planner) isEndless(pt *part) bool {
	for _, rule := range pt.Rules {
		if slices.ContainsFunc(Called(rule), func(pred *core.Predicate) bool { return p.partOf(pred) != pt && p.partOf(pred).endless }) {
			return true
		}
	}
	return pt.proof.Doubt != nil && !slices.ContainsFunc(pt.proof.Doubt.Rule.Body, func(l core.Literal) bool {
		if l.Generates() {
			return l.Pred.Component != pt.Component || slices.ContainsFunc(l.Args, func(e core.Expr) bool { return e.Kind != core.Variable })
		}
		return !l.IsEquation()
	})
}

// isDeterministic reports whether a component has one answer set for each of those below it.
func isDeterministic(c *core.Component) bool {
	return !slices.ContainsFunc(c.Rules, func(rule *core.Rule) bool {
		return rule.Kind == core.Choose || slices.ContainsFunc(rule.Body, func(l core.Literal) bool {
			return l.Kind == core.Holds && l.Sign != core.Positive && l.Pred.Component == c
		})
	})
}
