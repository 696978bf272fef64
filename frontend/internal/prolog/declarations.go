package prolog

import (
	"slices"
	"strings"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// This file has the directives that reading leaves: declarations, and goals.

// harmless holds the declarations that only steer a Prolog system's own work, or s(CASP)'s explanations.
var harmless = strings.Fields("discontiguous meta_predicate module_transparent public volatile " +
	"license mode det pred")

func (p *program) directive(c *node, module string) {
	goal := c.args[0]
	switch {
	case goal.kind == callNode && slices.Contains(harmless, goal.name):
	case goal.is("dynamic", 1) || goal.is("thread_local", 1):
		p.eachDeclared(goal.args[0], func(pred *predicate) { pred.dynamicIn = append(pred.dynamicIn, module) })
	case goal.is("multifile", 1):
		p.eachDeclared(goal.args[0], func(pred *predicate) { pred.isMultifile = true })
	case goal.is("table", 1):
		eachItem(goal.args[0], p.table)
	case goal.is("show", 1):
		eachItem(goal.args[0], p.show)
	case goal.is("abducible", 1) || c.is("#", 1) && !goal.is("include", 1) && goal.name != "compute":
		refuse(goal, "the directive "+goal.name+" is not supported", "")
	case p.isLogical && !strings.HasSuffix(goal.name, "initialization"):
		p.constraints = append(p.constraints, p.withConstants(c.withArgs([]*node{c.with("false"), goal})))
	case goal.is(",", 2):
		for _, part := range goal.conjuncts() {
			p.directive(c.withArgs([]*node{part}), module)
		}
	default:
		p.goalsToRun = append(p.goalsToRun, goal)
	}
}

// eachItem visits the parts of "a/1, b/2" or of a list of them, without modules and options.
func eachItem(n *node, visit func(*node)) {
	items, isList := n.items()
	switch {
	case n.is(",", 2):
		items = n.args
	case n.is("as", 2):
		items = n.args[:1]
	case n.is(":", 2):
		items = n.args[1:]
	case !isList:
		visit(n)
		return
	}
	for _, item := range items {
		eachItem(item, visit)
	}
}

func (p *program) eachDeclared(n *node, visit func(*predicate)) {
	eachItem(n, func(item *node) { visit(p.predicate(signatureIn(item), item)) })
}

// signatureIn reads name/arity, or name//arity for a nonterminal.
func signatureIn(n *node) signature {
	if !n.is("/", 2) && !n.is("//", 2) || n.args[1].kind != numberNode || n.args[1].value < 0 {
		refuse(n, "expected name/arity", "")
	}
	named := n.args[0]
	if named.is(":", 2) {
		named = named.args[1]
	}
	s := signature{asClassical(named).name, int(n.args[1].value)}
	if n.name == "//" {
		s.arity += 2
	}
	return s
}

func (p *program) show(item *node) {
	s := signatureIn(item)
	p.shown = append(p.shown, item.with(s.name, make([]*node, s.arity)...))
	p.unit.Statements = append(p.unit.Statements,
		syntax.Statement{Kind: syntax.ShowSignature, Signature: p.functor(s), Span: item.span})
}

// table handles name/arity, or a head whose arguments say what the table keeps.
func (p *program) table(item *node) {
	if item.is("/", 2) || item.is("//", 2) {
		p.predicate(signatureIn(item), item).isTabled = true
		return
	}
	pred := p.predicate(item.signature(), item)
	pred.isTabled = true
	for i, mode := range item.args {
		keep, isOptimum := map[string]core.Keep{"min": core.KeepLeast, "max": core.KeepGreatest}[mode.name]
		switch {
		case mode.isVariable() || mode.is("index", 0) || mode.is("+", 0):
		case !isOptimum || len(mode.args) > 0:
			pred.refuseCalls("its table has the mode "+mode.name, "the modes are min and max")
		case pred.optimum != nil && pred.optimum.argument != i:
			pred.refuseCalls("its table has more than one min or max", "pair the values, as in Cost-Path")
		default:
			pred.optimum = &optimum{i, keep}
		}
	}
}

// rereadingNames holds the built-ins that change how the program is read or what it holds, wherever they are called.
const rereadingNames = "op/3 set_prolog_flag/2 char_conversion/2 consult/1 ensure_loaded/1 use_module/1 use_module/2 " +
	"load_files/1 load_files/2 dynamic/1 table/1 arithmetic_function/1 compile_aux_clauses/1 abolish/2 " +
	"assert/2 asserta/2 assertz/2 erase/1"

// skipGoal deals with ":- Goal." Prolog runs it while loading, and goes on whether it succeeds or
// not. So it matters only if it changes the program, and then to the queries that reach the change.
func (p *program) skipGoal(goal *node) {
	changing := signaturesIn(changingNames)
	rereading := signaturesIn(rereadingNames)
	if pred, _ := p.meaning(goal); pred != nil && pred == p.unknown[goal.signature()] && len(p.libraries) > 0 &&
		!standard()[goal.signature().String()] {
		p.refuseLibraries(goal)
	}
	p.eachTermReached([]*node{goal}, func(n *node) {
		// With fewer arguments it may be a closure. Such words as table are as likely data.
		isCalled := func(other signature) bool {
			isCommonWord := slices.Contains([]string{"table", "dynamic", "op", "erase"}, n.name)
			return other.name == n.name && (other.arity == len(n.args) || other.arity > len(n.args) && !isCommonWord)
		}
		switch s := n.signature(); {
		case n.kind != callNode || p.predicates[s] != nil:
		case slices.Contains(changing, s):
			p.markChanged(n, goal)
		case slices.ContainsFunc(slices.Concat(changing, rereading), isCalled):
			diag.Abort(diag.Errorf(goal.span, "this directive is not supported: it calls %s", n.name).
				Note(n.span, "the call is here"))
		}
	})
	p.log.Add(diag.Warnf(diag.Prolog, goal.span, "this directive is not run: in Prolog it could not change an answer").
		Hintf("to make it a constraint, write false :- Goal, or use --dialect=scasp"))
}

// eachTermReached visits the parts of some goals, and those of all clauses whose names they lead to.
func (p *program) eachTermReached(goals []*node, visit func(*node)) {
	byName := map[string][]*predicate{}
	for _, pred := range p.inOrder {
		if pred.hasRules() {
			byName[pred.name] = append(byName[pred.name], pred)
		}
	}
	for open := slices.Clone(goals); len(open) > 0; open = open[1:] {
		open[0].each(func(n *node) {
			visit(n)
			for _, pred := range byName[n.name] {
				open = append(open, pred.clauses...)
			}
			delete(byName, n.name)
		})
	}
}

// markChanged refuses the calls of the predicate that an assert or the like names.
func (p *program) markChanged(change, directive *node) {
	head, _ := change.args[0].headAndBody()
	for head.is(":", 2) {
		head, _ = head.args[1].headAndBody()
	}
	if head.kind != callNode {
		diag.Abort(diag.Errorf(directive.span, "this directive is not supported: it may change any predicate").
			Note(change.span, "it calls %s here", change.signature()))
	}
	s := head.signature()
	if change.name == "abolish" {
		s = signatureIn(head)
	}
	p.predicate(s, head).problem = func(goal *node) {
		diag.Abort(diag.Errorf(goal.span, "%s is not supported: a directive changes it by %s", s, change.signature()).
			Note(directive.span, "the directive is here").
			Hintf("write its clauses in the program"))
	}
}
