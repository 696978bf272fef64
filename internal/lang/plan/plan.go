// Package plan is the vocabulary in which the planner tells the engines how to
// ground a program. Once made, a plan never changes, and can be grounded any number of times.
package plan

import (
	"slices"

	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// A Plan says how to ground a program.
type Plan struct {
	// Program is the program that was read, with the helpers that the plan adds.
	Program *core.Program
	// Wholes holds the components to ground bottom-up, lowest first.
	Wholes []*Whole
	// Procedures lists what they call, at any depth.
	Procedures []*Procedure
	Treatments Treatments
	// Listed holds the shown predicates whose atoms a rule for #show lists, as they are not stored.
	Listed map[*core.Predicate]bool
	// InputTerms marks where the terms of the input end. They do not count towards limits.
	InputTerms term.Term
}

// Shows reports whether each stored atom of a predicate is shown.
func (p *Plan) Shows(pred *core.Predicate) bool { return pred.Shown && !p.Listed[pred] }

// MayChooseOnDemand reports whether a call could add to the choices of the solver.
func (p *Plan) MayChooseOnDemand() bool {
	return slices.ContainsFunc(p.Procedures, func(procedure *Procedure) bool {
		closesLoop := func(g Goal) bool {
			isOwn := g.Callee != nil && g.Pred.Component == procedure.Pred.Component
			return isOwn && !g.Generates() || g.Kind == core.Holds && g.Pred.Role == core.OtherHead
		}
		return slices.ContainsFunc(procedure.Clauses, func(c *Clause) bool {
			return c.Rule.Kind != core.Derive || slices.ContainsFunc(c.Goals, closesLoop)
		})
	})
}

// A Treatment is what a component's callers need to know of it.
type Treatment struct {
	// OnDemand says that its atoms are computed by calls. Otherwise they are stored.
	OnDemand bool
	// Optional says that it is on demand though it might well be grounded whole.
	Optional bool
	// Finite says that it is proved to have finitely many possible atoms.
	Finite bool
	// Acyclic says that no call may lead back to itself through a negation or an aggregate.
	// No proof has shown that, so the evaluator checks it.
	Acyclic bool
}

// Treatments holds the treatment of each component. One that is missing is stored.
type Treatments map[*core.Component]Treatment

// OnDemand reports whether the atoms of a predicate are computed by calls.
func (t Treatments) OnDemand(pred *core.Predicate) bool { return t[pred.Component].OnDemand }

// A Whole is a component as it is grounded bottom-up.
type Whole struct {
	// Component is nil for a helper that the planner made.
	Component *core.Component
	// Preds holds the component's predicates and their helpers.
	Preds  []*core.Predicate
	Strata []*Stratum
	// Written holds its clauses as they were before lowering, for explanations.
	Written []*Clause
	// Definition says that it is one hidden predicate, which the components below it determine, without recursion.
	Definition bool
	// Unread says that nothing depends on it, and that it has one answer set for each of those below it.
	Unread bool
}

// A Stratum is a set of clauses that are grounded together, until they derive nothing new.
type Stratum struct {
	Clauses []*Clause
	// Unproved says that the default limits apply.
	Unproved bool
}

// WithClauses returns a copy of the component in which each clause is replaced by what replace makes of it.
func (w *Whole) WithClauses(replace func(*Clause) []*Clause) *Whole {
	other := *w
	other.Strata = nil
	for _, stratum := range w.Strata {
		var clauses []*Clause
		for _, clause := range stratum.Clauses {
			clauses = append(clauses, replace(clause)...)
		}
		other.Strata = append(other.Strata, &Stratum{Clauses: clauses, Unproved: stratum.Unproved})
	}
	return &other
}
