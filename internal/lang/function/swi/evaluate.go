package swi

import (
	"fmt"
	"math"

	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// maxSteps bounds the operations in one expression. With shared parts, a small term can hold any number of them.
const maxSteps = 1 << 20

// Evaluate is is/2. Floats and large integers may occur inside the expression, but not as its value.
func Evaluate(b *term.Builder, args []term.Term) (term.Term, error) {
	if b.Kind(args[0]) == term.Integer {
		return args[0], nil
	}
	e := evaluator{terms: b}
	n, err := e.valueOf(args[0])
	if err != nil {
		return term.None, err
	}
	return n.toTerm(b, args[0])
}

var comparisons = map[string]term.Comparison{
	"<": term.Less, "=<": term.LessEqual, ">": term.Greater, ">=": term.GreaterEqual,
	"=:=": term.Equal, `=\=`: term.NotEqual,
}

// Holds tests an arithmetic comparison, given as its operator and two expressions.
func Holds(b *term.Builder, args []term.Term) (term.Term, error) {
	name, _ := atomName(b, args[0])
	comparison, known := comparisons[name]
	if !known {
		return term.None, typeError(b, "comparison", args[0])
	}
	if args[1].IsSmall() && args[2].IsSmall() {
		return truth(b, comparison.Accepts(b.Compare(args[1], args[2]))), nil
	}
	e := evaluator{terms: b}
	x, y, err := e.valuesOf(args[1], args[2])
	if err != nil {
		return term.None, err
	}
	order, err := numberOrder(x, y)
	if err != nil {
		return term.None, err
	}
	return truth(b, comparison.Accepts(order)), nil
}

type evaluator struct {
	terms *term.Builder
	steps int
}

var constants = map[string]float64{"pi": math.Pi, "e": math.E, "inf": math.Inf(1), "epsilon": 0x1p-52}

func (e *evaluator) valueOf(t term.Term) (number, error) {
	b := e.terms
	if n, isInteger := b.Int(t); isInteger {
		return small(int64(n)), nil
	}
	e.steps++
	if e.steps > maxSteps {
		const what = "an expression of over %d operations is not supported"
		return number{}, unsupported("evaluate it in parts", what, maxSteps)
	}
	if text, isNumber := spelledNumber(b, t); isNumber {
		return parseNumber(text)
	}
	if b.Kind(t) == term.String || b.Match(t, b.Cons) != nil {
		return e.codeIn(t)
	}
	f, args, named := b.Split(t)
	if !named || f.Negative() {
		return number{}, typeError(b, "evaluable", t)
	}
	return e.apply(nameOf(b, f), args)
}

// codeIn returns the code of the only character of a string or a list.
func (e *evaluator) codeIn(t term.Term) (number, error) {
	text, err := textOf(e.terms, t, stringText|listText)
	characters := []rune(text)
	if err != nil || len(characters) != 1 {
		return number{}, typeError(e.terms, "evaluable", t)
	}
	return small(int64(characters[0])), nil
}

func (e *evaluator) apply(name string, args []term.Term) (number, error) {
	if value, known := constants[name]; known && len(args) == 0 {
		return number{float: value}, nil
	}
	if operation, known := unaryOperations[name]; known && len(args) == 1 {
		x, err := e.valueOf(args[0])
		if err != nil {
			return x, err
		}
		return operation(x)
	}
	if operation, known := binaryOperations[name]; known && len(args) == 2 {
		x, y, err := e.valuesOf(args[0], args[1])
		if err != nil {
			return x, err
		}
		return operation(x, y)
	}
	if term.IsEvaluable(name, len(args)) {
		const hint = "compute with integers, and pass in what comes from chance or the clock"
		return number{}, unsupported(hint, "the arithmetic function %s/%d is not supported", name, len(args))
	}
	return number{}, Thrown(fmt.Sprintf("a type error (%s/%d is no arithmetic function)", name, len(args)))
}

func (e *evaluator) valuesOf(left, right term.Term) (x, y number, err error) {
	x, err = e.valueOf(left)
	if err != nil {
		return x, y, err
	}
	y, err = e.valueOf(right)
	return x, y, err
}
