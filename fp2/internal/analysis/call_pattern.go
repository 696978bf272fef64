package analysis

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
)

// maxPatterns bounds the call patterns that one call leads to, for each
// predicate of its component. There can be exponentially many.
const maxPatterns = 2000

// CallPattern returns the procedure that solves pred when it is called in a
// pattern, and so is the test of membership in FP2: a query is in the class
// when its procedure is plan.Proved. The paper has one pattern for a whole
// program; here each call has its own.
func (a *Analysis) CallPattern(pred *core.Predicate, pattern plan.CallPattern) *plan.Procedure {
	entry := call{pred, pattern}
	if a.procedures[entry] == nil {
		a.deeper(func() { a.infer(entry) })
	}
	return a.procedures[entry]
}

// deeper runs work, now and then on a new stack, so that no chain of predicates overflows one.
func (a *Analysis) deeper(work func()) {
	const levelsPerStack = 1000
	a.callDepth++
	defer func() { a.callDepth-- }()
	if a.callDepth%levelsPerStack != 0 {
		work()
		return
	}
	done := make(chan error)
	go func() { done <- diag.Guard(work) }()
	diag.Check(<-done)
}

func unprovedAmong(procedures []*plan.Procedure) (count int) {
	for _, p := range procedures {
		if p.Proof.Failure != nil {
			count++
		}
	}
	return count
}

// infer keeps the first strategy that leaves the fewest recursions without a proof. All
// procedures count, as those that the entry leads to may be called from elsewhere too.
func (a *Analysis) infer(entry call) {
	if !a.recursive[entry.pred.Component] {
		p := a.newProcedure(entry)
		a.orderClauses(p, nil)
		for _, clause := range p.Clauses {
			p.Verdict = min(p.Verdict, clause.Verdict())
		}
		a.procedures[entry] = p
		return
	}
	var kept []*plan.Procedure
	strategies := []strategy{keyedFirst, scansFirst, asWritten}
	if a.computes[entry.pred.Component] {
		strategies = append(strategies, guarded)
	}
	for _, s := range strategies {
		procedures := a.exploreWith(s, entry)
		if kept == nil || unprovedAmong(procedures) < unprovedAmong(kept) {
			kept = procedures
		}
		if unprovedAmong(kept) == 0 {
			break
		}
	}
	// No proof says what ends this recursion, so it may be a call that has none either.
	if _, late := unprovedCalls(kept); late > 0 {
		procedures := a.exploreWith(unprovedFirst, entry)
		if isNoWorse(procedures, kept) {
			kept = procedures
		}
	}
	// A Prolog program was written to end in its own order, and may not end in ours.
	if entry.pred.Search.IsProlog() && unprovedAmong(kept) > 0 {
		procedures := a.exploreWith(likeProlog, entry)
		if len(procedures) > 0 {
			kept = procedures
		}
	}
	for _, p := range kept {
		a.procedures[call{p.Pred, p.Pattern}] = p
	}
}

func (a *Analysis) exploreWith(s strategy, entry call) []*plan.Procedure {
	e := &exploration{Analysis: a, component: entry.pred.Component, strategy: s}
	procedures := e.explore(entry)
	a.proveRecursion(e.component, procedures)
	return procedures
}

// unprovedCalls counts the literals that call a lower component without a proof,
// and how often such a call follows a recursive one that has no proof either.
func unprovedCalls(procedures []*plan.Procedure) (all, late int) {
	literals := map[*core.Literal]bool{}
	for _, p := range procedures {
		for _, clause := range p.Clauses {
			followsRecursion := false
			for _, goal := range clause.Goals {
				switch {
				case goal.Callee == nil || goal.Callee.Verdict == plan.Proved:
				case goal.Pred.Component == p.Pred.Component:
					followsRecursion = followsRecursion || goal.Callee.Proof.Failure != nil
				case followsRecursion:
					late++
					literals[goal.Literal] = true
				default:
					literals[goal.Literal] = true
				}
			}
		}
	}
	return len(literals), late
}

