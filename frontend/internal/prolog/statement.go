package prolog

import (
	"maps"
	"slices"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/function"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A statement is a rule on its way into package syntax.
type statement struct {
	out *emitter
	rule
	scope syntax.Scope
	// names holds what messages call each variable of the scope.
	names []string
	// hidesNames leaves further variables without one.
	hidesNames bool
	body       []syntax.Literal
	// mentioned holds the variables of the literals so far.
	mentioned map[string]bool
	pending   []equation
}

// An equation ties a variable of the statement to the term that another has been unified with.
type equation struct {
	variable core.Expr
	value    *node
}

func (e *emitter) newStatement(r rule) *statement { return &statement{out: e, rule: r} }

func (s *statement) finish(finished syntax.Statement) {
	for ; len(s.pending) > 0; s.pending = s.pending[1:] {
		p := s.pending[0]
		s.body = append(s.body, compared(p.variable, term.Equal, s.data(p.value), p.value.span))
	}
	finished.Body.Literals = s.body
	finished.Vars = s.names
	finished.Span = s.span
	s.out.unit.Statements = append(s.out.unit.Statements, finished)
}

// keepNames brings back the variables that unification has replaced, so that an explanation can give their values.
func (s *statement) keepNames() {
	inRule := s.unbound(s.head...)
	for _, l := range s.rule.body {
		inRule = append(inRule, s.unbound(l.args...)...)
	}
	isElsewhere := func(v *node) bool {
		return !slices.ContainsFunc(inRule, func(other *node) bool { return other.name == v.name })
	}
	for _, name := range slices.Sorted(maps.Keys(s.variables)) {
		v := &node{kind: variableNode, name: name, span: s.span}
		isLost := s.follow(v) != v && !v.isAnonymous() && !slices.Contains(s.names, v.writtenName())
		if isLost && s.find(isElsewhere, v) == nil {
			s.pending = append(s.pending, equation{s.variable(v), v})
		}
	}
}

func (s *statement) variable(v *node) core.Expr {
	named := s.named(v)
	e := s.scope.Variable(v.name, named.span)
	if int(e.Var) < len(s.names) {
		return e
	}
	// _ would be taken for a variable that occurs just once.
	if named.isAnonymous() || s.hidesNames {
		s.names = append(s.names, "")
	} else {
		s.names = append(s.names, named.writtenName())
	}
	return e
}

// data translates a term in which operators are plain constructors.
func (s *statement) data(n *node) core.Expr {
	symbols := s.out.symbols
	switch n = s.follow(n); n.kind {
	case variableNode:
		return s.variable(n)
	case numberNode:
		return core.Expr{Term: symbols.MakeInt(n.value), Span: n.span}
	case unsupportedNode:
		refuseConstant(n)
	case textNode:
		return core.Expr{Term: symbols.Str(n.name), Span: n.span}
	case listNode:
		args := s.allData(n.args)
		return symbols.Bracket(args[:len(args)-1], args[len(args)-1], n.span)
	}
	if n.is(",", 2) {
		return symbols.Call("", s.allData(n.args), n.span)
	}
	return symbols.Call(n.name, s.allData(n.args), n.span)
}

func (s *statement) allData(terms []*node) []core.Expr {
	exprs := make([]core.Expr, len(terms))
	for i, n := range terms {
		exprs[i] = s.data(n)
	}
	return exprs
}

// integer translates arithmetic, whose value must be an integer even if it is a lone variable.
func (s *statement) integer(n *node) core.Expr {
	e := s.expression(n)
	if e.Kind == core.Variable {
		return s.operation(term.Add, n, e, core.Const(term.SmallInt(0)))
	}
	return e
}

// expression translates an expression that isPlain has accepted.
func (s *statement) expression(n *node) core.Expr {
	switch value := s.follow(n); {
	case value.isVariable() || value.kind == numberNode:
		return s.data(value)
	case n.isVariable():
		// A later goal has unified it with a term. That stays a value, and is no expression.
		operand := s.variable(s.out.fresh(n))
		s.pending = append(s.pending, equation{operand, n})
		return operand
	case n.is("+", 1):
		return s.expression(n.args[0])
	case n.is("-", 1):
		return s.operation(term.Subtract, n, core.Const(term.SmallInt(0)), s.expression(n.args[0]))
	}
	args := make([]core.Expr, len(n.args))
	for i, arg := range n.args {
		args[i] = s.expression(arg)
	}
	return s.operation(operations[n.signature()], n, args...)
}

// operation returns Prolog's arithmetic. Solving "3 is E" for E would pass over
// the formulas that an earlier goal gives E, so then it must wait for that goal.
func (s *statement) operation(op term.Op, n *node, args ...core.Expr) core.Expr {
	isFromEarlierGoal := func(v *node) bool { return s.mentioned[v.name] }
	forward := s.out.hasFormulas && !s.out.isInLibrary(n.span) && s.find(isFromEarlierGoal, n) != nil
	arithmetic := core.PrologArithmetic
	if forward {
		arithmetic = core.ForwardArithmetic
	}
	return core.Expr{Kind: core.Operation, Op: op, Args: args, Span: n.span, Arithmetic: arithmetic}
}

// atom translates the call of a version. As in s(CASP), a minus in front is classical negation.
func (s *statement) atom(v *version, args []*node, span diag.Span) syntax.Literal {
	name, isNegative := positive(s.out.nameOf(v))
	v.arity = len(args)
	e := s.out.symbols.Call(name, s.allData(args), span)
	if isNegative {
		e = core.Expr{Kind: core.Operation, Op: term.Negate, Args: []core.Expr{e}, Span: span}
	}
	return syntax.Literal{Terms: []core.Expr{e}, Span: span}
}

func (s *statement) addLiterals(literals []*literal) {
	for _, l := range literals {
		if !s.surelyHolds(l) {
			s.addLiteral(l)
		}
	}
}

// surelyHolds finds the guards against earlier clauses whose heads cannot match this one's.
func (s *statement) surelyHolds(l *literal) bool {
	switch {
	case l.kind == comparing && l.comparison == term.NotEqual:
		return clash(l.args[0], &s.bindings, l.args[1], &s.bindings)
	case l.kind != calling || !l.negated || l.callee.goal != nil || l.callee.pred != nil:
		return false
	}
	mayApply := func(r rule) bool {
		return !clash(l.at.with("", l.args...), &s.bindings, l.at.with("", r.head...), &r.bindings)
	}
	return !slices.ContainsFunc(l.callee.rules, mayApply)
}

// clash reports whether two terms, each under its own bindings, differ in a constructor.
func clash(x *node, ofX *bindings, y *node, ofY *bindings) bool {
	x = ofX.follow(x).asCompound()
	y = ofY.follow(y).asCompound()
	if x.isVariable() || y.isVariable() || x.kind == unsupportedNode || y.kind == unsupportedNode {
		return false
	}
	if !x.hasFunctorOf(y) {
		return true
	}
	for i := range x.args {
		if clash(x.args[i], ofX, y.args[i], ofY) {
			return true
		}
	}
	return false
}

func (s *statement) addLiteral(l *literal) {
	translated := s.literal(l)
	if l.negated {
		translated.Sign = core.Not
	}
	s.body = append(s.body, translated)
	if s.out.hasFormulas && l.kind != evaluating {
		if s.mentioned == nil {
			s.mentioned = map[string]bool{}
		}
		for _, v := range s.unbound(l.args...) {
			s.mentioned[v.name] = true
		}
	}
}

func (s *statement) literal(l *literal) syntax.Literal {
	span := l.at.span
	switch l.kind {
	case calling:
		return s.atom(l.callee, l.args, span)
	case comparing:
		return compared(s.data(l.args[0]), l.comparison, s.data(l.args[1]), span)
	case evaluating:
		return compared(s.integer(l.args[0]), l.comparison, s.integer(l.args[1]), span)
	case assigning:
		return compared(s.data(l.args[0]), l.comparison, s.integer(l.args[1]), span)
	case ranging:
		ends := []core.Expr{s.integer(l.args[1]), s.integer(l.args[2])}
		return compared(s.data(l.args[0]), term.Equal, core.Expr{Kind: core.Interval, Args: ends, Span: span}, span)
	case classifying:
		return syntax.Literal{Kind: syntax.TypeTest, Class: l.class, Terms: s.allData(l.args), Span: span}
	}
	call := s.out.symbols.FunctionCall(function.PrologPrefix+l.function, s.allData(l.args[1:]), span)
	return compared(s.data(l.args[0]), term.Equal, call, span)
}

func compared(left core.Expr, comparison term.Comparison, right core.Expr, span diag.Span) syntax.Literal {
	return syntax.Literal{
		Kind:        syntax.Chain,
		Terms:       []core.Expr{left, right},
		Comparisons: []term.Comparison{comparison},
		Span:        span,
	}
}
