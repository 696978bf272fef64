package planner

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/engine/match"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// refuse reports the components that must be grounded whole and cannot be, and returns whether there are errors.
func (r *round) refuse() bool {
	for _, a := range r.assessments {
		switch {
		case a.decision.OnDemand || a.whole.unbound == nil:
		case isRoot(a.Component):
			r.refuseRules(a)
		default:
			r.job.Log.Add(r.explainHazard(a))
		}
	}
	return r.job.Log.Failed()
}

func (r *round) refuseRules(a *assessment) {
	for _, rule := range a.Rules {
		if _, unbound := r.analysis.Order(rule); unbound != nil {
			r.job.Log.Add(r.explainUnbound(unbound, nil))
		}
	}
}

// refuseHugeIntervals refuses a fact such as "p(1..99999,1..99999)." before it fills the memory.
func (r *round) refuseHugeIntervals(clause *plan.Clause) {
	inHead := make(core.Bindings, len(clause.Rule.Vars))
	for _, head := range clause.Rule.Head {
		inHead.Bind(head.Args)
	}
	atoms, seen := 1.0, map[core.Var]bool{}
	for _, goal := range clause.Goals {
		if goal.Kind != core.Range || !inHead.Touches(goal.Args[:1]) || seen[goal.Args[0].Var] {
			return
		}
		values, known := goal.Values(r.program.Terms.Store)
		if !known {
			return
		}
		atoms *= values
		seen[goal.Args[0].Var] = true
	}
	if len(clause.Goals) > 1 && atoms > match.MaxInterval {
		const tooMany = "the intervals of this statement expand to more than %d atoms"
		r.job.Log.Add(diag.Errorf(clause.Rule.Span, tooMany, match.MaxInterval).
			Hintf("narrow them, or ask a query, so that only what it needs is grounded"))
	}
}

func (r *round) explainHazard(a *assessment) *diag.Diagnostic {
	h := a.decision.hazard
	d := diag.Errorf(h.Span, "%s must be grounded whole, as %s, but it cannot be", h.Pred.Name, h.Why)
	cause := r.explainUnbound(a.whole.unbound, nil)
	if a.whole.unbound.Variable == nil {
		d.Note(cause.Span, "%s", cause.Text)
	}
	d.Related = append(d.Related, cause.Related...)
	remedy := "bind the variable by a positive atom of a finite predicate"
	if h.ThroughNegation {
		remedy += ", or let an argument shrink across the negation"
	}
	return d.Hintf("grounding it only on demand could give wrong answers; %s", remedy)
}

func variableName(unbound *plan.Unbound) string {
	if name := unbound.Rule.Vars[unbound.Variable.Var]; name != "" {
		return name
	}
	return "this term"
}

// explainUnbound follows a chain of unsafe calls to the variable that nothing
// binds. Listed is the predicate that is asked for in full, if that is the cause.
func (r *round) explainUnbound(unbound *plan.Unbound, listed *core.Predicate) *diag.Diagnostic {
	const mostCalls = 6
	var calls []plan.Goal
	for ; unbound.Variable == nil; unbound = unbound.Call.Callee.Unbound {
		// Calls within the library are left out. It may call back, as maplist does.
		isWithinLibrary := len(calls) > 0 && calls[len(calls)-1].Pred.Library && unbound.Call.Pred.Library
		if unbound.Call.Pred.Role == core.User && !isWithinLibrary {
			calls = append(calls, unbound.Call)
		}
	}
	name := variableName(unbound)
	var d *diag.Diagnostic
	if len(calls) == 0 {
		d = diag.Errorf(unbound.Rule.Span, "the variable %s is unsafe: no positive atom or equation binds it", name)
		d.Hint = hintForUnsafe(unbound, listed)
	} else {
		first := calls[0]
		d = diag.Errorf(first.Span, "%s cannot be called with %s", first.Pred.Name, first.Callee.Pattern.Describe())
		d.Hint = r.suggestPatterns(first.Pred)
		for i, call := range calls[1:] {
			if i < mostCalls || i == len(calls)-2 {
				d.Note(call.Span, "that calls %s with %s", call.Pred.Name, call.Callee.Pattern.Describe())
			}
		}
	}
	if len(calls) > 0 && leavesHole(unbound) {
		d.Hint += "; answers with unbound variables inside are out of reach"
	}
	// A line of the library would tell the user nothing.
	if len(calls) > 0 && calls[len(calls)-1].Pred.Library {
		return d
	}
	span := unbound.Variable.Span
	if span == (diag.Span{}) {
		span = unbound.Rule.Span
	}
	return d.Note(span, "nothing would bind %s here", name)
}

// leavesHole reports whether a variable stays unbound inside a term of a head, where Prolog would leave it open.
func leavesHole(unbound *plan.Unbound) bool {
	inside := make(core.Bindings, len(unbound.Rule.Vars))
	for _, head := range unbound.Rule.Head {
		for _, arg := range head.Args {
			inside.Bind(arg.Args)
		}
	}
	return inside[unbound.Variable.Var]
}

// suggestPatterns lists the least sets of known arguments with which a predicate can be called.
func (r *round) suggestPatterns(pred *core.Predicate) string {
	const mostArguments = 6
	if pred.Arity > mostArguments {
		return "give more of its arguments"
	}
	var least []uint
	var words []string
	for set := range uint(1) << pred.Arity {
		if slices.ContainsFunc(least, func(other uint) bool { return other&set == other }) {
			continue
		}
		pattern := []byte(plan.Uniform(plan.Free, pred.Arity))
		for rest := set; rest != 0; rest &= rest - 1 {
			pattern[bits.TrailingZeros(rest)] = byte(plan.Known)
		}
		if set != 0 && r.analysis.CallPattern(pred, plan.CallPattern(pattern)).Unbound == nil {
			least = append(least, set)
			words = append(words, plan.Arguments(plan.CallPattern(pattern).Positions(true)))
		}
	}
	if len(words) == 0 {
		return "no call can bind that variable: bind it by a positive atom in its rule"
	}
	return "give " + strings.Join(words, ", or ")
}
