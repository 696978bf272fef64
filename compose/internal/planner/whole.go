package planner

import (
	"cmp"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// An attempt is the result of trying to ground a component whole.
type attempt struct {
	// unbound is set if some rule is unsafe. Then nothing else is.
	unbound *plan.Unbound
	// untried says that the component needs calls. Then nothing else is set either.
	untried bool
	clauses []*plan.Clause
	strata  []*plan.Stratum
	proof   plan.Proof
}

func (a attempt) isSafe() bool { return a.unbound == nil && !a.untried }

// verdict covers the recursion of a safe component, and all that it calls.
func (a attempt) verdict() plan.Verdict {
	verdict := plan.Proved
	if a.proof.Failure != nil {
		verdict = plan.Unproved
	}
	for _, clause := range a.clauses {
		verdict = min(verdict, clause.Verdict())
	}
	return verdict
}

// orderWhole orders a component's rules for grounding it whole.
func (r *round) orderWhole(c *core.Component) (a attempt) {
	for _, rule := range c.Rules {
		clause, unbound := r.analysis.Order(rule)
		if unbound != nil {
			return attempt{unbound: unbound}
		}
		a.clauses = append(a.clauses, clause)
	}
	a.strata = stratify(r.program.Terms.Store, a.clauses)
	return a
}

// proveWhole is the test of argument restriction, stratum by stratum.
func (r *round) proveWhole(strata []*plan.Stratum) (all plan.Proof) {
	for _, stratum := range strata {
		if !slices.ContainsFunc(stratum.Clauses, isRecursive) {
			continue
		}
		r.job.Poll()
		r.prover.Allow(len(stratum.Clauses))
		proof := r.prover.Prove(flows(stratum, nil))
		if proof.Failure != nil && slices.ContainsFunc(stratum.Clauses, r.neverApplies) {
			r.prover.Allow(len(stratum.Clauses))
			proof = r.prover.Prove(flows(stratum, r.neverApplies))
			proof.Reasons = append(proof.Reasons, "the facts match no instance of some of its rules")
		}
		all.Failure = cmp.Or(all.Failure, proof.Failure)
		for _, reason := range proof.Reasons {
			if !slices.Contains(all.Reasons, reason) {
				all.Reasons = append(all.Reasons, reason)
			}
		}
	}
	return all
}

func isRecursive(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		return g.IsRecursive() || g.Open && g.Kind == core.Aggregates
	})
}

// neverApplies finds a rule that the data at hand switch off: a positive atom of it has no rules, and matches no fact.
func (r *round) neverApplies(clause *plan.Clause) bool {
	return slices.ContainsFunc(clause.Goals, func(g plan.Goal) bool {
		if !g.Generates() || len(g.Pred.Rules) > 0 {
			return false
		}
		matches := false
		fact := make([]core.Expr, g.Pred.Arity)
		g.Pred.EachFact(func(row []term.Term) {
			for i := 0; i < len(row) && !matches; i++ {
				fact[i] = core.Const(row[i])
			}
			matches = matches || core.MayUnify(r.program.Terms.Store, g.Args, fact)
		})
		return !matches
	})
}
