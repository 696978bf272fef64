package why

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/fp2ground/fp2ground/internal/base/diag"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/core"
	"github.com/fp2ground/fp2ground/internal/lang/plan"
	"github.com/fp2ground/fp2ground/internal/lang/term"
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
	positive := plan.Goal{Literal: &core.Literal{Atom: r.goal.Atom}, Callee: r.goal.Callee}
	isIt := func(row []term.Term) bool { return slices.Equal(row, r.args) }
	return slices.ContainsFunc(r.model.atoms(positive, r.args), isIt)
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

// Question returns the query that --why has added to a program, if that is one atom without variables.
func Question(program *job.Program) (query core.GroundQuery, found bool) {
	setup, rules := job.Unwrap(program)
	asked := slices.DeleteFunc(slices.Clone(rules.GroundQueries), func(q core.GroundQuery) bool {
		return !q.IsAtom || setup.Files.Place(q.Span).File != job.WhySource
	})
	if len(asked) != 1 {
		return core.GroundQuery{}, false
	}
	return asked[0], true
}

// Explain says why the atom of a query is in an answer set or not. Even with an error, it says how far the steps got.
func Explain(
	ctx context.Context, program *job.Program, query core.GroundQuery, extent Extent, solver Solver, ground Grounding,
) (result Explanation, err error) {
	setup, rules := job.Unwrap(program)
	defer setup.Release()
	quiet := *setup
	quiet.Stats = nil
	err = quiet.Run(ctx, "explain", func(j *job.Job) error {
		l := &listener{Solver: solver}
		m, err := solve(j, l, query, ground)
		result.LastStep = l.lastStep()
		if m == nil {
			return err
		}
		e := &explainer{model: m, extent: extent, seen: map[sighting]bool{}}
		_, args, _ := rules.Terms.Split(query.Shows)
		result.Root = e.atom(reading{m, e.goalFor(query.Pred, args), args}, 0)
		for i := 0; i < len(e.postponed); i++ { // each may postpone more
			result.Continued = append(result.Continued, e.expand(e.postponed[i], 0))
		}
		return nil
	})
	return result, err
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

func (e *explainer) newClaim(subject string, holds bool, reason Reason, span diag.Span) *Claim {
	e.claims++
	place := e.job.Files.Place(span)
	return &Claim{Subject: subject, Holds: holds, Reason: reason, File: place.File, Line: place.Line}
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
func (e *explainer) atom(r reading, depth int) *Claim {
	a := r.atom()
	holds := r.holds()
	if a.pred.Library {
		return e.newClaim(e.spell(a), holds, Library, diag.Span{})
	}
	if place, isFact := e.factPlace(a); isFact {
		return e.newClaim(e.spell(a), true, Fact, place)
	}
	switch {
	case !holds && r.goal.Callee == nil && (reading{e.model, r.goal, r.args}).holds():
		claim := e.newClaim(e.spell(a), false, Later, diag.Span{})
		claim.Detail = strconv.Itoa(int(e.numbers[a.key()].step))
		return claim
	case e.seen[r.sighting()]:
		return e.newClaim(e.spell(a), holds, Repeated, diag.Span{})
	case e.extent == Abridged && (e.claims >= mostClaims || depth > deepest):
		return e.newClaim(e.spell(a), holds, Cut, diag.Span{})
	}
	e.seen[r.sighting()] = true
	if depth > deepest {
		e.postponed = append(e.postponed, r)
		return e.newClaim(e.spell(a), holds, Continued, diag.Span{})
	}
	return e.expand(r, depth)
}

// expand explains an atom by the rules for it.
func (e *explainer) expand(r reading, depth int) *Claim {
	a := r.atom()
	if r.goal.Callee == nil {
		r.model = e.model // a stored atom has its rules in any step, whichever reads it
	}
	if !r.holds() {
		claim := e.newClaim(e.spell(a), false, Underived, diag.Span{})
		claim.Below = e.failures(r, depth+1)
		return claim
	}
	reason, found := r.model.reasonFor(a)
	if !found {
		return e.newClaim(e.spell(a), true, Chosen, a.pred.Span)
	}
	rule := reason.clause.Rule
	// A rule that only passes the atom on to a variant is none of the user's.
	if goals := reason.clause.Goals; len(goals) == 1 && goals[0].Generates() {
		if goals[0].Pred.Name == a.pred.Name && goals[0].Span == rule.Span {
			return e.atom(reason.reading(goals[0]), depth)
		}
	}
	if e.kindOf(rule) == External {
		return e.external(reason, a)
	}
	claim := e.newClaim(e.spell(a), true, e.kindOf(rule), rule.Span)
	claim.Detail = e.statement(reason)
	claim.Below = e.premises(reason, depth+1)
	return claim
}

func (in instance) reading(g plan.Goal) reading {
	return reading{in.model, g, in.model.all(g.Args, in.values)}
}

func (m *model) kindOf(rule *core.Rule) Reason {
	isOtherHead := func(l core.Literal) bool { return l.Kind == core.Holds && l.Pred.Role == core.OtherHead }
	switch {
	case rule.Kind == core.Declare && rule.Body[0].Kind == core.Holds && rule.Body[0].Pred.Role == core.External:
		return External
	case rule.Kind != core.Derive || len(rule.Head) > 1 || slices.ContainsFunc(rule.Body, isOtherHead):
		return Chosen
	case len(rule.Body) == 0 || len(rule.Body) == 1 && m.isTrigger(rule.Body[0].Pred):
		return Fact
	}
	return Derived
}

// premises explains the atoms and aggregates of a body that holds, in the order in which they are written.
func (e *explainer) premises(in instance, depth int) (claims []*Claim) {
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
func (e *explainer) literal(in instance, g plan.Goal, depth int) []*Claim {
	if g.Kind == core.Aggregates {
		return []*Claim{e.aggregate(in, g, depth)}
	}
	if g.Kind != core.Holds || g.Pred.Role == core.OtherHead || e.isTrigger(g.Pred) {
		return nil
	}
	r := in.reading(g)
	isGround := !slices.Contains(r.args, term.None)
	if isGround && g.Pred.Role == core.User {
		return []*Claim{e.atom(r, depth)}
	}
	subject := func() string { return negations.ReplaceAllString(e.text(in, g.Span), "") }
	switch {
	case g.Pred.Role == core.TheoryTest:
		return []*Claim{e.newClaim(subject(), r.holds(), Theory, g.Span)}
	case isGround && g.Pred.Search.Keep == core.KeepFirst && !r.holds() && len(in.model.atoms(g, r.args)) > 0:
		return []*Claim{e.newClaim(subject(), false, Beaten, diag.Span{})}
	case !isGround || !r.holds():
		return []*Claim{e.newClaim(subject(), false, NoMatch, diag.Span{})}
	case e.extent == Abridged && depth > deepest:
		return []*Claim{e.newClaim(subject(), true, Cut, diag.Span{})}
	}
	return e.premises(in.model.reasons[r.atom().key()], depth+1)
}