// isNoWorse reports whether one exploration has lost none of the proofs of another.
func isNoWorse(procedures, others []*plan.Procedure) bool {
	calls, _ := unprovedCalls(procedures)
	otherCalls, _ := unprovedCalls(others)
	return len(procedures) > 0 && unprovedAmong(procedures) <= unprovedAmong(others) && calls <= otherCalls
}

// An exploration finds the procedures of one component that a call leads to.
// It takes each to be safe until it meets a rule that shows otherwise, and then
// orders that procedure's callers again.
type exploration struct {
	*Analysis
	component *core.Component
	strategy  strategy
	tentative map[call]*plan.Procedure
	callers   map[*plan.Procedure][]*plan.Procedure
}

func (e *exploration) procedure(c call) *plan.Procedure {
	if p := e.procedures[c]; p != nil {
		return p
	}
	if e.tentative[c] == nil {
		if len(e.tentative) > maxPatterns*len(e.component.Preds) {
			diag.Abort(diag.Errorf(c.pred.Span, "%s is called in more than %d patterns", c.pred.Name, maxPatterns).
				Hintf("let its recursive calls keep the known arguments in the same places"))
		}
		e.tentative[c] = e.newProcedure(c)
	}
	return e.tentative[c]
}

func (e *exploration) isTentative(p *plan.Procedure) bool {
	return p != nil && p.Verdict != plan.Unsafe && e.tentative[call{p.Pred, p.Pattern}] == p
}

// explore returns the new procedures that entry leads to, or none if it is unsafe.
func (e *exploration) explore(entry call) []*plan.Procedure {
	e.tentative = map[call]*plan.Procedure{}
	e.callers = map[*plan.Procedure][]*plan.Procedure{}
	first := e.procedure(entry)
	for queue := []*plan.Procedure{first}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if p.Verdict == plan.Unsafe {
			continue
		}
		e.orderClauses(p, e)
		if p.Verdict == plan.Unsafe {
			e.procedures[call{p.Pred, p.Pattern}] = p
			// Its callers were ordered on the assumption that it is safe.
			queue = append(queue, e.callers[p]...)
		}
		for _, callee := range e.calleesOf(p) {
			if len(e.callers[callee]) == 0 && callee != first {
				queue = append(queue, callee)
			}
			e.callers[callee] = append(e.callers[callee], p)
		}
	}
	if first.Verdict == plan.Unsafe {
		return nil
	}
	reached := []*plan.Procedure{first}
	seen := map[*plan.Procedure]bool{first: true}
	for i := 0; i < len(reached); i++ {
		for _, callee := range e.calleesOf(reached[i]) {
			if !seen[callee] {
				seen[callee] = true
				reached = append(reached, callee)
			}
		}
	}
	return reached
}

func (e *exploration) calleesOf(p *plan.Procedure) (callees []*plan.Procedure) {
	for _, clause := range p.Clauses {
		for _, goal := range clause.Goals {
			if e.isTentative(goal.Callee) && !slices.Contains(callees, goal.Callee) {
				callees = append(callees, goal.Callee)
			}
		}
	}
	return callees
}

func (a *Analysis) orderClauses(p *plan.Procedure, within *exploration) {
	p.Clauses = nil
	if p.Pred.FactCount > 0 {
		p.Clauses = append(p.Clauses, factClause(p))
	}
	for _, rule := range p.Pred.CalledRules() {
		clause, unbound := a.order(rule, p.Pattern, within)
		if unbound != nil {
			p.Clauses = nil
			p.Unbound = unbound
			p.Verdict = plan.Unsafe
			return
		}
		p.Clauses = append(p.Clauses, clause)
	}
}

// factClause returns the clause that looks a call up among its predicate's facts.
func factClause(p *plan.Procedure) *plan.Clause {
	atom := core.Atom{Pred: p.Pred, Args: core.Variables(p.Pred.Arity)}
	rule := &core.Rule{
		Head: []core.Atom{atom}, Body: []core.Literal{{Atom: atom, Span: p.Pred.Span}},
		Vars: make([]string, p.Pred.Arity), Span: p.Pred.Span,
	}
	return &plan.Clause{Rule: rule, Pattern: p.Pattern, Goals: []plan.Goal{{Literal: &rule.Body[0]}}}
}
