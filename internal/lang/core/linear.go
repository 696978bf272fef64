package core

import (
	"github.com/fp2ground/fp2ground/internal/base/linear"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// Linear returns the integer value of e as a form in which each variable is the
// unknown of its number. Other gives the form of a part that is not linear.
func (e *Expr) Linear(s *term.Store, other func(*Expr) linear.Form) linear.Form {
	switch e.Kind {
	case Variable:
		return linear.Unknown(e.Var).Form()
	case Ground:
		if n, ok := s.Int(e.Term); ok {
			return linear.Number(int64(n))
		}
	case Operation:
		switch e.Op {
		case term.Negate:
			return e.Args[0].Linear(s, other).Times(-1)
		case term.Complement:
			return e.Args[0].Linear(s, other).Times(-1).Shift(-1)
		case term.Add:
			return e.Args[0].Linear(s, other).Plus(e.Args[1].Linear(s, other))
		case term.Subtract:
			return e.Args[0].Linear(s, other).Minus(e.Args[1].Linear(s, other))
		case term.Multiply:
			for i := range e.Args {
				if e.Args[i].Kind == Ground && e.Args[i].Term.IsSmall() {
					return e.Args[1-i].Linear(s, other).Times(int64(e.Args[i].Term.Small()))
				}
			}
		}
	}
	return other(e)
}

// Inequalities returns the forms that are at least zero if a comparison or a
// range holds and all its terms are integers.
func (l *Literal) Inequalities(value func(*Expr) linear.Form) []linear.Form {
	if l.Kind == Range {
		x := value(&l.Args[0])
		return []linear.Form{x.Minus(value(&l.Args[1])), value(&l.Args[2]).Minus(x)}
	}
	if l.Kind != Compare || l.Comparison == term.NotEqual {
		return nil
	}
	excess := value(&l.Args[0]).Minus(value(&l.Args[1]))
	if l.Comparison&term.Less != 0 {
		excess = excess.Times(-1)
	}
	switch l.Comparison {
	case term.Equal:
		return []linear.Form{excess, excess.Times(-1)}
	case term.Less, term.Greater:
		excess = excess.Shift(-1)
	}
	return []linear.Form{excess}
}
