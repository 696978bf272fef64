package prolog

import (
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/lang/core"
)

// query emits a query. It shows its atom, or else its named variables, less those that stay free.
func (e *emitter) query(v *version) {
	head := v.arguments(v.holes, func(h hole) *node { return h.variable })
	var shown []int
	for i := range head {
		isBound := func(r rule) bool { return v.want == asWritten || !r.isFree(r.head[i]) }
		if len(v.rules) == 0 || slices.ContainsFunc(v.rules, isBound) {
			shown = append(shown, i)
		}
	}
	goal := asClassical(v.goal)
	pred, _ := e.meaning(goal)
	isOwn := pred != nil && !pred.inLibrary
	if e.isAtom(goal) && (len(shown) == len(head) || isOwn) {
		e.atomQuery(v, goal)
		return
	}
	shown = slices.DeleteFunc(shown, func(i int) bool { return head[i].isAnonymous() })
	variables := selected(head, shown)
	if len(v.rules) == 1 && v.want == asWritten && !v.delicate {
		e.conjunctiveQuery(v.rules[0], variables, v.source)
		return
	}
	for i := range v.rules {
		v.rules[i].head = selected(v.rules[i].head, shown)
	}
	v.arity = len(shown)
	call := &literal{kind: calling, callee: v, args: variables, at: v.goal}
	e.conjunctiveQuery(rule{body: []*literal{call}, bindings: newBindings()}, variables, v.source)
}

func selected(terms []*node, places []int) (kept []*node) {
	for _, i := range places {
		kept = append(kept, terms[i])
	}
	return kept
}

// atomQuery asks for the instances of an atom.
func (e *emitter) atomQuery(v *version, goal *node) {
	callee := directCallee(v, goal)
	if callee == nil {
		// Its rules get a predicate of their own, which has the atom's name.
		callee = &version{pred: &predicate{signature: goal.signature()}, search: v.search, arity: len(goal.args)}
		for _, r := range v.rules {
			r.head = goal.args
			callee.rules = append(callee.rules, r)
		}
	}
	s := e.newStatement(rule{bindings: newBindings(), span: v.source.span})
	s.addLiteral(&literal{kind: calling, callee: callee, args: goal.args, at: goal})
	s.finish(syntax.Statement{Kind: syntax.Query})
}

// directCallee returns the version that a query calls with just its own arguments, or nil.
// Many such queries share one rule, and --why can explain them.
func directCallee(v *version, goal *node) *version {
	if len(v.rules) != 1 || len(v.rules[0].body) != 1 {
		return nil
	}
	r := v.rules[0]
	l := r.body[0]
	if l.kind != calling || l.negated || l.callee.pred == nil || l.callee.search.Keep != core.KeepAll {
		return nil
	}
	if !isIdentical(r.resolved(goal.with(l.callee.pred.name, l.args...)), goal) {
		return nil
	}
	return l.callee
}

// conjunctiveQuery asks for the values of some variables for which the body of a rule holds.
func (e *emitter) conjunctiveQuery(r rule, variables []*node, source *node) {
	r.span = source.span
	s := e.newStatement(r)
	// A query shows the variables that have names, in the order of their numbers.
	for _, v := range variables {
		shown := s.scope.Variable(v.name, v.span)
		s.names = append(s.names, v.writtenName())
		if r.follow(v) != v {
			s.pending = append(s.pending, equation{shown, v})
		}
	}
	s.hidesNames = true
	s.body = append(s.body, syntax.Truth(true, source.span))
	s.addLiterals(r.body)
	s.finish(syntax.Statement{Kind: syntax.Query})
}
