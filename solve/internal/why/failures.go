package why

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

// A miss is an instance that does not derive an atom.
type miss struct {
	instance
	// position is that of the goal that fails, or noStep. If none fails, it is the number of goals.
	position int
}

// noStep is the position of an instance whose step is not grounded, so that none of its goals is tried.
const noStep = -1

// clauses returns those that could derive the atom.
func (r reading) clauses() []*plan.Clause {
	if r.goal.Callee == nil {
		return r.model.clauses[r.goal.Pred]
	}
	looksAmongFacts := func(c *plan.Clause) bool {
		return len(c.Goals) == 1 && c.Goals[0].Pred == r.goal.Pred && c.Goals[0].Callee == nil
	}
	return slices.DeleteFunc(slices.Clone(r.goal.Callee.Clauses), looksAmongFacts)
}

// nearestMisses returns the instances of a clause for a false atom that get furthest.
// It leaves out those that fail at a goal which is not to blame.
func (r reading) nearestMisses(clause *plan.Clause, isToBlame func(plan.Goal) bool) (nearest []miss) {
	note := func(m miss) {
		switch atGoal := m.position != noStep && m.position < len(clause.Goals); {
		case atGoal && !isToBlame(clause.Goals[m.position]):
		case len(nearest) == 0 || m.position > nearest[0].position:
			nearest = []miss{m}
		case m.position == nearest[0].position:
			nearest = append(nearest, m)
		}
	}
	unchosen := func(in instance, _ atom) { note(miss{in, len(clause.Goals)}) }
	r.model.eachInstance(r.atom(), []*plan.Clause{clause}, note, unchosen)
	return nearest
}

// failures explains, for each rule that could derive a false atom, the instances that come nearest.
func (e *explainer) failures(r reading, depth int) (claims []*explanation.Claim) {
	for _, clause := range r.clauses() {
		nearest := r.nearestMisses(clause, func(plan.Goal) bool { return true })
		kept := e.extent.keeps(len(nearest), mostInstances)
		for _, m := range nearest[:kept] {
			claims = append(claims, e.failure(m, depth)...)
		}
		if more := len(nearest) - kept; more > 0 {
			subject := fmt.Sprintf("%d more instances", more)
			claims = append(claims, e.newClaim(subject, false, explanation.Cut, clause.Rule.Span))
		}
	}
	return claims
}

func (e *explainer) failure(m miss, depth int) []*explanation.Claim {
	rule := m.clause.Rule
	switch m.position {
	case noStep:
		return []*explanation.Claim{e.newClaim(e.statement(m.instance), false, explanation.NoStep, rule.Span)}
	case len(m.clause.Goals):
		if m.model.kindOf(rule) == explanation.External {
			declaration := m.declaration()
			span := declaration.clause.Rule.Span
			return []*explanation.Claim{e.newClaim(e.statement(declaration), false, explanation.Declared, span)}
		}
		if rule.Head[0].Pred.Search.Keep != core.KeepAll {
			return []*explanation.Claim{e.newClaim(e.statement(m.instance), false, explanation.Beaten, rule.Span)}
		}
		return []*explanation.Claim{e.newClaim(e.statement(m.instance), false, explanation.NotChosen, rule.Span)}
	}
	g := m.clause.Goals[m.position]
	// For #external and for a head with conditions, the user's body is that of a helper's rules.
	if g.Generates() && g.Pred.Role.IsDirective() && g.Pred.Role != core.TheoryTest {
		return e.failures(m.reading(g), depth)
	}
	claim := e.newClaim(e.statement(m.instance), false, explanation.Blocked, rule.Span)
	claim.Detail = asInBody(e.text(m.instance, cmp.Or(g.Span, rule.Span)), g)
	claim.Below = e.literal(m.instance, g, depth+1)
	// A rule that only passes the atom on to a variant is none of the user's.
	if g.Generates() && g.Span == rule.Span && len(claim.Below) == 1 && claim.Below[0].Reason == explanation.Underived {
		return claim.Below[0].Below
	}
	return []*explanation.Claim{claim}
}
