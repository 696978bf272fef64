package prolog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// What \+, a cut or findall mean depends on which variables are bound when
// Prolog comes to them. A predicate with such a goal, or that calls one, is
// sensitive. It gets one version for each way it is called, and each version is
// made of plain clauses, which mean the same in any order.

// A program is all Prolog clauses of a run, on their way to being plain.
type program struct {
	*translator
	clauses   map[signature][]*node
	sensitive map[signature]bool
	// isLogical says that it is written for s(CASP), where the order of goals means nothing.
	isLogical bool

	// versions holds the name of each, and wanted those that are still to be expanded.
	versions map[version]string
	wanted   []version
}

// A version is a predicate with the mode of each argument.
type version struct {
	signature
	modes string
}

func allGround(s signature) version { return version{s, strings.Repeat(string(ground), s.arity)} }

// findSensitive goes by names alone, as a closure has fewer arguments than its predicate.
func (p *program) findSensitive() {
	callers := map[string][]signature{}
	for s, clauses := range p.clauses {
		for _, c := range clauses {
			if c.is(":-", 2) && !c.args[0].is("false", 0) && !s.isClassical() {
				c.args[1].each(func(n *node) { callers[n.name] = append(callers[n.name], s) })
			}
		}
	}
	open := []string{"!"}
	for s := range expansions() {
		if !p.defined[s] && !slices.Contains([]string{",", ";", "|", "="}, s.name) {
			open = append(open, s.name)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		for _, caller := range callers[open[0]] {
			if !p.sensitive[caller] {
				p.sensitive[caller] = true
				open = append(open, caller.name)
			}
		}
	}
}

func (s signature) isClassical() bool { return s == signature{"-", 1} }

// expand translates a clause as it is written.
// For a sensitive predicate, that is the version with all arguments ground.
func (p *program) expand(c *node) {
	head, body := c.headAndBody()
	switch s := head.signature(); {
	case c.is("?-", 1):
		p.expandQuery(c)
	case p.sensitive[s]:
		if c == p.clauses[s][0] {
			p.expandVersion(allGround(s))
		}
	case c.is(":-", 2):
		w := p.newWalker(c, entering(head, allGround(s).modes))
		p.clause(c.with(":-", head, w.goal(body)))
	default:
		p.clause(c)
	}
}

// nameOf returns the name of a version, and sees to it that it gets its clauses.
func (p *program) nameOf(v version, call *node) string {
	const mostVersions = 20_000
	label, isMade := syntax.HiddenLabel(v.name)
	if !isMade && (p.isLogical || v == allGround(v.signature)) {
		return v.name
	}
	if p.versions[v] == "" {
		if len(p.versions) > mostVersions {
			refuse(call, fmt.Sprintf("the predicates are called in more than %d ways", mostVersions), "")
		}
		p.versions[v] = syntax.VariantName(v.name, p.number())
		if isMade {
			p.versions[v] = p.hiddenName(label)
		}
		p.wanted = append(p.wanted, v)
	}
	return p.versions[v]
}

// expandVersion translates the clauses of a version.
func (p *program) expandVersion(v version) {
	var earlier []commitment
	for _, c := range p.clauses[v.signature] {
		p.try(func() { earlier = p.expandClause(c, v, earlier) })
	}
}

// expandClause translates a clause that applies only where no earlier one has committed.
// It adds its own commitment to theirs.
func (p *program) expandClause(c *node, v version, earlier []commitment) []commitment {
	head, body := c.headAndBody()
	// The body repeats the ground arguments, so each _ in them needs a name.
	head = p.renamed(head, func(*node) bool { return false })
	w := p.newWalker(c, entering(head, v.modes))
	var known, goals []*node
	for i, arg := range head.args {
		if mode(v.modes[i]) == ground {
			known = append(known, arg)
		}
	}
	for _, commits := range earlier {
		goals = append(goals, head.with("not", commits(known)))
	}

	rest := body.conjuncts()
	isLast := c == p.clauses[v.signature][len(p.clauses[v.signature])-1]
	for isFirstCut := true; slices.ContainsFunc(rest, isCut); isFirstCut = false {
		cut := slices.IndexFunc(rest, isCut)
		guard := w.firstSolution(rest[cut].and(rest[:cut]...), rest[cut], "this cut")
		if isFirstCut && !isLast {
			requireSteadfast(head, v.modes, rest[cut])
			earlier = append(earlier, p.commitmentOf(c, known, guard))
		}
		goals = append(goals, guard)
		rest = rest[cut+1:]
	}
	goals = append(goals, w.goal(body.and(rest...)))
	p.clause(c.with(":-", head.with(cmp.Or(p.versions[v], v.name), head.args...), body.and(goals...)))
	return earlier
}

// A commitment returns the goal that a clause comes to its cut, given the ground arguments of a call.
type commitment func(known []*node) *node

// commitmentOf writes a guard that is one comparison in place, where the proofs can see it. Any other gets a helper.
func (p *program) commitmentOf(c *node, known []*node, guard *node) commitment {
	name := p.hiddenName("the cut")
	p.clause(c.with(":-", c.with(name, known...), guard))
	byHelper := func(args []*node) *node { return c.with(name, args...) }

	places := map[string]int{}
	for i, arg := range known {
		if arg.kind == variableNode {
			places[arg.name] = i
		}
	}
	isUnknown := func(v *node) bool {
		_, found := places[v.name]
		return !found
	}
	if evaluating[guard.name] && guard.name != "is" && len(places) == len(known) &&
		!slices.ContainsFunc(guard.variables(), isUnknown) {
		return func(args []*node) *node {
			// Any other argument would be read as arithmetic there.
			isGivenTerm := func(v *node) bool { return args[places[v.name]].kind != variableNode }
			if slices.ContainsFunc(guard.variables(), isGivenTerm) {
				return byHelper(args)
			}
			return guard.mapped(func(part *node) *node {
				if part.kind == variableNode && !isUnknown(part) {
					return args[places[part.name]]
				}
				return part
			})
		}
	}
	return byHelper
}

func isCut(n *node) bool { return n.is("!", 0) }

// requireSteadfast refuses a cut if the head may fail on an argument that is only partly bound.
func requireSteadfast(head *node, modes string, cut *node) {
	for i, arg := range head.args {
		isAnyTerm := arg.kind == variableNode && head.mentions()[arg.name] == 1
		if mode(modes[i]) == partial && !isAnyTerm {
			refuse(cut, fmt.Sprintf("this cut is not supported: a call binds only a part of argument %d", i+1),
				"give that argument its value after the cut, with =")
		}
	}
}

// expandQuery keeps what a query shows: its atom, or else its named variables.
func (p *program) expandQuery(c *node) {
	goal := c.args[0]
	w := p.newWalker(c, &bindings{modes: map[string]mode{}})
	plain := w.goal(goal)
	isFresh := func(v *node) bool { return strings.Contains(v.name, freshMark) }
	hasOwnVariables := slices.ContainsFunc(plain.variables(), isFresh)
	isWrittenOut := goal.name != plain.name && !goal.is(`\+`, 1) && !goal.is(`\=`, 2)
	_, isExpanded := expansions()[goal.signature()]
	_, isBuiltIn := builtIns[goal.signature()]
	isAtom := term.IsIdentifier(goal.name) && !isBuiltIn && !goal.is("not", 1) && w.isGround(goal)
	switch {
	case !hasOwnVariables && !isWrittenOut || !isExpanded || p.defined[goal.signature()]:
		p.clause(c.with("?-", plain))
	case isAtom:
		shown := goal.with(syntax.VariantName(goal.name, p.number()), goal.args...)
		p.clause(c.with(":-", shown, plain))
		p.clause(c.with("?-", shown))
	default:
		shown := goal.with(p.hiddenName("the query"), w.groundVariables(goal)...)
		p.clause(c.with(":-", shown, plain))
		p.clause(c.with("?-", goal.and(goal.with("=", goal.with("[]"), goal.with("[]")), shown)))
	}
}
