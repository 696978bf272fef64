package why

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
	"github.com/fp2ground/fp2ground/solve/explanation"
)

type explainer struct {
	// The model is that of the last step.
	*model
	extent Extent
	seen   map[sighting]bool
	claims int
	// postponed holds the atoms that lay too deep, and get trees of their own.
	postponed []reading
}

// A reading is a ground atom as a goal reads it.
type reading struct {
	model *model
	goal  plan.Goal
	args  []term.Term
}

func (r reading) atom() atom { return atom{r.goal.Pred, r.args} }

func (r reading) holds() bool {
	if r.model.isStored(r.goal) {
		return r.model.has(r.atom())
	}
	positive := plan.Goal{Literal: &core.Literal{Atom: r.goal.Atom}, Callee: r.goal.Callee}
	isIt := func(row []term.Term) bool { return slices.Equal(row, r.args) }
	return slices.ContainsFunc(r.model.Atoms(positive, r.args), isIt)
}

// A sighting identifies what needs to be explained only once.
type sighting struct {
	atomKey
	// step is set for an on-demand atom, which each step computes anew.
	step int32
}

func (r reading) sighting() sighting {
	if r.goal.Callee == nil {
		return sighting{atomKey: r.atom().key()}
	}
	return sighting{r.atom().key(), r.model.step}
}

// goalFor returns the goal with which the query calls its atom.
func (e *explainer) goalFor(pred *core.Predicate, args []term.Term) plan.Goal {
	g := plan.Goal{Literal: &core.Literal{Atom: core.Atom{Pred: pred}}}
	known := func(p *plan.Procedure) int { return len(p.Pattern.Positions(true)) }
	for _, p := range e.plan.Procedures {
		// A procedure that knows less finds the atom too. One for integers is proved to end only on those.
		fits := p.Pred == pred && (g.Callee == nil || known(p) > known(g.Callee))
		for i := 0; fits && i < len(args); i++ {
			fits = p.Pattern.Mode(i) != plan.KnownToInt || e.terms.Kind(args[i]) == term.Integer
		}
		if fits {
			g.Callee = p
		}
	}
	return g
}

func (e *explainer) newClaim(subject string, holds bool, reason explanation.Reason, span diag.Span) *explanation.Claim {
	e.claims++
	place := e.job.Files.Place(span)
	return &explanation.Claim{Subject: subject, Holds: holds, Reason: reason, File: place.File, Line: place.Line}
}

func (e *explainer) spell(a atom) string {
	return e.extent.spell(e.terms.Store, a.pred.Spelled(e.terms, a.args))
}

// text returns a part of an instance's statement, with the values in it.
func (e *explainer) text(in instance, span diag.Span) string {
	return e.instantiate(in, e.job.Files.Source(span))
}

func (e *explainer) statement(in instance) string {
	return e.instantiate(in, in.clause.Rule.Statement(e.job.Files))
}

func (e *explainer) instantiate(in instance, source string) string {
	return diag.Instantiate(source, e.extent.spellValues(e.terms.Store, in.clause.Rule, in.values))
}

// atom explains a ground atom of the user's, unless a word will do.
func (e *explainer) atom(r reading, depth int) *explanation.Claim {
	a := r.atom()
	holds := r.holds()
	if a.pred.Library {
		return e.newClaim(e.spell(a), holds, explanation.Library, diag.Span{})
	}
	if place, isFact := e.factPlace(a); isFact {
		return e.newClaim(e.spell(a), true, explanation.Fact, place)
	}
	switch {
	case !holds && r.goal.Callee == nil && (reading{e.model, r.goal, r.args}).holds():
		claim := e.newClaim(e.spell(a), false, explanation.Later, diag.Span{})
		claim.Detail = strconv.Itoa(int(e.numbers[a.key()].step))
		return claim
	case e.seen[r.sighting()]:
		return e.newClaim(e.spell(a), holds, explanation.Repeated, diag.Span{})
	case e.extent == Abridged && (e.claims >= mostClaims || depth > deepest):
		return e.newClaim(e.spell(a), holds, explanation.Cut, diag.Span{})
	}
	e.seen[r.sighting()] = true
	if depth > deepest {
		e.postponed = append(e.postponed, r)
		return e.newClaim(e.spell(a), holds, explanation.Continued, diag.Span{})
	}
	return e.expand(r, depth)
}

