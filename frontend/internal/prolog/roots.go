package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// roots returns the versions that are translated whether or not another calls them.
// What they do not lead to is no reason to refuse a program.
func (p *program) roots(census syntax.Census) (roots []*version) {
	saysWhatToShow := census.SaysWhatToShow || len(p.queries)+len(p.shown) > 0
	isShown := map[signature]bool{}
	for _, goal := range p.shown {
		isShown[goal.signature()] = true
	}
	for _, pred := range p.inOrder {
		isAsked := !saysWhatToShow && len(pred.clauses) > 0 || isShown[pred.signature]
		if isAsked || census.Mentioned[p.functor(pred.signature)] || p.mayRemoveAnswerSets(pred) {
			roots = append(roots, p.own(pred))
		}
		p.noteIfListed(pred, census.Listed[p.functor(pred.signature)])
	}
	p.hasOutsideCallers = len(roots) > 0 || p.isLogical
	for _, c := range p.constraints {
		roots = append(roots, p.startGoal(c, p.copied(c.args[1]), false))
	}
	for _, c := range p.queries {
		roots = append(roots, p.startGoal(c, p.copied(c.args[0]), true))
	}
	return roots
}

// noteIfListed says that a #show, or a query in clingo's language, gets more of a predicate than Prolog's answers.
func (p *program) noteIfListed(pred *predicate, asking diag.Span) {
	if asking != (diag.Span{}) && pred.isSensitive && !p.isLogical {
		const differs = "this is not Prolog, so it gets each instance of %s that would succeed as a call"
		p.log.Add(diag.Warnf(diag.Prolog, asking, differs, pred).
			Hintf("for Prolog's own answers, put a query in a Prolog file, or name one first and use --query"))
	}
}

// mayRemoveAnswerSets reports whether a predicate of s(CASP) could lie on an odd cycle, or clash with its opposite.
func (p *program) mayRemoveAnswerSets(pred *predicate) (may bool) {
	if !p.isLogical {
		return false
	}
	_, isNegative := positive(pred.name)
	may = isNegative || p.predicates[signature{classicalMark + pred.name, pred.arity}] != nil || pred.inASP
	for i := 0; pred.hasRules() && i < len(pred.clauses); i++ {
		pred.clauses[i].each(func(n *node) { may = may || n.is("not", 1) || n.is(`\+`, 1) })
	}
	return may
}

// startGoal returns the version for the goal of a query or a constraint.
func (p *program) startGoal(source, goal *node, isQuery bool) *version {
	goal = withCalls(goal)
	goal.markClosed()
	v := &version{label: "the query", origin: goal, want: distinct}
	if !isQuery {
		v.label = "a constraint"
	}
	if p.isPure(goal) {
		v.want = asWritten
	}
	v.goal = goal.withArgs(goal.args)
	scratch := newBindings()
	for _, variable := range scratch.unbound(goal) {
		isShown := isQuery && (!variable.isAnonymous() || p.isAtom(goal))
		v.holes = append(v.holes, hole{variable: variable, void: !isShown})
	}
	v.source = source
	p.start(v)
	return v
}

// isAtom reports whether a query is one that shows its own instances.
func (p *program) isAtom(goal *node) bool {
	goal = asClassical(goal)
	if goal.kind != callNode || goal.is("!", 0) {
		return false
	}
	pred, definition := p.meaning(goal)
	if pred != nil {
		return !pred.inLibrary || term.IsIdentifier(goal.name)
	}
	// A test that the matcher does itself has never been shown as an atom.
	isTest := definition.isPure || goal.is("not", 1) || classes[goal.name] != 0
	return term.IsIdentifier(goal.name) && !isTest
}

// report logs the refusals of all versions that the roots lead to.
func (p *program) report(roots []*version) {
	seen := map[*version]bool{}
	for open := slices.Clone(roots); len(open) > 0; open = open[1:] {
		v := open[0]
		if seen[v] {
			continue
		}
		seen[v] = true
		open = append(open, v.checked...)
		if v.pred != nil {
			p.noteIfProtected(v.pred)
			p.noteIfJoined(v.pred)
		}
		for _, problem := range v.problems {
			p.unit.Errors = append(p.unit.Errors, p.outsideLibrary(problem, v))
		}
	}
}

// outsideLibrary moves a message from a line of the library, which would tell the user nothing, to the user's call.
func (p *program) outsideLibrary(problem *diag.Diagnostic, v *version) *diag.Diagnostic {
	if p.isInLibrary(problem.Span) && v.origin != nil {
		problem.Span = v.origin.span
	}
	return problem
}
