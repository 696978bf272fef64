package prolog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A predicate is a name and an arity with all that the sources say of it.
type predicate struct {
	signature
	firstMention *node
	clauses      []*node
	// file and module are those of its first clause, and inSecondFile is the first head in another file.
	file         *File
	module       string
	inSecondFile *node
	isMultifile  bool
	inLibrary    bool
	// inASP says that a file in clingo's language defines it too, or instead.
	inASP bool
	// dynamicIn holds the modules that declare it dynamic.
	dynamicIn []string
	isTabled  bool
	optimum   *optimum
	// problem, if set, refuses a goal that calls it.
	problem func(goal *node)

	// allFacts says that its clauses are ground facts, which need no walk.
	allFacts bool
	// isSensitive says that what it means depends on what is bound when it is called: it has a cut, a
	// negation or the like, or calls a predicate that has. Any other is pure.
	isSensitive bool
	// isInline says that it is one clause of the library, which is written out where it is called.
	isInline bool

	own, numbered *version
	// keys holds the results of isKey.
	keys map[string]bool
}

// An optimum is the argument of which a table keeps only the best value.
type optimum struct {
	argument int
	keep     core.Keep
}

func (pred *predicate) hasRules() bool { return len(pred.clauses) > 0 && !pred.allFacts }

func (pred *predicate) isFacts() bool { return pred.allFacts && !pred.inASP }

// isKey reports whether no two facts agree in some arguments.
func (pred *predicate) isKey(known []bool) bool {
	name := fmt.Sprint(known)
	isKey, found := pred.keys[name]
	if found {
		return isKey
	}
	seen := map[string]bool{}
	isKey = !slices.ContainsFunc(pred.clauses, func(fact *node) bool {
		var text strings.Builder
		for i, arg := range fact.args {
			if known[i] {
				writeGround(&text, arg)
			}
		}
		isRepeated := seen[text.String()]
		seen[text.String()] = true
		return isRepeated
	})
	if pred.keys == nil {
		pred.keys = map[string]bool{}
	}
	pred.keys[name] = isKey
	return isKey
}

// writeGround writes a text that equal terms share, however their lists were written.
func writeGround(out *strings.Builder, n *node) {
	for {
		n = n.asCompound()
		fmt.Fprint(out, n.kind, " ", n.value, " ", len(n.args), " ", len(n.name), " ", n.name)
		if len(n.args) == 0 {
			return
		}
		last := len(n.args) - 1
		for _, arg := range n.args[:last] {
			writeGround(out, arg)
		}
		n = n.args[last]
	}
}

// numberedFacts returns the version in which each fact has its number as a further argument.
func (pred *predicate) numberedFacts() *version {
	if pred.numbered == nil {
		pred.numbered = &version{pred: pred, origin: pred.firstMention}
	}
	return pred.numbered
}

// classicalMark starts the name of -p in s(CASP).
const classicalMark = "-"

// asClassical returns -p(X) as a goal of its own name, and any other goal as it is.
func asClassical(goal *node) *node {
	if !goal.is("-", 1) || goal.args[0].kind != callNode || !term.IsIdentifier(goal.args[0].name) {
		return goal
	}
	return goal.with(classicalMark+goal.args[0].name, goal.args[0].args...)
}

// positive returns the name of p for that of -p, and whether it is such a name.
func positive(name string) (string, bool) {
	rest, found := strings.CutPrefix(name, classicalMark)
	if !found || !term.IsIdentifier(rest) {
		return name, false
	}
	return rest, true
}

// predicate returns the program's predicate of a signature, which it defines from now on.
func (p *program) predicate(s signature, at *node) *predicate {
	if p.predicates[s] == nil {
		p.predicates[s] = &predicate{signature: s, firstMention: at}
		p.inOrder = append(p.inOrder, p.predicates[s])
	}
	return p.predicates[s]
}

func isControl(n *node) bool {
	return n.is(",", 2) || isDisjunction(n) || n.is("->", 2) || n.is("*->", 2) || n.is("!", 0) ||
		n.is(":-", 2) || n.is(`\+`, 1) || n.is("not", 1) || n.is("{}", 1)
}

// addClause files a clause of the program under its predicate.
func (p *program) addClause(c *node, file *File, module string) {
	written, body := c.headAndBody()
	head := written
	for head.is(":", 2) {
		module = head.args[0].name
		head = head.args[1]
	}
	switch {
	case head.kind != callNode:
		refuse(head, "the head of a clause must be a name, with or without arguments", "")
	case isControl(head) && (head.name != "not" || !head.bracketed): // textbooks define not/1, and SWI-Prolog lets them
		refuse(head, "a clause cannot define the control construct "+head.name, asp)
	case slices.Contains([]string{"term_expansion", "goal_expansion"}, head.name) && len(head.args)%2 == 0:
		refuse(head, head.signature().String()+" is not supported: it rewrites the program while that is read",
			"write out the clauses that it would make")
	}
	head = asClassical(head)
	pred := p.predicate(head.signature(), head)
	pred.place(head, file, module)
	if p.compilesLambdasOf(c) {
		refuseGlobalVariables(pred, c)
	}
	if c != written {
		head = c.withArgs([]*node{head, withCalls(body)})
	}
	head.markClosed()
	pred.clauses = append(pred.clauses, head)
}

func (pred *predicate) refuseCalls(why, hint string) {
	pred.problem = func(goal *node) { refuse(goal, pred.String()+" is not supported: "+why, hint) }
}

// classify finds the predicates that are facts, and those that are sensitive.
func (p *program) classify(all []*predicate) {
	callers := map[*predicate][]*predicate{}
	var open []*predicate
	for _, pred := range all {
		isRule := func(c *node) bool { return c.is(":-", 2) || !c.closed }
		pred.allFacts = len(pred.clauses) > 0 && !pred.isTabled && !slices.ContainsFunc(pred.clauses, isRule)
		pred.isSensitive = pred.optimum != nil
		for i := 0; pred.hasRules() && i < len(pred.clauses); i++ {
			_, body := pred.clauses[i].headAndBody()
			isPure := p.eachCallee(body, func(callee *predicate) { callers[callee] = append(callers[callee], pred) })
			pred.isSensitive = pred.isSensitive || !isPure
		}
		if pred.isSensitive {
			open = append(open, pred)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		for _, caller := range callers[open[0]] {
			if !caller.isSensitive {
				caller.isSensitive = true
				open = append(open, caller)
			}
		}
	}
	for _, pred := range all {
		if pred.inASP && pred.isSensitive && !p.isLogical {
			pred.refuseCalls("its clauses depend on Prolog's order, and a file in clingo's language adds to them",
				"give one of the two another name")
		}
	}
}

// eachCallee visits the predicates that a body calls outside all closures,
// and reports whether its built-ins are pure.
func (p *program) eachCallee(goal *node, visit func(*predicate)) (isPure bool) {
	isPure = true
	for ; goal.is(",", 2) || isDisjunction(goal); goal = goal.args[1] {
		isPure = p.eachCallee(goal.args[0], visit) && isPure
	}
	if goal.kind != callNode || goal.is("!", 0) {
		return false
	}
	pred, definition := p.meaning(asClassical(goal))
	if pred != nil {
		visit(pred)
		return isPure
	}
	return isPure && definition.isPure
}

// isPure reports whether a goal means the same in any order.
func (p *program) isPure(goal *node) bool {
	callsPure := true
	return p.eachCallee(goal, func(pred *predicate) { callsPure = callsPure && !pred.isSensitive }) && callsPure
}