// expand explains an atom by the rules for it.
func (e *explainer) expand(r reading, depth int) *explanation.Claim {
	a := r.atom()
	if r.goal.Callee == nil {
		r.model = e.model // a stored atom has its rules in any step, whichever reads it
	}
	if !r.holds() {
		claim := e.newClaim(e.spell(a), false, explanation.Underived, diag.Span{})
		claim.Below = e.failures(r, depth+1)
		return claim
	}
	reason, found := r.model.reasonFor(a)
	if !found {
		return e.newClaim(e.spell(a), true, explanation.Chosen, a.pred.Span)
	}
	rule := reason.clause.Rule
	// A rule that only passes the atom on to a variant is none of the user's.
	if goals := reason.clause.Goals; len(goals) == 1 && goals[0].Generates() {
		if goals[0].Pred.Name == a.pred.Name && goals[0].Span == rule.Span {
			return e.atom(reason.reading(goals[0]), depth)
		}
	}
	if e.kindOf(rule) == explanation.External {
		return e.external(reason, a)
	}
	claim := e.newClaim(e.spell(a), true, e.kindOf(rule), rule.Span)
	claim.Detail = e.statement(reason)
	claim.Below = e.premises(reason, depth+1)
	return claim
}

func (in instance) reading(g plan.Goal) reading {
	return reading{in.model, g, in.arguments(&g.Atom)}
}

func (m *model) kindOf(rule *core.Rule) explanation.Reason {
	isOtherHead := func(l core.Literal) bool { return l.Kind == core.Holds && l.Pred.Role == core.OtherHead }
	switch {
	case rule.Kind == core.Declare && rule.Body[0].Kind == core.Holds && rule.Body[0].Pred.Role == core.External:
		return explanation.External
	case rule.Kind != core.Derive || len(rule.Head) > 1 || slices.ContainsFunc(rule.Body, isOtherHead):
		return explanation.Chosen
	case len(rule.Body) == 0 || len(rule.Body) == 1 && m.isTrigger(rule.Body[0].Pred):
		return explanation.Fact
	}
	return explanation.Derived
}

// premises explains the atoms and aggregates of a body that holds, in the order in which they are written.
func (e *explainer) premises(in instance, depth int) (claims []*explanation.Claim) {
	if in.clause == nil {
		return nil
	}
	byPlace := func(a, b plan.Goal) int { return cmp.Compare(a.Span.Start, b.Span.Start) }
	for _, g := range slices.SortedStableFunc(slices.Values(in.clause.Goals), byPlace) {
		// An atom under "not not" is assumed, not derived first. It may well be the head.
		if g.Kind == core.Holds && g.Sign == core.NotNot && e.seen[in.reading(g).sighting()] {
			continue
		}
		claims = append(claims, e.literal(in, g, depth)...)
	}
	return claims
}

// literal explains the atom or the aggregate of a goal, whether that holds or not.
// A helper stands for what it rests on.
func (e *explainer) literal(in instance, g plan.Goal, depth int) []*explanation.Claim {
	if g.Kind == core.Aggregates {
		return []*explanation.Claim{e.aggregate(in, g, depth)}
	}
	if g.Kind != core.Holds || g.Pred.Role == core.OtherHead || e.isTrigger(g.Pred) {
		return nil
	}
	r := in.reading(g)
	isGround := !slices.Contains(r.args, term.None)
	if isGround && g.Pred.Role == core.User {
		return []*explanation.Claim{e.atom(r, depth)}
	}
	subject := func() string { return negations.ReplaceAllString(e.text(in, g.Span), "") }
	switch {
	case g.Pred.Role == core.TheoryTest:
		return []*explanation.Claim{e.newClaim(subject(), r.holds(), explanation.Theory, g.Span)}
	case isGround && g.Pred.Search.Keep == core.KeepFirst && !r.holds() && len(in.model.Atoms(g, r.args)) > 0:
		return []*explanation.Claim{e.newClaim(subject(), false, explanation.Beaten, diag.Span{})}
	case !isGround || !r.holds():
		return []*explanation.Claim{e.newClaim(subject(), false, explanation.NoMatch, diag.Span{})}
	case e.extent == Abridged && depth > deepest:
		return []*explanation.Claim{e.newClaim(subject(), true, explanation.Cut, diag.Span{})}
	}
	return e.premises(in.model.reasons[r.atom().key()], depth+1)
}
