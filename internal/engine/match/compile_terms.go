package match

import (
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// value returns the register of an expression whose variables are known.
func (c *compiler) value(e *core.Expr) register {
	switch e.Kind {
	case core.Ground:
		return c.constant(e.Term)
	case core.Variable:
		return c.join.variables[e.Var]
	case core.Compound:
		return c.emit(operation{code: opBuild, functor: e.Functor, args: c.values(e.Args)}, 1)
	}
	operands := c.values(e.Args)
	var where *site
	if !e.Quiet {
		where = &site{span: e.Span, prolog: e.Arithmetic != core.ClingoArithmetic}
	}
	return c.arithmetic(e.Op, operands[0], operands[len(operands)-1], where)
}

func (c *compiler) values(exprs []core.Expr) []register {
	registers := make([]register, len(exprs))
	for i := range exprs {
		registers[i] = c.value(&exprs[i])
	}
	return registers
}

func (c *compiler) arithmetic(op term.Op, a, b register, where *site) register {
	return c.emit(operation{code: opApply, op: op, a: a, b: b, site: where}, 1)
}

// settled holds the parts of an atom that an index has matched already.
type settled map[*core.Expr]bool

// matchColumns matches patterns against the candidates of the current loop.
func (c *compiler) matchColumns(patterns []core.Expr, done settled) {
	for i := range patterns {
		if e := &patterns[i]; !done[e] {
			r := c.registers(1)
			c.current().loads = append(c.current().loads, load{int32(i), r})
			c.match(e, r, done)
		}
	}
}

// match makes e equal to the term in a register, binding its unknown variables.
func (c *compiler) match(e *core.Expr, r register, done settled) {
	switch {
	case done[e]:
	case e.Kind == core.Compound:
		first := c.emit(operation{code: opUnpack, a: r, functor: e.Functor}, len(e.Args))
		for i := range e.Args {
			c.match(&e.Args[i], first+register(i), done)
		}
	case e.Kind == core.Variable && !c.bound[e.Var]:
		c.bound[e.Var] = true
		c.join.variables[e.Var] = r
	case e.Kind == core.Operation && !c.bound.Knows(e):
		for _, unknown := range c.bound.Inversion(e) {
			e, r = &e.Args[unknown], c.invert(e, unknown, r)
		}
		c.match(e, r, nil)
	default:
		c.emit(operation{code: opEqual, a: r, b: c.value(e)}, 0)
	}
}

// invert computes one operand of an operation from its result.
func (c *compiler) invert(e *core.Expr, unknown int, result register) register {
	inverse := e.Op.MustInverse(unknown)
	if e.Op.Unary() {
		return c.arithmetic(inverse.Op, result, result, nil)
	}
	switch other := c.value(&e.Args[1-unknown]); {
	case inverse.Op == term.Divide:
		return c.emit(operation{code: opUnscale, a: result, b: other}, 1)
	case inverse.ResultLast:
		return c.arithmetic(inverse.Op, other, result, nil)
	default:
		return c.arithmetic(inverse.Op, result, other, nil)
	}
}

func (c *compiler) comparison(l *core.Literal) {
	known, other := &l.Args[0], &l.Args[1]
	if !l.IsEquation() && known.Kind == core.Compound && other.Kind == core.Compound && known.Functor == other.Functor {
		operands := append(c.values(known.Args), c.values(other.Args)...)
		c.emit(operation{code: opCompareAll, comparison: l.Comparison, args: operands}, 0)
		return
	}
	if !l.IsEquation() {
		c.emit(operation{code: opCompare, comparison: l.Comparison, a: c.value(known), b: c.value(other)}, 0)
		return
	}
	// Taking a term apart is cheaper than building one.
	if !c.bound.Knows(known) || known.Kind == core.Compound && c.bound.Knows(other) {
		known, other = other, known
	}
	c.match(other, c.value(known), nil)
}
