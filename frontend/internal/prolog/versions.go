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

// expand translates a clause as it is written. For a sensitive predicate, that is the version with all arguments ground.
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

// expandVersion translates the clauses of a version. A cut becomes a test of the later clauses that its own did not commit.
func (p *program) expandVersion(v version) {
	name := cmp.Or(p.versions[v], v.name)
	var commits []string
	for _, c := range p.clauses[v.signature] {
		p.try(func() {
			head, body := c.headAndBody()
			w := p.newWalker(c, entering(head, v.modes))
			var known, goals []*node
			for i, arg := range head.args {
				if mode(v.modes[i]) == ground {
					known = append(known, arg)
				}
			}
			if len(commits) > 0 {
				head, known = w.withNamedVariables(head, v.modes)
			}
			for _, commit := range commits {
				goals = append(goals, head.with("not", head.with(commit, known...)))
			}
			rest := body.conjuncts()
			for isFirst := true; slices.ContainsFunc(rest, isCut); isFirst = false {
				cut := slices.IndexFunc(rest, isCut)
				guard := w.firstSolution(rest[cut].and(rest[:cut]...), rest[cut], "this cut")
				if isFirst && c != p.clauses[v.signature][len(p.clauses[v.signature])-1] {
					requireSteadfast(head, v.modes, rest[cut])
					commits = append(commits, p.hiddenName("the cut"))
					p.clause(c.with(":-", head.with(commits[len(commits)-1], known...), guard))
				}
				goals = append(goals, guard)
				rest = rest[cut+1:]
			}
			goals = append(goals, w.goal(body.and(rest...)))
			p.clause(c.with(":-", head.with(name, head.args...), body.and(goals...)))
		})
	}
}

func isCut(n *node) bool { return n.is("!", 0) }

// withNamedVariables names each _ of a head, so that the body can repeat the ground arguments, which it returns too.
func (w *walker) withNamedVariables(head *node, modes string) (named *node, known []*node) {
	named = w.renamed(head, func(*node) bool { return false })
	for i, arg := range named.args {
		if mode(modes[i]) == ground {
			known = append(known, arg)
		}
	}
	return named, known
}

// requireSteadfast refuses a cut if the head may fail on an argument that is only partly bound.
func requireSteadfast(head *node, modes string, cut *node) {
	for i, arg := range head.args {
		isAnyTerm := arg.kind == variableNode && (arg.name == syntax.Anonymous || head.mentions()[arg.name] == 1)
		if mode(modes[i]) == partial && !isAnyTerm {
			refuse(cut, fmt.Sprintf("this cut is not supported: a call binds only a part of argument %d", i+1), "give that argument its value after the cut, with =")
		}
	}
}

// expandQuery keeps what a query shows: its atom, or else its named variables.
func (p *program) expandQuery(c *node) {
	goal := c.args[0]
	w := p.newWalker(c, &bindings{modes: map[string]mode{}})
	made := p.made
	plain := w.goal(goal)
	_, isExpanded := expansions()[goal.signature()]
	_, isBuiltIn := builtIns[goal.signature()]
	isAtom := term.IsIdentifier(goal.name) && !isBuiltIn && !goal.is("not", 1) && w.isGround(goal)
	switch {
	case p.made == made || !isExpanded || p.defined[goal.signature()]:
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
