package core

import (
	"fmt"
	"strings"
)

// A Projector replaces atoms by helpers that leave out some of their variables.
// Atoms of one shape share a helper.
type Projector struct {
	program *Program
	helpers map[string]*Predicate
}

// NewProjector returns a projector that adds its helpers to p.
func NewProjector(p *Program) *Projector {
	return &Projector{program: p, helpers: map[string]*Predicate{}}
}

// Project returns an atom that holds when l's atom does for some values of the
// variables to drop, and whether its predicate is new. Those variables must occur once.
func (pr *Projector) Project(l *Literal, drop func(Var) bool) (Atom, bool) {
	s := shape{drop: drop}
	fmt.Fprint(&s.key, l.Pred.ID)
	body := Literal{Atom: Atom{Pred: l.Pred, Args: s.abstract(l.Args)}, Span: l.Span}
	helper, known := pr.helpers[s.key.String()]
	if !known {
		helper = pr.program.NewPredicate(l.Pred.Name, len(s.kept), Helper, l.Span)
		pr.helpers[s.key.String()] = helper
		pr.program.AddRule(&Rule{
			Head: []Atom{{helper, s.parameters}}, Body: []Literal{body}, Vars: make([]string, s.count), Span: l.Span,
		})
	}
	return Atom{helper, s.kept}, !known
}

// shape gives each occurrence of a variable a variable of its own.
type shape struct {
	drop             func(Var) bool
	key              strings.Builder
	kept, parameters []Expr
	count            Var
}

func (s *shape) abstract(args []Expr) []Expr {
	result := make([]Expr, len(args))
	for i, e := range args {
		fmt.Fprint(&s.key, " ", e.Kind, e.Term, e.Functor)
		result[i] = e
		if e.Kind != Variable {
			result[i].Args = s.abstract(e.Args)
			continue
		}
		result[i].Var = s.count
		s.count++
		if s.drop(e.Var) {
			s.key.WriteByte('_')
		} else {
			s.kept = append(s.kept, e)
			s.parameters = append(s.parameters, result[i])
		}
	}
	return result
}
