package prolog

import (
	"fmt"
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxAlternatives bounds how many rules the semicolons of one clause may stand for.
const maxAlternatives = 10_000

// A conjunction is one way for a goal to hold.
type conjunction = []syntax.Literal

// alternatives translates a goal into a disjunction of conjunctions.
func (t *translator) alternatives(n *node) []conjunction {
	switch {
	case n.is(",", 2):
		return t.conjoin(n, t.alternatives(n.args[0]), t.alternatives(n.args[1]))

	case n.is(";", 2) || n.is("|", 2):
		return append(t.alternatives(n.args[0]), t.alternatives(n.args[1])...)
	case n.is("->", 2):
		refuse(n, "-> is not supported in a constraint", `write (Condition, Then ; \+ Condition, Else)`)
	case n.kind == callNode && n.name == "$apply":
		return []conjunction{{t.application(n)}}
	case n.is("true", 0):
		return []conjunction{nil}
	case n.is(`\+`, 1) || n.is("not", 1):
		return []conjunction{{t.negation(n.args[0])}}
	case (n.is("atom", 1) || n.is("callable", 1)) && !t.defined[signature{n.name, 1}]:
		// In SWI-Prolog, [] is a constant but no atom.
		return []conjunction{{t.literal(n), compared(n, t.data(n.args[0]), term.NotEqual, core.Const(t.symbols.Nil))}}
	case n.is(`\=`, 2):
		return []conjunction{{t.negation(&node{name: "=", args: n.args, span: n.span})}}
	}
	return []conjunction{{t.literal(n)}}
}

func (t *translator) conjoin(n *node, lefts, rights []conjunction) []conjunction {
	if len(lefts)*len(rights) > maxAlternatives {
		refuse(n, fmt.Sprintf("this body has more than %d alternatives", maxAlternatives),
			"move some of its disjunctions into predicates of their own")
	}
	var result []conjunction
	for _, left := range lefts {
		for _, right := range rights {
			result = append(result, slices.Concat(left, right))
		}
	}
	return result
}

// negation translates \+ goal. Variables that occur only in the goal are its own.
func (t *translator) negation(goal *node) syntax.Literal {
	shared := func(name string, inGoal int) bool { return t.mentions[name] > inGoal }
	alternatives := t.alternatives(goal)
	_, hasOwn := variablesOf(goal, shared)
	var l syntax.Literal
	if len(alternatives) == 1 && len(alternatives[0]) == 1 && !hasOwn && !goal.is("between", 3) {
		l = alternatives[0][0]
	} else {
		l = t.helper(goal, alternatives, shared)
	}
	l.Sign = l.Sign.Negate()
	return l
}

// variablesOf returns the named variables of a goal that keep accepts, given how often the goal mentions each.
func variablesOf(goal *node, keep func(name string, inGoal int) bool) (kept []*node, dropped bool) {
	counts := map[string]int{}
	goal.eachVariable(func(v *node) {
		counts[v.name]++
		if counts[v.name] == 1 {
			kept = append(kept, v)
		}
	})
	kept = slices.DeleteFunc(kept, func(v *node) bool {
		return v.name == syntax.Anonymous || !keep(v.name, counts[v.name])
	})
	return kept, len(kept) < len(counts)
}

// helper defines a hidden predicate that holds when a goal does, and returns its atom.
func (t *translator) helper(goal *node, alternatives []conjunction, keep func(string, int) bool) syntax.Literal {
	args, _ := variablesOf(goal, keep)
	atom := t.atom(&node{name: t.hiddenName("the negated goal"), args: args, span: goal.span})
	head := atom
	for _, literals := range alternatives {
		t.add(syntax.Statement{
			Head: []syntax.Element{{Literal: &head}}, Body: syntax.Body{Literals: literals}, Span: goal.span,
		})
	}
	return atom
}

func (t *translator) literal(n *node) syntax.Literal {
	s := signature{n.name, len(n.args)}
	if n.kind != callNode {
		return t.atom(n)
	}
	if translate, ok := builtIns[s]; ok && !t.defined[s] {
		return translate(t, n)
	}
	if why, ok := refusalOf(s); ok && !t.defined[s] {
		problem := diag.Errorf(n.span, "%s/%d is not supported: %s", s.name, s.arity, why.what).Hintf("%s", why.hint)
		f := t.symbols.Functor(t.symbols.Name(s.name), s.arity)
		t.add(syntax.Statement{Kind: syntax.MustBeDefined, Signature: f, Problem: problem, Span: n.span})
	}
	return t.atom(n)
}

// application translates '$apply'(Name,Value,Arguments...). See templates.pl.
func (t *translator) application(n *node) syntax.Literal {
	// The strings that pass between functions need not keep quoted atoms from being spelled as strings.
	hadStrings := t.symbols.Usage.Strings
	call := t.data(n.with(function.PrologPrefix+n.args[0].name, n.args[2:]...))
	call.Functor, call.Args, _ = call.Split(t.symbols.Store)
	call.Kind = core.Call
	call.Term = term.None
	t.symbols.Usage.Strings = hadStrings || t.makesStrings
	return compared(n, t.data(n.args[1]), term.Equal, call)
}

// atom translates a call. As in s(CASP), a minus in front is classical negation.
func (t *translator) atom(n *node) syntax.Literal {
	called := n
	if n.is("-", 1) {
		called = n.args[0]
	}
	if called.kind != callNode {
		refuse(n, "a goal must be a name, with or without arguments", "calling a variable is not supported")
	}
	e := t.data(called)
	if called != n {
		e = core.Expr{Kind: core.Operation, Op: term.Negate, Args: []core.Expr{e}, Span: n.span}
	}
	return syntax.Literal{Terms: []core.Expr{e}, Span: n.span}
}
