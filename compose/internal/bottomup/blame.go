package bottomup

import (
	"errors"
	"strings"

	"github.com/fp2ground/fp2ground/internal/core"
	"github.com/fp2ground/fp2ground/internal/diag"
	"github.com/fp2ground/fp2ground/internal/relation"
)

// samples is how many atoms or calls the message of a limit shows.
const samples = 4

// unblamed returns a copy of err if that is a limit which does not say yet where it was reached.
func unblamed(err error) (*diag.Exceeded, bool) {
	limit, ok := errors.AsType[*diag.Exceeded](err)
	if !ok || limit.Blame != nil {
		return nil, false
	}
	blamed := *limit
	return &blamed, true
}

// blame says which on-demand rule reached a limit, if the worker was in one.
func (w *worker) blame(err error) error {
	limit, ok := unblamed(err)
	if !ok {
		return err
	}
	rule, calls := w.solver.Position(samples)
	if rule == nil {
		return err
	}
	limit.Blame = diag.Errorf(rule.Span, "while solving %s", rule.Head[0].Pred.Name).Note(diag.Span{}, "open calls: %s", strings.Join(calls, ", "))
	return limit
}

// blame says which rule reached a limit, and shows some of its atoms.
func (e *engine) blame(err error) error {
	limit, ok := unblamed(err)
	if !ok || e.rule == nil {
		return err
	}
	limit.Blame = diag.Errorf(e.rule.Span, "while grounding %s", e.rule.Subject())
	if len(e.rule.Head) == 0 {
		return limit
	}
	if s := e.stores[e.rule.Head[0].Pred.ID]; s != nil && s.Len() > 0 && s.pred.Role == core.User {
		var atoms []string
		for row := range min(s.Len(), samples-1) {
			atoms = append(atoms, e.sample(s, row))
		}
		if s.Len() >= samples {
			atoms = append(atoms, "...", e.sample(s, s.Len()-1))
		}
		limit.Blame.Note(diag.Span{}, "%s has %d atoms so far: %s", s.pred.Name, s.Len(), strings.Join(atoms, ", "))
	}
	return limit
}

func (e *engine) sample(s *store, row relation.Row) string {
	return e.terms.BriefAtom(s.pred.Functor, s.At(row))
}
