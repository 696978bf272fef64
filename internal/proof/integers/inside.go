package integers

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A finding is the sort of a variable in all atoms that match the atom it stands in.
type finding struct {
	variable *core.Expr
	sort     Sort
}

// maxInsideDepth bounds how many rules down a look inside terms goes.
const maxInsideDepth = 8

// inside returns the sorts of an atom's variables, looking only at the facts and
// heads that match it. That finds N to be an integer in "limit(steps,N)" and in
// "cell((N,_))", whatever else those arguments hold.
func (s *Sorts) inside(l *core.Literal) []finding {
	findings, known := s.findings[l]
	switch {
	case known:
		return findings
	case !slices.ContainsFunc(l.Args, func(e core.Expr) bool { return e.Kind != core.Variable }):
		return nil
	case len(l.Pred.Rules) > 0 && (s.inferring || s.insideDepth == maxInsideDepth):
		return nil // the sorts in rules are not final yet
	}
	s.findings[l] = nil // a recursive rule learns nothing from itself
	s.insideDepth++
	defer func() { s.insideDepth-- }()
	l.EachVar(func(e *core.Expr) { findings = append(findings, finding{e, Positive}) })
	var sorts []Sort
	widen := func(matches bool) {
		for i := 0; matches && i < len(findings); i++ {
			findings[i].sort = max(findings[i].sort, sorts[i])
		}
		sorts = sorts[:0]
	}
	if len(findings) > 0 {
		l.Pred.EachFact(func(row []term.Term) { widen(s.matchTerms(l.Args, row, &sorts)) })
		for _, rule := range l.Pred.Rules {
			for _, head := range rule.Head {
				if head.Pred == l.Pred && core.MayUnify(s.program.Terms.Store, l.Args, head.Args) {
					s.Variables(rule, rule.Literals(), "").matchHead(l.Args, head.Args, &sorts)
					widen(true)
				}
			}
		}
	}
	s.findings[l] = findings
	return findings
}

// matchTerms appends the sort of the term at each variable, and reports whether the patterns match.
func (s *Sorts) matchTerms(patterns []core.Expr, terms []term.Term, sorts *[]Sort) bool {
	for i := range patterns {
		switch e := &patterns[i]; e.Kind {
		case core.Variable:
			*sorts = append(*sorts, s.ofTerm(terms[i]))
		case core.Ground:
			if e.Term != terms[i] {
				return false
			}
		default:
			if args := s.program.Terms.Match(terms[i], e.Functor); args == nil || !s.matchTerms(e.Args, args, sorts) {
				return false
			}
		}
	}
	return true
}

// matchHead appends the sort of what a head that may unify with the patterns has at each of their variables.
func (v *Variables) matchHead(patterns, head []core.Expr, sorts *[]Sort) {
	for i := range patterns {
		switch e := &patterns[i]; {
		case e.Kind == core.Variable:
			*sorts = append(*sorts, v.Of(&head[i]))
		case head[i].Kind == core.Variable:
			e.EachVar(func(*core.Expr) { *sorts = append(*sorts, Anything) })
		case e.Kind == core.Compound:
			_, args, _ := head[i].Split(v.program.Terms.Store)
			v.matchHead(e.Args, args, sorts)
		}
	}
}
